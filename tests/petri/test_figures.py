"""The figures of nets, against closed forms and against each other."""

import math
import random
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy import integrate, stats

import rbd_editor as rbd
from rbd_editor.analysis.markov_model import markov_model
from rbd_editor.analysis.system import System
from rbd_editor.common.budget import Budget, CancelledError
from rbd_editor.dynamic.markov.large_life import LargeFirstFailure
from rbd_editor.dynamic.petri import runs, sampled_life
from tests.petri.nets import fixed_time, net_of, project_of, random_arcs, rate, standby

AGEING = {"kind": "weibull", "shape": 2, "scale": 700}


@pytest.fixture(autouse=True)
def fewer_runs(monkeypatch):
    monkeypatch.setattr(sampled_life, "MOST_RUNS", 10_000)


def close(value, rel=1e-10):
    return pytest.approx(value, rel=rel, abs=0)


def covers(estimate, value):
    """About four standard errors."""
    return abs(estimate.value - value) <= estimate.high - estimate.low


def spans(low, high, value, widest):
    return abs((low + high) / 2 - value) <= high - low < widest


def ageing_reliability(time):
    law = stats.weibull_min(2, scale=700)
    return law.sf(time) + 0.9 * integrate.quad(lambda t: law.pdf(t) * law.sf(time - t), 0, time)[0]


def unit(life, repair):
    return net_of({"Up": 1}, "Down", fail=("Up > Down", life), mend=("Down > Up", repair))


def test_standby_with_a_switch_is_exact():
    project = project_of(standby())
    result = rbd.evaluate(project, [800, 1e-6])
    assert result.exact
    assert result.reliability[0] == close(math.exp(-0.8) * (1 + 0.9 * 0.8))
    assert result.unreliability[1] == close(1e-10, 1e-7)
    assert rbd.life(project).mttf == close(1900)
    assert sorted(rbd.markov(project).names) == ["Down", "Running", "Running, Spare"]


def test_a_repaired_unit_has_its_closed_form():
    project = project_of(unit(rate(1e-9), rate(10)))
    result = rbd.availability(project, 0.1)
    assert result.unavailability[0] == close(1e-10 * -math.expm1(-1), 1e-9)
    assert result.inherent.mean_down_time == close(0.1)
    assert rbd.evaluate(project).unreliability[0] == close(-math.expm1(-8e-7))


@pytest.mark.parametrize("again", [3, 1e15])
def test_a_loop_of_immediate_transitions_is_summed(again):
    net = net_of(
        {"Up": 1},
        "Down",
        fail=("Up > Try", rate(1e-3)),
        retry=("Try > Wait", again),
        back="Wait > Try",
        recover=("Try > Up", 3),
        give_up="Try > Down",
    )
    assert rbd.life(project_of(net)).mttf == close(4000)


def test_a_loop_with_no_way_out_is_refused_by_name():
    net = net_of(
        {"Up": 1, "Down": 0}, "Down", fail=("Up > a", rate(1)), there="a > b", back="b > a"
    )
    for analysis in (rbd.evaluate, rbd.simulate, rbd.availability):
        with pytest.raises(rbd.InputError, match='Time stops: "there", "back"'):
            analysis(project_of(net))


def test_so_is_a_loop_of_delays_of_zero(monkeypatch):
    monkeypatch.setattr(runs, "MOST_AT_ONE_INSTANT", 10)
    with pytest.raises(rbd.InputError, match='Time stops: "fail", "mend"'):
        rbd.simulate(project_of(unit(fixed_time(0), fixed_time(0))))


def test_the_order_of_immediate_transitions_counts_where_they_interfere():
    # "lose" is enabled only if "prepare" fires before "win", and then has an even chance.
    net = net_of({"a": 1, "b": 1}, "Down", prepare="a > c", win="b >", lose="b c > Down")
    assert rbd.evaluate(project_of(net)).unreliability[0] == close(0.25)


def test_a_place_that_only_counts_leaves_the_figures_exact():
    net = net_of({"Up": 1}, "Down", fail=("Up > Down N", rate(1)), mend=("Down > Up", rate(9)))
    assert rbd.petri(project_of(net)).bounded is False
    assert rbd.availability(project_of(net)).steady == close(0.9)


def test_an_unbounded_net_is_simulated():
    net = net_of({}, "Down", come=("> Queue", rate(1e-3)), fail=("Queue > Down", rate(2e-3)))
    result = rbd.evaluate(project_of(net))
    assert '"Queue" grow without bound' in result.simulated[0]
    assert result.reliability[0] == pytest.approx(2 * math.exp(-0.8) - math.exp(-1.6), abs=0.02)


def test_a_large_chain_has_its_life():
    project = project_of(
        net_of({"a": 700}, "Down", wear=("a > b", rate(1)), fail="!a 700*b > Down")
    )
    law = stats.gamma(700)
    for times in ([600], np.linspace(600, 760, 9)):
        result = rbd.evaluate(project, times)
        assert result.unreliability == close(law.cdf(times), 1e-7)
        assert result.density == close(law.pdf(times), 1e-7)
    life = rbd.life(project)
    assert (life.mttf, life.sd, life.b10) == close((700, math.sqrt(700), law.ppf(0.1)), 1e-7)


def test_ageing_units_are_simulated_and_labelled():
    project = project_of(standby(AGEING))
    result, life = rbd.evaluate(project), rbd.life(project)
    assert not result.exact
    assert "10000 runs, seed 0" in result.simulated[0]
    assert result.warnings == result.simulated
    low, high = result.reliability_bounds[:, 0]
    assert spans(low, high, ageing_reliability(800), 0.02)
    low, high = life.bounds["mttf"]
    assert spans(low, high, 1.9 * 700 * math.gamma(1.5), 40)
    density = (ageing_reliability(799) - ageing_reliability(801)) / 2
    assert result.density[0] == close(density, 0.2)
    assert covers(rbd.simulate(project, seed=1).reliability, ageing_reliability(800))
    with pytest.raises(rbd.NeedsSimulationError, match='"fail" is not exponential'):
        rbd.markov(project)


def test_a_delay_is_kept_while_enabled_and_forgotten_when_disabled():
    def reliability(gate, times):
        net = net_of(
            {"Up": 1, "On": 1},
            "Down",
            fail=(f"Up {gate} > Down", fixed_time(0.3)),
            off=("On > Off", fixed_time(0.1)),
            on=("Off > Again", fixed_time(0.1)),
        )
        return rbd.evaluate(project_of(net, mission_time=1), times).reliability.tolist()

    assert reliability("", [0.2999, 0.3]) == [1, 0]
    assert reliability("!Off", [0.4999, 0.5]) == [1, 0]


def test_delays_that_end_together_are_chosen_by_weight():
    net = net_of(
        {"a": 1, "b": 1},
        "Down",
        first=("a > c", fixed_time(0.1)),
        fail=("b c > Down", fixed_time(0.2)),
        save=("b >", fixed_time(0.3), 3),
    )
    assert covers(rbd.simulate(project_of(net), runs=4000).unreliability, 0.25)


def test_availability_is_simulated_where_there_is_no_chain():
    result = rbd.availability(project_of(unit(fixed_time(9), fixed_time(1))), [9.5, 20.5])
    assert (result.exact, result.steady, len(result.simulations)) == (False, None, 2)
    assert result.availability.tolist() == [0, 1]
    assert result.mission_unavailability == close([0.5 / 9.5, 2 / 20.5])


def test_a_net_that_hardly_ever_fails_is_followed_past_the_mission_only():
    net = net_of(
        {"Up": 1, "Down": 0},
        "Down",
        wear=("Up > Worn", AGEING),
        mend=("Worn > Up", fixed_time(1)),
        fail=("Worn > Down", rate(1e-7)),
    )
    project = project_of(net)
    life = rbd.life(project)
    assert (life.mttf, life.reasons["mttf"]) == (None, "Simulated only up to 1000.")
    result = rbd.evaluate(project, 3000)
    assert result.unreliability_bounds[:, 0] == pytest.approx([0, 3.69e-4], rel=0.01)


def test_random_nets_agree_with_their_simulation():
    chance, checked = random.Random(3), 0
    while checked < 15:
        transitions = {
            f"t{i}": (
                random_arcs(chance, "abcd", conserving=True),
                rate(chance.uniform(0.5, 3)) if i < 5 else chance.uniform(0.5, 3),
            )
            for i in range(8)
        }
        project = project_of(net_of({"a": 2, "b": 1, "c": 1, "d": 0}, "d", **transitions))
        if (
            System(project).faults
            or not 0.05 < (exact := rbd.markov(project, 1)).reliability < 0.95
        ):
            continue
        checked += 1
        run = rbd.simulate(project, 1, runs=4000, seed=checked)
        assert rbd.evaluate(project, 1).reliability == close(exact.reliability)
        assert covers(run.reliability, exact.reliability[0])
        assert covers(
            run.mission_availability, rbd.availability(project, 1).mission_availability[0]
        )


def test_a_net_is_a_block_and_an_event():
    pair = project_of(standby())
    r = math.exp(-0.8) * 1.72
    assert rbd.evaluate(rbd.parallel(pair, pair), 800).unreliability[0] == close((1 - r) ** 2)
    tree = rbd.to_fault_tree(rbd.series(pair, 0.9))
    assert rbd.evaluate(tree, 800).reliability[0] == close(0.9 * r)
    repaired = project_of(unit(rate(1), rate(9)))
    both = rbd.parallel(repaired, repaired)
    assert rbd.availability(both).steady == close(0.99)
    assert rbd.markov(both).mttf == close((3 + 9) / 2)
    assert covers(rbd.simulate(both, 1, runs=4000).reliability, rbd.markov(both, 1).reliability[0])


def test_a_simulated_block_makes_the_system_an_estimate():
    result = rbd.evaluate(rbd.series(project_of(standby(AGEING)), 0.5), 800)
    low, high = result.reliability_bounds[:, 0]
    assert result.simulated
    assert spans(low, high, 0.5 * ageing_reliability(800), 0.01)


def test_named_laws_units_and_sweeps_reach_the_delays():
    project = project_of(standby("pump"), laws={"pump": rate(1e-3)})
    expected = [math.exp(-x) * (1 + 0.9 * x) for x in (0.8, 1.6)]
    assert rbd.sweep(project, "rate", [1e-3, 2e-3], law="pump").reliability == close(expected)
    assert rbd.sweep(project, "rate", [1e-3, 2e-3], block="fail").reliability == close(expected)
    assert rbd.solve(project, "tokens", 0.9, block="Spare").value == 3
    for hours in (project, project_of(standby())):
        assert rbd.life(rbd.with_time_unit(hours, "min")).mttf == close(1900 * 60)


def test_jobs_change_no_digit_and_a_run_can_be_cancelled():
    project = project_of(standby(AGEING, rate(0.01)))
    with ThreadPoolExecutor(2) as pool:
        shared = rbd.simulate(project, runs=9000, executor=pool, jobs=2)
    assert shared.downtime == rbd.simulate(project, runs=9000, jobs=1).downtime
    budget = Budget(on_progress=lambda _: budget.cancel())
    with pytest.raises(CancelledError):
        System(project.replaced(mission_time=7), budget=budget).evaluator  # noqa: B018


@pytest.mark.parametrize("wear", [0, 1e-13])
def test_a_large_life_turns_exponential_only_where_it_does(wear):
    net = net_of(
        {"Up": 1, "Down": 0},
        "Down",
        fail=("Up > Down", rate(1e-13)),
        age=("!Old > Old", rate(wear)),
        fail_old=("Old Up > Down", rate(1e-13)),
        on=("!On > On", rate(1)),
        off=("On >", rate(1)),
    )
    project = project_of(net)
    chain = markov_model(System(project)).chain
    times = np.geomspace(1, 1e14, 15)
    large = LargeFirstFailure(chain, Budget())
    assert large.cumulative_hazard(times) == close(
        rbd.evaluate(project, times).cumulative_hazard, 1e-7
    )


def test_a_tied_delay_gives_the_bounds_that_it_gives_a_block():
    study = {"kind": "life_data", "name": "Seals", "diagram": "System", "block": "V"}
    study["data"] = [1450, 2900, 4100, 5300]
    blocks = rbd.series(rbd.block("V", 0.9)).changed(studies=[study])
    blocks = rbd.tie(blocks, "Seals")
    net = rbd.to_petri_net(blocks, beside="Net")
    expected = rbd.confidence_band(blocks, 1000).reliability_bounds
    assert rbd.confidence_band(net, 1000, diagram="Net").reliability_bounds == close(expected, 1e-6)
