"""Repaired fault trees: availability, the Markov chain and the simulation."""

import math
import random

import pytest

import rbd_editor as rbd
from tests.builders import exponential
from tests.repairable_mixtures import random_repairable
from tests.trees.forest import timed, tree_project


def is_near(estimate, value):
    return abs(estimate.value - value) <= estimate.high - estimate.low + 1e-12


def test_a_tree_is_as_available_as_its_diagram():
    rng = random.Random(5)
    for _ in range(6):
        project = random_repairable(rng)
        tree = rbd.to_fault_tree(project)
        a, b = (rbd.availability(p) for p in (project, tree))
        assert b.availability == pytest.approx(a.availability, rel=1e-9)
        assert b.inherent.failure_frequency == pytest.approx(a.inherent.failure_frequency, rel=1e-9)
        assert is_near(
            rbd.simulate(tree, runs=2000, jobs=1).mission_availability, a.mission_availability[0]
        )


def test_exclusive_or_is_first_down_at_the_first_failure():
    project = tree_project("Top=xor:A,B", timed(1, 3))
    chain, steady = rbd.markov(project), rbd.availability(project)
    assert (chain.mttf, chain.reliability[0]) == pytest.approx((0.5, math.exp(-2)))
    # Each is down a quarter of the time. Outages begin from both up, and from both down.
    assert chain.failure_frequency == pytest.approx(9 / 16 * 2 + 1 / 16 * 6)
    assert steady.steady == pytest.approx(10 / 16)
    assert math.isnan(steady.inherent.failure_frequency)
    assert (steady.inherent.mtbf, steady.downtime_shares) == (None, {})
    assert "NOT or XOR" in steady.reasons["failure_frequency"]


@pytest.mark.parametrize("crews", [None, 1])
@pytest.mark.parametrize(
    "text",
    [
        "Top=or:G,X G=and:A,N N=not:B X=xor:B,C,F",
        "Top=not:G G=or:A,F",
        "Top=2:N,M,A N=not:F M=not:K K=and:B,H",
        "Top=and:A,N N=not:U",
    ],
)
def test_the_simulation_of_not_and_xor_agrees_with_the_chain(text, crews):
    project = tree_project(text, timed(0.6, 1.5), {"crews": crews}, F=0.7, H=True, U=timed(2))
    chain, run = rbd.markov(project), rbd.simulate(project, runs=8000, jobs=1)
    exact = rbd.availability(project)
    assert is_near(run.reliability, chain.reliability[0])
    assert is_near(run.mission_availability, exact.mission_availability[0])
    assert exact.availability == pytest.approx(chain.availability)


def test_planned_replacement_under_a_not_is_not_simulated():
    planned = timed(1, 3) | {"maintenance": {"every": 0.3, "duration": exponential(9)}}
    with pytest.raises(rbd.NotCoherentError, match="planned replacement"):
        rbd.simulate(tree_project("Top=xor:A,B", planned))
