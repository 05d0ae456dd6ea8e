import itertools
import math
import random

import numpy as np
import pytest

import rbd_editor as rbd
from rbd_editor.common.budget import Budget, CancelledError
from rbd_editor.design.allocation.binding import UnreachableError
from rbd_editor.design.improvement import search
from rbd_editor.design.improvement.api import improvement_for
from rbd_editor.model.studies.allocation import ImprovementStudy
from tests.builders import BRIDGE, bridges, exponential, project_of, vote
from tests.design.test_allocation import TRAINS, q_of

# The links, and whether the system works given whether each of A, B, C… does.
STRUCTURES = {
    "series": ("start>A>B>C>end", lambda a, b, c: a and b and c),
    "pairs": ("start>A,B>C,D>end", lambda a, b, c, d: (a or b) and (c or d)),
    "trains": ("start>A>B>end start>C>D>end", lambda a, b, c, d: (a and b) or (c and d)),
    "vote": ("start>A,B,C>V>D>end", lambda a, b, c, d: a + b + c >= 2 and d),
    "bridge": (
        BRIDGE,
        lambda a, b, c, d, e: (a and d) or (b and e) or ((a or b) and c and (d or e)),
    ),
}


def unreliability(works, qs):
    return sum(
        math.prod(1 - q if up else q for up, q in zip(state, qs, strict=True))
        for state in itertools.product((True, False), repeat=len(qs))
        if not works(*state)
    )


def brute_force(works, qs, costs, floors, goal):
    """A grid over all blocks but one, for which Q is linear and is solved; each in turn."""
    steps, best = {3: 300, 4: 45, 5: 16}[len(qs)], math.inf
    for last in range(len(qs)):
        axes = [np.geomspace(q, floor, steps) for q, floor in zip(qs, floors, strict=True)]
        grid = np.meshgrid(*axes[:last], [0.0], *axes[last + 1 :], sparse=True)
        perfect, failed = (
            unreliability(works, [*grid[:last], q, *grid[last + 1 :]]) for q in (0, 1)
        )
        grid = [
            *grid[:last],
            np.minimum((goal - perfect) / (failed - perfect), qs[last]),
            *grid[last + 1 :],
        ]
        allowed, grid[last] = grid[last] >= floors[last], np.maximum(grid[last], floors[last])
        total = sum(c * np.log2(q / new) for c, q, new in zip(costs, qs, grid, strict=True))
        best = min(best, total[allowed].min(initial=math.inf))
    return best


def case(name, seed):
    dice, (links, works) = random.Random(seed), STRUCTURES[name]
    names = "ABCDE"[: works.__code__.co_argcount]
    qs = [round(dice.uniform(0.02, 0.4), 3) for _ in names]
    costs = [dice.randint(1, 9) for _ in names]
    floors = [round(q / dice.choice([3, 10, 50]), 6) for q in qs]
    goal = round(math.sqrt(unreliability(works, qs) * unreliability(works, floors)), 7)
    lives = {name: 1 - q for name, q in zip(names, qs, strict=True)}
    project = project_of(links, **lives, **({"V": vote(2)} if "V" in links else {}))
    inputs = {
        n: {"cost": c, "ceiling": 1 - f} for n, c, f in zip(names, costs, floors, strict=True)
    }
    return rbd.improve(project, 1 - goal, inputs=inputs), works, qs, costs, floors, goal


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("name", STRUCTURES)
def test_against_brute_force(name, seed):
    result, works, qs, costs, floors, goal = case(name, seed)
    new = [result.items[name].unreliability for name in sorted(result.items)]
    assert unreliability(works, new) <= goal * (1 + 1e-9)
    assert all(
        f * (1 - 1e-9) <= n <= q * (1 + 1e-9) for f, n, q in zip(floors, new, qs, strict=True)
    )
    assert result.cost == pytest.approx(np.dot(costs, np.log2(np.divide(qs, new))))
    least = brute_force(works, qs, costs, floors, goal)
    assert result.proven and result.bound <= least * (1 + 1e-9)
    assert 0.97 * least <= result.cost <= least * (1 + 1e-6)
    assert q_of(result.project) <= goal * (1 + 1e-9)


@pytest.mark.parametrize("seed", range(3))
def test_branching_finds_the_optimum_from_a_poor_start(seed, monkeypatch):
    monkeypatch.setattr(search, "descended", lambda problem, _: problem.room)
    monkeypatch.setattr(search, "polished", lambda _, point: point)
    result, *problem = case("trains", seed)
    assert result.proven and result.cost <= brute_force(*problem) * (1 + search.GAP)


def test_in_a_long_series_the_odds_follow_the_costs():
    table = {f"U{n}": {"reliability": 0.99, "cost": 1 + n % 7} for n in range(2000)}
    result = rbd.improve(table, 0.9)
    odds = [u.unreliability / u.reliability / u.halving_cost for u in result.upgrades]
    assert result.proven and odds == pytest.approx([odds[0]] * 2000, rel=1e-4)
    assert result.reliability == pytest.approx(0.9)


def test_twelve_nines():
    result = rbd.improve(project_of("start>A>B>end"), 0.999999999999, inputs={"B": {"cost": 3}})
    qs = [upgrade.unreliability for upgrade in result.upgrades]
    assert result.proven and qs == pytest.approx([0.25e-12, 0.75e-12], rel=1e-5, abs=0)


def test_what_is_not_proven_says_so():
    result = rbd.improve(project_of(bridges(9)), 0.99)
    assert not result.proven and result.bound < result.cost
    assert q_of(result.project) <= 0.01


def test_copies_are_paid_for_once_and_the_rest_is_untouched():
    result = rbd.improve(TRAINS, 0.97, lock=["Grid", "V"])
    pump = result.items["T1/P"]
    needed = math.sqrt(1 - 0.97 / math.exp(-0.03))
    assert result.cost == pytest.approx(math.log2(pump.present_unreliability / needed))
    assert result.project.shared == TRAINS.shared and result.project.diagrams == TRAINS.diagrams


def test_common_causes_move_together():
    pump = rbd.law("exponential", rate=0.1)
    project = project_of("start>A,B>end", exponential(0.1))
    causes = [{"name": "Fire", "beta": 0.1, "members": ["A", "B"]}]
    project = project.with_diagram(project.diagram().changed(common_causes=causes))
    result = rbd.improve(project, 0.999, inputs={"B": {"cost": 4}})
    a, b = result.upgrades
    assert a.hazard == b.hazard < pump.rate and result.cost == pytest.approx(5 * a.halvings)
    assert result.proven and q_of(result.project) == pytest.approx(1e-3, rel=1e-4)


def test_edges():
    table = {"A": {"reliability": 0.9, "ceiling": 0.95}, "B": {"reliability": 0.0}}
    with pytest.raises(UnreachableError, match=r'"A" \(ceiling 0.95\)'):
        rbd.improve(table, 0.96)
    assert rbd.improve(table, 0.45).cost == pytest.approx(1, rel=0.02)
    assert rbd.improve({"A": table["A"]}, 0.95).items["A"].at_ceiling
    met = rbd.improve({"A": table["A"]}, 0.9)
    assert met.cost == 0 and met.proven


def test_it_can_be_cancelled():
    study = ImprovementStudy(name="-", diagram="System", target=0.999)
    budget = Budget()
    budget.on_progress = lambda _: budget.cancel()
    with pytest.raises(CancelledError):
        improvement_for(project_of(bridges(2)), study, budget)
