"""Evaluates thousands of laws together, kind by kind."""

from collections import defaultdict
from collections.abc import Callable, Sequence

import numpy as np

from rbd_editor.common.arrays import Array
from rbd_editor.laws.base import Law, Parameters, SimpleLaw

_Formula = Callable[[Array, Parameters], Array]
# Few enough that a formula's intermediate arrays stay in the processor's cache.
_NUMBERS_A_CALL = 16_000


class LawStack:
    """Row i of every argument and result belongs to law i."""

    def __init__(self, laws: Sequence[Law]) -> None:
        # A law's causes go to different batches, so that no batch names a row twice.
        members: dict[tuple[type[SimpleLaw], int], list[tuple[int, Parameters]]] = defaultdict(list)
        for row, law in enumerate(laws):
            for position, cause in enumerate(law.causes()):
                members[type(cause), position].append((row, cause.parameters()))
        self._batches = [
            (
                kind,
                np.array([row for row, _ in batch]),
                np.array([values for _, values in batch], dtype=float).T[..., None],
            )
            for (kind, _), batch in members.items()
        ]

    def cumulative_hazard(self, times: Array) -> Array:
        return self._sum(times, lambda kind: kind.cumulative_hazard_at)

    def hazard(self, times: Array) -> Array:
        return self._sum(times, lambda kind: kind.hazard_at)

    def _sum(self, times: Array, formula: Callable[[type[SimpleLaw]], _Formula]) -> Array:
        total = np.zeros(times.shape)
        size = max(1, _NUMBERS_A_CALL // max(times.shape[1], 1))
        with np.errstate(all="ignore"):
            for kind, all_rows, parameters in self._batches:
                for first in range(0, len(all_rows), size):
                    piece = slice(first, first + size)
                    # A slice spares two copies.
                    rows = piece if len(all_rows) == len(times) else all_rows[piece]
                    total[rows] += formula(kind)(times[rows], tuple(parameters[:, piece]))
        return total
