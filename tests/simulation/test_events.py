"""With fixed times every run is the same, and can be worked out by hand or event by event."""

import random

import pytest

import rbd_editor as rbd
from tests.builders import exponential, fixed, project_of
from tests.repairable_mixtures import constant
from tests.simulation.literal import LiteralRun


def unit(life, repair=None, **maintenance):
    laws = {key: constant(x) for key, x in maintenance.items() if key in ("delay", "duration")}
    repair = None if repair is None else constant(repair)
    return {
        "kind": "component",
        "life": constant(life),
        "repair": repair,
        "maintenance": maintenance | laws,
    }


def run(links, time, settings=None, **blocks):
    return rbd.simulate(project_of(links, settings=settings, **blocks), time, runs=3)


def outages(result):
    return result.timeline.system.tolist()


def random_plant(rng, in_series):
    def time(low, high):
        return constant(rng.uniform(low, high))

    def laws():
        return {"life": time(3, 12), "repair": time(0.5, 3)}

    def block():
        plan = {
            "delay": time(0.1, 1),
            "stock": "S",
            "every": rng.uniform(3, 12),
            "duration": time(0.1, 1),
        }
        plan = {key: x for key, x in plan.items() if rng.random() < 0.6}
        plan["policy"] = rng.choice(["age", "interval"])
        if (kind := rng.choice(["group", "standby", "load_sharing"])) == "standby":
            plan.pop("every", None) if rng.random() < 0.5 else None
            keys = {"units": [laws() for _ in range(3)], "k": rng.randint(1, 2)}
        else:
            keys = {"n": (n := rng.randint(1, 3)), "k": rng.randint(1, n), **laws()}
        return {"id": next(ids), "kind": kind, "maintenance": plan, **keys}

    ids = iter("ABC")
    links = "start>A>B>C>end" if in_series else "start>A,B,C>end"
    data = project_of(links).model_dump(by_alias=True, exclude_unset=True)
    data["diagrams"][0]["blocks"] = [block() for _ in range(3)]
    stock = {"spares": rng.randint(0, 3), "lead_time": time(1, 6) if rng.random() < 0.9 else None}
    return rbd.Project.model_validate(
        data | {"stocks": {"S": stock}, "crews": rng.choice([None, 1, 2])}
    )


def check_against_a_literal_run(seed):
    project = random_plant(random.Random(seed), in_series := seed % 2)
    found, totals = rbd.simulate(project, 40, runs=2), LiteralRun(project, in_series, 40).totals
    figures = {
        "downtime": found.downtime,
        "failures": found.failures,
        "unit failures": found.unit_failures,
        "replacements": found.replacements,
        "wait for crew": found.crew_wait,
    }
    for stock in found.stocks.values():
        figures |= {"used": stock.used, "shortages": stock.shortages, "wait for S": stock.wait}
    figures = {name: estimate.value if estimate else 0 for name, estimate in figures.items()}
    assert figures == pytest.approx({name: totals[name] for name in figures}, abs=1e-8)


@pytest.mark.parametrize("seed", range(30))
def test_against_a_literal_run(seed):
    check_against_a_literal_run(seed)


@pytest.mark.parametrize("crews", [None, 1])
def test_a_failure_just_as_the_partner_returns_leaves_no_gap(crews):
    # In floats, 0.1 + 0.2 comes after 0.3.
    result = run("start>A,B>end", 0.35, {"crews": crews}, A=unit(0.1, 0.2), B=unit(0.3, 1))
    assert (result.failures.value, result.downtime.value) == (0, 0)


def test_outages_that_meet_are_one():
    result = run("start>A>B>end", 3.9, A=unit(1, 2), B=unit(3, 0.5))
    assert outages(result) == [[1, 3.5]]
    assert [block.system_downtime.value for block in result.blocks.values()] == [2.5, 0]


def test_blocks_that_fail_together_share_the_outage():
    result = run("start>A,B>end", 5, A=unit(3, 1), B=unit(3, 2))
    assert [block.system_downtime.value for block in result.blocks.values()] == [0.5, 0.5]
    assert list(result.blocks) == ["B", "A"]


@pytest.mark.parametrize("crews", [None, 1])
def test_a_repair_of_no_length_is_a_failure_without_downtime(crews):
    result = run("start>A,B>end", 100, {"crews": crews}, A=unit(10, 0), B=unit(20, 0))
    assert (result.failures.value, result.unit_failures.value) == (5, 15)
    assert (result.mission_availability.value, result.reliability.value) == (1, 0)
    assert result.availability_curve.value.min() == 1
    assert result.reliability_curve.value[[39, 40]].tolist() == [1, 0]


def test_a_failure_at_the_last_instant_counts():
    result = run("start>A>end", 7, A=unit(7))
    assert (result.reliability.value, result.mission_availability.value) == (0, 1)
    assert result.availability_curve.value[-2:].tolist() == [1, 0]


def test_crews_serve_in_the_order_of_asking():
    blocks = {"A": unit(1, 5), "B": unit(3, 1), "C": unit(2, 1), "D": unit(1.5, 1, delay=2)}
    result = run("start>A,B,C,D>end", 9, {"crews": 1}, **blocks)
    ends = {name: spans[0, 1] for name, spans in result.timeline.blocks.items()}
    assert ends == {"A": 6, "C": 7, "B": 8, "D": 9}


@pytest.mark.parametrize(
    ("spares", "lead_time", "expected"),
    [(1, None, [[2, 3], [5, 12]]), (1, 6, [[2, 3], [5, 9], [11, 12]]), (0, 3, [[2, 6], [8, 12]])],
)
def test_stock(spares, lead_time, expected):
    stock = {"spares": spares, "lead_time": lead_time and constant(lead_time)}
    assert (
        outages(run("start>A>end", 12, {"stocks": {"S": stock}}, A=unit(2, 1, stock="S")))
        == expected
    )


@pytest.mark.parametrize(
    ("policy", "expected"), [("age", [[4, 5], [9, 10]]), ("interval", [[4, 5], [8, 9], [12, 13]])]
)
def test_a_planned_outage_is_downtime_and_no_failure(policy, expected):
    block = unit(5, 3, every=4, duration=1, policy=policy, preventive_cost=7, repair_cost=100)
    result = run("start>A>end", 13.5, {"downtime_cost": 10}, A=block)
    assert outages(result) == expected
    assert (result.reliability.value, result.cost.value) == (1, pytest.approx(17 * len(expected)))


@pytest.mark.parametrize("policy", ["age", "interval"])
def test_a_unit_that_fails_as_it_falls_due_has_failed(policy):
    result = run("start>A>end", 5, A=unit(4, 2, every=4, policy=policy, repair_cost=3))
    assert (result.failures.value, result.replacements.value, result.cost.value) == (1, 0, 3)


def test_a_failure_during_a_planned_outage_is_not_hidden():
    result = run("start>A>B>end", 10, A=unit(50, 1, every=4, duration=2), B=unit(5))
    assert outages(result) == [[4, 10]]
    assert result.failures.value == 1
    assert result.reliability_curve.value[[99, 100]].tolist() == [1, 0]


def test_a_failure_while_the_partner_is_replaced_is_one_of_the_system():
    assert (
        run("start>A,B>end", 7, A=unit(50, 1, every=4, duration=2), B=unit(5, 9)).failures.value
        == 1
    )
    assert (
        run("start>A,B>end", 7, A=unit(50, 1, every=4, duration=2), B=unit(3, 9)).failures.value
        == 0
    )


def test_a_unit_that_is_never_repaired_gives_up_its_place():
    blocks = {"A": unit(1, 5), "B": unit(3, every=2, duration=1), "C": unit(4, 1)}
    result = run("start>A,B,C>end", 8, {"crews": 1}, **blocks)
    assert result.timeline.blocks["B"].tolist() == [[3, 8]]
    assert result.timeline.blocks["C"].tolist() == [[4, 7]]


def test_what_is_timeless_is_neither_repaired_nor_replaced():
    block = {**unit(1, 1, every=1, duration=0.5), "life": fixed(0)}
    assert outages(run("start>A>end", 9, A=block)) == [[0, 9]]
    assert outages(run("start>A>end", 9, A={**block, "life": exponential(5), "duty": 0})) == []
