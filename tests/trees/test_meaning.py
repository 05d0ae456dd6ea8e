"""What a fault tree means, what is withheld under NOT and XOR, and what is said of its faults."""

import math
import random

import numpy as np
import pytest

import rbd_editor as rbd
from rbd_editor.analysis.evaluation import evaluate_system
from rbd_editor.analysis.structures import forget_structures
from rbd_editor.analysis.system import System
from rbd_editor.analysis.what_if import live_nodes
from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import TooComplexError
from rbd_editor.engine import assembly
from rbd_editor.engine.conditioning import Conditioned
from rbd_editor.present.api import explain_system
from rbd_editor.present.plain_text import as_lines
from rbd_editor.present.results import summary_section
from tests.builders import exponential
from tests.trees.forest import timed, tree_project

XOR = tree_project("Top=xor:A,B", timed(1, 3))


def q_of(project, **options):
    return rbd.evaluate(project, **options).unreliability[0]


def test_house_events_switch_branches():
    project = tree_project("Top=or:A,G G=and:B,H", H=False)
    assert (q_of(project), q_of(project, failed=["H"])) == pytest.approx((0.1, 0.19))
    with pytest.raises(rbd.InputError, match='"G" is a gate'):
        q_of(project, failed=["G"])
    with pytest.raises(rbd.InputError, match="both"):
        q_of(project, failed=["H"], working=["H"])


def test_any_kind_of_block_is_one_event_under_many_gates():
    law = exponential(1)
    pair, both = rbd.standby("Pair", [law, law]), rbd.subdiagram("Both", rbd.parallel(0.9, 0.8))
    tree = rbd.fault_tree(rbd.gate("and", rbd.gate("or", pair, both), rbd.gate("or", both, pair)))
    q = 1 - 2 / math.e * 0.98
    assert q_of(tree) == pytest.approx(q)
    assert q_of(rbd.to_block_diagram(tree)) == pytest.approx(q)
    assert q_of(rbd.parallel(tree, tree)) == pytest.approx(q * q)


def test_the_builder_refuses_namesakes():
    with pytest.raises(rbd.InputError, match='named "A"'):
        rbd.fault_tree(rbd.gate("or", rbd.event("A", 0.1), rbd.event("A", 0.2)))
    with pytest.raises(rbd.InputError, match=r"not 0\.1"):
        rbd.fault_tree(rbd.gate("or", 0.1))


@pytest.mark.parametrize("project", [XOR, rbd.series(1.0, XOR)])
def test_what_does_not_hold_is_withheld(project):
    result, ranks = rbd.evaluate(project), rbd.importance(project)
    assert result.unreliability[0] == pytest.approx(2 * (1 - 1 / math.e) / math.e)
    assert not result.coherent and 'XOR gate "Top"' in result.warnings[0]
    rates = result.density, result.hazard, result.cumulative_hazard, result.average_failure_rate
    assert np.isnan([*np.ravel(rates), *ranks.structural]).all()
    assert ranks.birnbaum[-1] == pytest.approx(2 / math.e - 1)
    life = rbd.life(project, [0.9])
    assert {life.mttf, life.b10, life.mean_mission_duration, life.lives[0].time} == {None}
    for refused in (
        rbd.cut_sets,
        rbd.path_sets,
        lambda p: rbd.evaluate(p, age=1),
        lambda p: rbd.compare([p, p]),
        lambda p: rbd.improve(p, 0.9),
        lambda p: rbd.sweep(p, "mission_time", [1], figure="mttf"),
    ):
        with pytest.raises(rbd.NotCoherentError, match="not coherent"):
            refused(project)


@pytest.mark.parametrize(
    "text",
    ["Top=not:G G=and:M,N M=not:A N=not:B", "Top=or:A,G G=and:B,N N=not:H", "Top=xor:G,H G=or:A,B"],
)
def test_negations_that_cancel_leave_it_coherent(text):
    project = tree_project(text, timed(1), H=False)
    assert rbd.life(project).mttf == pytest.approx(0.5)
    assert sorted(rbd.cut_sets(project).sets) == [("A",), ("B",)]


def test_slopes_keep_their_sign_where_a_shared_item_is_conditioned_on(monkeypatch):
    def refuse(*_):
        raise TooComplexError("too complex")

    monkeypatch.setattr(assembly, "without_repeats", refuse)
    monkeypatch.setattr(assembly, "_recent", {})
    item = rbd.shared("X", 0.7)
    tree = rbd.fault_tree(rbd.gate("and", rbd.gate("not", item), rbd.event("A", 0.5)))
    project = rbd.series(tree, rbd.parallel(item, 0.9))
    assert isinstance(System(project, budget=Budget()).formula, Conditioned)
    ranks = rbd.importance(project)
    assert ranks.birnbaum[ranks.blocks.index("X")] == pytest.approx(0.1 - 0.5)


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("Top=or:A,G G=and:", '"G" has no inputs'),
        ("Top=not:A,B", "takes one input, not 2"),
        ("Top=3:A,B", "needs 3 inputs to occur, but has only 2"),
        ("Top=xor:A,A", 'has "A" twice'),
    ],
)
def test_an_unfinished_tree_has_no_result(text, complaint):
    for project in (tree_project(text), rbd.series(0.9, tree_project(text))):
        with pytest.raises(rbd.InputError, match=complaint):
            rbd.evaluate(project)


def test_doubts_are_warnings():
    assert rbd.evaluate(tree_project("Top=or:A,A Loose=and:B,C")).warnings == (
        '"Loose" does not lead to the top event, and is left out. '
        "So are 2 gates and events under it.",
        '"A" is an input of "Top" twice; it counts once.',
    )


def test_what_if_follows_the_gates():
    project = tree_project("Top=and:G,N G=or:A,B N=not:C")
    assert live_nodes(System(project, failed=["A"])) == {"B", "C"}
    assert live_nodes(System(project, failed=["A", "C"])) == {"B", "N", "Top"}


def test_the_k_of_a_voting_gate_is_a_parameter():
    project = tree_project("Top=2:A,B,C")
    swept = rbd.sweep(project, "k", block="Top")
    assert swept.unreliability == pytest.approx([0.271, 0.028, 0.001])
    assert rbd.solve(project, "k", 0.95, block="Top").value == 2


def tangled(negated):
    rng = random.Random(8)
    cuts = [f"G{i}=and:" + ",".join(f"E{e}" for e in rng.sample(range(26), 3)) for i in range(45)]
    top = "Top=or:" + ",".join(f"G{i}" for i in range(45))
    return tree_project(" ".join(["Not=not:Top"] * negated + [top, *cuts]), timed(0.05))


@pytest.mark.parametrize("negated", [False, True])
def test_past_the_budget_there_is_a_labelled_estimate(negated):
    forget_structures()
    system = System(tangled(negated), budget=Budget(subproblems=300))
    result = evaluate_system(system)
    text = "\n".join(as_lines([summary_section(system), *explain_system(system).sections]))
    assert not result.exact and "ESTIMATE" in text and "≈ " in text
    forget_structures()
    if negated:
        with pytest.raises(TooComplexError):
            System(rbd.series(0.9, tangled(True)), budget=Budget(subproblems=300)).chances(
                np.ones(1)
            )
        forget_structures()
    low, high = result.unreliability_bounds[:, 0]
    assert low <= q_of(tangled(negated)) <= high
