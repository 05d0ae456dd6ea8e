"""A project out to a workbook and in again, as written and as people edit it."""

import math

import openpyxl
import pytest

import rbd_editor as rbd
from rbd_editor.common.bundled import example_files
from rbd_editor.formats.rbd import from_bytes
from rbd_editor.laws.catalogue import LAWS
from rbd_editor.model.project import Project
from tests.builders import exponential, single
from tests.formats import test_rbd

FILES = {name: text for name, text in vars(test_rbd).items() if name.startswith("VERSION_1")}
PUMPS = Project.model_validate(
    {
        "mission_time": 100,
        "laws": {"pump": exponential(1e-3)},
        "diagrams": [
            {
                "blocks": [
                    {"id": "P", "life": "pump"},
                    {"id": "V", "life": {"kind": "weibull", "shape": 2, "scale": 1000}},
                ],
                "links": [
                    {"from": a, "to": b} for a, b in [("start", "P"), ("P", "V"), ("V", "end")]
                ],
            }
        ],
    }
)


@pytest.fixture
def file(tmp_path):
    return tmp_path / "泵.xlsx"


def round_trip(project, file):
    rbd.export_file(project, file)
    return rbd.import_file(file).project


def edited(file, cells, change=lambda book: None):
    """Blocks has in_diagram, id, name, kind, life, life.kind, life.shape, life.scale."""
    rbd.export_file(PUMPS, file)
    book = openpyxl.load_workbook(file)
    for place, value in cells.items():
        sheet, cell = place.split("!")
        book[sheet][cell] = value
    change(book)
    book.save(file)
    return rbd.import_file(file)


@pytest.mark.parametrize("path", example_files(), ids=lambda path: path.stem)
def test_every_example_comes_back_equal(path, file):
    assert round_trip(project := rbd.load(path), file) == project


@pytest.mark.parametrize("text", FILES.values(), ids=FILES)
def test_every_key_comes_back_but_the_baseline(text, file):
    project = from_bytes(text.encode())
    assert any("baseline" in n for n in rbd.export_file(project, file)) == bool(project.baseline)
    assert rbd.import_file(file).project == project.replaced(baseline=None)


def test_every_law_keeps_its_last_bit(file):
    laws = {kind: law.typical(0.1 + 0.2) for kind, law in LAWS.items()}
    many = {"kind": "competing", "parts": [exponential(n / 7) for n in range(1, 900)]}
    project = PUMPS.changed(laws=PUMPS.laws | laws | {"many": many, "7": "pump", "a.b": "7"})
    assert round_trip(project, file) == project


def test_text_stays_text(file):
    names = ["=1+1", "+A1", "@x", "#N/A", " a ", "007", '"q"', "(none)", "a\r\nb\x07", "_x0041_"]
    names += ["TRUE", "a, b", "[1]", "泵\u00a0一", "'=2"]
    tree = {
        "name": "=A1",
        "type": "fault_tree",
        "top": "1",
        "gates": [{"id": str(n), "kind": "or", "inputs": [name]} for n, name in enumerate(names)],
        "events": [{"id": name, "name": name, "life": "pump"} for name in names],
    }
    project = PUMPS.changed(diagrams=[tree], description="長" * 20_000, title="=cmd()")
    assert round_trip(project, file) == project
    cells = (c for sheet in openpyxl.load_workbook(file) for row in sheet.rows for c in row)
    assert {cell.data_type for cell in cells} <= {"s", "n"}


def test_numbers_are_numbers(file):
    rbd.export_file(single(exponential(1 / 3)), file)
    assert list(openpyxl.load_workbook(file)["Blocks"].values)[1][-1] == 1 / 3


def test_edits_by_hand_are_read(file):
    def change(book):
        book["Laws"].sheet_state = "hidden"
        book["Links"].title = "links "
        book.create_sheet("Comon causes")["A1"] = "name"

    cells = {
        "Laws!C2": "0,002",
        "Blocks!F3": "Weibull",
        "Blocks!I1": "Duty",
        "Blocks!I3": "50%",
        "Blocks!J1": "# checked by",
        "Blocks!J2": "Lin",
        **{"Blocks!B6": 7, "Blocks!F6": "fixed", "Blocks!K1": "life.reliability", "Blocks!K6": 0.5},
        **{"Links!C4": 7, "Links!B5": 7, "Links!C5": "end", "Links!D5": "WAHR"},
    }
    imported = edited(file, cells, change)
    expected = math.exp(-0.2 - 0.05**2) / 2
    assert rbd.evaluate(imported.project).reliability == pytest.approx([expected], rel=1e-14)
    assert "3 blocks, 4 links" in imported.read
    assert '"Common causes"' in imported.notes[0]


@pytest.mark.parametrize(
    ("place", "value", "named", "why"),
    [
        ("Blocks!G3", -1, "G3", "life.shape: must be greater than 0"),
        ("Blocks!G3", "two", "G3", "not a number"),
        ("Blocks!H3", "1,500", "H3", "could be 1500 or 1.500"),
        ("Blocks!H3", "#REF!", "H3", "formula"),
        ("Blocks!G3", None, "G3", "is missing"),
        ("Blocks!G1", "life.shpae", "G3", '"shape"'),
        ("Blocks!F3", "weibul", "F3", '"weibull"'),
        ("Blocks!F3", None, "F3", "is missing"),
        ("Blocks!D3", "grupe", "D3", '"group"'),
        ("Blocks!E3", "pump", "F3", "not both"),
        ("Blocks!E2", "pmup", "E2", '"pump"'),
        ("Blocks!B3", "P", "B3", "already in row 2"),
        ("Blocks!A3", "Sytem", "A3", '"System"'),
        ("Blocks!K3", 1, "K3", "no heading"),
        ("Blocks!H1", "ID", "H1", "twice"),
        ("Links!C3", "W", "C3", '"W"'),
        ("Links!D3", "maybe", "D3", "TRUE or FALSE"),
        ("Laws!C2", -1, "C2", "rate: must be at least 0"),
        ("Project!B5", -5, "B5", "mission_time"),
        ("Project!B3", 2, "B3", "newer"),
    ],
)
def test_an_error_names_the_sheet_and_the_cell(file, place, value, named, why):
    with pytest.raises(rbd.InputError) as refusal:
        edited(file, {place: value})
    assert f'泵.xlsx: sheet "{place.split("!")[0]}", cell {named}: ' in str(refusal.value)
    assert why in str(refusal.value)


def test_two_sheets_written_from_nothing_are_a_project(file):
    book = openpyxl.Workbook()
    blocks, links = book.create_sheet("Blocks"), book.create_sheet("Links")
    for row in (["ID", "life.kind", "life.reliability"], ["A", "fixed", 0.9]):
        blocks.append(row)
    for row in (["From", "To"], ["start", "A"], ["A", "end"]):
        links.append(row)
    book.save(file)
    imported = rbd.import_file(file)
    assert rbd.evaluate(imported.project).reliability == [0.9]
    assert "hours" in imported.notes[0]
