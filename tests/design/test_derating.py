"""Stresses against ratings: by hand, from bills of materials, and in files."""

import json

import jsonschema
import openpyxl
import pytest

import rbd_editor as rbd
from rbd_editor.common.bundled import RESOURCES
from rbd_editor.formats.rbd import from_bytes, json_schema, to_bytes
from rbd_editor.model.studies.derating import DeratingStudy
from rbd_editor.present.derating_marks import derating_marks

EXAMPLE = RESOURCES / "examples" / "dc-converter.rbd"
VERSION_1_DERATING = """\
{
  "format": "rbd",
  "version": 1,
  "diagrams": [
    {
      "links": [
        {"from": "start", "to": "end"}
      ]
    }
  ],
  "studies": [
    {
      "kind": "derating",
      "name": "D",
      "diagram": "System",
      "limit": 0.8,
      "margin": 20,
      "on_canvas": false,
      "rules": [
        {"part_type": "Diode", "stress": "Voltage", "limit": 0.7, "margin": 5}
      ],
      "stresses": [
        {"part": "D1", "part_type": "Diode", "stress": "Voltage", "applied": 1, "rated": 2, "unit": "V", "limit": 0.5, "allowed": 1.5, "margin": 3}
      ]
    }
  ]
}
"""  # noqa: E501


def check(applied, rated, stress="", default=0.8, **more):
    row = {"part": "X", "stress": stress, "applied": applied, "rated": rated, **more}
    return rbd.derating([row], limit=default, margin=20).checks[0]


@pytest.mark.parametrize(
    ("applied", "rated", "ratio", "verdict"),
    [
        ("40 V", "50V", 0.8, "within"),
        ("40.001 V", "50 VDC", 0.80002, "over_limit"),
        ("0.56", "0.7", 0.8, "within"),
        ("225 mW", "1/4 W", 0.9, "over_limit"),
        ("0.1 W", "¼W", 0.4, "within"),
        ("1200 V", "1 kV", 1.2, "over_rating"),
        ("500 µA", "2 mA", 0.25, "within"),
        ("500uA", "2 ma", 0.25, "within"),
        ("-13.5 V", "±15 V", 0.9, "over_limit"),
        ("3.15 V", "6V3", 0.5, "within"),
        ("8 MPa", "10000 kPa", 0.8, "within"),
        ("3000 rpm", "3000 RPM", 1, "over_limit"),
    ],
)
def test_a_ratio(applied, rated, ratio, verdict):
    found = check(applied, rated)
    assert (found.ratio, found.verdict) == (pytest.approx(ratio), verdict)


@pytest.mark.parametrize(
    ("applied", "rated", "more", "margin", "verdict"),
    [
        ("105 °C", "125 °C", {}, 20, "within"),
        ("221 °F", "398.15 K", {}, 20, "within"),
        ("106℃", "257 °F", {}, 19, "over_limit"),
        # A ratio of 75% would pass this.
        ("30 °C", "40 °C", {}, 10, "over_limit"),
        ("-130 °C", "125 °C", {}, 255, "within"),
        ("126 °C", "125 °C", {}, -1, "over_rating"),
        ("115 °C", "150 °C", {"limit": "110 °C"}, 35, "over_limit"),
        ("115 °C", "125 °C", {"margin": "18 °F"}, 10, "within"),
        ("-30 °C", "-40 °C", {"stress": "Min temperature"}, 10, "over_limit"),
    ],
)
def test_a_temperature_is_judged_by_its_margin(applied, rated, more, margin, verdict):
    found = check(applied, rated, **more)
    assert (found.ratio, found.margin, found.verdict) == (None, margin, verdict)


@pytest.mark.parametrize(
    ("row", "why"),
    [
        ({"applied": "", "rated": "5 V"}, "no applied"),
        ({"applied": "5 V", "rated": ""}, "no rating"),
        ({"applied": 1, "rated": 0}, "is 0"),
        ({"applied": 60, "rated": 85, "stress": "Case temp"}, "its unit"),
        ({"applied": "60 °C", "rated": "85 °C", "limit": "80%"}, "not a percentage"),
        ({"applied": "10 dBm", "rated": "20 dBm"}, "decibels"),
    ],
)
def test_what_cannot_be_judged_does_not_pass(row, why):
    result = rbd.derating([{"part": "X", **row}], limit=0.8)
    assert why in result.checks[0].reason
    assert not result.passes


@pytest.mark.parametrize(
    ("row", "why"),
    [
        ({"applied": "1 A", "rated": "5 V"}, "A cannot be compared with V"),
        ({"applied": "300 V", "rated": "250 VAC"}, "cannot be compared"),
        ({"applied": "0.3 W", "rated": "250MW"}, "mega"),
        ({"applied": "high", "rated": "5 V"}, 'column "applied"'),
        ({"applied": 1, "rated": 2, "limit": 80}, "80%"),
        ({"applied": 1, "rated": 2, "limit": "120%"}, "at most 1"),
    ],
)
def test_bad_rows_are_refused(row, why):
    with pytest.raises(rbd.InputError, match=f"row 2.*{why}"):
        rbd.derating([{"part": "X", **row}])


def test_the_nearest_limit_holds():
    rules = [
        {"type": "Capacitor", "stress": "Spannung", "limit": "90%"},
        {"type": "capacitor", "limit": 0.5},
        {"stress": "Power", "limit": 0.6},
        {"type": "Resitor", "limit": 0.1},
    ]
    kinds = [("Capacitor", "Voltage", ""), ("Capacitor", "Power", ""), ("Resistor", "Power", "")]
    kinds += [("Resistor", "Power", "7 W"), ("Diode", "Current", "")]
    rows = [
        {"part": "X", "type": a, "stress": b, "applied": "1 W", "rated": 10, "limit": own}
        for a, b, own in kinds
    ]
    result = rbd.derating(rows, rules=rules)
    assert [c.limit for c in result.checks] == [0.9, 0.5, 0.6, 0.7, 1]
    assert "Resitor" in result.warnings[0]
    assert "no derating limit" in result.warnings[1]


BILLS = {
    "utf-8": "Designator,Qty,Applied voltage (V),Rated voltage,Tj (°C),Tj max (°C),Derating (%)",
    "cp1252": "Referenz;Menge;Betriebsspannung [V];Nennspannung;Betriebstemperatur [°C];"
    "Max Temperatur [°C];Grenze [%]",
    "big5": "位號,數量,工作電壓(V),額定電壓,工作溫度(℃),額定溫度(℃),降額(%)",
    "gbk": "位号,数量,工作电压（V）,额定电压,工作温度（℃）,额定温度（℃）,降额（%）",
    "xlsx": "Ref,Qty,Operating voltage (V),Voltage rating,Tj (°C),Tj max (°C),Limit (%)",
}
LINES = [("C1", 1, 5.125, "6.3 V", 70.5, 85, 80), ("J1", 1, *[""] * 5)]
LINES += [("Q1", 1, 900, "1.2 kV", "", "", 70)]


@pytest.mark.parametrize("saved", BILLS)
def test_a_bill_of_materials_reads_alike_in_every_locale(saved, tmp_path):
    path = tmp_path / ("bom.xlsx" if saved == "xlsx" else "bom.csv")
    if saved == "xlsx":
        book = openpyxl.Workbook()
        for line in (BILLS[saved].split(","), *LINES):
            book.active.append(line)
        book.save(path)
    else:
        body = "\r\n".join(",".join(map(str, line)) for line in LINES)
        body = body.replace(",", ";").replace(".", ",") if saved == "cp1252" else body
        path.write_bytes(f"{BILLS[saved]}\r\n{body}\r\n".encode(saved))
    result = rbd.derating(path, margin=10)
    assert [(c.row.part, c.ratio or c.margin, c.limit, c.offends) for c in result.checks] == [
        ("C1", 5.125 / 6.3, 0.8, True),
        ("C1", 14.5, 10, False),
        ("Q1", 0.75, 0.7, True),
    ]
    assert "Rows with no stress and no rating were left out: 1." in result.warnings


def test_offenders_are_marked_where_they_are_drawn():
    inner = rbd.load(EXAMPLE)
    marks = derating_marks(inner, inner.diagram())
    assert {name: mark.text for name, mark in marks.blocks.items()} == {
        "R1": "72% > 60%",
        "Q1": "16 K < 25 K",
    }
    top = {"name": "Rack", "blocks": [{"id": "A", "kind": "subdiagram", "diagram": "System"}]}
    rows = [{"part": "c1, C9", "applied": 0.80004, "rated": 1}]
    study = DeratingStudy(name="D", diagram="Rack", limit=0.8, stresses=rows)
    rack = inner.changed(diagrams=[top, *inner.diagrams], studies=[study])
    assert [*derating_marks(rack, rack.diagram()).blocks] == ["A"]
    assert derating_marks(rack, rack.diagram("System")).blocks["C1"].text == "80.004% > 80%"


def test_every_key_round_trips():
    assert to_bytes(from_bytes(VERSION_1_DERATING.encode())).decode() == VERSION_1_DERATING
    jsonschema.validate(json.loads(VERSION_1_DERATING), json_schema())
