import itertools
import json
import math
import random

import jsonschema
import pytest

import rbd_editor as rbd
from rbd_editor.common.budget import Budget
from rbd_editor.design.fmeca.analysing import fmeca_for
from rbd_editor.design.fmeca.checks import warnings_of
from rbd_editor.formats.rbd import from_bytes, json_schema, to_bytes
from rbd_editor.model import subdiagrams
from rbd_editor.model.studies.edits import following_deletions
from rbd_editor.model.studies.fmeca import FmecaStudy
from tests.builders import exponential, fixed, project_of, weibull
from tests.mixtures import random_project, rates_of, works

# Every key of the study. This text must keep opening, whole, in every later release.
VERSION_1_FMECA = """\
{
  "format": "rbd",
  "version": 1,
  "diagrams": [
    {
      "blocks": [
        {"id": "A", "life": {"kind": "exponential", "rate": 0.1}}
      ]
    }
  ],
  "studies": [
    {
      "kind": "fmeca",
      "name": "Modes",
      "diagram": "System",
      "time": 48,
      "modes": [
        {"block": "A", "diagram": "System", "reference": "1.1", "function": "f", "mode": "m", "cause": "c", "phase": "p", "local_effect": "l", "next_effect": "n", "system_effect": "s"},
        {"item": "Hose", "rate": 0.5, "detected_by": "d", "provisions": "p", "action": "a", "responsible": "r", "action_taken": "t", "remarks": "r", "severity_class": "II", "alpha": 0.5, "beta": 0.1, "severity": 2, "occurrence": 3, "detection": 4}
      ]
    }
  ]
}
"""  # noqa: E501


def with_modes(project, *modes, **keys):
    keys = {"name": "F", "diagram": project.diagram().name, "modes": modes} | keys
    return project.changed(studies=(FmecaStudy(**keys),))


def result_of(project):
    return fmeca_for(project.changed(), project.studies[0], Budget())


def answers(project):
    return {m.item.name: m.single_point and m.single_point.value for m in rbd.fmeca(project).modes}


def test_every_key_opens_and_saves_unchanged_and_follows_the_time_unit():
    project = from_bytes(VERSION_1_FMECA.encode())
    assert to_bytes(project).decode() == VERSION_1_FMECA
    jsonschema.validate(json.loads(VERSION_1_FMECA), json_schema())
    for each in (project, rbd.with_time_unit(project, "d")):
        assert result_of(each).criticality == pytest.approx({"II": 0.1 * 0.5 * 0.5 * 48})


def test_criticality_by_mode_item_and_class():
    project = with_modes(
        project_of("start>A>B>end", A=exponential(7.2e-6), B=exponential(2e-6)),
        {"block": "A", "mode": "a", "alpha": 0.3, "beta": 0.5, "severity_class": "II"},
        {"block": "A", "mode": "b", "alpha": 0.2, "beta": 0.5, "severity_class": "II"},
        {"block": "A", "mode": "c", "alpha": 0.5, "severity_class": "IV"},
        {"block": "B", "mode": "d", "alpha": 1, "severity_class": "II"},
        {"block": "B", "mode": "d", "severity": 7, "occurrence": 3, "detection": 5},
        time=500,
    )
    result = result_of(project)
    expected = [5.4e-4, 3.6e-4, 1.8e-3, 1e-3, None]
    assert [mode.criticality for mode in result.modes] == pytest.approx(expected)
    assert result.items[0].criticality == pytest.approx({"II": 9e-4, "IV": 1.8e-3})
    assert result.criticality == pytest.approx({"II": 1.9e-3, "IV": 1.8e-3})
    cells = {cell: [mode.number for mode in modes] for cell, modes in result.matrix.items()}
    assert cells == {("II", -3): [4], ("II", -4): [1, 2], ("IV", -3): [3]}
    assert [mode.rpn for mode in result.modes] == [None] * 4 + [105]
    assert warnings_of(result) == []


UNITS = [{"life": exponential(rate)} for rate in (1e-3, 3e-3, 9e-3)]


@pytest.mark.parametrize(
    ("block", "quantity", "failures"),
    [
        ({"life": exponential(1e-3), "duty": 0.25}, 1, 0.025),
        ({"life": weibull(2, 200), "duty": 0.5}, 1, 0.0625),
        ({"life": fixed(0.9)}, 1, -math.log(0.9)),
        ({"life": exponential(1e-3), "forced": "failed"}, 1, 0.1),
        ({"life": exponential(1e-3), "kind": "group", "n": 3, "k": 1}, 3, 0.3),
        ({"life": exponential(1e-3), "kind": "load_sharing", "n": 2, "k": 1}, 2, 0.2),
        ({"kind": "standby", "units": UNITS, "k": 2}, 2, 0.4),
        ({"life": fixed(0)}, 1, None),
    ],
)
def test_what_a_rate_means(block, quantity, failures):
    diagram = {"blocks": [{"id": "A", **block}]}
    project = rbd.Project(mission_time=100, diagrams=[diagram])
    [mode] = result_of(with_modes(project, {"block": "A", "mode": "m", "alpha": 1})).modes
    assert (mode.basis.quantity, mode.criticality) == (quantity, pytest.approx(failures))
    assert mode.single_point is None


@pytest.mark.parametrize(
    ("shares", "is_off"),
    [
        ([("a", 0.333, 1), ("b", 0.333, 1), ("c", 0.333, 1)], False),
        ([("a", 0.5, 1), ("b", 0.49, 1)], True),
        ([("a", 0.5, 0.9), ("a", 0.5, 0.1), ("b", 0.5, 1)], False),
        ([("a", 0.5, 1), ("a", 0.5, 1), ("b", 0.5, 1)], True),
    ],
)
def test_shares_that_do_not_add_up_are_flagged(shares, is_off):
    rows = [
        {"block": "A", "mode": name, "alpha": alpha, "beta": beta, "severity_class": "I"}
        for name, alpha, beta in shares
    ]
    assert bool(warnings_of(result_of(with_modes(project_of("start>A>end"), *rows)))) == is_off


def places_of(project, name=None, prefix=""):
    """The label and the id in results of each block of each copy, and the ids of its causes."""
    diagram = project.diagram(name)
    for block in diagram.fallible():
        if block.kind == "subdiagram":
            yield from places_of(project, block.diagram, f"{prefix}{block.id}/")
        elif block.kind == "shared":
            yield block.item, block.item, []
        else:
            causes = [prefix + c.name for c in diagram.common_causes if block.id in c.members]
            yield f"{diagram.name}/{block.id}" if name else block.id, prefix + block.id, causes


def test_single_points_and_quantities_agree_with_brute_force():
    rng, seen = random.Random(9), set()
    for _ in range(60):
        project = random_project(rng)
        everything, places = set(rates_of(project)), list(places_of(project))
        fatal = {name for name in everything if not works(project, everything - {name})}
        expected = {label: "no" for label, _, _ in places}
        expected |= {label: "common cause" for label, _, causes in places if fatal & set(causes)}
        expected |= {label: "yes" for label, name, _ in places if name in fatal}
        assert answers(project) == expected
        for mode in rbd.fmeca(project).modes:
            copies = {name for label, name, _ in places if label == mode.item.name}
            assert mode.basis.quantity == len(copies)
        seen |= set(expected.values())
    assert len(seen) == 3


def test_a_unit_of_a_group_is_a_single_point_only_if_the_group_needs_it():
    rules = "k_of_n", "consecutive_good", "consecutive_failed"
    for rule, circular, n in itertools.product(rules, (False, True), range(1, 6)):
        for k in range(1, n + 1):
            keys = {"kind": "group", "n": n, "k": k, "rule": rule, "circular": circular}
            project = project_of("start>A>end", A=keys | {"life": fixed(1 - 1e-7)})
            is_first_order = rbd.evaluate(project).unreliability[0] > 1e-9
            assert answers(project) == {"A": "yes" if is_first_order else "no"}, keys


def test_events_of_a_fault_tree():
    gates = [
        {"id": "T", "kind": "or", "inputs": ["A", "G", "H"]},
        {"id": "G", "kind": "and", "inputs": ["B", "C"]},
        {"id": "H", "kind": "and", "inputs": ["D", "N"]},
        {"id": "N", "kind": "not", "inputs": ["B"]},
    ]
    events = [{"id": name, "life": fixed(0.9)} for name in "ABCD"]
    tree = {"type": "fault_tree", "top": "T", "gates": gates, "events": events}
    assert answers(rbd.Project(diagrams=[tree])) == {"A": "yes", "B": "no", "C": "no", "D": "yes"}


PLANT = with_modes(
    project_of("start>A>B>C>end", exponential(0.01), B={"name": "Pump", "life": exponential(0.02)}),
    {"block": "A", "alpha": 1},
    {"block": "B", "mode": "Stops", "cause": "Wear", "alpha": 1, "severity_class": "I"},
)


def test_modes_follow_their_blocks_into_a_subdiagram_and_out_again():
    folded, use = subdiagrams.fold(PLANT, "System", ["B", "C"])
    folded = subdiagrams.rename_diagram(folded, folded.diagrams[1].name, "Skid")
    folded = following_deletions(PLANT, subdiagrams.rename_diagram(folded, "System", "Plant"))
    result = result_of(folded)
    assert (result.modes[1].item.name, result.criticality) == ("Skid/Pump", {"I": 0.02})
    assert [part.label for part in result.without_modes] == ["A", "Skid/C"]
    unfolded, _ = subdiagrams.unfold(folded, "Plant", folded.diagram().by_id()[use])
    assert following_deletions(folded, unfolded).studies[0].modes == PLANT.studies[0].modes


def test_modes_of_a_whole_subdiagram_and_of_its_blocks_are_flagged():
    folded, use = subdiagrams.fold(PLANT, "System", ["B", "C"])
    whole = {"block": use, "mode": "Off", "alpha": 1, "severity_class": "II"}
    result = result_of(with_modes(folded, whole, *folded.studies[0].modes))
    assert result.criticality == pytest.approx({"I": 0.02, "II": 0.03})
    assert result.modes[0].single_point.value == "yes"
    assert any(text.startswith("Counted both") for text in warnings_of(result))


def test_a_deleted_diagram_leaves_the_text_and_no_rate():
    left = subdiagrams.remove_diagram(subdiagrams.duplicate_diagram(PLANT, "System"), "System")
    result = result_of(left)
    assert [(m.item.name, m.row.cause, m.criticality) for m in result.modes] == [
        ("Pump", "Wear", None)
    ]
    assert warnings_of(result) == ["Items without a finite rate, and so in no sum: Pump."]


def test_modes_stay_with_a_shared_item_while_it_has_a_place():
    both = rbd.series(rbd.shared("Bus", 0.9), rbd.parallel(rbd.shared("Bus", 0.9), 0.8))
    first = both.diagram().blocks[0]
    project = with_modes(both, {"block": first.id, "mode": "Dead", "alpha": 1})
    diagram = project.diagram().without_links(project.diagram().links_at([first.id]))
    left = project.with_diagram(diagram.replaced(blocks=diagram.blocks[1:]))
    [mode] = result_of(following_deletions(project, left)).modes
    assert (mode.item.name, mode.criticality) == ("Bus", pytest.approx(-math.log(0.9)))


def test_modes_stay_through_a_conversion_to_a_fault_tree_and_back():
    tree = following_deletions(PLANT, rbd.to_fault_tree(PLANT))
    for project in (tree, following_deletions(tree, rbd.to_block_diagram(tree))):
        assert result_of(project).criticality == {"I": 0.02}
