"""The solvers of Markov chains: small ones against mpmath, large ones against small ones."""

import mpmath
import numpy as np
import pytest
from scipy import sparse, stats

from rbd_editor.common.budget import Budget, CancelledError
from rbd_editor.common.errors import TooComplexError
from rbd_editor.dynamic.markov.elimination import DenseElimination, Elimination
from rbd_editor.dynamic.markov.iteration import Iteration
from rbd_editor.dynamic.markov.life import FirstFailure
from rbd_editor.dynamic.markov.process import Chain, ChainProcess
from rbd_editor.dynamic.markov.projection import Projection
from rbd_editor.dynamic.markov.sojourn import Deadline, Sojourns
from rbd_editor.dynamic.markov.squaring import by_squaring
from rbd_editor.dynamic.markov.stages import Stages, stages_of
from tests.dynamic import chains


def close(expected, tolerance=1e-11):
    return pytest.approx(np.asarray(expected), rel=tolerance, abs=1e-110)


def units(rates, repairs):
    """Independent units in parallel, as one chain that does not know that they are."""
    matrix = sparse.csr_array((1, 1))
    for rate, repair in zip(rates, repairs, strict=True):
        matrix = sparse.kronsum(matrix, sparse.csr_array([[0, rate], [repair, 0]]), format="csr")
    states = np.arange(matrix.shape[0])
    return Chain(sparse.csr_array(matrix), states < states[-1], (states == 0) * 1.0)


def ring(size):
    states = np.arange(size)
    return Chain.of(states, (states + 1) % size, np.ones(size), states < size // 2, states == 0)


@pytest.mark.parametrize("seed", range(24))
def test_stiff_chains_of_any_shape_keep_every_chance(seed):
    rng = np.random.default_rng(seed)
    chain = chains.random_chain(rng, rng.integers(1, 7), rng.uniform(0.2, 0.6))
    process, time = ChainProcess(chain), 10 ** rng.uniform(-6, 14)
    steady = chains.long_run(chain)[0]
    assert process.steady_occupancy == close(steady)
    assert process.mttf == close(chains.long_run(chain, stopped=True)[1])
    expected = [chain.initial, chains.occupancy(chain, time), steady]
    assert close(expected) == process.occupancy([0, time, 1e100]).T
    stopped = chains.occupancy(chain, time, stopped=True)
    r, q = stopped @ chain.up, stopped @ ~chain.up
    assert process.reliability(time)[:, 0] == close([r, q])
    if r > 1e-90:
        cumulative = -np.log1p(-q) if q < 0.5 else -np.log(r)
        hazard = (stopped * chain.up) @ chain.rates_into(~chain.up) / r
        assert np.ravel(FirstFailure(process).hazards(np.array([time]))) == close(
            [cumulative, hazard]
        )


def test_the_mean_over_a_window():
    process = ChainProcess(units([1e-9], [10]))
    for since, until in ((0, 1e-3), (0.05, 0.4), (0, 1e12)):
        with mpmath.workdps(40):
            total = mpmath.mpf(1e-9) + 10
            decayed = (mpmath.exp(-total * since) - mpmath.exp(-total * until)) / total
            expected = float(1e-9 / total * (1 - decayed / (until - since)))
        assert process.mean_chances(since, until)[1] == close(expected)


def test_the_hazard_outlasts_the_underflow_of_r():
    life = FirstFailure(ChainProcess(units([1e-3, 1e-3], [0.1, 0.1])))
    slowest = min(np.roots([1, -0.103, 2e-6]))
    cumulative, hazard = life.hazards(np.array([1e15, 1e100]))
    assert hazard == close([slowest] * 2, 1e-10)
    assert cumulative == close([1e15 * slowest, 1e100 * slowest], 1e-10)


@pytest.mark.parametrize("unrepaired", [0, 2])
def test_the_sparse_ways_to_mean_times_agree_with_dense_elimination(unrepaired):
    repairs = np.geomspace(10, 1e-4, 9) * (np.arange(9) >= unrepaired)
    chain = units(np.geomspace(1e-9, 1e-2, 9)[np.arange(9) * 4 % 9], repairs)
    inner, exits = chain.among(np.flatnonzero(chain.up)), chain.rates_into(~chain.up)[chain.up]
    expected = DenseElimination(inner.rates.toarray(), exits).solve(inner.initial)
    stages, deadline = stages_of(inner.rates), Deadline(Budget())
    assert len(stages) == 2**unrepaired
    for method in (
        Elimination(inner.rates, exits, 1e12, deadline.check),
        Iteration(inner.rates, exits, deadline.check),
        Stages(inner.rates, exits, stages, lambda *stage: Sojourns(*stage, deadline)),
    ):
        assert method.solve(inner.initial) == close(expected, 1e-9)


@pytest.mark.parametrize("averaged", [False, True])
@pytest.mark.parametrize("seed", range(4))
def test_projection_agrees_with_squaring(seed, averaged):
    rng = np.random.default_rng(seed)
    chain = ChainProcess(units(10 ** rng.uniform(-9, -2, 7), 10 ** rng.uniform(-4, 1, 7))).scaled
    steps = 10 ** rng.uniform(4, 11) * np.array([0.25, 1])
    projection = Projection(chain.rates, np.zeros(128), [chain.up, ~chain.up], Deadline(Budget()))
    found = projection.after(chain.initial, steps, averaged, 4) / steps[:, None] ** averaged
    expected = by_squaring(chain.rates, chain.initial, steps, averaged, Budget())
    assert found @ ~chain.up == close(expected @ ~chain.up, 1e-8)


def test_a_large_stiff_chain_against_the_product_of_its_units():
    rates, repairs = (
        np.geomspace(1e-9, 1e-3, 12),
        np.geomspace(1e-3, 10, 12)[np.arange(12) * 5 % 12],
    )
    process, times = ChainProcess(units(rates, repairs)), np.array([0.01, 20, 8760])
    steady = rates / (rates + repairs)
    expected = (steady * -np.expm1(-np.outer(times, rates + repairs))).prod(axis=1)
    assert process.chances(times)[1] == close(expected, 1e-8)
    assert process.steady[1] == close(steady.prod(), 1e-9)
    assert process.frequency == close(steady.prod() * repairs.sum(), 1e-9)


def test_a_large_chain_far_into_the_tail_of_r():
    rates = np.array([10, *np.geomspace(1e-6, 1e-4, 11)])
    process, times = ChainProcess(units(rates, np.zeros(12))), np.array([1e4, 3e7])
    log_q = np.log1p(-np.exp(-np.outer(times, rates))).sum(axis=1)
    assert process.reliability(times) == close([-np.expm1(log_q), np.exp(log_q)], 1e-8)


def test_a_long_cycle_keeps_swinging_or_is_refused():
    laps = np.arange(140_000 - 5_000, 140_000 + 5_000)
    expected = stats.poisson.pmf(laps, 140_000) @ (laps % 700 < 350)
    assert ChainProcess(ring(700)).chances(140_000)[0] == close([expected], 1e-8)
    with pytest.raises(TooComplexError, match="simulation"):
        ChainProcess(ring(20_000)).chances(1e7)


def test_solving_can_be_cancelled():
    process = ChainProcess(units([1e-3] * 12, [0.1] * 12), Budget(cancelled=True))
    with pytest.raises(CancelledError):
        process.chances(1e6)
