"""The markings of a timed net, among them the vanishing ones, which are left at once.

Where each of those leads is found by squaring the chances of the moves among them, with nothing
subtracted. So a long row of them takes few steps, and a loop that is seldom left loses no digits.
"""

from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from rbd_editor.common.arrays import Indices, Mask
from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import TooComplexError
from rbd_editor.common.i18n import tr
from rbd_editor.dynamic.petri.reachability import Reached
from rbd_editor.dynamic.petri.timed import TimedNet, TimeStopsError

_MOST_SQUARINGS = 1_100
_MOST_PRODUCTS = 200_000_000
_NEGLIGIBLE = 1e-300


class Firings:
    """Of a search with timing. If that is not complete, its last markings have none as yet."""

    def __init__(self, timed: TimedNet, reached: Reached) -> None:
        self._timed, self.count = timed, len(reached.markings)
        counts = np.diff(reached.starts)
        self.sources = np.repeat(np.arange(len(counts), dtype=np.int32), counts)
        self.targets, self.transitions = np.array(reached.targets), np.array(reached.transitions)
        self.vanishing = np.zeros(self.count, dtype=bool)
        immediate = np.array(timed.net.immediate, dtype=bool)
        self.vanishing[self.sources[immediate[self.transitions]]] = True

    def refuse_endless_loops(self) -> None:
        trapped = self.vanishing & ~_reached_from(self._instant_moves.T, ~self.vanishing)
        if trapped.any():
            loops = csgraph.connected_components(self._instant_moves, connection="strong")[1]
            looping = trapped[self.sources] & (loops[self.sources] == loops[self.targets])
            raise TimeStopsError.of(self._timed, self.transitions[looping].tolist())

    def pass_through(self, down: Mask) -> bool:
        """Whether a token can come to the down place and leave it again, all in no time."""
        up = ~self.vanishing & ~down
        entered = np.zeros(self.count, dtype=bool)
        entered[np.append(self.targets[up[self.sources]], 0)] = True
        # A marking that the search did not get to may be vanishing too.
        up[self.sources.max(initial=0) + 1 :] = False
        moves = self._instant_moves
        between = _reached_from(moves, entered) & _reached_from(moves.T, up)
        return bool((between & down & self.vanishing).any())

    def rates(self, budget: Budget) -> tuple[Indices, sparse.csr_array]:
        """The markings that last; a row of rates from each, and last the initial chances."""
        timed = self._timed
        values = np.where(timed.net.immediate, timed.weights, [rate or 0 for rate in timed.rates])
        ends = np.append(self.sources, self.count), np.append(self.targets, 0)
        moves = sparse.csr_array(
            (np.append(values[self.transitions], 1), ends), (self.count + 1, self.count)
        )
        lasting, brief = np.flatnonzero(~self.vanishing), np.flatnonzero(self.vanishing)
        timed_moves = moves[np.append(lasting, self.count)]
        rates = timed_moves[:, lasting]
        if brief.size:
            outcomes = _outcomes(moves[brief][:, brief], moves[brief][:, lasting], budget)
            rates = rates + _product(timed_moves[:, brief], outcomes)
        return lasting, sparse.csr_array(rates)

    @cached_property
    def _instant_moves(self) -> sparse.csr_array:
        instant = self.vanishing[self.sources]
        ends = self.sources[instant], self.targets[instant]
        return sparse.csr_array((np.ones(instant.sum()), ends), (self.count,) * 2)


def _reached_from(moves: sparse.sparray, starts: Mask) -> Mask:
    if not starts.any():
        return starts
    steps = csgraph.dijkstra(moves, indices=np.flatnonzero(starts), unweighted=True, min_only=True)
    return np.asarray(np.isfinite(steps))


def _outcomes(among: sparse.csr_array, out: sparse.csr_array, budget: Budget) -> sparse.csr_array:
    """From the weights of the moves among vanishing markings and out of them: where each ends."""
    for _ in range(_MOST_SQUARINGS):
        budget.check()
        # To come back to the same marking only starts the same choice again.
        among = sparse.csr_array(sparse.triu(among, 1) + sparse.tril(among, -1))
        totals = among.sum(axis=1) + out.sum(axis=1)
        if not totals.min() > _NEGLIGIBLE:
            break
        among, out = (sparse.diags_array(1 / totals) @ moves for moves in (among, out))
        among.data[among.data < _NEGLIGIBLE] = 0
        among.eliminate_zeros()
        if not among.nnz:
            return out
        among, out = _product(among, among), out + _product(among, out)
    raise _tangled()


def _product(first: sparse.csr_array, second: sparse.csr_array) -> sparse.csr_array:
    if np.diff(second.indptr)[first.indices].sum(dtype=np.int64) > _MOST_PRODUCTS:
        raise _tangled()
    return first @ second


def _tangled() -> TooComplexError:
    return TooComplexError(tr("Its immediate transitions are too entangled for a Markov chain."))
