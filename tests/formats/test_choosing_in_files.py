import json

import jsonschema
import pytest

import rbd_editor as rbd
from rbd_editor.common.budget import Budget
from rbd_editor.design.parts import parts_for
from rbd_editor.formats.rbd import json_schema, to_bytes
from rbd_editor.model import named_laws, subdiagrams
from tests.formats.test_studies_in_files import VERSION_1_STUDIES, load  # noqa: F401

# ruff: noqa: F811
VERSION_1_CHOOSING = (
    VERSION_1_STUDIES.partition('  "studies"')[0]
    + """\
  "studies": [
    {"kind": "arrangement", "name": "Own", "groups": 1, "components": [{"name": "A", "life": "pump"}, {"life": {"kind": "exponential", "rate": 0.1}}]},
    {"kind": "arrangement", "name": "Drawn", "diagram": "System", "left_out": ["B"]},
    {"kind": "voting", "name": "Vote", "dangerous": 0.1, "safe": 0.2, "beta": 0.05, "up_to": 6, "max_dangerous": 0.01, "max_safe": 0.02},
    {"kind": "voting", "name": "Tied", "diagram": "System", "block": "A"},
    {"kind": "comparison", "name": "Rivals", "designs": ["System"], "with_baseline": false}
  ]
}
"""  # noqa: E501
)


def failures(project, name="Own"):
    return [part.unreliability for part in parts_for(project, project.study(name), Budget())]


def test_they_open_and_save_unchanged(load):
    assert to_bytes(load(VERSION_1_CHOOSING)).decode() == VERSION_1_CHOOSING
    jsonschema.validate(json.loads(VERSION_1_CHOOSING), json_schema())


def test_parts_follow_the_time_unit_and_their_named_laws(load):
    project = load(VERSION_1_CHOOSING)
    for changed in (
        rbd.with_time_unit(project, "d"),
        named_laws.rename_law(project, "pump", "fan"),
        named_laws.remove_law(project, "pump"),
    ):
        assert failures(changed.changed()) == pytest.approx(failures(project), rel=1e-12, abs=0)


def test_an_arrangement_keeps_the_parts_of_a_deleted_diagram(load):
    project = subdiagrams.duplicate_diagram(load(VERSION_1_CHOOSING), "System")
    left = subdiagrams.remove_diagram(project, "System").changed()
    assert failures(left, "Drawn") == failures(project, "Drawn")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"A", "life": "pump"}, ', '"A", "life": "pmp"}, ', 'study "Own", part 1, life: .*pump'),
        ('{"name": "A"', '{"nme": "A"', 'unknown key "nme". Did you mean "name"'),
        ('"up_to": 6', '"up_to": 101', 'study "Vote", up_to: must'),
    ],
)
def test_faults_are_named(load, old, new, message):
    with pytest.raises(rbd.InputError, match=message):
        load(VERSION_1_CHOOSING.replace(old, new))
