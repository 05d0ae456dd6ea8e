import json

import jsonschema
import pytest

import rbd_editor as rbd
from rbd_editor.formats.rbd import json_schema, to_bytes

# This text must keep opening, whole, in every later release.
VERSION_1_REPAIR = """\
{
  "format": "rbd",
  "version": 1,
  "mission_time": 48,
  "availability_since": 24,
  "crews": 2,
  "downtime_cost": 5,
  "laws": {
    "day": {"kind": "constant", "value": 24}
  },
  "shared": {
    "Power": {"life": "day", "maintenance": {"every": 12}}
  },
  "stocks": {
    "Store": {"spares": 3, "lead_time": "day"}
  },
  "diagrams": [
    {
      "blocks": [
        {"id": "A", "life": "day", "repair": "day", "maintenance": {"delay": "day", "stock": "Store", "every": 96, "policy": "interval", "duration": {"kind": "constant", "value": 6}, "repair_cost": 7, "preventive_cost": 2}},
        {"id": "S", "kind": "standby", "units": [{"life": "day"}], "maintenance": {"stock": "Store"}},
        {"id": "M", "kind": "subdiagram", "diagram": "Chain"}
      ]
    },
    {
      "name": "Chain",
      "type": "markov",
      "states": [
        {"id": "start", "name": "Fine", "initial": 0.75, "x": 0, "y": 0},
        {"id": "D", "up": false, "initial": 0.25}
      ],
      "transitions": [
        {"from": "start", "to": "D", "rate": 0.5, "name": "λ"}
      ]
    }
  ],
  "report": {"omit": ["availability", "maintainability", "markov"]}
}
"""  # noqa: E501


def load(text, folder):
    (folder / "plant.rbd").write_text(text, encoding="utf-8")
    return rbd.load(folder / "plant.rbd")


def test_every_key_opens_and_saves_unchanged(tmp_path):
    project = load(VERSION_1_REPAIR, tmp_path)
    assert to_bytes(project.pinned().as_pinned()).decode() == VERSION_1_REPAIR
    jsonschema.validate(json.loads(VERSION_1_REPAIR), json_schema())


def test_another_time_unit_converts_times_and_rates_but_not_prices(tmp_path):
    days = rbd.with_time_unit(load(VERSION_1_REPAIR, tmp_path), "d")
    upkeep = days.diagram().blocks[0].maintenance
    assert (days.availability_since, days.downtime_cost) == (1, 120)
    assert (upkeep.every, upkeep.duration.value, upkeep.repair_cost) == (4, 0.25, 7)
    assert days.shared["Power"].maintenance.every == 0.5
    assert days.diagram("Chain").links[0].rate == 12


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"crews": 2', '"crews": 0', "crews: must be at least 1"),
        ('"spares": 3', '"spares": -1', 'stock "Store", spares: must be at least 0'),
        ('"lead_time": "day"', '"lead_time": "dya"', 'stock "Store", lead_time: there is no law'),
        ('"delay": "day"', '"delai": "day"', 'unknown key "delai". Did you mean "delay"'),
        ('{"stock": "Store"}', '{"stock": "Stor"}', 'Did you mean "Store"'),
        ('"interval"', '"calendar"', 'block "A", maintenance, policy'),
        ('"every": 96', '"every": 0', "every: must be greater than 0"),
        ('"markov",', '"markow",', 'Did you mean "markov"'),
        ('"up": false', '"up": "no"', 'state "D", up'),
        ('"up": false', '"upp": false', 'unknown key "upp". Did you mean "up"'),
        ('"to": "D"', '"to": "E"', '"E"'),
        ('"rate": 0.5', '"rate": -0.5', "rate: must be at least 0"),
        (', "rate": 0.5', "", "rate: is missing"),
        ('"transitions"', '"transitons"', 'Did you mean "transitions"'),
    ],
)
def test_a_fault_is_named(tmp_path, old, new, message):
    with pytest.raises(rbd.InputError, match=r"plant\.rbd") as raised:
        load(VERSION_1_REPAIR.replace(old, new, 1), tmp_path)
    assert message in str(raised.value)
