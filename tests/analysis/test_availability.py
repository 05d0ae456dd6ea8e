"""Diagrams and every kind of block under repair."""

import itertools
import math

import numpy as np
import pytest

import rbd_editor as rbd
from rbd_editor.analysis.availability import availability_of, steady_of
from rbd_editor.analysis.repairables import has_repair
from rbd_editor.analysis.structures import forget_structures
from rbd_editor.analysis.system import System
from rbd_editor.common.budget import Budget, CancelledError
from rbd_editor.model.project import Project
from tests.builders import BRIDGE, exponential, fixed, links_of, mesh, pairs, project_of, weibull
from tests.repair_oracles import Brute, independent_units, shapley_downtime


def rates(failure, repair, **keys):
    return {"life": exponential(failure), "repair": exponential(repair), **keys}


def close(expected, rel=1e-8):
    return pytest.approx(expected, rel=rel, abs=0)


def system_of(links, *blocks, others=(), causes=(), **settings):
    diagram = {"blocks": blocks, "links": links_of(links), "common_causes": causes}
    return Project.model_validate({"diagrams": [diagram, *others], **settings})


def alone(block, **settings):
    return system_of("start>A>end", {"id": "A", **block}, **settings)


def assert_as_chain(project, chain, **options):
    result = rbd.availability(project, [4, 60], since=1, **options)
    assert result.unavailability == close([chain.down(4), chain.down(60)])
    assert result.availability == close([1 - chain.down(4), 1 - chain.down(60)])
    assert result.mission_unavailability == close([chain.mean_down(1, 4), chain.mean_down(1, 60)])
    assert_steady(result.inherent, chain)
    return result


def assert_steady(steady, chain):
    assert steady.unavailability == close(chain.steady_down)
    assert steady.failure_frequency == close(chain.frequency)
    assert steady.mean_up_time + steady.mean_down_time == close(steady.mtbf)


def bridge_works(a, b, c, d, e):
    return (a and d) or (b and e) or ((a or b) and c and (d or e))


def test_a_bridge_and_its_shares_of_the_downtime():
    pairs = [(0.02, 0.5), (0.05, 0.2), (0.1, 0.1), (0.01, 0.3), (0.2, 0.9)]
    project = project_of(BRIDGE, **{n: rates(*p) for n, p in zip("ABCDE", pairs, strict=True)})
    result = assert_as_chain(project, independent_units(pairs, bridge_works))
    shares = shapley_downtime([failure / (failure + mu) for failure, mu in pairs], bridge_works)
    assert [result.downtime_shares[name] for name in "ABCDE"] == close(shares / shares.sum())
    assert list(result.downtime_shares.values()) == sorted(result.downtime_shares.values())[::-1]


def test_a_tiny_unavailability_keeps_its_digits():
    project = project_of("start>A,B,C>end", rates(1e-7, 1))
    result, down = rbd.availability(project, 2), 1e-7 / (1 + 1e-7)
    assert result.inherent.unavailability == close(down**3, 1e-14)
    assert result.inherent.mean_down_time == close(1 / 3, 1e-14)
    assert result.unavailability == close(
        [(down * math.expm1(-2.0000002)) ** 2 * down * -math.expm1(-2.0000002)]
    )
    assert result.inherent.downtime_a_year("d") == close(8760 * down**3)
    assert result.inherent.downtime_a_year("km") is None


def test_thousands_of_blocks():
    block = {"life": weibull(2, 2000 / math.sqrt(math.pi)), "repair": exponential(0.1)}
    result = rbd.availability(project_of(pairs(1500), block), [500, 1e6])
    one = rbd.availability(alone(block), 500).unavailability[0]
    assert result.availability == close([(1 - one**2) ** 1500, (1 - 101.0**-2) ** 1500])
    assert list(result.downtime_shares.values()) == close([1 / 3000] * 3000)


def in_a_row(units, k, circular):
    return any(
        all((units * 2)[first : first + k])
        for first in range(len(units) - (k - 1) * (not circular))
    )


@pytest.mark.parametrize(
    ("keys", "works"),
    [
        ({"k": 3}, lambda units: sum(units) >= 3),
        ({"k": 4}, all),
        ({"k": 2, "rule": "consecutive_good"}, lambda units: in_a_row(units, 2, False)),
        (
            {"k": 2, "rule": "consecutive_failed", "circular": True},
            lambda units: not in_a_row([not up for up in units], 2, True),
        ),
    ],
)
@pytest.mark.parametrize("beta", [0, 0.2])
def test_groups(keys, works, beta):
    units = [(0.1 * (1 - beta), 0.4)] * 4 + [(0.1 * beta, 0.4)]
    chain = independent_units(units, lambda *up: works(list(up[:4])) and up[4])
    assert_as_chain(alone(rates(0.1, 0.4, kind="group", n=4, beta=beta, **keys)), chain)


def test_a_shared_item_a_common_cause_and_copies_of_a_subdiagram():
    inner = {
        "name": "Train",
        "blocks": [{"id": "P", **rates(0.05, 0.3)}, {"id": "S", "kind": "shared", "item": "Bus"}],
        "links": links_of("start>P>S>end"),
    }
    project = system_of(
        "start>T,U>V,W>end",
        *({"id": name, "kind": "subdiagram", "diagram": "Train"} for name in "TU"),
        *({"id": name, **rates(0.1, 0.5)} for name in "VW"),
        others=[inner],
        causes=[{"name": "Dirt", "beta": 0.3, "members": ["V", "W"]}],
        shared={"Bus": rates(0.01, 0.2)},
    )
    units = [(0.05, 0.3)] * 2 + [(0.01, 0.2)] + [(0.07, 0.5)] * 2 + [(0.03, 0.5)]
    chain = independent_units(units, lambda t, u, s, v, w, c: (t or u) and s and (v or w) and c)
    result = assert_as_chain(project, chain)
    assert set(result.downtime_shares) == {"T/P", "U/P", "Bus", "V", "W", "Dirt"}


def test_a_group_in_a_common_cause_is_repaired_as_a_whole():
    group = rates(0.1, 0.5, kind="group", n=2, k=1)
    causes = [{"name": "C", "beta": 0.5, "members": ["A", "B"]}]
    project = system_of("start>A,B>end", {"id": "A", **group}, {"id": "B", **group}, causes=causes)
    # ∫ √(2x − x²) dt, with x = exp(−t/10).
    down = 2 / (2 + 10 * (1 + math.pi / 2))
    assert rbd.availability(project).steady == close((1 - down) * (1 - down**2))


def birth_and_death(units, needed, failing, mending):
    def moves(down):
        if down < units:
            yield failing(down), down + 1
        if down:
            yield mending(down), down - 1

    return Brute(0, moves, lambda down: units - down >= needed)


def test_warm_standby():
    unit = rates(0.1, 0.4, dormant=exponential(0.02))
    chain = birth_and_death(3, 1, lambda down: 0.1 + 0.02 * (2 - down), lambda down: 0.4 * down)
    assert_as_chain(alone({"kind": "standby", "units": [unit] * 3}), chain)


def test_hot_standby_of_unlike_units():
    pairs = [(0.1, 0.4), (0.2, 0.3), (0.05, 0.6)]
    units = [rates(*pair, dormant=exponential(pair[0])) for pair in pairs]
    chain = independent_units(pairs, lambda *up: sum(up) >= 2)
    assert_as_chain(alone({"kind": "standby", "units": units, "k": 2}), chain)


def test_load_sharing():
    chain = birth_and_death(3, 2, lambda down: 0.9 / (3 - down), lambda down: 0.4 * down)
    assert_as_chain(alone(rates(0.1, 0.4, kind="load_sharing", n=3, k=2, exponent=2)), chain)


ERLANG_LIFE = {"kind": "gamma", "shape": 2, "rate": 0.2}
ERLANG_REPAIR = {"kind": "gamma", "shape": 2, "rate": 0.8}


def test_load_sharing_with_other_laws_has_only_its_long_run():
    def moves(phases):
        working = sum(phase < 2 for phase in phases)
        for i, phase in enumerate(phases):
            rate = 0.2 * (3 / working) ** 2 if phase < 2 else 0.8
            yield rate, (*phases[:i], (phase + 1) % 4, *phases[i + 1 :])

    chain = Brute((0, 0, 0), moves, lambda phases: sum(phase < 2 for phase in phases) >= 2)
    block = {"kind": "load_sharing", "n": 3, "k": 2, "exponent": 2}
    result = rbd.availability(alone({**block, "life": ERLANG_LIFE, "repair": ERLANG_REPAIR}))
    assert_steady(result.inherent, chain)
    assert np.isnan(result.availability).all() and "simulation" in result.reasons["points"]


def test_cold_standby_with_any_repair_law_has_its_long_run():
    def moves(state):
        early, late = state
        if early + late < 2:
            yield 0.1, (early + 1, late)
        if early:
            yield 0.8 * early, (early - 1, late + 1)
        if late:
            yield 0.8 * late, (early, late - 1)

    units = [{"life": exponential(0.1), "repair": ERLANG_REPAIR}] * 2
    result = rbd.availability(alone({"kind": "standby", "units": units}))
    assert_steady(result.inherent, Brute((0, 0), moves, lambda state: sum(state) < 2))


def test_what_has_no_exact_method_names_its_block_and_offers_the_simulation():
    ageing = {"life": weibull(2, 10), "repair": exponential(1)}
    with pytest.raises(rbd.NeedsSimulationError, match=r'block "A".*standby.*simulation'):
        rbd.availability(alone({"kind": "standby", "units": [ageing] * 2}))
    with pytest.raises(rbd.NeedsSimulationError, match=r'crew.*block "A".*simulation'):
        rbd.availability(project_of("start>A,B>end", ageing), crews=1)
    with pytest.raises(rbd.NeedsSimulationError, match="too many states"):
        rbd.availability(project_of(pairs(20), rates(0.1, 1)), crews=1)


def test_one_crew_first_come_first_served():
    failing, mending = (0.1, 0.2, 0.05), (0.5, 0.3, 0.9)

    def moves(queue):
        yield from ((failing[i], (*queue, i)) for i in range(3) if i not in queue)
        if queue:
            yield mending[queue[0]], queue[1:]

    chain = Brute((), moves, lambda queue: 2 not in queue and len(queue) < 2)
    blocks = dict(
        zip("ABC", itertools.starmap(rates, zip(failing, mending, strict=True)), strict=True)
    )
    project = project_of("start>A,B>C>end", settings={"crews": 1}, **blocks)
    result = assert_as_chain(project, chain)
    # C takes all of an outage, but only two thirds if both the others are down too.
    parts = [(2 in queue) * (2 / 3 if len(queue) == 3 else 1) for queue in chain.states]
    assert result.downtime_shares["C"] == close(chain.occupancy @ parts / chain.steady_down)
    units = list(zip(failing, mending, strict=True))
    ample = independent_units(units, lambda a, b, c: (a or b) and c)
    assert (result.crews, assert_as_chain(project, ample, crews=3).crews) == (1, None)


def test_a_block_on_no_path_takes_no_crew():
    project = project_of("start>A>end start>B", rates(0.1, 0.4), {"crews": 1})
    assert_as_chain(project, independent_units([(0.1, 0.4)], bool))


def test_a_markov_diagram_as_a_block_and_as_the_system():
    moves = {"a": [(0.2, "b")], "b": [(0.3, "c"), (0.5, "a")], "c": [(0.7, "a")]}
    inner = {
        "name": "M",
        "type": "markov",
        "states": [{"id": state, "up": state != "c"} for state in moves],
        "transitions": [{"from": a, "to": b, "rate": r} for a in moves for r, b in moves[a]],
    }
    copies = ({"id": name, "kind": "subdiagram", "diagram": "M"} for name in "AB")
    project = system_of("start>A,B>end", *copies, others=[inner], crews=1)

    def both(state):
        yield from ((rate, new + state[1]) for rate, new in moves[state[0]])
        yield from ((rate, state[0] + new) for rate, new in moves[state[1]])

    assert has_repair(System(project))
    assert_as_chain(project, Brute("aa", both, lambda state: state != "cc"))
    assert_as_chain(project, Brute("a", moves.get, lambda state: state != "c"), diagram="M")


def test_without_repair_it_is_the_reliability():
    project = project_of(BRIDGE, weibull(2, 10), C=0.7)
    result = rbd.availability(project, 8)
    assert not has_repair(System(project))
    assert result.availability == close(rbd.evaluate(project, 8).reliability)
    assert result.mission_availability == close(
        [rbd.life(project, until=8).mean_mission_duration / 8]
    )
    assert (result.steady, result.inherent.mtbf) == (0, None)


def test_a_timeless_life_is_never_repaired_and_a_forced_block_stays_so():
    timeless = {"life": fixed(0.9), "repair": exponential(1)}
    project = project_of("start>A,B>C>end", rates(0.1, 0.4), C=timeless)
    assert rbd.availability(project).steady == close(0.9 * 0.96)
    assert rbd.availability(project, failed=["A"]).steady == close(0.9 * 0.8)
    assert rbd.availability(project, working=["A"]).steady == close(0.9)


def test_an_estimate_is_marked_and_bounded():
    forget_structures()
    project = project_of(mesh(6), rates(0.1, 0.9))
    rough = availability_of(System(project, budget=Budget(subproblems=300)))
    forget_structures()
    least, most = rough.inherent.unavailability_bounds
    assert not rough.exact and rough.warnings
    assert least < steady_of(System(project)).unavailability < most
    assert not rough.inherent.meets(rough.steady) and rough.inherent.meets(1 - most - 1e-9)


def test_it_can_be_cancelled():
    system = System(alone({"life": weibull(2.345, 10), "repair": exponential(1)}))
    system.budget.on_progress = lambda _: system.budget.cancel()
    with pytest.raises(CancelledError):
        availability_of(system)


@pytest.mark.parametrize(
    ("block", "options", "words"),
    [
        (rates(1, 1), {"times": 5, "since": 6}, "after the time 5"),
        (rates(1, 1), {"since": -1}, "start of the window"),
        (rates(1, 1), {"crews": 0}, "crews"),
        ({"life": exponential(1), "repair": fixed(0.5)}, {}, 'block "A".*law of time'),
    ],
)
def test_mistakes_are_explained(block, options, words):
    with pytest.raises(rbd.InputError, match=words):
        rbd.availability(alone(block), **options)
