import json
import shlex
from pathlib import Path

import openpyxl
import pytest
from pypdf import PdfReader

import rbd_editor as rbd
from rbd_editor.common.bundled import EXAMPLES
from rbd_editor.formats.fmeca.classes import class_in
from tests.builders import exponential, project_of
from tests.command_line import exit_status
from tests.fmeca.test_figures import with_modes

BODY = """\
Pump,Stops,Wear,No flow,Trip,II,20,0.75,0.5,1000,8,4,3
,Leaks,Seal,Drips,None,IV,,0.25,1,,2,5,6
Valve,Sticks,Dirt,Shut,Trip,I,1.5,1,0.1,1000,10,2,7
"""
HEADINGS = {
    "utf-8-sig": "Item,Failure Mode,Failure Cause,Local Effects,End Effects,Severity Class.,"
    "Failure Rate λp (FPMH),Failure Mode Ratio (α),Failure Effect Probability (β),"
    "Operating Time (t),Sev,Occ,Det",
    "cp1252": "Bauteil,Möglicher Fehler,Fehlerursache,Lokale Auswirkung,Mögliche Fehlerfolge,"
    "Schwereklasse,Ausfallrate (1e-6/h),Anteil,Beta,Betriebszeit (h),B,A,E",
    "gbk": "产品或功能标志,故障模式,故障原因,局部影响,最终影响,严酷度类别,故障率λp（1e-6/h）,"
    "故障模式频数比α,故障影响概率β,工作时间t（h）,严重度,频度,探测度",
    "big5": "項目,失效模式,失效原因,局部效應,最終效應,嚴重等級,失效率(FPMH),失效模式比α,"
    "失效效應機率β,操作時間(h),嚴重度,發生度,難檢度",
}


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def opened(text):
    Path("sheet.csv").write_text(text, encoding="utf-8")
    return rbd.import_file("sheet.csv")


def rows_of(project, *keys):
    return [(m.item.name, *(getattr(m.row, k) for k in keys)) for m in rbd.fmeca(project).modes]


@pytest.mark.parametrize("encoding", HEADINGS)
def test_as_excel_saves_it_in_each_language(encoding):
    text = f"{HEADINGS[encoding]}\n{BODY}".replace("\n", "\r\n")
    if encoding == "cp1252":
        text = text.replace(",", ";").replace(".", ",")
    Path("sheet.csv").write_bytes(text.encode(encoding))
    project = rbd.import_file("sheet.csv").project
    result = rbd.fmeca(project)
    assert result.criticality == pytest.approx({"I": 1.5e-4, "II": 7.5e-3, "IV": 5e-3})
    assert [mode.rpn for mode in result.modes] == [96, 60, 140]
    texts = rows_of(project, "mode", "cause", "local_effect", "system_effect")
    assert texts[1] == ("Pump", "Leaks", "Seal", "Drips", "None")
    assert rbd.life(project).mttf == pytest.approx(1e6 / 21.5)


def test_a_military_form_with_merged_headings_and_items():
    book = openpyxl.Workbook()
    for row in (
        ["FAILURE MODE AND EFFECTS ANALYSIS"],
        ["System", "Hydraulics", None, "Date", "May"],
        [
            *("IDENT.\nNo.", "ITEM/FUNCTIONAL IDENTIFICATION (NOMENCLATURE)"),
            *("FAILURE MODES AND CAUSES", "FAILURE EFFECTS", None, None),
            *("FAILURE DETECTION METHOD", "COMPENSATING PROVISIONS", "SEVERITY CLASS"),
        ],
        [None, None, None, "LOCAL EFFECTS", "NEXT HIGHER LEVEL", "END EFFECTS"],
        ["1.1", "Pump", "Stops", "No flow", "No pressure", "No brakes", "Gauge", "Spare", "Cat. I"],
        ["1.2", None, "Leaks", "Drips", "Slow", "None", "Sight", None, 4],
    ):
        book.active.append(row)
    for cells in ("A3:A4", "B3:B4", "C3:C4", "D3:F3", "B5:B6"):
        book.active.merge_cells(cells)
    book.save("form.xlsx")
    keys = "reference", "mode", "local_effect", "next_effect", "system_effect", "detected_by"
    assert rows_of(rbd.import_file("form.xlsx").project, *keys, "severity_class") == [
        ("Pump", "1.1", "Stops", "No flow", "No pressure", "No brakes", "Gauge", "I"),
        ("Pump", "1.2", "Leaks", "Drips", "Slow", "None", "Sight", "IV"),
    ]


def test_an_automotive_form_with_several_causes_and_revised_scores():
    imported = opened(
        "Item / Function,Potential Failure Mode,Potential Effect(s) of Failure,Severity,Class,"
        "Potential Cause(s) of Failure,Occurrence,Current Design Controls Prevention,"
        "Current Design Controls Detection,Detection,RPN,Recommended Action(s),"
        "Responsibility & Target Date,Actions Taken,Severity,Occurrence,Detection,RPN\n"
        "Door,Rusts,Poor looks,4,SC,Thin wax,6,Spec,Salt test,7,168,More wax,Li,Done,4,2,2,16\n"
        ",,,,,Blocked drain,3,,Spray test,2,25\n"
    )
    keys = "mode", "system_effect", "cause", "provisions", "detected_by", "severity_class", "rpn"
    assert rows_of(imported.project, *keys) == [
        ("Door", "Rusts", "Poor looks", "Thin wax", "Spec", "Salt test", None, 168),
        ("Door", "Rusts", "Poor looks", "Blocked drain", "", "Spray test", None, 24),
    ]
    assert "Columns left out: Class, Severity, Occurrence, Detection, RPN." in imported.notes
    assert "The RPN given is not S × O × D in rows 3." in imported.notes
    assert not imported.project.diagram().blocks


def test_long_headings_under_a_title_block():
    project = opened(
        "Name,Brake,Owner,Li,Function,Stop the car\n"
        "Focus Element,Failure Mode (FM) of the Element,Cause of the Failure Mode,"
        "Failure Mode Crit # Cm=βαλpt,Severity (S) of FE,Probability of Occurrence,"
        "Detection (D) of FC\n"
        "Disc,Cracks,Heat,0.5,9,2,3\n"
    ).project
    assert rows_of(project, "mode", "cause", "alpha", "rpn") == [
        ("Disc", "Cracks", "Heat", None, 54)
    ]


def test_a_merged_share_counts_for_each_effect_but_not_for_each_cause():
    project = opened(
        "Item,Qty,Rate (1/h),Time (h),Failure mode,Cause,End effect,Severity,alpha,beta\n"
        "Fan,2,1e-4,100,Stops,Dust,Hot,3,1,0.9\n"
        ",,,,,Wear,,,,\n"
        ",,,,,,Fire,1,,0.1\n"
        "Lamp,1,1e-3,50,Dark,,,4,1,1\n".replace("Rate", "Failure rate")
    ).project
    result = rbd.fmeca(project)
    assert result.criticality == pytest.approx({"I": 0.002, "III": 0.018, "IV": 0.05})
    assert not result.items[0].shares_are_off


@pytest.mark.parametrize(
    ("name", "texts"),
    [
        ("I", ["i", "1", "Cat. I", "Ⅰ类", "Catastrophic", "I - catastrophic", "一级"]),
        ("II", ["II", "2", "Category 2", "kritisch", "致命的"]),
        ("IV", ["Ⅳ", "negligible", "4 minor"]),
        (None, ["5", "10", "2.5", "4 catastrophic", "non-critical", "SC", "important"]),
    ],
)
def test_classes(name, texts):
    assert [class_in(text) for text in texts] == [name] * len(texts)


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ("V,1,1", 'sheet.csv: row 3: "V" is none of the classes I'),
        ("I,30,1", "sheet.csv: row 3, column .alpha.: 30 is not between 0 and 1"),
        ("I,1,11", "sheet.csv: row 3: occurrence: .*10"),
    ],
)
def test_bad_cells(cells, message):
    with pytest.raises(rbd.InputError, match=message):
        opened(f"Item,Failure mode,Class,alpha,O\nA,b,I,1,1\nA,c,{cells}\nB,d,II,1,1\n")


@pytest.mark.parametrize("name", ["out.xlsx", "out.csv"])
def test_out_and_in_again(name):
    project = rbd.load(EXAMPLES / "lube-oil.rbd")
    first, *rest = project.studies[0].modes
    odd = first.replaced(cause="=1+1", action='-5 °C\n"冷" <b>', remarks="@home")
    project = with_modes(project, odd, *rest)
    rbd.write_fmeca(result := rbd.fmeca(project), name)
    again = rbd.fmeca(project.replaced(studies=()), name)
    assert [mode.row for mode in again.modes] == [odd, *rest]
    alone = rbd.fmeca(rbd.import_file(name).project)
    assert alone.criticality == pytest.approx(result.criticality, rel=1e-12)


def test_a_workbook_has_numbers_and_no_formula():
    mode = {"block": "A", "mode": "=A1", "alpha": 0.5}
    project = with_modes(project_of("start>A>end", exponential(0.25)), mode)
    rbd.write_fmeca(rbd.fmeca(project), "out.xlsx")
    cells = {top.value: cell for top, cell in openpyxl.load_workbook("out.xlsx").active.columns}
    assert (cells["Failure mode"].value, cells["Failure mode"].data_type) == ("=A1", "s")
    assert cells["Failure mode"].alignment.wrap_text
    assert (cells["Failure rate (/h)"].value, cells["Criticality"].value) == (0.25, 0.125)


def run(command, capsys):
    code = exit_status(["rbd", *shlex.split(command)])
    return code, *capsys.readouterr()


def test_the_command_ties_a_worksheet_to_blocks(capsys):
    rbd.save(project_of("start>pump,Spare>end", exponential(1e-3)), "plant.rbd")
    Path("sheet.csv").write_text(f"{HEADINGS['utf-8-sig']}\n{BODY}", encoding="utf-8")
    code, _, said = run("fmeca plant.rbd --worksheet sheet.csv -o new.rbd", capsys)
    assert code == 0 and "No one block has the name: Valve." in said
    found = json.loads(run("fmeca new.rbd --json --time 100", capsys)[1])
    assert found["criticality"] == pytest.approx({"I": 1.5e-5, "II": 0.0375, "IV": 0.025})
    assert [mode["single_point"] for mode in found["modes"]] == ["no", "no", None]
    assert found["without_modes"] == ["Spare"]
    assert run("fmeca sheet.csv -o sheet.csv", capsys)[0] == 2


def test_a_rate_without_a_unit_is_not_guessed(capsys):
    Path("sheet.csv").write_text(
        "Item,Failure mode,Failure rate (λp),α,Class\nA,b,7.2,0.5,I\n", "utf-8"
    )
    code, _, said = run("fmeca sheet.csv", capsys)
    assert code == 2 and "--rate-unit" in said
    printed = run("fmeca sheet.csv --rate-unit FPMH --time 10 --json", capsys)[1]
    assert json.loads(printed)["criticality"] == pytest.approx({"I": 3.6e-5})


def test_the_report_has_landscape_pages_with_headings_and_all_the_text(qapp):
    cause = "the quick brown fox " * 12
    modes = [{"block": "A", "mode": f"mode{n}", "cause": f"{cause} end{n}"} for n in range(40)]
    rbd.write_report(with_modes(project_of("start>A>end"), *modes), "out.pdf")
    pages = PdfReader("out.pdf").pages
    wide = [page.extract_text() for page in pages if page.mediabox.width > page.mediabox.height]
    assert len(wide) > 1 and all("Cause" in text for text in wide)
    assert all(f"end{n}" in "".join(wide) for n in range(40))
    assert pages[-1].mediabox.width < pages[-1].mediabox.height


def test_a_worksheet_without_blocks_has_a_report(qapp):
    project = opened("Item,Failure mode,S,O,D\nDoor,Rusts,4,6,7\n").project
    rbd.write_report(project, "out.pdf")
    assert "168" in "".join(page.extract_text() for page in PdfReader("out.pdf").pages)
