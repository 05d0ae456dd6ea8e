"""Achieved and operational availability."""

import math

import numpy as np
import pytest
from scipy import integrate

import rbd_editor as rbd
from tests.builders import exponential, project_of, weibull
from tests.repair_oracles import Brute, agrees, outages_by_sampling, time_all_down


def constant(value):
    return {"kind": "constant", "value": value}


def block(life, repair, keys=None, **maintenance):
    return {"life": life, "repair": repair, "maintenance": maintenance, **(keys or {})}


def close(expected, rel=1e-9):
    return pytest.approx(expected, rel=rel, abs=0)


def test_replacement_by_age_and_a_delay():
    pump = block(
        weibull(2, 100), constant(8), every=50, duration=constant(1), delay=exponential(0.25)
    )
    result = rbd.availability(project_of("start>A,B>end", pump))
    mttf, r = 50 * math.sqrt(math.pi), math.exp(-0.25)
    up = mttf * math.erf(0.5)
    assert result.inherent.unavailability == close((8 / (8 + mttf)) ** 2)
    for found, outage in ((result.achieved, 8), (result.operational, 12)):
        down = r + (1 - r) * outage
        assert found.unavailability == close((down / (up + down)) ** 2)


def test_without_maintenance_all_three_are_one():
    result = rbd.availability(project_of("start>A>end", block(exponential(1), exponential(3))))
    assert result.steady == result.achieved.availability == result.operational.availability == 0.75


def test_units_on_one_calendar_are_down_together():
    """With constant rates, the chance of being up when a replacement is due is a fixed point."""
    failure, repair, every, takes = 0.002, 0.05, 200, 3
    steady = failure / (failure + repair)

    def down(phase, at_end):
        if phase < takes:
            late = steady + (1 - steady) * math.exp(-(failure + repair) * phase)
            return 1 - at_end + at_end * late
        start = at_end * (down(takes - 1e-12, 1))
        return steady + (start - steady) * math.exp(-(failure + repair) * (phase - takes))

    at_end = 0
    for _ in range(20):
        at_end = down(every, at_end)
    mean = integrate.quad(lambda t: down(t, at_end) ** 2, 0, every, points=[takes])[0] / every
    keys = {"every": every, "policy": "interval", "duration": constant(takes)}
    unit = block(exponential(failure), exponential(repair), **keys)
    group = {**unit, "kind": "group", "n": 2, "k": 1}
    for project in (project_of("start>A,B>end", unit), project_of("start>A>end", group)):
        assert rbd.availability(project).achieved.unavailability == close(mean, 1e-5)


def test_two_calendars_with_ageing_and_delays_against_sampling():
    repair = {"kind": "lognormal", "mu": 2, "sigma": 0.8}
    keys = {"policy": "interval", "duration": weibull(2, 3), "delay": constant(5)}
    units = {n: block(weibull(2.5, 70), repair, every=t, **keys) for n, t in (("A", 60), ("B", 90))}
    project, rng = project_of("start>A,B>end", **units), np.random.default_rng(3)
    outages = [
        outages_by_sampling(
            rng,
            6000,
            1080,
            unit.life.sample,
            lambda rng, size, unit=unit: 5 + unit.repair.sample(rng, size),
            unit.maintenance.every,
            unit.maintenance.duration.sample,
            calendar=True,
        )
        for unit in project.diagram().blocks
    ]
    found = rbd.availability(project).operational.unavailability
    assert agrees(time_all_down(outages, 360, 1080), found)


@pytest.mark.parametrize("policy", ["age", "interval"])
def test_a_unit_that_is_replaced_before_it_can_fail_needs_no_repair(policy):
    life = {**weibull(2, 50), "location": 100}
    keys = {"policy": policy, "duration": constant(2)}
    safe, late = (
        rbd.availability(project_of("start>A>end", block(life, None, every=every, **keys)))
        for every in (80, 120)
    )
    assert safe.achieved.unavailability == close(2 / 82 if policy == "age" else 2 / 80, 1e-6)
    assert safe.steady == late.achieved.availability == 0


def test_replacing_units_that_cannot_fail_by_themselves_is_not_overlooked():
    group = {"kind": "group", "n": 2, "k": 2, "beta": 1}
    unit = block(exponential(0.1), exponential(1), group, every=5, duration=constant(1))
    result = rbd.availability(project_of("start>A>end", unit))
    assert result.achieved is None and "Preventive" in result.reasons["achieved"]


def test_a_delay_in_cold_standby():
    def moves(state):
        waiting, mending = state
        if waiting + mending < 2:
            yield 0.1, (waiting + 1, mending)
        if waiting:
            yield 0.2 * waiting, (waiting - 1, mending + 1)
        if mending:
            yield 0.5 * mending, (waiting, mending - 1)

    units = [{"life": exponential(0.1), "repair": exponential(0.5)}] * 2
    standby = {
        "id": "A",
        "kind": "standby",
        "units": units,
        "maintenance": {"delay": exponential(0.2)},
    }
    project = project_of("start>A>end").model_dump(by_alias=True)
    project["diagrams"][0]["blocks"] = [standby]
    result = rbd.availability(rbd.Project.model_validate(project))
    chain = Brute((0, 0), moves, lambda state: sum(state) < 2)
    assert result.operational.unavailability == close(chain.steady_down)


@pytest.mark.parametrize(
    ("maintenance", "settings", "missing", "words"),
    [
        ({"stock": "S"}, {"stocks": {"S": {"spares": 1}}}, ["operational"], "spares"),
        ({"delay": constant(1)}, {"crews": 1}, ["operational"], "limited crews"),
        ({"every": 5}, {"crews": 1}, ["achieved", "operational"], "limited crews"),
    ],
)
def test_what_only_the_simulation_can_count(maintenance, settings, missing, words):
    unit = block(exponential(0.1), exponential(1), **maintenance)
    result = rbd.availability(project_of("start>A,B>end", unit, settings))
    assert result.inherent and list(result.reasons) == missing
    for name in missing:
        assert getattr(result, name) is None
        assert words in result.reasons[name] and "simulation" in result.reasons[name]
