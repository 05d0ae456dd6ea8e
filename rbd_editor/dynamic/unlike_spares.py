"""Standby with several units running and unlike spares: refines the histories, and tabulates them.

At each time the rule is refined until two agree, which usually takes 15 to 100 nodes a side. Q is
the integral of the density, and must add up with R to 1. Narrow peaks, tails that are very heavy
and scales far apart take more nodes than can be afforded, and are refused.
"""

import functools
from collections.abc import Sequence

import numpy as np
from scipy import special

from rbd_editor.common.arrays import Array, Indices
from rbd_editor.dynamic.convolution import Features, convolve
from rbd_editor.dynamic.effort import Effort, out_of_reach
from rbd_editor.dynamic.histories import Block, Histories
from rbd_editor.dynamic.instants import Instants
from rbd_editor.dynamic.spare import Spare
from rbd_editor.dynamic.table import Table
from rbd_editor.dynamic.tabulated import TabulatedLife

MOST_SPARES = 3

# Between two rules. The finer, which is the one kept, is several times better.
_AGREEMENT = 4e-7
_COUNTS = (14, 19, 26, 35, 47, 64, 86, 116, 157, 212, 286, 386, 521, 704)
# Singular densities and scales far apart need strong grading; narrow peaks need none.
_GRADINGS = (1, 2, 3, 5, 8, 14)
_TRIAL_COUNTS = (28, 36)
_NODES_AT_ONCE = 100_000
_MOST_NODES = 6e6
_NEGLIGIBLE_EARLY, _NEGLIGIBLE_LATE = 1e-35, 1e-21
_LEAST_R = 1e-15
# A tail that falls more slowly than this power of time still adds to the moments past `_LEAST_R`.
_LEAST_POWER = 3


def unlike_spares(units: Sequence[Spare], first: tuple[int, ...], switch: float) -> TabulatedLife:
    """`first` picks the running units from the start of `units`; the rest are the spares."""
    effort, start = Effort(), np.zeros(1)
    lives = np.array([scale for unit in units for scale in unit.life.scales] or [1.0])
    integrals = _Integrals(Block(units, first, switch), lives, effort)
    table = Table(integrals.chances, start, lives, 2e-7, integrals.negligible)

    def density(_: Indices, event: Instants, __: Instants, step: Array) -> Array:
        return table.density(event, step)[None]

    def with_q(times: Instants, span: Array) -> Array:
        features = Features(start, table.landmarks()), Features(start, np.zeros(0))
        known = np.full((1, len(span)), integrals.failed_at_start)
        q = convolve(density, times, *features, lives, known, effort)[0]
        r, f = table(times, span)
        if not (np.abs(r + q - 1) < 3e-7).all():
            raise out_of_reach()
        return np.array([r, q, f])

    life = TabulatedLife(Table(with_q, start, lives, 1e-8, integrals.negligible), _LEAST_R)
    if life.last_power < _LEAST_POWER:
        raise out_of_reach()
    return life


class _Integrals:
    def __init__(self, block: Block, lives: Array, effort: Effort) -> None:
        self._block, self._shortest, self._effort = block, lives.min(), effort
        self._states, self.failed_at_start = block.start()
        trial = lives.mean() * np.array([0.1, 1, 4])
        self._usual_gradings = {
            failures: _GRADINGS[self._trial_errors(trial, failures).max(axis=1).argmin()]
            for failures in range(1, len(block.units) - max(block.first))
        }

    def negligible(self, times: Array) -> Array:
        # Blended, since a step would leave a panel that straddles it with nothing to aim for.
        return _NEGLIGIBLE_EARLY + _NEGLIGIBLE_LATE * np.minimum(times / self._shortest, 1) ** 30

    def chances(self, instants: Instants, span: Array) -> Array:
        """R and the density times `span`, which for a table with no breaks is the time."""
        times = instants.since(0.0)
        total = self._on_rule(times, 0, 1, 1)
        if not times.any():
            return total
        for failures, usual in self._usual_gradings.items():
            stubborn = self._add_term(
                total, times, np.arange(len(times)), failures, usual, _COUNTS[:5]
            )
            if stubborn.size:
                best = self._trial_errors(times[stubborn], failures).argmin(axis=0)
                for choice in np.unique(best):
                    some, grading = stubborn[best == choice], _GRADINGS[choice]
                    if self._add_term(total, times, some, failures, grading, _COUNTS[3:]).size:
                        raise out_of_reach()
        return total

    def _add_term(
        self,
        total: Array,
        times: Array,
        rough: Indices,
        failures: int,
        grading: int,
        counts: tuple[int, ...],
    ) -> Indices:
        """Adds the histories with this many failures where rules agree. Gives where none do."""
        coarse = self._on_rule(times[rough], failures, counts[0], grading)
        for count in counts[1:]:
            if not rough.size:
                break
            fine = self._on_rule(times[rough], failures, count, grading)
            allowed = _AGREEMENT * (total[:, rough] + fine) + self.negligible(times[rough])
            agree = (np.abs(fine - coarse) <= allowed).all(axis=0)
            total[:, rough[agree]] += fine[:, agree]
            rough, coarse = rough[~agree], fine[:, ~agree]
        return rough

    def _trial_errors(self, times: Array, failures: int) -> Array:
        """By grading and time. One that sees nothing where another sees something ranks last."""
        coarse, fine = (
            np.array([self._on_rule(times, failures, count, grading) for grading in _GRADINGS])
            for count in _TRIAL_COUNTS
        )
        size = fine.max(axis=0) + self.negligible(times)
        errors = (np.abs(coarse - fine) + 1e-3 * np.abs(fine - np.median(fine, axis=0))) / size
        return (errors + (fine < size / 10) * (size > 2 * self.negligible(times))).max(axis=1)

    def _on_rule(self, times: Array, failures: int, count: int, grading: int) -> Array:
        nodes = count**failures
        if nodes > _MOST_NODES:
            raise out_of_reach()
        parts = np.array_split(times, min(len(times), len(times) * nodes // _NODES_AT_ONCE + 1))
        rule = _rule(count, grading)
        return np.hstack(
            [
                Histories(self._block, part, failures, rule, self._effort).chances(self._states)
                for part in parts
            ]
        )


@functools.cache
def _rule(count: int, grading: int) -> Array:
    """Nodes on (0, 1) as distances from both ends, and weights.

    These are Gauss's, drawn towards both ends as a power, which smooths a singular density.
    """
    nodes, weights = np.polynomial.legendre.leggauss(count)
    even = (nodes + 1) / 2
    before = special.betainc(grading, grading, even)
    stretch = (even * even[::-1]) ** (grading - 1) / special.beta(grading, grading)
    return np.array([before, before[::-1], weights / 2 * stretch])
