"""Trees that are deep, wide or out of reach."""

import itertools
import math
import random
from unittest import mock

import numpy as np
import pytest
from scipy.stats import binom

from rbd_editor.common.budget import Budget, CancelledError
from rbd_editor.common.errors import TooComplexError
from rbd_editor.engine import decision_diagram
from rbd_editor.engine.arithmetic import PLAIN
from rbd_editor.engine.gates import sweep
from rbd_editor.engine.gates.circuit import Circuit
from rbd_editor.engine.gates.effort import Effort
from rbd_editor.engine.gates.graph import Gate
from rbd_editor.engine.gates.modules import module_under
from rbd_editor.engine.gates.structure import GateStructure
from rbd_editor.engine.gates.truncation import truncated
from tests.engine.gate_graphs import (
    AND,
    AT_LEAST,
    NOT,
    OR,
    XOR,
    every_state,
    happens,
    random_gates,
    weights,
)


def unreliability(plan, q):
    chances = np.full((plan.first_step - 2, 1), q)
    return plan.chances(1 - chances, chances)[1][0]


def chain(depth, last):
    """Event 0, then ORs and ANDs by turns, each with an event of its own; `last` ends them."""
    events = depth + 1
    gates = [Gate((OR, AND)[i % 2], (3 + i, 3 + events + i)) for i in range(depth)]
    return events, [*gates, Gate(OR, (last,))], 2 + events


def tangle(seed, events, negated=0):
    """An OR of ANDs of ORs, picked at random, which no rewriting can take apart."""
    rng, first = random.Random(seed), 2 + events
    gates = [Gate(NOT, (2 + row,)) for row in range(negated)]
    below = range(2, first + negated)
    for kind in OR, AND:
        gates += [Gate(kind, tuple(rng.sample(below, 3))) for _ in range(events)]
        below = range(first + len(gates) - events, first + len(gates))
    return events, [*gates, Gate(OR, tuple(below))], below.stop


def through_the_chain(depth, q, last):
    for i in reversed(range(depth)):
        last = q * last if i % 2 else q + (1 - q) * last
    return last


def test_a_chain_far_deeper_than_the_stack():
    plan = GateStructure(*chain(3000, last=2)).plan()
    assert unreliability(plan, 0.3) == pytest.approx(through_the_chain(3000, 0.3, 0.3), rel=1e-12)


def test_a_deep_chain_that_one_event_ties_from_end_to_end():
    events, gates, top = chain(3000, last=2)
    tied = GateStructure(events, [*gates, Gate(AND, (2, top))], top + len(gates))
    expected = 0.3 * through_the_chain(3000, 0.3, 1)
    assert unreliability(tied.plan(), 0.3) == pytest.approx(expected, rel=1e-12)


def test_a_ladder_in_which_each_vote_counts_the_two_before_it():
    rungs, q = 1200, 1e-9
    events = rungs + 2
    parts = [2, 3, *range(2 + events, 2 + events + rungs)]
    gates = [Gate(AT_LEAST, (4 + i, parts[i], parts[i + 1]), 2) for i in range(rungs)]
    # Two alike settle all that follow; two that differ give way to the later of them and an event.
    plan = GateStructure(events, gates, parts[-1]).plan()
    after_failure = q / (1 - (1 - q) * q)
    expected = q * q + (1 - q) * q * after_failure * (1 + q)
    assert unreliability(plan, q) == pytest.approx(expected, rel=1e-12, abs=0)


def test_a_large_vote_of_units_on_one_supply():
    units, k, q = 200, 90, 0.4
    gates = [Gate(OR, (2, 3 + unit)) for unit in range(units)]
    gates.append(Gate(AT_LEAST, tuple(range(3 + units, 3 + 2 * units)), k))
    plan = GateStructure(units + 1, gates, 3 + 2 * units).plan()
    assert unreliability(plan, q) == pytest.approx(q + (1 - q) * binom.sf(k - 1, units, q))


def test_a_vote_spelt_out_as_all_its_cut_sets():
    gates = [Gate(AND, cut) for cut in itertools.combinations(range(2, 24), 3)]
    gates.append(Gate(OR, tuple(range(24, 24 + len(gates)))))
    plan = GateStructure(22, gates, 23 + len(gates)).plan()
    assert unreliability(plan, 1e-6) == pytest.approx(binom.sf(2, 22, 1e-6), rel=1e-12, abs=0)


def test_a_wide_xor():
    plan = GateStructure(300, [Gate(XOR, tuple(range(2, 302)))], 302).plan()
    expected = -math.expm1(300 * math.log1p(-2e-15)) / 2
    assert unreliability(plan, 1e-15) == pytest.approx(expected, rel=1e-12, abs=0)


@pytest.mark.parametrize("coherent", [True, False])
def test_bounds_hold_in_every_state(coherent):
    failed, apart, telling = every_state(13), 0, 0
    for seed in range(12):
        mixed = random_gates(seed, coherent, events=13, gates=45)
        events, gates, top = mixed if seed % 2 else tangle(seed, 13, negated=4 * (not coherent))
        bounds = GateStructure(events, gates, top).bounds(Budget(subproblems=30_000 + 2000 * seed))
        most, least = (plan.chances(1.0 - failed, 1.0 * failed)[1] for plan in bounds)
        true = happens(gates, top, failed)
        assert (least <= true).all() and (true <= most).all(), seed
        for bound, row in itertools.product((most, least), range(events * coherent)):
            assert (bound[failed[row]] >= bound[~failed[row]]).all(), seed
        apart += (least < most).any()
        telling += 0 < (most - least).mean() < 0.3
    assert apart >= 6 and telling >= 3


@pytest.mark.parametrize("seed", [0, 2, 3])
def test_a_truncated_sweep_encloses_the_tree_and_keeps_its_likely_states(seed):
    events, gates, top = tangle(seed, 14, negated=4)
    gates = [*gates, Gate(XOR, (2, 3, top - 1)), Gate(AT_LEAST, (top, top + 1, 4, 5), 2)]
    circuit = Circuit.of(events, enumerate(gates, 2 + events), top + 2)
    module, variables = module_under(circuit.top, circuit.gates)
    rows, failed = [(variable >> 1) - 2 for variable in variables], every_state(events)
    effort = Effort(Budget(), 15_000, math.inf)
    sweep_costs = mock.patch.multiple(sweep, _WORK_A_LEVEL=0, _WORK_A_MERGER=0, _WORK_A_GATE=0)
    with sweep_costs:
        diagrams = truncated(module, np.full((len(rows), 1), 0.02), np.ones(1), effort)
    most, least = (d.chances(1.0 - failed[rows], 1.0 * failed[rows], PLAIN)[1] for d in diagrams)
    true = happens(gates, top + 2, failed)
    assert (least <= true).all() and (true <= most).all()
    assert 0 < weights(failed, 0.98, 0.02) @ (most - least) < (most - least).mean() / 10


def test_a_refusal_holds_until_the_budget_grows():
    structure, checks = GateStructure(*tangle(0, 20)), []
    with pytest.raises(TooComplexError):
        structure.plan(budget=Budget(subproblems=100))
    with pytest.raises(TooComplexError):
        structure.plan(budget=Budget(subproblems=100, cancelled=True))
    plan = structure.plan(budget=Budget(on_progress=checks.append))
    assert structure.bounds() == (plan, plan)
    assert checks == sorted(checks) and 0 < checks[-1] <= 1


@pytest.mark.parametrize("step", ["plan", "bounds"])
def test_cancelling_stops_the_work_and_leaves_no_refusal_behind(step):
    structure, reports = GateStructure(*tangle(0, 20)), []

    def cancel_soon(progress):
        reports.append(progress)
        budget.cancelled = len(reports) == 5

    budget = Budget(on_progress=cancel_soon)
    with pytest.raises(CancelledError):
        getattr(structure, step)(budget=budget)
    assert len(reports) == 5
    assert 0 < unreliability(structure.plan(), 0.5) < 1


@pytest.mark.parametrize("negated", [0, 3])
def test_slopes_survive_cancellation_where_there_are_too_many_pairs(negated, monkeypatch):
    q = 10 ** np.random.default_rng(1).uniform(-7, -0.1, (16, 20))
    r, q = np.hstack([1 - q, q]), np.hstack([q, 1 - q])
    by_pairs = GateStructure(*tangle(3, 16, negated)).plan().birnbaum(r, q)
    monkeypatch.setattr(decision_diagram, "_MOST_PAIRS", 0)
    plan = GateStructure(*tangle(3, 16, negated)).plan()
    np.testing.assert_allclose(plan.birnbaum(r, q), by_pairs, rtol=1e-10)


def test_a_slope_far_below_the_rounding_of_q_where_there_are_too_many_pairs(monkeypatch):
    monkeypatch.setattr(decision_diagram, "_MOST_PAIRS", 0)
    a, b, c = every_state(3)
    diagram = decision_diagram.DecisionDiagram.from_table(range(3), (a | b) & c)
    q = np.array([[0.1], [1e-18], [0.3]])
    slope = diagram.careful_slopes(1 - q, q, PLAIN)[0, 0]
    assert slope == pytest.approx(0.7e-18, rel=1e-12, abs=0)
