import math
import shutil
from pathlib import Path

import pytest

import rbd_editor as rbd
from rbd_editor.common.bundled import EXAMPLES
from tests.cli.test_commands import run  # noqa: F401

# ruff: noqa: F811
TABLES = {
    "rates.csv": "Subsystem;MTBF (h);Price\nA;10000;\nB;2500;3",
    "agree.csv": "name,parts,importance,time\nA,1,100%,2\nB,3,0.5,4",
    "ratings.csv": "name,expert,time,importance\nA,1,2,3\n,2,4,3\nB,2,1,1",
    "costs.csv": "name,reliability,cost,ceiling\nA,0.9,5,\nB,1,1,",
    "twice.csv": "name,rate\nA,1\nA,2",
    "wild.csv": "name,heat\nA,1\nB,12",
    "stranger.csv": "name,parts\nA,1\nBB,1",
}


@pytest.fixture(autouse=True)
def _tables(run):
    for name, text in TABLES.items():
        Path(name).write_text(text)
    shutil.copy(EXAMPLES / "radar-station.rbd", "radar.rbd")


def weights(result):
    return [item["weight"] for item in result["items"].values()]


def test_tables(run):
    result = run("allocate arinc rates.csv --target 0.9 --json")
    assert weights(result) == pytest.approx([0.2, 0.8]) and result["items"]["A"]["rate"] is None
    result = run("allocate arinc rates.csv --target 0.9 --time 100 --lock A --json")
    assert result["items"]["B"]["reliability"] == pytest.approx(0.9 / math.exp(-0.01))
    result = run("allocate agree agree.csv --target 0.9 --json")
    assert result["items"]["B"]["rate"] == pytest.approx(-0.75 * math.log(0.9) / 2)
    result = run("allocate rating-product ratings.csv --target 0.9 --json")
    assert weights(result) == pytest.approx([0.9, 0.1])
    assert weights(run("allocate equal ratings.csv --target 0.9 --json")) == [0.5, 0.5]
    assert "0.95" in run("allocate equal rates.csv --target 0.9 --linear")


def test_a_project_takes_inputs_from_its_study_or_from_a_table(run):
    result = run("allocate agree radar.rbd --json -o out.rbd")
    assert result["items"]["T2/A"]["weight"] == pytest.approx(90 / 570)
    assert result["items"]["M"]["kept"] == "locked"
    assert 0.97 <= rbd.evaluate(rbd.load("out.rbd")).reliability[0] < 0.970001
    assert run("allocate equal radar.rbd --json")["items"]["M"]["kept"] is None
    assert run("allocate equal radar.rbd --study Allocation --json")["items"]["M"]["kept"]
    result = run("allocate agree pair.rbd --target 0.99 --inputs agree.csv --json")
    a, b = (math.log(item["reliability"]) for item in result["items"].values())
    assert (b / a, math.expm1(a) * math.expm1(b)) == pytest.approx((6, 0.01))


def test_improve(run):
    result = run("improve costs.csv --target 0.975 --json")
    assert result["cost"] == pytest.approx(10) and result["proven"]
    result = run("improve pair.rbd --target 0.999 --inputs costs.csv --lock B --json")
    assert result["cost"] == pytest.approx(5 * math.log2(math.expm1(-0.1) ** 2 / 0.001))
    assert "Proven" in run("improve radar.rbd -o out.rbd")
    assert 0.97 <= rbd.evaluate(rbd.load("out.rbd")).reliability[0] < 0.970001


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("allocate agree pair.rbd --target 0.9", "pair.rbd: AGREE needs inputs"),
        ("allocate equal pair.rbd", "--target"),
        ("allocate equal pair.rbd --target 1", "target: must be less than 1"),
        ("allocate arinc twice.csv --target 0.9", 'twice.csv: row 3: "A" is in row 2 too'),
        ("allocate equal twice.csv --target 0.9", 'twice.csv: row 3: "A" is in row 2 too'),
        ("allocate arinc agree.csv --target 0.9", "agree.csv: ARINC needs"),
        ("allocate rating-sum wild.csv --target 0.9", 'row 3: column "heat": a score must be'),
        ("allocate agree pair.rbd --target 0.9 --inputs stranger.csv", 'Did you mean "B"'),
        ("allocate equal rates.csv --target 0.9 -o out.rbd", "need a project"),
        ("allocate equal missing.csv --target 0.9", "missing.csv"),
        ("improve radar.rbd --study Allocation", "another kind"),
        ("improve radar.rbd --target 0.999", '"Mast and drive" (locked)'),
        ("improve agree.csv --target 0.9", "agree.csv: row 2"),
    ],
)
def test_bad_input(run, words, message):
    assert message in run(words, 2)
