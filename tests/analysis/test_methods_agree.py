"""The exact, Markov and simulated figures of one system agree wherever two of them apply."""

import random

import numpy as np
import pytest
from scipy import integrate

import rbd_editor as rbd
from rbd_editor.model.project import Project
from tests.builders import exponential, links_of, weibull
from tests.repairable_mixtures import constant, lognormal, maintained, random_repairable
from tests.simulated import assert_curve_near, assert_near

TIME = 4.0
FAST, SLOW, REPAIR = exponential(0.6), exponential(0.25), exponential(1.5)
UNIT = {"life": FAST, "repair": REPAIR}
WORN = {"life": weibull(2.5, 2), "repair": lognormal(-1, 0.6)}
CHAIN = {
    "name": "Chain",
    "type": "markov",
    "states": [
        {"id": "a", "initial": 0.7},
        {"id": "b", "initial": 0.2},
        {"id": "c", "up": False, "initial": 0.1},
    ],
    "transitions": [
        {"from": a, "to": b, "rate": rate}
        for a, b, rate in [("a", "b", 1), ("b", "a", 2), ("b", "c", 0.8), ("c", "a", 1.2)]
    ],
}


def group(k, n, unit=UNIT, **keys):
    return {"kind": "group", "k": k, "n": n, **unit, **keys}


def standby(*units, **keys):
    return {"kind": "standby", "units": list(units), **keys}


def around(block, other=UNIT, cause=None, **settings):
    """The block, in parallel with one unit and in series with another."""
    blocks = [{"id": "X", **block}, {"id": "Y", **other}, {"id": "Z", **UNIT, "life": SLOW}]
    causes = [{"name": "C", "beta": cause, "members": ["X", "Y"]}] if cause else []
    diagram = {"blocks": blocks, "links": links_of("start>X,Y>Z>end"), "common_causes": causes}
    return Project.model_validate({"diagrams": [diagram, CHAIN], **settings})


CONSTANT_RATES = {
    "component": around(UNIT),
    "duty": around({**UNIT, "duty": 0.4}),
    "never repaired": around({"life": SLOW}),
    "timeless": around({**UNIT, "life": {"kind": "fixed", "reliability": 0.6}}),
    "forced": around({**UNIT, "forced": "failed"}),
    "group": around(group(2, 3)),
    "group with beta": around(group(1, 2, beta=0.3)),
    "in a row": around(group(2, 4, rule="consecutive_good")),
    "in a ring": around(group(2, 4, rule="consecutive_failed", circular=True)),
    "load sharing": around({**group(2, 3), "kind": "load_sharing", "exponent": 1.5}),
    "cold standby": around(standby(UNIT, UNIT)),
    "warm standby": around(
        standby(UNIT, {**UNIT, "dormant": SLOW}, {"life": SLOW, "dormant": FAST}, switch=0.7)
    ),
    "two running": around(standby(UNIT, UNIT, UNIT, {**UNIT, "life": SLOW}, k=2, switch=0.5)),
    "common cause": around(UNIT, cause=0.4),
    "series groups in a cause": around(group(2, 2), group(2, 2), cause=0.4),
    "Markov block": around({"kind": "subdiagram", "diagram": "Chain"}),
    "Markov diagram": Project.model_validate({"diagrams": [CHAIN]}),
}
ANY_LAWS = {
    "wear": around(WORN),
    "fixed repair": around({**WORN, "repair": constant(0.7)}),
    "fixed life": around({**WORN, "life": constant(0.93)}),
    "no time to repair": around({**WORN, "repair": constant(0)}),
    "mass below 0": around({k: {"kind": "normal", "mean": 0.6, "sd": 0.6} for k in WORN}),
    "gamma with duty": around(
        {**WORN, "life": {"kind": "gamma", "shape": 3, "scale": 0.3}, "duty": 0.5}
    ),
    "bathtub": around(
        {**WORN, "life": {"kind": "competing", "parts": [weibull(0.7, 5), weibull(4, 2)]}}
    ),
    "group with beta": around(group(2, 3, WORN, beta=0.2)),
    "common cause": around(WORN, WORN, cause=0.3),
    "groups in a cause": around(group(1, 2, WORN), group(1, 2, WORN), cause=0.3),
    "standby in a cause": around(*[standby(WORN, WORN)] * 2, cause=0.3),
    "standby never repaired": around(
        standby(
            {"life": weibull(2, 1)}, {"life": weibull(3, 2), "dormant": weibull(1.5, 3)}, switch=0.9
        )
    ),
    "load never repaired": around({**group(1, 3, {"life": weibull(2, 3)}), "kind": "load_sharing"}),
}


def check_exact_against_markov(project, crews):
    times = [0, 0.3, TIME]
    exact, chain = (
        rbd.availability(project, times, crews=crews),
        rbd.markov(project, times, crews=crews),
    )
    assert exact.unavailability == pytest.approx(chain.unavailability, rel=1e-7, abs=1e-14)
    assert exact.inherent.unavailability == pytest.approx(chain.steady_unavailability, rel=1e-8)
    assert exact.inherent.failure_frequency == pytest.approx(chain.failure_frequency, rel=1e-8)


def check_simulated_against_markov(project, crews, runs):
    found = rbd.simulate(project, TIME, runs=runs, crews=crews)
    chain = rbd.markov(project, found.times, crews=crews)
    assert_curve_near(found.availability_curve, chain.availability)
    assert_curve_near(found.reliability_curve, chain.reliability)
    assert_near(
        found.mission_availability, integrate.simpson(chain.availability, x=found.times) / TIME
    )


def check_simulated_against_exact(project, runs):
    found = rbd.simulate(project, TIME, runs=runs)
    exact = rbd.availability(project, found.times[::20])
    assert_curve_near(found.availability_curve, exact.availability, step=20)
    assert_near(found.mission_unavailability, exact.mission_unavailability[-1])


@pytest.mark.parametrize("crews", [None, 1, 2])
@pytest.mark.parametrize("name", CONSTANT_RATES)
def test_all_three_with_constant_rates(name, crews):
    check_exact_against_markov(CONSTANT_RATES[name], crews)
    check_simulated_against_markov(CONSTANT_RATES[name], crews, 16_000)


@pytest.mark.parametrize("name", ANY_LAWS)
def test_exact_and_simulated_with_any_laws(name):
    check_simulated_against_exact(ANY_LAWS[name], 40_000)


@pytest.mark.parametrize("seed", range(12))
def test_random_mixes_with_constant_rates(seed):
    project, crews = random_repairable(random.Random(seed)), [None, 1, 2][seed % 3]
    check_exact_against_markov(project, crews)
    check_simulated_against_markov(project, crews, 8000)


@pytest.mark.parametrize("seed", range(8))
def test_random_mixes_with_any_laws(seed):
    check_simulated_against_exact(random_repairable(random.Random(seed), any_laws=True), 16_000)


def assert_long_run(project, long_run, crews=None, failures=True):
    """The start from new is worth less than a few units of time."""
    time = 250
    found = rbd.simulate(project, time, runs=500, crews=crews)
    assert_near(found.mission_unavailability, long_run.unavailability, slack=1 / time)
    if failures:
        assert_near(found.failures, long_run.failure_frequency * time, slack=1)


@pytest.mark.parametrize("name", ["wear", "no time to repair", "mass below 0", "common cause"])
def test_steady_figures(name):
    assert_long_run(ANY_LAWS[name], rbd.availability(ANY_LAWS[name], 0).inherent)


def test_steady_figures_with_one_crew():
    project = CONSTANT_RATES["two running"]
    assert_long_run(project, rbd.availability(project, 0, crews=1).inherent, crews=1)


@pytest.mark.parametrize("policy", ["age", "interval"])
@pytest.mark.parametrize("block", [WORN, {**WORN, "duty": 0.6}, group(2, 3, WORN, beta=0.2)])
def test_achieved_and_operational(block, policy):
    planned = {"every": 1.1, "policy": policy, "duration": constant(0.15)}
    delayed = around({**block, "maintenance": {**planned, "delay": exponential(2)}})
    exact = rbd.availability(delayed, 0)
    assert_long_run(around({**block, "maintenance": planned}), exact.achieved, failures=False)
    assert_long_run(delayed, exact.operational, failures=False)


# Seed 2 has a block that is never repaired, whose one life is too much of a run to ignore.
@pytest.mark.parametrize("seed", [0, 1, 3, 4])
def test_operational_in_random_mixes(seed):
    rng = random.Random(seed)
    project = maintained(random_repairable(rng, any_laws=True, repaired=1), rng)
    assert_long_run(project, rbd.availability(project, 0).operational, failures=False)


def test_without_repair_it_is_the_reliability():
    project = random_repairable(random.Random(3), any_laws=True, repaired=0)
    found = rbd.simulate(project, TIME, runs=20_000)
    assert_curve_near(found.reliability_curve, rbd.evaluate(project, found.times).reliability)
    assert np.array_equal(found.reliability_curve.value, found.availability_curve.value)
