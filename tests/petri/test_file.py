import json

import jsonschema
import pytest

import rbd_editor as rbd
from rbd_editor.common.bundled import RESOURCES
from rbd_editor.formats.rbd import from_bytes, to_bytes
from rbd_editor.model.firing import FiringRule

# Every key of a net in version 1. This text must keep opening, whole, in every later release.
VERSION_1_NET = """\
{
  "format": "rbd",
  "version": 1,
  "laws": {
    "pump": {"kind": "exponential", "rate": 0.001}
  },
  "diagrams": [
    {
      "name": "Pair",
      "type": "petri",
      "down": "Down",
      "places": [
        {"id": "Up", "name": "运行", "tokens": 3, "x": 0, "y": 0},
        {"id": "Down"}
      ],
      "transitions": [
        {"id": "fail", "delay": "pump"},
        {"id": "reset", "weight": 2.5}
      ],
      "arcs": [
        {"from": "Up", "to": "fail"},
        {"from": "fail", "to": "Down"},
        {"from": "Down", "to": "reset", "weight": 2},
        {"from": "Up", "to": "reset", "weight": 2, "inhibitor": true},
        {"from": "reset", "to": "Up"}
      ],
      "notes": [
        {"id": "N1", "text": "A note", "x": 0, "y": 90}
      ]
    }
  ]
}
"""


def opened(text=VERSION_1_NET):
    return from_bytes(text.encode())


def test_every_key_round_trips_and_fits_the_schema():
    assert to_bytes(opened()).decode() == VERSION_1_NET
    schema = json.loads((RESOURCES / "rbd.schema.json").read_bytes())
    jsonschema.validate(json.loads(VERSION_1_NET), schema)
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(json.loads(VERSION_1_NET.replace('"tokens"', '"token"')), schema)


def test_edits_keep_a_net_sound_and_equal_to_its_file():
    project = opened()
    net = project.diagram()
    up, down, fail, reset = net.blocks
    mixed = project.with_diagram(net.changed(blocks=(fail, up, reset, down)))
    assert from_bytes(to_bytes(mixed)) == mixed
    assert net.replaced(blocks=(up, fail), links=()).down is None
    assert net.changed(down=None) != net


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"tokens"', '"token"', 'place "Up": unknown key "token". Did you mean "tokens"?'),
        ('"tokens": 3', '"tokens": -1', 'place "Up", tokens: must be at least 0'),
        ('"tokens": 3', '"tokens": 1.5', "whole number"),
        ('"delay"', '"dealy"', 'transition "fail": unknown key "dealy". Did you mean "delay"?'),
        ('"delay": "pump"', '"delay": "pmup"', 'no law named "pmup"'),
        ('"delay": "pump"', '"delay": {"kind": "constant"}', '"fail", delay, value: is missing'),
        ('"weight": 2.5', '"weight": 0', 'transition "reset", weight: must be'),
        ('"inhibitor"', '"inhibit"', 'arc from "Up" to "reset": unknown key "inhibit". Did you'),
        ('"to": "fail"', '"to": "Down"', "not two places"),
        ('"from": "Up", "to": "fail"', '"from": "reset", "to": "fail"', "not two transitions"),
        ('"to": "Up"', '"to": "Up", "inhibitor": true', "leads from a place"),
        ('"to": "fail"', '"to": "fial"', 'no place and no transition. Did you mean "fail"?'),
        ('"id": "reset"', '"id": "Up"', 'two places or transitions have the id "Up"'),
        ('"down": "Down"', '"down": "fail"', '"down" names "fail", which is no place'),
        ('"arcs"', '"links"', 'diagram "Pair": unknown key "links"'),
        ('"places"', '"plcaes"', 'Did you mean "places"?'),
    ],
)
def test_errors_name_the_place_and_the_cause(old, new, words):
    with pytest.raises(rbd.InputError) as refusal:
        opened(VERSION_1_NET.replace(old, new, 1))
    assert words in str(refusal.value)


def test_the_firing_rule_follows_weights_inhibitors_and_priority():
    rule = FiringRule(opened().diagram())
    assert rule.enabled(rule.after(["fail"])) == ["fail"]
    marking = rule.after(["fail", "fail"])
    assert marking == {"Up": 1, "Down": 2}
    assert rule.enabled(marking) == ["fail", "reset"]
    assert rule.enabled(marking, timing=True) == ["reset"]
    assert rule.fire(marking, "reset") == {"Up": 2, "Down": 0}
    assert not rule.is_enabled({"Up": 2, "Down": 2}, "reset")
    with pytest.raises(rbd.InputError, match="not enabled"):
        rule.after(["reset"])
