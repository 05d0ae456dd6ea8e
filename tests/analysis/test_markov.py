"""The Markov analysis, against closed forms and a chain built unit by unit."""

import doctest
import math

import numpy as np
import pytest
from scipy import linalg

import rbd_editor as rbd
from rbd_editor.analysis.markov import chain_diagram
from rbd_editor.analysis.system import System
from rbd_editor.model import markov_builder
from rbd_editor.model.project import Project
from tests.builders import BRIDGE, exponential, pairs, project_of, weibull

L, M = 1e-3, 0.1


def close(expected, tolerance=1e-10):
    return pytest.approx(np.asarray(expected), rel=tolerance, abs=0)


def unit(rate=L, repair=M, **keys):
    return {"life": exponential(rate), "repair": exponential(repair) if repair else None, **keys}


def alone(block):
    return rbd.Project.model_validate(
        {
            "diagrams": [
                {
                    "blocks": [{"id": "G", **block}],
                    "links": [{"from": "start", "to": "G"}, {"from": "G", "to": "end"}],
                }
            ]
        }
    )


def pair_chain(rate=L, repair=M, **settings):
    moves = [("2", "1", 2 * rate), ("1", "0", rate), ("1", "2", repair), ("0", "1", repair)]
    return rbd.markov_diagram(moves, down="0", **settings)


def brute_force(rates, repairs, works, crews, time):
    """R, A, steady A and MTTF. A state lists the failed units in the order of their failure."""
    states, moves = [()], []
    for state in states:
        served = [i for i in state if repairs[i]][:crews]
        onward = [((*state, i), rate) for i, rate in enumerate(rates) if i not in state]
        onward += [(tuple(j for j in state if j != i), repairs[i]) for i in served]
        states += [target for target, _ in onward if target not in states]
        moves += [(states.index(state), states.index(target), rate) for target, rate in onward]
    generator = np.zeros((len(states),) * 2)
    for source, target, rate in moves:
        generator[source, [source, target]] += -rate, rate
    up = np.array([works(set(state)) for state in states])
    alive = generator[np.ix_(up, up)]
    a, steady = (linalg.expm(generator * t)[0] @ up for t in (time, 1e4))
    return linalg.expm(alive * time)[0].sum(), a, steady, -np.linalg.inv(alive)[0].sum()


def figures(result):
    return np.array([result.reliability[0], result.availability[0], result.steady, result.mttf])


@pytest.mark.parametrize(("crews", "unrepaired"), [(1, None), (2, None), (None, None), (1, 2)])
def test_a_bridge_with_crews(crews, unrepaired):
    rates, repairs = [0.01, 0.02, 0.03, 0.04, 0.05], [0.3, 0.1, 0.5, 0.2, 0.4]
    if unrepaired:
        repairs[unrepaired] = 0
    project = project_of(BRIDGE, **dict(zip("ABCDE", map(unit, rates, repairs), strict=True)))

    def works(failed):
        return any(not failed & path for path in ({0, 3}, {1, 4}, {0, 2, 4}, {1, 2, 3}))

    expected = brute_force(rates, repairs, works, crews, 30)
    assert figures(rbd.markov(project, 30, crews=crews)) == close(expected, 1e-9)


@pytest.mark.parametrize("crews", [1, 2, None])
@pytest.mark.parametrize(
    ("keys", "works"),
    [
        ({"k": 2}, lambda failed: len(failed) <= 2),
        ({"k": 2, "beta": 0.2}, lambda failed: len(failed) <= 2 and 4 not in failed),
        (
            {"k": 2, "rule": "consecutive_failed", "circular": True},
            lambda failed: not any({i, (i + 1) % 4} <= failed for i in range(4)),
        ),
    ],
)
def test_a_group_is_its_units_and_its_cause(keys, works, crews):
    beta = keys.get("beta", 0)
    rates = [0.04 * (1 - beta)] * 4 + [0.04 * beta] * bool(beta)
    expected = brute_force(rates, [0.2] * 5, works, crews, 30)
    project = alone(unit(0.04, 0.2, kind="group", n=4, **keys))
    assert figures(rbd.markov(project, 30, crews=crews)) == close(expected, 1e-9)


@pytest.mark.parametrize("dormant", [0, 4e-4])
def test_standby_with_one_crew(dormant):
    spare = unit(dormant=exponential(dormant) if dormant else None)
    result = rbd.markov(alone({"kind": "standby", "units": [spare, spare]}), crews=1)
    first = L + dormant
    assert result.mttf == close((first + L + M) / (first * L))
    assert result.steady_unavailability == close(first * L / (M * M + first * M + first * L))


def test_a_switch_that_may_fail():
    project = alone({"kind": "standby", "units": [unit(), unit()], "switch": 0.9})
    assert rbd.markov(project).mttf == close((L + M + 0.9 * L) / (L * (L + 0.1 * M)))


def test_without_repair_it_is_the_plain_reliability():
    laws = [rbd.law("exponential", rate=rate) for rate in (1e-3, 2e-3, 3e-3)]
    project = rbd.series(
        0.99,
        rbd.parallel(rbd.standby("S", laws, switch=0.9, dormant=laws[0]), rbd.shared("X", laws[0])),
        rbd.parallel(rbd.load_sharing("T", laws[1], 1, 3), rbd.shared("X", laws[0])),
    )
    times = [0, 1e-3, 500, 1e5]
    result, expected = rbd.markov(project, times), rbd.evaluate(project, times)
    assert result.reliability == close(expected.reliability)
    assert result.unavailability == close(expected.unreliability)
    assert result.mttf == close(rbd.life(project).mttf, 1e-8)
    assert (result.steady, result.mtbf) == (0, None)


def test_a_stiff_pair():
    rate, repair = 1e-9, 10
    result = rbd.markov(pair_chain(rate, repair), [0, 1e-6, 1e100])
    down = 2 * rate**2 / (repair**2 + 2 * rate * repair + 2 * rate**2)
    assert result.mttf == close((3 * rate + repair) / (2 * rate**2), 1e-14)
    assert result.unreliability == close([0, 1e-30 * (1 - 1e-5 / 3), 1])
    assert [result.unavailability[2], result.steady_unavailability] == close([down] * 2, 1e-13)
    assert [result.failure_frequency, result.mean_down_time] == close([down * repair, 1 / repair])


@pytest.mark.parametrize(
    ("moves", "down", "initial", "mttf", "steady", "r"),
    [
        ([("a", "b", 1)], [], None, "No down state", 1, 1),
        ([("a", "b", 0)], "b", None, "No down state", 1, 1),
        ([("a", "b", 1), ("a", "c", 3)], "b", None, "a chance", 0.75, 0.75),
        ([("a", "b", 1), ("b", "a", 3)], "b", "b", 0, 0.75, 0),
        ([("a", "b", 1), ("b", "a", 3)], "b", {"a": 0.5, "b": 0.5}, 0.5, 0.75, 0),
        ([("a", "b", 1), ("a", "b", 3), ("a", "a", 9)], "b", None, 0.25, 0, 0),
        ([("a", "b", 1)], ["a", "b"], None, 0, 0, 0),
    ],
)
def test_odd_chains(moves, down, initial, mttf, steady, r):
    project = rbd.markov_diagram(moves, down, initial=initial)
    result = rbd.markov(project, 1e100)
    assert [result.steady, *result.availability, *result.reliability] == close([steady, steady, r])
    assert rbd.evaluate(project, 1e100).reliability == close([r])
    if isinstance(mttf, str):
        assert result.mttf is None
        assert mttf in result.reasons["mttf"]
    else:
        assert result.mttf == close(mttf)


def test_a_chain_as_a_block():
    chain = pair_chain(mission_time=5000)
    project = rbd.series(rbd.subdiagram("Pumps", chain), rbd.block("V", exponential(2e-5)))
    fast, slow = sorted(np.roots([1, 3 * L + M, 2 * L * L]))

    def r_of_chain(time):
        return (fast * math.exp(slow * time) - slow * math.exp(fast * time)) / (fast - slow)

    r, mttf = r_of_chain(5000), (fast / (2e-5 - slow) - slow / (2e-5 - fast)) / (fast - slow)
    assert rbd.evaluate(project).reliability == close([r * math.exp(-0.1)])
    assert [rbd.life(project).mttf, rbd.markov(project, crews=1).mttf] == close([mttf] * 2, 1e-8)
    birnbaum = rbd.importance(project).birnbaum
    assert sorted(birnbaum) == close(sorted([r, math.exp(-0.1)]))
    swept = rbd.sweep(project, "rate", [0.0, 1e-4], block="V")
    assert swept.reliability == close([r, r * math.exp(-0.5)])
    assert rbd.evaluate(rbd.parallel(chain, chain)).unreliability == close([(1 - r) ** 2])


def test_a_rate_of_a_chain_is_swept():
    swept = rbd.sweep(pair_chain(), "to.2", [0.01, 1], block="1", figure="mttf")
    assert swept.mttf == close([(3 * L + m) / (2 * L * L) for m in (0.01, 1)], 1e-8)


def test_the_drawn_chain_gives_the_same_figures():
    project = project_of("start>A,B>V>end", unit(), {"crews": 1}, V=0.99, B=unit(2 * L))
    chain = chain_diagram(System(project), "Drawn")
    drawn, generated = rbd.markov(Project(diagrams=(chain,)), 50), rbd.markov(project, 50)
    assert drawn.probabilities == close(generated.probabilities)
    assert figures(drawn) == close(figures(generated))
    assert {"All up", "V failed", "B failed, A waiting"} < set(drawn.names)


def test_sixteen_blocks():
    rates = np.geomspace(1e-9, 1e-3, 16)
    names = [f"{side}{i}" for i in range(8) for side in "ab"]
    blocks = dict(zip(names, map(unit, rates.tolist()), strict=True))
    result = rbd.markov(project_of(pairs(8), **blocks), 10)
    down = (rates / (rates + M) * -np.expm1(-10 * (rates + M))).reshape(8, 2).prod(axis=1)
    assert len(result.states) == 65_536
    assert result.unavailability == close([-np.expm1(np.log1p(-down).sum())])


def test_what_the_chain_leaves_out_is_said():
    project = alone(unit(maintenance={"delay": exponential(1)}))
    assert "corrective repair only" in rbd.markov(project).notes[0]
    assert not rbd.markov(alone(unit())).notes


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: rbd.markov(project_of(pairs(9), unit())), "200000 states.*simulation"),
        (lambda: rbd.markov(project_of(pairs(8), unit()), crews=1), "200000 states"),
        (lambda: chain_diagram(System(project_of(pairs(5), unit()))), "1024 states.*500"),
        (lambda: rbd.markov(alone({"life": weibull(2, 9)})), 'Weibull.*"G".*simulation'),
        (lambda: rbd.markov(alone(unit()), crews=0), "crews"),
        (lambda: rbd.markov(alone(unit()), -1), "time"),
        (lambda: rbd.markov(pair_chain(initial={"2": 0.5})), "add up to"),
        (lambda: rbd.evaluate(rbd.markov_diagram([(i, i + 1, 1) for i in range(600)], 600)), "500"),
        (lambda: pair_chain(initial="3"), 'the state "3"'),
        (lambda: pair_chain(rate=-1), "rate"),
        (lambda: rbd.markov_diagram([("a", "b")], "b"), "from, to, rate"),
        (lambda: rbd.markov_diagram([], "b"), "at least one"),
    ],
)
def test_refusals(call, words):
    with pytest.raises(rbd.RbdError, match=words):
        call()


def test_the_builders_example_runs():
    failed, attempted = doctest.testmod(markov_builder)
    assert attempted and not failed
