"""The panels found so far. Each has a series for each start (new, in repair) and each chance."""

import numpy as np

from rbd_editor.common.arrays import Array, Indices
from rbd_editor.dynamic.renewal.duration import Kernel
from rbd_editor.dynamic.renewal.polynomials import TERMS, terms_at


class Mesh:
    def __init__(self) -> None:
        self.edges = np.zeros(1)
        self.series = np.zeros((0, 2, TERMS, 2))
        # From time 0, as series; and up to the end.
        self.integrals = np.zeros((0, 2, TERMS + 1, 2))
        self.totals = np.zeros((2, 2))
        # Whether a series is too coarse for the smallest of its values.
        self.rough = np.zeros((0, 2), dtype=bool)

    @property
    def count(self) -> int:
        return len(self.edges) - 1

    @property
    def end(self) -> float:
        return float(self.edges[-1])

    def append(self, end: float, series: Array, integrals: Array, rough: np.ndarray) -> None:
        self.series = np.concatenate([self.series, [series]])
        self.integrals = np.concatenate([self.integrals, [integrals]])
        self.rough = np.concatenate([self.rough, [rough]])
        self.totals = integrals.sum(axis=1)
        # Last, so that a reader on another thread never meets a panel that is not yet there.
        self.edges = np.append(self.edges, end)

    def append_known(self, ends: Array, series: Array) -> None:
        """Panels of a new unit that were found in another way. No more can be solved after them."""
        self.series = np.concatenate([self.series, np.stack([series, series], axis=1)])
        self.rough = np.concatenate([self.rough, np.zeros((len(ends), 2), dtype=bool)])
        self.edges = np.append(self.edges, ends)

    def panels_of(self, times: Array) -> Indices:
        return _panels_of(times, self.edges)

    def values(self, times: Array, panels: Indices, start: int) -> Array:
        terms = terms_at(times, self.edges[panels], self.edges[panels + 1])
        return self.applied(terms.T, panels, start)

    def applied(self, moments: Array, panels: Indices, start: int) -> Array:
        return np.einsum("pk,pkc->pc", moments[:, :TERMS], self.series[panels, start])

    def convolved(self, kernel: Kernel, times: Array, start: int) -> Array:
        """The chances after a delay of that law, counting only delays that have ended."""
        edges = self.edges
        widths = np.diff(edges)[_panels_of(times, edges)]
        rows, panels, moments = self.moments(kernel, times, edges, widths)
        pieces = self.applied(moments, panels, start)
        return np.column_stack([np.bincount(rows, column, len(times)) for column in pieces.T])

    @staticmethod
    def moments(
        kernel: Kernel, times: Array, edges: Array, scale: Array
    ) -> tuple[Indices, Indices, Array]:
        """For each piece of the convolution: its time, its panel, and each term's integral."""
        rows, points, weights = kernel.rule(times, edges, scale)
        panels = _panels_of(points[:, points.shape[1] // 2], edges)
        terms = terms_at(points, edges[panels, None], edges[panels + 1, None])
        return rows, panels, np.einsum("kpg,pg->pk", terms, weights)


def _panels_of(times: Array, edges: Array) -> Indices:
    return np.clip(np.searchsorted(edges, times, "right") - 1, 0, len(edges) - 2)
