import json

import jsonschema
import pytest

import rbd_editor as rbd
from rbd_editor.common.budget import Budget
from rbd_editor.design.allocation.api import allocator
from rbd_editor.formats.rbd import from_bytes, json_schema, to_bytes
from rbd_editor.model import subdiagrams
from rbd_editor.model.studies.edits import following_deletions

VERSION_1_ALLOCATION = """\
{
  "format": "rbd",
  "version": 1,
  "diagrams": [
    {
      "blocks": [
        {"id": "A", "life": {"kind": "exponential", "rate": 1e-05}},
        {"id": "B", "life": {"kind": "exponential", "rate": 0.001}}
      ],
      "links": [
        {"from": "start", "to": "A"},
        {"from": "A", "to": "B"},
        {"from": "B", "to": "end"}
      ]
    }
  ],
  "studies": [
    {
      "kind": "allocation",
      "name": "Share",
      "diagram": "System",
      "inputs": [
        {"block": "A", "locked": true},
        {"block": "B", "diagram": "System", "parts": 3, "importance": 0.5, "scores": [[1, 2], [null, 4]]}
      ],
      "target": 0.9,
      "time": 48,
      "method": "agree",
      "linear": true,
      "on_canvas": true,
      "factors": ["Use", "Stress"],
      "raters": ["Ann", "Bo"],
      "items": [
        {"name": "X", "locked": true, "parts": 2, "importance": 1, "scores": [[3]], "quantity": 2, "rate": 0.001, "time": 24}
      ]
    },
    {
      "kind": "improvement",
      "name": "Buy",
      "diagram": "System",
      "inputs": [
        {"block": "A", "diagram": "System", "locked": true, "cost": 5, "ceiling": 0.999}
      ],
      "target": 0.9,
      "time": 48,
      "cost": 2,
      "items": [
        {"name": "X", "locked": true, "cost": 5, "ceiling": 0.999, "reliability": 0.9}
      ]
    }
  ]
}
"""  # noqa: E501
PROJECT = from_bytes(VERSION_1_ALLOCATION.encode())


def shares(project):
    result = allocator(project, project.study("Share"), Budget())("agree")
    return [share.hazard for share in result.shares]


def test_they_open_and_save_unchanged():
    assert to_bytes(PROJECT).decode() == VERSION_1_ALLOCATION
    jsonschema.validate(json.loads(VERSION_1_ALLOCATION), json_schema())


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            '"parts": 3',
            '"prats": 3',
            'entry 2 of inputs: unknown key "prats". Did you mean "parts"',
        ),
        ('["Ann", "Bo"]', '["Ann"]', '"B" has more scores than'),
        ('"Stress"', '"Use"', '"Use" is listed twice'),
        ("[[3]]", "[[0]]", 'study "Share".*at least 1'),
    ],
)
def test_a_fault_is_named(old, new, message):
    with pytest.raises(rbd.InputError, match=message):
        from_bytes(VERSION_1_ALLOCATION.replace(old, new, 1).encode())


def test_they_follow_the_time_unit():
    days = rbd.with_time_unit(PROJECT, "d")
    assert shares(days) == pytest.approx(shares(PROJECT))
    (item,) = days.study("Share").items
    assert (item.rate, item.time, days.study("Buy").time) == (0.024, 1, 2)


def test_inputs_follow_their_blocks():
    folded, use = subdiagrams.fold(PROJECT, "System", ["A"])
    inner = subdiagrams.rename_diagram(folded, folded.diagrams[1].name, "Inner")
    renamed = subdiagrams.rename_diagram(inner, "System", "Plant")
    flat, _ = subdiagrams.unfold(renamed, "Plant", renamed.diagram().pick([use])[0])
    for project in (folded, renamed, flat):
        assert sorted(shares(project)) == pytest.approx(shares(PROJECT))


def test_a_deleted_block_takes_its_inputs_along():
    diagram = PROJECT.diagram()
    after = PROJECT.with_diagram(diagram.replaced(blocks=diagram.blocks[1:], links=()))
    assert [row.block for row in following_deletions(PROJECT, after).study("Share").inputs] == ["B"]
