import json

import jsonschema
import pytest

from rbd_editor.common.bundled import RESOURCES
from rbd_editor.common.errors import InputError
from rbd_editor.formats.rbd import from_bytes, to_bytes
from rbd_editor.model.diagram import Link
from rbd_editor.model.fault_tree import FaultTree, inputs_first
from rbd_editor.model.gates import Gate, House

# Every key of a tree. This text must keep opening, whole, in every later release.
VERSION_1 = """\
{
  "format": "rbd",
  "version": 1,
  "laws": {
    "pump": {"kind": "exponential", "rate": 0.001}
  },
  "diagrams": [
    {
      "name": "Flood",
      "type": "fault_tree",
      "top": "Top",
      "gates": [
        {"id": "Top", "kind": "or", "name": "淹水", "inputs": ["Vote", "Both"], "x": 0, "y": 0},
        {"id": "Vote", "kind": "atleast", "k": 2, "collapsed": true, "inputs": ["B", "A", "end"]},
        {"id": "Both", "kind": "and", "transfer": true, "inputs": ["H", "A"]},
        {"id": "Loose", "kind": "xor"}
      ],
      "events": [
        {"id": "A", "life": "pump", "repair": "pump"},
        {"id": "B", "life": "pump"},
        {"id": "end", "kind": "group", "life": "pump", "n": 3, "k": 2},
        {"id": "H", "kind": "house", "occurred": true}
      ],
      "common_causes": [
        {"name": "Cable", "beta": 0.1, "members": ["A", "B"]}
      ],
      "notes": [
        {"id": "N1", "text": "A note", "x": 0, "y": 90}
      ]
    }
  ]
}
"""


def test_every_key_round_trips_and_fits_the_schema():
    project = from_bytes(VERSION_1.encode())
    assert to_bytes(project).decode() == VERSION_1
    tree = project.diagram()
    assert tree.inputs()["Vote"] == ["B", "A", "end"]
    assert tree.branch() == ["B", "A", "end", "Vote", "H", "Both", "Top"]
    assert [block.id for block in tree.fallible()] == ["A", "B", "end"]
    assert tree.changed(name="Other").blocks == tree.blocks
    schema = json.loads((RESOURCES / "rbd.schema.json").read_bytes())
    jsonschema.validate(json.loads(VERSION_1), schema)
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(json.loads(VERSION_1.replace('"xor"', '"pand"')), schema)


def test_a_tree_built_in_any_order_reopens_the_same():
    blocks = House(id="H"), Gate(id="G", kind="not"), Gate(id="T", kind="or")
    links = Link.between("G", "T"), Link.between("H", "G"), Link.between("H", "T")
    tree = FaultTree(blocks=blocks, links=links)
    project = from_bytes(VERSION_1.encode()).changed(diagrams=(tree,))
    assert from_bytes(to_bytes(project)).diagram() == tree.in_file_order()
    assert tree.in_file_order().inputs() == {"G": ["H"], "T": ["G", "H"]}


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('["H", "A"]', '["H", "Top"]', 'the gate "Top" feeds itself: Top → Both → Top.'),
        ('["H", "A"]', '["Both"]', '"Both" feeds itself: Both → Both.'),
        ('["H", "A"]', '["Vot"]', 'gate "Both": the input "Vot" is no gate or event. Did you'),
        ('["H", "A"]', '"H"', 'gate "Both", inputs: must be a list'),
        ('"top": "Top"', '"top": "top"', 'the top "top" is no gate or event. Did you mean "Top"'),
        ('"xor"', '"pand"', 'gate "Loose", kind: there is no gate of the kind "pand". Choose'),
        ('"xor"', '"XOR"', 'Did you mean "xor"'),
        (', "kind": "xor"', "", 'gate "Loose", kind: is missing'),
        ('"xor"', '"atleast"', 'gate "Loose": an "atleast" gate needs "k"'),
        ('"xor"', '"or", "k": 2', 'only an "atleast" gate has a "k"'),
        ('"xor"', '"or", "input": []', 'gate "Loose": unknown key "input". Did you mean "inputs"'),
        ('"Loose"', '"A"', 'two gates, events or notes have the id "A"'),
        ('"repair"', '"repiar"', 'event "A": unknown key "repiar". Did you mean "repair"'),
        ('"occurred"', '"occured"', 'event "H": unknown key "occured". Did you mean "occurred"'),
        ('"house"', '"huose"', 'event "H": unknown kind "huose". Did you mean "house"'),
        ('"B", "life": "pump"', '"B"', 'event "B", life: is missing'),
        ('"events"', '"blocks"', 'diagram "Flood": unknown key "blocks"'),
        ('"gates"', '"gate"', 'unknown key "gate". Did you mean "gates"'),
        ('["A", "B"]', '["A", "H"]', '"H" has no law of its own'),
        ('"fault_tree"', '"fault tree"', 'Did you mean "fault_tree"'),
    ],
)
def test_a_bad_tree_is_refused_with_its_place_and_cause(old, new, words):
    with pytest.raises(InputError) as refusal:
        from_bytes(VERSION_1.replace(old, new).encode())
    assert words in str(refusal.value)


def test_a_deep_tree_needs_no_recursion():
    inputs = {f"G{level}": [f"G{level + 1}"] for level in range(20_000)}
    assert inputs_first(["G0"], inputs)[:2] == ["G20000", "G19999"]
