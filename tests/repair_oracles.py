"""Independent, slow ways to the figures of repair."""

import itertools

import mpmath
import numpy as np
from scipy import linalg


def down_by_inversion(life, repair, time, averaged=False):
    """1 − A(t), or its mean from 0, from the Laplace transforms of the two densities."""

    def transform(s):
        f, g = life(s), repair(s)
        return f * (1 - g) / (1 - f * g) / s ** (2 if averaged else 1)

    with mpmath.workdps(50):
        value = mpmath.invertlaplace(transform, time, method="dehoog", degree=70)
    return float(value) / (time if averaged else 1)


class Brute:
    """A chain found by search. `moves` gives (rate, state) pairs."""

    def __init__(self, start, moves, is_up):
        states = [start]
        for state in states:
            states += dict.fromkeys(new for _, new in moves(state) if new not in states)
        self.rates = np.zeros((len(states),) * 2)
        for number, state in enumerate(states):
            for rate, new in moves(state):
                self.rates[number, states.index(new)] += rate
        self.generator = self.rates - np.diag(self.rates.sum(axis=1))
        self.up = np.array([bool(is_up(state)) for state in states])
        self.states = states
        (steady,) = linalg.null_space(self.generator.T).T
        self.occupancy = steady / steady.sum()
        self.steady_down = self.occupancy @ ~self.up
        self.frequency = self.occupancy[self.up] @ self.rates[self.up] @ ~self.up

    def down(self, time):
        return linalg.expm(self.generator * time)[0] @ ~self.up

    def mean_down(self, since, until):
        size = len(self.up)
        counting = np.zeros((size + 1, size + 1))
        counting[:size, :size], counting[:size, size] = self.generator, ~self.up
        before, after = (linalg.expm(counting * time)[0, size] for time in (since, until))
        return (after - before) / (until - since)


def independent_units(rates, works):
    """`rates` are (failure, repair) pairs; `works` takes whether each unit is up."""

    def moves(state):
        for i, up in enumerate(state):
            yield rates[i][not up], (*state[:i], not up, *state[i + 1 :])

    return Brute((True,) * len(rates), moves, lambda state: works(*state))


def shapley_downtime(down, works):
    """Over every state of independent units, and every order of the failed ones."""
    shares = np.zeros(len(down))
    for state in itertools.product([False, True], repeat=len(down)):
        chance = np.prod(np.where(state, down, 1 - np.array(down)))
        orders = list(itertools.permutations(np.flatnonzero(state)))
        for order in orders:
            up = [True] * len(down)
            for unit in order:
                up[unit] = False
                if not works(*up):
                    shares[unit] += chance / len(orders)
                    break
    return shares


def outages_by_sampling(rng, runs, end, life, outage, every=np.inf, duration=None, calendar=False):
    """The starts and ends of one unit's outages, one row a run. The laws are samplers."""
    now, starts, ends = np.zeros(runs), [], []
    while now.min() < end:
        due = (np.floor(now / every + 1e-12) + 1) * every if calendar else now + every
        failure = now + np.maximum(life(rng, runs), 0)
        planned = duration(rng, runs) if duration else 0
        starts.append(np.minimum(failure, due))
        now = starts[-1] + np.maximum(np.where(failure <= due, outage(rng, runs), planned), 0)
        ends.append(now)
    return np.transpose(starts), np.transpose(ends)


def time_all_down(units, since, until):
    """For each run, the share of the window in which both of two units, or one, are down."""
    (low, high), (other_low, other_high) = units[0], units[-1]
    low = np.maximum(np.maximum(low[:, :, None], other_low[:, None]), since)
    high = np.minimum(np.minimum(high[:, :, None], other_high[:, None]), until)
    return np.maximum(high - low, 0).sum(axis=(1, 2)) / (until - since)


def agrees(samples, value):
    """Within four standard errors, which must be small enough to tell."""
    error = samples.std() / np.sqrt(len(samples))
    assert error < 0.02 * value
    return abs(samples.mean() - value) < 4 * error
