import datetime
import io
import random
import zipfile

import openpyxl
import pytest

from rbd_editor.common import limits
from rbd_editor.common.errors import InputError
from rbd_editor.common.records import Dimension
from rbd_editor.formats.tables.layout import AmbiguousTableError, Choices, Field, Layout
from rbd_editor.formats.tables.reading import read_content, read_table
from rbd_editor.formats.tables.writing import table_text, write_table

PARTS = Layout(
    (
        Field("name", "Name", "part|名称|名稱", required=True),
        Field("rate", "Failure rate", "λ|fit|失效率", Dimension.RATE),
        Field("reliability", "Reliability", "r", Dimension.PROBABILITY),
        Field("time", "Time", "", Dimension.TIME),
        Field("count", "Quantity", "qty", Dimension.COUNT),
    )
)
TIMES = Layout((Field("time", "Time", "", Dimension.TIME, required=True),))
OPTIONS = Layout((Field("name", "Name", required=True, repeats=True),), others="Resource")
EXPECTED = [
    {"name": "Pump", "rate": 2.5e-6, "reliability": 0.95, "time": 1210.5},
    {"name": "Valve", "rate": 1e-7, "reliability": 0.999, "time": 48},
]
CLEAN = "name,rate,reliability,time\nPump,2.5e-6,0.95,1210.5\nValve,1e-7,0.999,48\n"


def values(content, layout=PARTS, **choices):
    return [
        entry.values for entry in read_content(content, layout, "h", Choices(**choices)).entries
    ]


def workbook(*sheets, formats=()):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for number, rows in enumerate(sheets, 1):
        sheet = book.create_sheet(f"Sheet {number}")
        for row in rows:
            sheet.append(row)
    for cell, style in formats:
        sheet[cell].number_format = style
    book.save(content := io.BytesIO())
    return content.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        *(CLEAN.encode(e) for e in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", ",,\r\n"),
        CLEAN.replace(",", " , "),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", "|"),
        CLEAN.replace(",", "   "),
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace(",", "\t").replace(".", ","),
        "sep=;\n" + CLEAN.replace(",", ";"),
        "Pumps; rev 2, 2026\n\n,,\n" + CLEAN.replace("\nV", "\n\n,,,\nV"),
        "Name,Plant 7\n" + CLEAN,
        CLEAN + "Total,2.6e-6,,\n\nSource: the maker\n",
        CLEAN.replace("\nV", "\nname,rate,reliability,time\nV"),
        'NAME,Failure_Rate (FIT),R %,Time [h]\nPump,"2,500",95,"1,210.5"\nValve,100,99.9,2 d\n',
        "Part;FIT;R;Time in min\nPump;2.500;95 %;72.630,0\nValve;100;99,9%;2 880\n",
        "name,λ (×10⁻⁶/h),r,time / h\nPump,2.5,0.95,1210.5\nValve,0.1,0.999,48\n",
        "name,rate (failures per million hours),r,time_h\nPump,2.5,.95,1210.5\nValve,.1,.999,48",
        "name,rate,r,time\n,FPMH,%,h\nPump,2.5,95,1210.5\nValve,0.1,99.9,48\n",
        "名称,失效率（1/小时）,r,time\nPump,２.５e-6,0.95,1210.5\nValve,1E-07,0.999,48".encode(
            "gbk"
        ),
        "名稱,失效率(每小時),r,time\nPump,2.5e-6,0.95,1210.5\nValve,1E-07,0.999,48".encode("big5"),
        workbook(
            [["Notes"]],
            [
                ["Plant 7"],
                [],
                [None, "Name", "Rate", "R (%)", "Time"],
                [None, "Pump", 2.5e-6, 0.95, "1210,5"],
                [None, "Valve", 1e-7, 99.9, datetime.timedelta(days=2)],
            ],
            formats=[("D4", "0.0%")],
        ),
    ],
    ids=lambda content: repr(content[:24]),
)
def test_a_table_as_people_save_it_reads_like_a_clean_one(content):
    assert values(content) == EXPECTED


@pytest.mark.parametrize(
    ("names", "encoding"),
    [
        ("泵 阀门 控制器", "gbk"),
        ("电源", "gbk"),
        ("冷却水泵A 轴承", "gbk"),
        ("幫浦 閥門 控制器", "big5"),
        ("電源", "big5"),
        ("主機A 風扇", "big5"),
        ("Prüfstand Größe Lüfter", "cp1252"),
        ("Pompe-à-eau Détecteur 20°C 5µF", "cp1252"),
        ("Łożysko Zawór Sprzęgło", "cp1250"),
        ("Насос Клапан Двигатель Подшипник Контроллер", "cp1251"),
    ],
)
def test_a_code_page_is_told_from_the_names_and_reported(names, encoding):
    content = "\r\n".join(["name,qty", *(f"{name},1" for name in names.split())]).encode(encoding)
    rows = read_content(content, PARTS)
    assert [entry.values["name"] for entry in rows.entries] == names.split()
    assert "was read as" in rows.remarks[0]


@pytest.mark.parametrize(
    ("content", "times"),
    [
        ("Time\n1210,5\n2300\n1,250\n", [1210.5, 2300, 1.25]),
        ("Time\n1 210,5\n2 300\n", [1210.5, 2300]),
        ("Time\n1.250\n7\n", [1.25, 7]),
        ('Time,x\n"1,250",a\n', [1250]),
        ("Time;x\n1,250;a\n", [1.25]),
        ("Time;x\n1.250;a\n1.000.000;b\n", [1250, 1e6]),
    ],
)
def test_the_decimal_mark_is_told_from_the_column(content, times):
    assert [row["time"] for row in values(content, TIMES)] == times


@pytest.mark.parametrize(
    ("content", "words", "choices", "first"),
    [
        ("name;time\nA;1.250\n", '"1.250" could be 1250 or 1.250', {"decimal": ","}, 1250),
        ("name\ttime\nA\t1,250\n", 'row 2, column "time"', {"decimal": ","}, 1.25),
        ("name,time,Time (d)\nA,1,2\n", '"time" and "Time (d)"', {"columns": {3: "time"}}, 48),
        ("Teil,time\nA,5\n", "headings are: Teil, time", {"columns": {"teil": "name"}}, 5),
        ("A,5\nB,6\n", 'no column is "name"', {"columns": {1: "name", 2: "time"}}, 5),
    ],
)
def test_what_is_ambiguous_is_named_and_can_be_settled(content, words, choices, first):
    with pytest.raises(AmbiguousTableError) as raised:
        values(content)
    assert words in str(raised.value)
    assert values(content, **choices)[0]["time"] == first


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "no table"),
        (b"name,r\n", "no row under"),
        ("name\n泵阀门\n控制器".encode() + b"\x96", "line 3: a character is damaged"),
        (b"name,r\nA,95\n", 'row 2, column "r": 95 is not between 0 and 1. Write a percentage'),
        (b"name,r\n\nA,#DIV/0!\n", 'row 3, column "r": "#DIV/0!" is not a number'),
        (b"name,r\n,0.5\n", 'row 2, column "name": it has no value'),
        (b"name,r\nA,0,95\n", "row 2 has 3 cells"),
        (b"name,qty\nA,1.5\n", "not a whole number"),
        (b"name,time\nA,nan\n", "not a number"),
        (b"name,time\nA,1e999\n", "too large"),
        (b"name,time\nA,10-20\n", "not a number"),
        (b"name,time (km)\nA,1\n", 'column "time (km)": "km" cannot be converted to h'),
        (b"\xd0\xcf\x11\xe0....", "Save it as xlsx"),
        (b"PK\x03\x04....", "damaged"),
        (b"%PDF\x00\x01" * 3 + b"x" * 99, "not a table of text"),
        (workbook([["name", "time"], ["A", "=1+1"]]), "cell B2 was never calculated"),
    ],
    ids=lambda value: repr(value[:20]),
)
def test_a_fault_names_the_file_the_place_and_the_cause(tmp_path, content, words):
    (tmp_path / "parts.csv").write_bytes(content)
    with pytest.raises(InputError, match=r"parts\.csv: ") as raised:
        read_table(tmp_path / "parts.csv", PARTS, "h")
    assert words in str(raised.value)


def test_other_columns_of_numbers_go_by_their_headings():
    rows = read_content("No.,name,Cost ($),Weight,Maker\n1,S1,$5,2,X\n2,,7,3.5,Y\n", OPTIONS)
    assert rows.others == [("Cost", "$"), ("Weight", "")]
    assert [(e.values["name"], e.others) for e in rows.entries] == [
        ("S1", (5, 2)),
        ("S1", (7, 3.5)),
    ]
    assert rows.remarks == ["Columns left out: No., Maker."]


def test_the_time_unit_may_come_from_a_heading():
    rows = read_content("name,rate (1/y),time (days)\nA,365,2\n", PARTS)
    assert (rows.time_unit, rows.entries[0].values) == ("d", {"name": "A", "rate": 1, "time": 2})


def test_what_is_past_a_limit_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "TABLE_ROWS", 10)
    with pytest.raises(InputError, match="at most 10 rows"):
        values("name\n" + "A\n" * 11)
    with pytest.raises(InputError, match="at most 256 columns"):
        values("name" + ",x" * 256 + "\nA\n")
    monkeypatch.setattr(limits, "WORKBOOK_BYTES", 2**20)
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", b" " * 2**21)
    with pytest.raises(InputError, match="limit of 1 MB"):
        values(content.getvalue())


@pytest.mark.parametrize("name", ["out.csv", "out.tsv", "out.xlsx"])
def test_text_is_written_as_text_and_comes_back(tmp_path, name):
    names = ["=1+1", "+A1", "-2", "@x", 'a,"b"\nc', "泵", "007"]
    write_table(tmp_path / name, [["name", "time"], *([text, 1 / 3] for text in names)])
    entries = read_table(tmp_path / name, PARTS).entries
    assert [entry.values for entry in entries] == [{"name": n, "time": 1 / 3} for n in names]
    assert table_text([["=1+1", -2.0]]) == "'=1+1\t-2\n"
    if name.endswith("xlsx"):
        cells = openpyxl.load_workbook(tmp_path / name).active["A"]
        assert {cell.data_type for cell in cells} == {"s"}


def test_damaged_tables_are_read_or_refused():
    rng = random.Random(1)
    seeds = [CLEAN.encode(), CLEAN.encode("utf-16"), workbook([["name", "time"], ["A", 1]])]
    refused = 0
    for _ in range(600):
        content = bytearray(rng.choice(seeds))
        for _ in range(rng.randint(1, 4)):
            place = rng.randrange(len(content))
            content[place : place + rng.randint(0, 3)] = rng.choices(
                b',;\t"\n\r.%()\x00\xb0\xffe9 ', k=2
            )
        try:
            read_content(bytes(content), rng.choice([PARTS, OPTIONS]))
        except InputError:
            refused += 1
    assert 100 < refused < 600
