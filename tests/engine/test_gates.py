"""Random graphs of gates, against every combination of their events."""

import random

import numpy as np
import pytest

from rbd_editor.common.budget import Budget
from rbd_editor.engine.arithmetic import PLAIN
from rbd_editor.engine.bdd import NodeTable
from rbd_editor.engine.gates.circuit import Circuit
from rbd_editor.engine.gates.gate_by_gate import gate_by_gate
from rbd_editor.engine.gates.modules import modules_of
from rbd_editor.engine.gates.orders import orders
from rbd_editor.engine.gates.structure import GateStructure
from rbd_editor.engine.gates.sweep import Sweep
from rbd_editor.engine.minimal_sets import minimal_sets
from tests.engine.gate_graphs import every_state, happens, random_gates, weights


@pytest.mark.parametrize("coherent", [True, False])
def test_the_top_happens_in_the_same_states(coherent):
    for seed in range(300):
        events, gates, top = random_gates(seed, coherent)
        failed = every_state(events)
        r, q = GateStructure(events, gates, top).plan().chances(1.0 - failed, 1.0 * failed)
        expected = happens(gates, top, failed)
        assert (q == expected).all() and (r != expected).all(), seed


@pytest.mark.parametrize("coherent", [True, False])
def test_chances_and_slopes_keep_their_digits_at_both_ends(coherent):
    for seed in range(100):
        events, gates, top = random_gates(seed, coherent)
        small = 10 ** np.random.default_rng(seed).uniform(-18, -1, (events, 1))
        r, q = (small, 1 - small) if seed % 2 else (1 - small, small)
        failed = every_state(events)
        down, plan = happens(gates, top, failed), GateStructure(events, gates, top).plan()
        weight = weights(failed, r, q)
        expected = [weight[~down].sum(), weight[down].sum()]
        assert np.ravel(plan.chances(r, q)) == pytest.approx(expected, rel=1e-12, abs=0), seed
        for row, slope in enumerate(plan.sensitivities(r, q)[0][:, 0]):
            others = weights(*(np.delete(a, row, 0) for a in (failed[:, failed[row]], r, q)))
            change = 1.0 * down[failed[row]] - down[~failed[row]]
            assert abs(slope - others @ change) <= 1e-9 * others @ abs(change), (seed, row)


@pytest.mark.parametrize("cuts", [True, False])
def test_minimal_sets_are_those_that_no_event_can_leave(cuts):
    for seed in range(100):
        events, gates, top = random_gates(seed, coherent=True)
        chosen = every_state(events)
        enough = happens(gates, top, chosen == cuts) == cuts
        minimal = enough.copy()
        for row in range(events):
            minimal[chosen[row]] &= ~enough[~chosen[row]]
        expected = sorted(np.flatnonzero(state).tolist() for state in chosen.T[minimal])
        family = minimal_sets(GateStructure(events, gates, top).plan(), cuts, Budget())
        assert family.count() == len(expected), seed
        assert sorted(family.ranked([0.1] * events)) == expected, seed


@pytest.mark.parametrize("seed", range(12))
def test_sweeps_in_any_order_agree_with_building_gate_by_gate(seed):
    events, gates, top = random_gates(seed, coherent=seed % 2, events=22, gates=90)
    circuit = Circuit.of(events, enumerate(gates, 2 + events), top)
    module = max((module for _, module, _ in modules_of(circuit)), key=lambda m: m.top)
    q = np.random.default_rng(seed).random((module.variables, 3))
    first, *others = orders(module)
    expected = gate_by_gate(module, first, NodeTable(10**6, Budget())).chances(1 - q, q, PLAIN)
    for order in (first, *others, random.Random(seed).sample(first, len(first))):
        assert sorted(order) == list(range(module.variables))
        sweep = Sweep(module, order)
        while sweep.width:
            sweep.advance()
        np.testing.assert_allclose(sweep.diagram().chances(1 - q, q, PLAIN), expected, rtol=1e-12)
