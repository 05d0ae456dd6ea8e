"""The equations of `elimination`, for chains too closely linked to eliminate.

A cycle is a Gauss–Seidel sweep each way, then an exact solution of the chain lumped into the sets
that it is slowest to leave, which is what sweeps alone cannot settle (iterative aggregation). It
never subtracts. Cycles are combined by Anderson's method on logarithms, so that each state counts
alike however improbable. A first solution is accepted only if a second start leads to it too.
"""

from collections.abc import Callable

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph, linalg

from rbd_editor.common.arrays import Array, Indices
from rbd_editor.dynamic.markov.elimination import DenseElimination

_LUMPS = 150
_MOST_LUMPS = 1_100
_MOST_CYCLES = 300
_REMEMBERED = 12
_SETTLED = 2e-13
_AGREED = 1e-9
_FLOOR = 1e-300


class NotConvergedError(Exception):
    """The iteration did not settle, or settled on two answers."""


class Iteration:
    """Entries must not be negative."""

    def __init__(self, rates: sparse.csr_array, exits: Array, check: Callable[[], None]) -> None:
        self._rates, self._exits, self._check = rates, exits, check
        inflow, leaving = rates.T.tocsr(), sparse.diags_array(rates.sum(axis=1) + exits)
        lower, upper = sparse.tril(inflow, format="csr"), sparse.triu(inflow, format="csr")
        options = {"permc_spec": "NATURAL", "diag_pivot_thresh": 0, "relax": 1, "panel_size": 1}
        self._halves = [
            (linalg.splu(sparse.csc_array(leaving - solved), **options), other)
            for solved, other in ((lower, upper), (upper, lower))
        ]
        self._last: Array | None = None

    def solve(self, entries: Array) -> Array:
        if self._last is None:
            guess = np.zeros(len(entries))
            for _ in range(4):
                guess = self._swept(guess, entries)
            self._lump(guess)
            first = self._settled(self._balanced(guess, entries), entries)
            shaken = first * np.random.default_rng(0).uniform(0.5, 2, len(first))
            second = self._settled(shaken, entries)
            if not np.allclose(first, second, rtol=_AGREED, atol=1e20 * _FLOOR * first.sum()):
                raise NotConvergedError
            self._last = second
        else:
            self._last = self._settled(self._last, entries)
        return np.where(self._last > 10 * _FLOOR * self._last.sum(), self._last, 0)

    def _settled(self, times: Array, entries: Array) -> Array:
        results, changes = np.empty((2, _REMEMBERED, len(times)))
        kept, least, latest = 0, np.inf, times
        for _ in range(_MOST_CYCLES):
            self._check()
            result = self._balanced(self._swept(times, entries), entries)
            change = np.log(result / times) * (result > 1e15 * _FLOOR * result.sum())
            size = np.abs(change).max()
            if size < _SETTLED:
                return result
            if not np.isfinite(size):
                break
            if size > 1 or size > 10 * least:
                kept, least = 0, np.inf
            least = min(least, size)
            # Each result is kept as the logarithm of its ratio to the latest.
            results[: min(kept, _REMEMBERED)] += np.log(latest / result)
            results[kept % _REMEMBERED], changes[kept % _REMEMBERED], latest = 0, change, result
            times, known = result, min(kept := kept + 1, _REMEMBERED)
            if known > 1:
                steps = changes[:known] - change
                products = steps @ steps.T
                norms = np.sqrt(products.diagonal()) + 1e-100
                products /= np.outer(norms, norms)
                shares = np.linalg.lstsq(products, steps @ change / norms, 1e-12)[0] / norms
                times = result * np.exp(np.clip(-shares @ results[:known], -2, 2))
        raise NotConvergedError

    def _swept(self, times: Array, entries: Array) -> Array:
        for solver, other in self._halves:
            times = solver.solve(entries + other @ times)
        return np.maximum(times, _FLOOR * times.sum())

    def _balanced(self, times: Array, entries: Array) -> Array:
        lump, count = self._lumps, self._count
        shares = times / _totals(lump, times)[lump]
        totals = DenseElimination(
            (self._between @ shares).reshape(count, count),
            _totals(lump, shares * self._exits),
        ).solve(_totals(lump, entries))
        return np.maximum(shares * totals[lump], _FLOOR * totals.sum())

    def _lump(self, times: Array) -> None:
        links = self._rates.tocoo()
        self._lumps = lump = _slowest_sets(links, times / times.sum())
        self._count = count = int(lump.max()) + 1
        if count > _MOST_LUMPS:
            raise NotConvergedError
        crossing = lump[links.row] != lump[links.col]
        sources = links.row[crossing]
        pairs = lump[sources] * count + lump[links.col[crossing]]
        self._between = sparse.csr_array(
            (links.data[crossing], (pairs, sources)), (count**2, len(lump))
        )


def _totals(lump: Indices, values: Array) -> Array:
    return np.asarray(np.bincount(lump, values), dtype=float)


def _slowest_sets(links: sparse.coo_array, mass: Array) -> Indices:
    """Joins the sets that are left soonest to where they most often lead, until few remain."""
    lump = np.arange(len(mass))
    mass = np.maximum(mass, 1e-250)
    sources, targets, flows = links.row, links.col, links.data * mass[links.row]
    while (count := len(mass)) > _LUMPS:
        crossing = sources != targets
        matrix = sparse.csr_array(
            (flows[crossing], (sources[crossing], targets[crossing])), (count, count)
        )
        escape = matrix.sum(axis=1) / mass
        quick = np.argsort(-escape)[: min(count // 3, count - _LUMPS)]
        if not (quick := quick[escape[quick] > 0]).size:
            break
        links = matrix.tocoo()
        likeliest = np.zeros(count, dtype=np.intp)
        strongest = links.data == matrix.max(axis=1).toarray().ravel()[links.row]
        likeliest[links.row[strongest]] = links.col[strongest]
        joins = sparse.csr_array((np.ones(len(quick)), (quick, likeliest[quick])), (count, count))
        joined = csgraph.connected_components(joins, directed=False)[1]
        lump, mass = joined[lump], _totals(joined, mass)
        sources, targets, flows = joined[links.row], joined[links.col], links.data
    return lump.astype(np.intp)
