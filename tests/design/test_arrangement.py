import itertools
import math
import random
from fractions import Fraction

import pytest

import rbd_editor as rbd
from rbd_editor.common.budget import Budget, CancelledError
from rbd_editor.design import balancing
from rbd_editor.design.arrangement import arrangement_of
from rbd_editor.design.drawn import with_drawn
from rbd_editor.design.parts import parts_given
from rbd_editor.model.studies.choosing import ArrangementStudy
from rbd_editor.present.studies import findings_of
from tests.builders import exponential, project_of, weibull

DRAWS = {
    "any": lambda rng: rng.random(),
    "alike": lambda rng: rng.uniform(0.05, 0.06),
    "ties": lambda rng: rng.choice([0.1, 0.2, 0.3, 0.6]),
    "superb": lambda rng: 10 ** rng.uniform(-25, -12),
    "hopeless": lambda rng: 1 - 10 ** rng.uniform(-12, -1),
    "edges": lambda rng: rng.choice([0.0, 1.0, 1.0, 1e-12, 1e-60, 0.5, rng.random()]),
}


def parts_failing(qs):
    return [{"kind": "fixed", "unreliability": q} for q in qs]


def partitions(parts, size):
    if not parts:
        yield []
        return
    for mates in itertools.combinations(parts[1:], size - 1):
        for rest in partitions([p for p in parts[1:] if p not in mates], size):
            yield [(parts[0], *mates), *rest]


def brute_force(qs, count):
    exact, size = [Fraction(repr(q)) for q in qs], len(qs) // count
    works = {
        group: 1 - math.prod(exact[part] for part in group)
        for group in itertools.combinations(range(len(qs)), size)
    }
    r = max(math.prod(map(works.get, groups)) for groups in partitions(range(len(qs)), size))
    return float(r), float(1 - r)


def test_the_heuristics_deal_as_in_the_textbook():
    result = rbd.arrange([0.95, 0.75, 0.85, 0.65, 0.4, 0.55], 2)
    tdh, buh = ([[p.reliability for p in g] for g in f.groups] for f in (result.tdh, result.buh))
    assert tdh == [[0.95, 0.65, 0.4], [0.85, 0.75, 0.55]]
    assert buh == [[0.4, 0.75, 0.85], [0.55, 0.65, 0.95]]
    assert (result.tdh.reliability, result.best.reliability) == (0.9728021875, 0.9735521875)


@pytest.mark.parametrize("swapping", [True, False])
@pytest.mark.parametrize("draw", DRAWS)
def test_the_best_is_that_of_brute_force(draw, swapping, monkeypatch):
    if not swapping:
        monkeypatch.setattr(balancing, "evened", lambda strengths, start, budget: start)
    rng = random.Random(draw)
    for count, size in [(1, 3), (3, 1), (4, 2), (2, 3), (2, 5), (3, 3)] * 4 + [(3, 4)]:
        qs = [DRAWS[draw](rng) for _ in range(count * size)]
        result = rbd.arrange(parts_failing(qs), count)
        best = result.best
        assert result.proven and {len(group) for group in best.groups} == {size}
        assert sorted(p.unreliability for group in best.groups for p in group) == sorted(qs)
        figures = best.reliability, best.unreliability
        assert figures == pytest.approx(brute_force(qs, count), rel=1e-11, abs=0)


@pytest.mark.parametrize("draw", DRAWS)
def test_the_bound_of_a_search_cut_short_is_true(draw, monkeypatch):
    monkeypatch.setattr(balancing, "_MOST_WORK", 0)
    monkeypatch.setattr(balancing, "evened", lambda strengths, start, budget: start)
    rng = random.Random(draw)
    unproven = 0
    for count, size in [(3, 3), (2, 4)] * 15:
        qs = [DRAWS[draw](rng) for _ in range(count * size)]
        result, (r, q) = rbd.arrange(parts_failing(qs), count), brute_force(qs, count)
        assert result.unreliability_bound <= q * (1 + 1e-11)
        assert result.reliability_bound >= r * (1 - 1e-11)
        unproven += not result.proven
    assert unproven


def test_a_large_set_comes_close_to_its_bound_and_is_the_same_each_time():
    rng = random.Random(1)
    parts = [rng.uniform(0.5, 0.99) for _ in range(240)]
    result = rbd.arrange(parts, 40)
    assert not result.proven and result == rbd.arrange(parts, 40)
    assert result.unreliability_bound < result.best.unreliability < result.tdh.unreliability
    assert result.best.unreliability < 1.0001 * result.unreliability_bound
    with pytest.raises(CancelledError):
        arrangement_of(parts_given(parts, None, None), 40, Budget(cancelled=True))


def test_the_drawn_diagram_has_the_blocks_and_the_figure():
    lives = {
        name: {"life": weibull(2, 500 * n), "name": f"Pump {n}"}
        for n, name in enumerate("ABCDE", 1)
    }
    pair = {"kind": "group", "n": 2, "k": 2, "life": exponential(1e-3), "repair": exponential(1)}
    project = project_of(
        "start>A>B>C>D>E>J1>X>end", settings={"mission_time": 900}, **lives, J1=pair
    )
    study = ArrangementStudy(name="S", diagram="System", left_out=("X",), groups=3)
    drawn = findings_of(project, study).proposal.apply(project)
    new = drawn.diagrams[1]
    assert drawn.diagrams[0] == project.diagram() and with_drawn(drawn, new) == drawn
    assert {b.replaced(x=None, y=None) for b in new.fallible()} == set(
        project.diagram().pick(lives | {"J1": 0})
    )
    best = rbd.arrange(drawn, 3, diagram=new.name).best
    assert rbd.evaluate(drawn, diagram=new.name).unreliability[0] == pytest.approx(
        best.unreliability, rel=1e-13
    )


@pytest.mark.parametrize(
    ("parts", "groups", "message"),
    [
        ([0.9] * 6, 4, "6 parts cannot be split into 4 equal groups. .* fit: 2, 3"),
        ([0.9, 1.2], 2, "part 2 must lie between 0 and 1"),
        ([], 1, "no parts"),
        ([0.9] * 10_001, 1, "At most 10000"),
        ([0.9], 0, "number of groups"),
        ([exponential(1), 0.9], 1, "Give a time"),
        ([rbd.series(0.9, 0.8), 0.9], 1, "one block"),
        ([rbd.shared("Bus", 0.9)] * 2, 1, "independently"),
        (rbd.common_cause(rbd.series(0.9, 0.9), "Fire", 0.1, ["B1", "B2"]), 1, "independently"),
    ],
)
def test_refusals(parts, groups, message):
    with pytest.raises(rbd.InputError, match=message):
        rbd.arrange(parts, groups)
