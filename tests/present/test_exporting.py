"""Results in a spreadsheet: numbers as numbers, with all their digits."""

import csv
import math
import re

import openpyxl
import pytest

import rbd_editor as rbd
from rbd_editor.common.bundled import RESOURCES
from rbd_editor.common.numbers import format_reliability
from rbd_editor.present.exporting import write_sections
from rbd_editor.present.quantities import interval, percent, quantity
from rbd_editor.present.sections import Figure, Note, Section, Table
from rbd_editor.present.table_values import figure_values, table_values

THIRD = 1 / 3
BARE_NUMBER = re.compile(r"[≈≥≤<]? ?[−-]?\d+\.\d+(e-?\d+)? ?(%|/?h)?( to .*| \(.*)?")


def test_what_stands_beside_a_number_gets_its_own_place():
    rows = (
        ("007", percent(0.07), quantity(THIRD, "V"), format_reliability(1, 1e-20), "3"),
        ("=A1", percent(0.5), "≈ " + quantity(2, "mW"), quantity(None), quantity(math.inf)),
    )
    assert table_values(Table(("Name", "Share", "Load", "R", "n"), rows, 4)) == [
        ["Name", "Share (%)", "Load", "Load, unit", "Load, sign", "R", "1 − R", "n"],
        ["007", 7, THIRD, "V", None, 1, 1e-20, 3],
        ["=A1", 50, 2, "mW", "≈", None, None, "∞"],
    ]


def test_a_figure_has_its_unit_and_interval_in_columns():
    figures = [
        Figure("MTTF", quantity(THIRD, "h"), interval(quantity(0.1 + 0.2), quantity(2))),
        Figure("Twice", "2 × " + quantity(4), "why"),
    ]
    assert figure_values(figures) == [
        ["Figure", "Value", "Unit", "Value, low", "Value, high", "Note"],
        ["MTTF", THIRD, "h", 0.1 + 0.2, 2, None],
        ["Twice", "2 × 4", None, None, None, "why"],
    ]


@pytest.mark.parametrize("name", ["pump-station", "dc-converter", "controller-pair", "lube-oil"])
def test_no_number_is_left_as_text(name):
    tables = rbd.result_tables(rbd.load(RESOURCES / "examples" / f"{name}.rbd"))
    cells = [cell for rows in tables.values() for row in rows[1:] for cell in row[1:]]
    texts = [cell for cell in cells if isinstance(cell, str) and BARE_NUMBER.fullmatch(cell)]
    assert len(cells) > 500
    # But for the names of the classes of a criticality matrix.
    assert [text for text in texts if not re.fullmatch(r"0\.0*1 to .*", text)] == []


def test_long_tables_and_curves_are_whole_and_exact(tmp_path):
    rates = [n / 7e4 for n in range(1, 61)]
    project = rbd.series(*(rbd.law("exponential", rate=rate) for rate in rates))
    rbd.write_results(project, path := tmp_path / "all.xlsx", sections=["importance", "curves"])
    book = openpyxl.load_workbook(path)
    sheets = {title: [*book.worksheets[n].values] for n, title in [*book["Contents"].values][1:]}
    _, *points = sheets["Curves: Reliability R"]
    assert [r for _, r, *_ in points] == pytest.approx(
        [math.exp(-sum(rates) * time) for time, *_ in points], rel=1e-13
    )
    headings, *rows = sheets["Importance at 1 h"]
    birnbaum = sorted(row[headings.index("Birnbaum")] for row in rows)
    assert birnbaum == sorted(rbd.importance(project).birnbaum.tolist())


def test_csv_is_one_plain_table_or_several_under_titles(tmp_path):
    section = Section("A/B", (Table(("x",), ((quantity(THIRD),),), 1), Note("=careful")))
    path = tmp_path / "out.csv"

    def written(*sections):
        write_sections(path, sections)
        return list(csv.reader(path.read_text("utf-8-sig").splitlines()))

    assert written(section) == [["x"], [repr(THIRD)]]
    rows = written(section, section)
    assert (rows[0], rows[4], rows[-1]) == (["A/B"], ["A/B (2)"], ["A/B", "'=careful"])


def test_any_title_makes_a_sheet(tmp_path):
    table = Table(("x",), (("1",),), 1)
    write_sections(path := tmp_path / "t.xlsx", [Section("[a]:'b'?" * 9, (table, table))])
    assert [len(name) <= 31 for name in openpyxl.load_workbook(path).sheetnames] == [True, True]
