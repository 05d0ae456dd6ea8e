"""Evaluates thousands of laws with one numpy call for each kind."""

from collections import defaultdict
from collections.abc import Callable, Sequence

import numpy as np

from rbd_editor.common.arrays import Array
from rbd_editor.laws.base import Law, Parameters, SimpleLaw

_Formula = Callable[[Array, Parameters], Array]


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
                # A slice spares two copies.
                slice(None) if len(batch) == len(laws) else np.array([row for row, _ in batch]),
                tuple(np.array([values for _, values in batch], dtype=float).T[..., None]),
            )
            for (kind, _), batch in members.items()
        ]

    def cumulative_hazard(self, times: Array) -> Array:
        return self._sum(times, lambda kind: kind.cumulative_hazard_at)

    def hazard(self, times: Array) -> Array:
        return self._sum(times, lambda kind: kind.hazard_at)

    def _sum(self, times: Array, formula: Callable[[type[SimpleLaw]], _Formula]) -> Array:
        total = np.zeros_like(times)
        with np.errstate(all="ignore"):
            for kind, rows, parameters in self._batches:
                total[rows] += formula(kind)(times[rows], parameters)
        return total
