"""The best redundancy, against trying every design in exact fractions."""

import itertools
import math
import random
from fractions import Fraction
from types import SimpleNamespace

import pytest

import rbd_editor as rbd
from rbd_editor.common.bundled import FIRST_EXAMPLE
from rbd_editor.design.optimisation import curve, solving
from rbd_editor.design.optimisation.effort import Effort, OutOfEffortError
from rbd_editor.design.optimisation.problem import Found
from tests.builders import BRIDGE, grid, project_of, vote, weibull

RESOURCES = "cost", "weight"


def bridge(a, b, c, d, e):
    either = (a + b - a * b) * (d + e - d * e)
    return c * either + (1 - c) * (a * d + b * e - a * b * d * e)


def two_of_three(a, b, c, d):
    return (a * b + b * c + a * c - 2 * a * b * c) * d * Fraction("0.9")


STRUCTURES = {
    "series": (None, "ABC", lambda *r: math.prod(r)),
    "bridge": (project_of(BRIDGE), "ABCDE", bridge),
    "vote": (project_of("start>A,B,C>V>D>X>end", V=vote(2)), "ABCD", two_of_three),
    "branches": (
        project_of("start>A>B>end start>C>end"),
        "ABC",
        lambda a, b, c: a * b * (1 - c) + c,
    ),
}


def row(subsystem, option, reliability, cost, **more):
    return {
        "subsystem": subsystem,
        "option": option,
        "reliability": reliability,
        "cost": cost,
    } | more


def random_rows(dice, names):
    chance = dice.choice([lambda: dice.randint(0, 20) / 20, lambda: 1 - dice.randint(1, 9) * 1e-12])
    step = dice.choice([1, 0.1, 1234567.89])
    rows = []
    for name in names:
        needed = dice.choice([1, 1, 2])
        for option in "xyz"[: dice.randint(1, 3 if len(names) == 3 else 2)]:
            cost, weight = (float(f"{dice.randint(0, 5) * step:.15g}") for _ in RESOURCES)
            r = float(f"{chance():.15g}")
            rows.append(row(name, option, r, cost, weight=weight, needed=needed))
    return rows, step


def at_least(k, chances):
    return sum(
        math.prod(r if up else 1 - r for r, up in zip(chances, ups, strict=True))
        for ups in itertools.product((0, 1), repeat=len(chances))
        if sum(ups) >= k
    )


def every_design(rows, structure, most, mix):
    """R, cost and weight."""

    def fillings(options):
        for n in range(options[0]["needed"], most + 1):
            for units in itertools.combinations_with_replacement(options, n):
                if mix or units[0] is units[-1]:
                    r, *uses = (
                        [Fraction(str(u[k])) for u in units] for k in ("reliability", *RESOURCES)
                    )
                    yield at_least(options[0]["needed"], r), *map(sum, uses)

    parts = [list(fillings(list(g))) for _, g in itertools.groupby(rows, lambda r: r["subsystem"])]
    columns = (list(zip(*design, strict=True)) for design in itertools.product(*parts))
    return [(structure(*r), sum(costs), sum(weights)) for r, costs, weights in columns]


def give_up(*_):
    raise OutOfEffortError


def is_same(design, r):
    found = design.reliability, design.unreliability
    return found == pytest.approx((float(r), float(1 - r)), rel=1e-9, abs=0)


@pytest.mark.parametrize("with_fronts", [True, False])
@pytest.mark.parametrize("name", STRUCTURES)
@pytest.mark.parametrize("seed", range(10))
def test_against_every_design(seed, name, with_fronts, monkeypatch):
    if not with_fronts:
        monkeypatch.setattr(solving, "front_of", give_up)
        monkeypatch.setattr(solving, "stages_of", give_up)
    dice, (project, names, structure) = random.Random(f"{name}{seed}"), STRUCTURES[name]
    rows, step = random_rows(dice, names)
    most, mix = (3 if len(names) == 3 else 2), dice.random() < 0.6
    designs = every_design(rows, structure, most, mix)
    _, *limits = dice.choice(designs)
    limits[1] = max(0, limits[1] - Fraction(str(step)) * dice.choice([0, 0, 2]))
    light = [design for design in designs if design[2] <= limits[1]]
    allowed = [design for design in light if design[1] <= limits[0]]

    def optimize(**more):
        given = dict(zip(("COST", "Weight"), map(float, limits), strict=True))
        return rbd.optimize(rows, given, mix=mix, max_units=most, project=project, **more)

    if not allowed:
        with pytest.raises(rbd.InputError, match="No design fits"):
            optimize()
        return
    best = optimize(curve=True)
    assert best.proven
    assert is_same(best, max(allowed)[0])
    assert all(best.used[key] <= float(limit) for key, limit in zip(RESOURCES, limits, strict=True))
    assert is_same(rbd.evaluate(best.project, 1), max(allowed)[0])
    for point in best.curve.designs:
        assert is_same(point, max(d for d in light if float(d[1]) <= point.used["cost"])[0])
    if 0 < (target := float(f"{float(dice.choice(allowed)[0]):.15g}") - 1e-13) < 1:
        enough = [design for design in allowed if design[0] >= Fraction(str(target))]
        cheapest = optimize(target=target)
        assert cheapest.proven
        assert cheapest.used["cost"] == float(least := min(design[1] for design in enough))
        assert is_same(cheapest, max(design for design in enough if design[1] == least)[0])


def test_tiny_differences_count_beside_large_ones():
    rows = [row("A", "poor", 0.1, 1), row("A", "good", 1, 2)]
    rows += [row("B", "x", 1 - 3e-12, 1), row("B", "y", 1 - 2e-12, 2)]
    rows += [row("C", "x", 1 - 5e-12, 1), row("C", "y", 1 - 3e-12, 2)]
    best = rbd.optimize(rows, {"cost": 5}, max_units=1)
    assert best.choice == {"A": {"good": 1}, "B": {"x": 1}, "C": {"y": 1}}


def test_limits_are_kept_to_the_last_digit():
    rows = [row(name, "x", 0.9, 0.1) for name in "ABCDEFGH"]
    assert rbd.optimize(rows, {"cost": 1.2}).used == {"cost": 1.2}
    rows.append(row("Z", "x", 0.999, 1e-14))
    best = rbd.optimize(rows, {"cost": 1.2})
    assert best.proven
    assert best.used["cost"] == pytest.approx(1.1)


def test_free_units_stop_at_the_cap_and_say_so():
    best = rbd.optimize([row("A", "x", 0.5, 0), row("B", "x", 1, 0)], {"cost": 0})
    assert (best.choice, best.capped) == ({"A": {"x": 20}, "B": {"x": 1}}, ("A",))


def test_a_target_that_is_just_met():
    best = rbd.optimize([row("A", "x", 0.9, 1), row("B", "x", 0.9, 1)], target=0.81)
    assert best.used == {"cost": 2}


@pytest.mark.parametrize(
    ("limits", "more", "words"),
    [
        ({"cost": 9, "weight": 0.5}, {}, 'limits. The limit on "weight" is 0.5, and at least 1 '),
        ({"size": 9, "cost": 2, "weight": 2}, {}, '"cost" ≤ 2, "weight" ≤ 2. .* at least 3 is'),
        ({"cost": 99, "weight": 2}, {"target": 0.999}, 'target. The limit on "weight" is 2, .* 3 '),
        ({}, {"target": 0.999, "max_units": 2}, "at any cost with at most 2 units"),
        ({"cots": 1}, {}, 'Did you mean "cost"'),
        ({"cost": -1}, {}, "at least 0"),
    ],
)
def test_what_binds_is_named(limits, more, words):
    rows = [row("A", "x", 0.9, 1, weight=3, size=1), row("A", "y", 0.9, 3, weight=1, size=1)]
    with pytest.raises(rbd.InputError, match=words):
        rbd.optimize(rows, limits, **more)


@pytest.mark.parametrize("status", [1, 4])
def test_a_solver_that_stops_proves_nothing(status, monkeypatch):
    def milp(aim, **_):
        return SimpleNamespace(status=status, x=1.0 * (aim == aim.max()), mip_dual_bound=0)

    monkeypatch.setattr("scipy.optimize.milp", milp)
    rows = [row("A", "x", 0.5, 1)]
    assert rbd.optimize(rows, {"cost": 3}).choice == {"A": {"x": 3}}
    monkeypatch.setattr(solving, "front_of", give_up)
    monkeypatch.setattr(solving, "search", lambda _, __, start, ___: Found(start, False))
    assert not rbd.optimize(rows, {"cost": 3}).proven


def test_a_search_that_is_cut_short_brackets_the_best(monkeypatch):
    project = project_of(grid(3))
    rows = [row(block.id, "x", 0.7, 1) for block in project.diagram().blocks]
    best = rbd.optimize(rows, {"cost": 16}, project=project)
    for module in (solving, curve):
        monkeypatch.setattr(module, "front_of", give_up)
    monkeypatch.setattr(solving, "stages_of", give_up)
    monkeypatch.setattr(solving, "Effort", lambda budget, _: Effort(budget, 1e-3))
    found = rbd.optimize(rows, {"cost": 16}, project=project, curve=True)
    assert best.proven
    assert not (found.proven or found.curve.proven)
    assert 0 < found.least_unreliability <= best.unreliability <= found.unreliability * (1 + 1e-12)


@pytest.mark.parametrize("cost", [2, 3, 5, 7])
def test_a_changed_block_leaves_its_study_with_the_same_answer(cost):
    pumps = {"kind": "group", "k": 2, "n": 2, "life": weibull(2, 3), "duty": 0.9, "name": "Pumps"}
    project = project_of("start>P>X>end", P=pumps)
    rows = [row("pumps", "drawn", None, 1, weight=3), row("P", "better", 0.99, 2, weight=1)]
    best = rbd.optimize(rows, {"cost": cost, "weight": 7}, mix=True, project=project)
    assert is_same(rbd.evaluate(best.project), best.reliability)
    again = rbd.optimize(project=best.project)
    assert (again.choice, again.project) == (best.choice, best.project)
    assert is_same(again, best.reliability)


def test_another_study_of_the_diagram_keeps_its_prices():
    project = rbd.load(FIRST_EXAMPLE.with_name("weather-buoy.rbd"))
    first, second = (study.name for study in project.studies)
    before = rbd.optimize(project=project, study=second)
    changed = rbd.optimize(limits={"mass": 18}, project=project, study=first).project
    after = rbd.optimize(project=changed, study=second)
    assert (after.used, after.reliability) == (before.used, pytest.approx(before.reliability))


def test_a_common_cause_is_not_optimised_away():
    project = rbd.series(rbd.group("G", 0.9, 1, 2, beta=0.1))
    with pytest.raises(rbd.InputError, match="common cause"):
        rbd.optimize([row("G", "x", 0.9, 1)], {"cost": 3}, project=project)
