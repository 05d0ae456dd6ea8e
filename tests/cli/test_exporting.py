import math
from pathlib import Path

import openpyxl
import pytest

from rbd_editor.common.bundled import RESOURCES
from tests.cli.test_commands import run  # noqa: F401

# ruff: noqa: F811

Q = math.expm1(-0.1) ** 2


def numbers_in(name):
    cells = (c for sheet in openpyxl.load_workbook(name) for row in sheet.values for c in row)
    return [cell for cell in cells if isinstance(cell, int | float)]


@pytest.mark.parametrize(
    ("words", "number"),
    [
        ("evaluate pair.rbd --export out.xlsx", Q),
        ("life pair.rbd --export out.xlsx", 150),
        ("cuts pair.rbd --export out.xlsx", Q),
        ("importance pair.rbd --export out.xlsx", math.sqrt(Q)),
        ("spares --rate 1 --units 1 --time 1 --confidence 0.9 --export out.xlsx", math.exp(-1)),
        ("report pair.rbd -o out.xlsx", Q),
    ],
)
def test_a_command_writes_its_numbers(run, words, number):
    assert "Wrote out.xlsx" in run(words)
    assert pytest.approx(number, rel=1e-12) in numbers_in("out.xlsx")


def test_a_missed_requirement_is_written_too(run):
    run("evaluate pair.rbd --require 0.999 --export out.csv", 1)
    assert "0.00905591700606271" in Path("out.csv").read_text("utf-8")


def test_export_refuses_before_it_harms(run):
    Path("bom.csv").write_text(text := "part,applied,rated\nR1,1,2\n")
    assert "being read" in run("derating bom.csv --export ./bom.csv", 2)
    assert Path("bom.csv").read_text() == text
    assert ".xlsx, .csv" in run("life pair.rbd --export pair2.rbd", 2)
    assert "not both" in run("life pair.rbd --json --export out.csv", 2)


def test_derating_of_a_table_and_of_a_project(run):
    Path("bom.csv").write_text("part,type,applied,rated\nR1,Resistor,0.7 W,1 W\n")
    Path("rules.csv").write_text("type,limit\nResistor,60%\n")
    assert run("derating bom.csv --limit 70% --require --json")["passes"]
    assert "OVER LIMIT" in run("derating bom.csv --limit 0.8 --rules rules.csv --require", 1)
    Path("dc.rbd").write_bytes((RESOURCES / "examples" / "dc-converter.rbd").read_bytes())
    run("export dc.rbd -o dc.xlsx")
    assert run("derating dc.xlsx --json")["offenders"] == ["R1", "Q1"]
    assert "no such derating study" in run("derating pair.rbd", 2)
