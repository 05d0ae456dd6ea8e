"""A Markov chain as numbers, and what follows from its graph alone."""

import functools
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import linalg, sparse
from scipy.sparse import csgraph

from rbd_editor.common.arrays import Array, Indices, Mask
from rbd_editor.common.errors import TooComplexError
from rbd_editor.common.i18n import tr

MOST_STATES = 200_000


@dataclass(frozen=True, eq=False)
class Chain:
    """`rates[i, j]` leads from state i to state j. The diagonal is empty."""

    rates: sparse.csr_array
    up: Mask
    initial: Array
    factors: "Factors | None" = None

    @classmethod
    def of(
        cls,
        sources: ArrayLike,
        targets: ArrayLike,
        rates: ArrayLike,
        up: ArrayLike,
        initial: ArrayLike,
    ) -> "Chain":
        """Transitions between the same two states add up; one from a state to itself is none."""
        start, end = np.asarray(sources, dtype=np.int32), np.asarray(targets, dtype=np.int32)
        values, works = np.asarray(rates, dtype=float), np.asarray(up, dtype=bool)
        real = (start != end) & (values > 0)
        matrix = sparse.csr_array((values[real], (start[real], end[real])), (len(works),) * 2)
        return cls(matrix, works, np.asarray(initial, dtype=float))

    def __len__(self) -> int:
        return len(self.up)

    @property
    def leaving(self) -> Array:
        return np.asarray(self.rates.sum(axis=1))

    def rates_into(self, states: Mask) -> Array:
        return np.asarray(self.rates @ states.astype(float))

    def out_of(self, state: int) -> list[tuple[int, float]]:
        """Each state that this one leads to, with the rate."""
        row = slice(self.rates.indptr[state], self.rates.indptr[state + 1])
        targets, rates = self.rates.indices[row].tolist(), self.rates.data[row].tolist()
        return sorted(zip(targets, rates, strict=True))

    def transitions(self) -> list[tuple[int, int, float]]:
        return [(state, *move) for state in range(len(self)) for move in self.out_of(state)]

    def reversed(self) -> "Chain":
        return Chain(self.rates.T.tocsr(), self.up, self.initial)

    def up_and_down(self, rows: Array) -> Array:
        """A and 1 − A as two rows, from a row of state probabilities for each time."""
        sums = np.array([rows @ self.up, rows @ ~self.up])
        return np.asarray(sums / sums.sum(axis=0))

    def among(self, states: Indices) -> "Chain":
        return Chain(self.rates[states][:, states], self.up[states], self.initial[states])

    def reachable(self) -> Indices:
        """The states that can be occupied, those nearest to the start first."""
        starts = np.flatnonzero(self.initial)
        steps = csgraph.dijkstra(self.rates, indices=starts, unweighted=True, min_only=True)
        return np.argsort(steps, kind="stable")[: np.isfinite(steps).sum()]

    def reachable_while_up(self) -> Indices:
        """The states that can be occupied before the first failure."""
        ups, reached = np.flatnonzero(self.up), self.until_down().reachable()
        return ups[reached[reached < len(ups)]]

    def closed_classes(self) -> Indices:
        """A number for each set of states that is never left; −1 for a state in no such set."""
        classes = csgraph.connected_components(self.rates, connection="strong")[1]
        sources, targets = (classes[ends] for ends in self.rates.nonzero())
        return np.where(np.isin(classes, sources[sources != targets]), -1, classes)

    def longest_round(self) -> int:
        """About how many stages its longest cycle has: how far back a transition can lead, along
        the likeliest ways from the start. Every state must be reachable."""
        links = self.rates.tocoo()
        surprise = 1e-9 - np.log(np.maximum(links.data / self.leaving[links.row], 1e-300))
        graph = sparse.csr_array((surprise, (links.row, links.col)), links.shape)
        starts = np.flatnonzero(self.initial)
        before = csgraph.dijkstra(graph, indices=starts, min_only=True, return_predecessors=True)[1]
        later = np.flatnonzero(before >= 0)
        ways = sparse.csr_array((np.ones(len(later)), (before[later], later)), links.shape)
        stage = csgraph.dijkstra(ways, indices=starts, min_only=True)
        classes = csgraph.connected_components(self.rates, connection="strong")[1]
        back = (stage[links.row] - stage[links.col])[classes[links.row] == classes[links.col]]
        return int(back.max(initial=0)) + 1

    def until_down(self) -> "Chain":
        """The up states, and one last state that stands for having been down."""
        size = int(self.up.sum())
        number = np.where(self.up, np.cumsum(self.up) - 1, size)
        links = self.rates.tocoo()
        return Chain.of(
            number[links.row],
            number[links.col],
            links.data * self.up[links.row],
            np.arange(size + 1) < size,
            np.bincount(number, self.initial, size + 1),
        )


@dataclass(frozen=True, eq=False)
class Factors:
    """Independent chains that make up a larger one. `codes` number its states as a Kronecker
    product does, in which the first chain's state changes fastest."""

    chains: Sequence[Chain]
    codes: Indices

    def joined(self, chances: Iterable[Array]) -> Array:
        """From the state probabilities of each chain, with a column for each time."""
        whole = functools.reduce(lambda fast, slow: linalg.khatri_rao(slow, fast), chances)
        return np.asarray(whole[self.codes])


def too_many_states() -> TooComplexError:
    return TooComplexError(
        tr(
            "The Markov chain has more than {most} states. Put like blocks in a group, or use "
            "the simulation.",
            most=MOST_STATES,
        )
    )


def unsolved() -> TooComplexError:
    return TooComplexError(
        tr("This Markov chain cannot be solved accurately in the time allowed. Use the simulation.")
    )
