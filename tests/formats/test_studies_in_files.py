import json

import jsonschema
import pytest

import rbd_editor as rbd
from rbd_editor.design.replacement import replacement_for
from rbd_editor.design.spares import spares_for
from rbd_editor.formats.rbd import json_schema, to_bytes
from rbd_editor.model import named_laws, subdiagrams

VERSION_1_STUDIES = """\
{
  "format": "rbd",
  "version": 1,
  "laws": {
    "pump": {"kind": "weibull", "shape": 2.5, "scale": 1000}
  },
  "diagrams": [
    {
      "blocks": [
        {"id": "A", "life": "pump"}
      ],
      "links": [
        {"from": "start", "to": "A"},
        {"from": "A", "to": "end"}
      ]
    }
  ],
  "studies": [
    {"kind": "spares", "name": "Own", "rate": 0.001, "units": 4, "time": 2400, "confidence": 0.9},
    {"kind": "spares", "name": "Tied", "diagram": "System", "block": "A", "time": 4800},
    {"kind": "replacement", "name": "Age", "life": "pump", "preventive_cost": 2, "failure_cost": 10},
    {"kind": "trade_off", "name": "Goal", "diagram": "System", "target": 0.99, "least_mtbf": 480, "greatest_mttr": 12, "vary": "life"},
    {"kind": "optimisation", "name": "Best", "diagram": "System", "resources": [{"name": "mass", "limit": 9, "unit": "kg"}], "options": [{"subsystem": "A", "option": "x", "reliability": 0.9, "needed": 1, "uses": {"mass": 2}}, {"subsystem": "A", "option": "y", "unreliability": 0.01, "uses": {"mass": 3}}], "mix": true, "max_units": 4, "target": 0.5, "cost": "mass"},
    {"kind": "simulation", "name": "Runs", "diagram": "System", "time": 240, "runs": 50, "seed": 3, "jobs": 2}
  ]
}
"""  # noqa: E501


@pytest.fixture
def load(tmp_path):
    def load(text=VERSION_1_STUDIES):
        (tmp_path / "s.rbd").write_text(text)
        return rbd.load(tmp_path / "s.rbd")

    return load


def test_they_open_and_save_unchanged(load):
    assert to_bytes(load()).decode() == VERSION_1_STUDIES
    jsonschema.validate(json.loads(VERSION_1_STUDIES), json_schema())


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"trade_off"', '"tradeoff"', 'study "Goal": unknown kind "tradeoff". Did you mean'),
        ('"kind": "simulation", ', "", 'study "Runs": must be an object with a "kind"'),
        ('"confidence": 0.9', '"confidence": 1', 'study "Own", confidence: must be less than 1'),
        ('"runs"', '"rusn"', 'unknown key "rusn". Did you mean "runs"'),
        ('"Tied"', '"Own"', 'two studies are named "Own"'),
        ('"diagram": "System"', '"diagram": "Sytem"', 'study "Tied": there is no diagram named'),
        ('"Age", "life": "pump"', '"Age", "life": "pmp"', 'study "Age", life: there is no law'),
    ],
)
def test_a_fault_is_named(load, old, new, message):
    with pytest.raises(rbd.InputError) as raised:
        load(VERSION_1_STUDIES.replace(old, new, 1))
    assert message in str(raised.value)


def test_they_follow_the_time_unit(load):
    hours = load()
    days = rbd.with_time_unit(hours, "d")
    for name in ("Own", "Tied"):
        expected = spares_for(hours, hours.study(name)).expected_failures
        assert spares_for(days, days.study(name)).expected_failures == pytest.approx(expected)
    assert replacement_for(days, days.study("Age")).age == pytest.approx(493.047 / 24)
    assert (days.study("Goal").least_mtbf, days.study("Runs").time) == (20, 10)


def test_they_follow_laws_diagrams_and_blocks(load):
    project = load()
    assert named_laws.rename_law(project, "pump", "P").study("Age").life == "P"
    assert named_laws.remove_law(project, "pump").study("Age").life == project.laws["pump"]
    assert subdiagrams.rename_diagram(project, "System", "Plant").study("Goal").diagram == "Plant"
    folded, use = subdiagrams.fold(project, "System", ["A"])
    assert folded.study("Tied").diagram == folded.diagrams[1].name
    flat, new_ids = subdiagrams.unfold(folded, "System", folded.diagram().pick([use])[0])
    assert (flat.study("Tied").diagram, flat.study("Tied").block) == ("System", new_ids["A"])
