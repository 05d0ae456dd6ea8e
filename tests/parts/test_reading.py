import io
import zipfile
from pathlib import Path

import openpyxl
import pytest
from pytest import approx

import rbd_editor as rbd
from rbd_editor.common import limits
from rbd_editor.common.errors import InputError
from rbd_editor.formats.exchange.importing import holds_a_model
from rbd_editor.formats.tables.writing import write_table
from tests.parts.lists import BOARD, block, fit_of, read, saved


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        *((h, "2000") for h in ("FIT", "FITs", "λ [FIT]", "FIT rate", "FIT (each)", "失效率/FIT")),
        *((h, "2000") for h in ("λ0 (FIT)", "Failure rate @ 55°C (FIT)", "failure_rate_fit")),
        *((h, "2") for h in ("FPMH", "λp (F/10^6 h)", "Failure rate per million hours")),
        *((h, "2") for h in ("失效率（10⁻⁶/h）", "Failure rate 1e-6/h", "Rate (E-6/h)")),
        *((h, "2") for h in ("Failure rate x10^-6 (1/h)", "失效率(每百万小时)", "λ / 10^6 h")),
        *((h, "2") for h in ("Failures per million hours", "Ausfallrate (pro Mio. Std.)")),
        *((h, "0.2") for h in ("Rate (%/1000 h)", "Failure rate %/1000h", "%/1000 h", "λ (%/kh)")),
        ("Failure rate % per 1000 hours", "0.2"),
        *((h, "2e-6") for h in ("Ausfallrate (1/h)", "rate per hour", "失效率(次/小時)", "λ/h")),
        ("rate_per_hour", "2e-6"),
        ("Failure rate (per year)", "0.01752"),
        ("Failure rate", "2000 FIT"),
        ("Total FIT", "6000"),
        *(
            (h, "500000")
            for h in ("MTBF (h)", "MTTF hours", "MTBF (Std.)", "平均故障間隔時間(小時)")
        ),
        ("MTBF (khrs)", "500"),
        ("MTBF (Jahre)", str(500000 / 8760)),
    ],
)
def test_units(heading, cell):
    assert fit_of(read(f"Part,Qty,{heading}\nDiode,3,{cell}\n").project) == approx(6000)


@pytest.mark.parametrize(
    "heading", ["Failure rate", "λ (×10⁻⁶)", "Rate (-)", "Rate (%)", "FIT x1000", "MTBF", "失效率"]
)
def test_a_missing_unit_is_never_guessed(heading):
    text = f"Part,{heading}\nDiode,2\n"
    with pytest.raises(InputError, match="no known unit"):
        read(text)
    assert fit_of(read(text, rate_unit="FPMH", mtbf_unit="250000 h").project) == approx(2000)
    with pytest.raises(InputError, match="is no unit such as"):
        read(text, rate_unit="kg", mtbf_unit="kg")


@pytest.mark.parametrize(
    ("encoding", "text"),
    [
        ("utf-8-sig", 'Item,Assembly,Part,Qty,MTBF (h),MTTR (h)\n1,A,x,3,"1,250,000",2.5\n'),
        ("cp1252", "Pos.;Baugruppe;Bezeichnung;Stückzahl;MTBF (Std.);Reparaturzeit (Std.)\r\n"
                   "1;Gehäuse;Lüfter;3;1.250.000;2,5\r\n"),
        ("cp1252", "Stückliste;;;;\r\nBaugruppe;Bauteil;Menge;Ausfallrate (1/h);MTTR\r\n"
                   "Gehäuse;Lüfter;3;8,00E-07;2,5\r\nSumme;;3;8,00E-07;\r\n"),
        ("cp950", "項次,組件,品名,數量,失效率(FIT),平均修復時間(小時)\r\n"
                  "1,電源,風扇,3,800,2.5\r\n"),
        ("gbk", "序号,所属组件,元器件名称,数量,失效率(10^-6/h),平均修复时间(h)\r\n"
                "1,电源,风扇,3,0.8,2.5\r\n"),
        ("utf-16", "组件\t名称\t数量\t失效率(FIT)\tMTTR\r\n电源\t风扇\t3\t800\t2.5\r\n"),
    ],
)  # fmt: skip
def test_as_excel_saves_it_in_other_countries(encoding, text):
    project = rbd.import_file(saved(text, encoding)).project
    (fans,) = project.diagrams[1].blocks
    assert fans.id in ("x", "Lüfter", "風扇", "风扇") and (fans.k, fans.n) == (3, 3)
    assert (fans.life.rate, fans.repair.mean) == (approx(8e-7), 2.5)


def test_odd_rows_are_counted_rightly_and_reported():
    imported = read(
        "Name,Qty,FIT\nR,2,1\nR,3,10\nend,,100\nSpare,0,1e6\nLabel,1,TBD\nSubtotal,6,132\n"
        "Total pressure sensor,1,1000\n<b>$x$,1,5\nBoard total,2,1005\n,,1137\n"
        "System MTBF,,879507\n"
    )
    assert fit_of(imported.project) == approx(1137)
    assert [b.id for b in imported.project.diagram().blocks] == [
        *("R", "R (2)", "end (2)", "Label", "Total pressure sensor", "<b>$x$")
    ]
    notes = "\n".join(imported.notes)
    assert "totals: row 7 Subtotal, row 10 Board total, row 11, row 12 System MTBF." in notes
    for said in (
        "of 0: row 5 Spare",
        "for: row 6 Label",
        "quantity: row 4 end",
        "row 2 R, row 3 R",
    ):
        assert said in notes
    assert 'counts as never failing: "Label"' in rbd.evaluate(imported.project).warnings[0]


@pytest.mark.parametrize(
    "text",
    [
        "Assembly,Name,Qty,FIT\n,Fan,1,100\n,Rack,2,\nRack,Bus,1,1\nRack,I/O,3,\nRack/I/O,U,4,10\n",
        "Path,Name,Qty,FIT\n,Fan,1,100\n,Rack,2,121\nRack,Bus,1,1\nRack,I/O,3,\nRack>I/O,U,4,10\n",
        "Parent,Name,Qty,FIT\n,Fan,1,100\n,Rack,2,\nRack,Bus,1,1\nRack,I/O,3,\nI/O,U,4,10\n",
        "Level,Name,Qty,FIT\n1,Fan,1,100\n1,Rack,2,121\n.2,Bus,1,1\n.2,I/O,3,40\n..3,U,4,10\n",
        "Level,Name,Qty,FIT\n1,Fan,1,100\n2,Rack,2,\n2.1,Bus,1,1\n2.2,I/O,3,\n2.2.1,U,4,10\n",
    ],
)
def test_assemblies_nest_and_multiply(text):
    project = read(text).project
    assert [diagram.name for diagram in project.diagrams] == ["System", "Rack", "I/O"]
    assert fit_of(project) == approx(100 + 2 * (1 + 3 * 40))
    subtotals = [(a.name, a.copies, a.rate * 1e9) for a in rbd.predict(project).assemblies]
    assert subtotals == [("Rack", 2, approx(242)), ("Rack / I/O", 6, approx(240))]


def test_merged_cells_bought_in_and_unfitted_assemblies():
    merged = read("Assembly,Name,FIT\nA,x,1\n,y,2\nB,z,4\n").project
    assert [len(diagram.blocks) for diagram in merged.diagrams] == [2, 2, 1]
    headed = "Assembly,Name,FIT\nA,A,3\nA,x,1\nA,y,2\nFan,Fan,10\nFan,Guard,10\n"
    assert fit_of(read(headed).project) == approx(23)
    text = "Level,Name,Qty,FIT\n1,Supply,2,500\n2,Screw,4,\n1,Option,0,\n2,Radio,1,900\n"
    assert fit_of(read(text).project) == approx(1000)


def test_factors_count_once():
    text = "Name,Qty,λb (FIT),πQ,πE,λp (FIT),Total FIT,Quality level\nx,2,10,3,4,120,240,B\n"
    assert fit_of(read(text).project) == approx(240)
    assert fit_of(read("Name,Qty,πQ,λp (FIT)\nx,2,3,120\n").project) == approx(240)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Name,Qty,FIT\nx,1,-1\n", "row 2.*negative"),
        ("Name,Qty,FIT\nx,1.5,1\n", "row 2.*whole number"),
        ("Name,Qty,FIT\nx,1,1\ny,1,high\n", 'row 3, column "FIT"'),
        ("Name,Qty,FIT\nx,1,1\n,1,7\n", "row 3.*no name"),
        ("Name,MTBF (h)\nx,0\n", "row 2.*above 0"),
        ("Name,FIT,MTBF (h)\nx,1,5\n", "row 2.*not 1/MTBF"),
        ("Name,FIT,πQ\nx,1,0\n", "row 2.*quality"),
        ("Name,Qty,FIT\nx,0,1\n", "no part has"),
        ("Name,Price\nx,1\n", 'lacks a column "rate"'),
        ("Assembly,Name,FIT\n,A,5\nA,x,1\n", "row 2.*not the sum"),
        ("Parent,Name,FIT\nA,B,\nB,A,\nA,x,1\n", "inside itself"),
    ],
)
def test_refusals_name_the_file_and_the_row(text, cause):
    with pytest.raises(InputError, match=f"^parts.csv: .*{cause}"):
        read(text)


def test_a_workbook_reads_like_its_text_and_stays_a_table():
    book = openpyxl.Workbook()
    book.active.append(["Cover sheet"])
    sheet = book.create_sheet("BOM")
    for line in BOARD.splitlines():
        sheet.append([int(cell) if cell.isdigit() else cell or None for cell in line.split(",")])
    book.save("parts.xlsx")
    project = rbd.import_file("parts.xlsx").project
    assert project == read(BOARD).project and block(project, "Supply", "Diode").n == 4
    assert not holds_a_model(Path("parts.xlsx")) and not holds_a_model(Path("parts.csv"))
    book.copy_worksheet(sheet)
    book.save("parts.xlsx")
    with pytest.raises(InputError, match="several sheets"):
        rbd.import_file("parts.xlsx")


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        # The rest of the sheet is damaged, so it cannot have been read.
        (
            b"</sheetData>",
            b"<row><c><v>1</v></c></row>" * (limits.TABLE_ROWS + 300) + b"<",
            "at most",
        ),
        (b"<worksheet", b'<!DOCTYPE a [<!ENTITY b "c">]><worksheet', "damaged"),
    ],
    ids=["rows", "entities"],
)
def test_a_workbook_past_the_limits(old, new, cause):
    write_table(Path("small.xlsx"), [["Name", "FIT"], *[["x", 1]] * 300])
    small, content = zipfile.ZipFile("small.xlsx"), io.BytesIO()
    with small, zipfile.ZipFile(content, "w") as large:
        for name in small.namelist():
            large.writestr(name, small.read(name).replace(old, new))
    Path("large.xlsx").write_bytes(content.getvalue())
    with pytest.raises(InputError, match=cause):
        rbd.import_file("large.xlsx")
