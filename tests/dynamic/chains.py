"""Random Markov chains, and their figures in high precision."""

import mpmath
import numpy as np

from rbd_editor.dynamic.markov.process import Chain

DIGITS = 150


def random_chain(rng, size, density=0.35, slowest=1e-9, fastest=10):
    """It may have several closed classes, absorbing states, and states that are never reached."""
    sources, targets = np.nonzero(rng.random((size, size)) < density)
    rates = np.exp(rng.uniform(np.log(slowest), np.log(fastest), len(sources)))
    initial = rng.random(size) * (rng.random(size) < 0.2)
    initial[0] += 1
    return Chain.of(sources, targets, rates, rng.random(size) < 0.7, initial / initial.sum())


def _generator(chain, stopped):
    rates = chain.rates.toarray() * (chain.up[:, None] if stopped else 1)
    matrix = mpmath.matrix(rates.tolist())
    for i, row in enumerate(rates):
        matrix[i, i] = -mpmath.fsum(row)
    return matrix


def _floats(row):
    return np.array([float(value) if abs(value) > 1e-120 else 0 for value in row])


@mpmath.workdps(DIGITS)
def occupancy(chain, time, stopped=False):
    """Chances below 1e-120 come out as 0."""
    start = mpmath.matrix([chain.initial.tolist()])
    return _floats(start * mpmath.expm(_generator(chain, stopped) * time))


@mpmath.workdps(3 * DIGITS)
def long_run(chain, stopped=False):
    """The chances at a random time about 1e250 away, and the mean time up until then."""
    leak = mpmath.mpf("1e-250")
    matrix = leak * mpmath.eye(len(chain)) - _generator(chain, stopped)
    times = mpmath.lu_solve(matrix.T, chain.initial.tolist())
    mean = float(mpmath.fdot(times, chain.up.tolist()))
    return _floats(times * leak), mean if mean < 1e120 else np.inf
