"""The chances of all the blocks of a diagram: one row a block, one column a time."""

import functools
import operator
from collections.abc import Callable, Hashable, Mapping, Sequence

import numpy as np

from rbd_editor.common.arrays import Array
from rbd_editor.laws.base import Law, chances_of
from rbd_editor.laws.binomial import group_cumulative_hazard, group_hazard_factor
from rbd_editor.laws.fixed import Fixed
from rbd_editor.laws.stack import LawStack
from rbd_editor.model.blocks import Equipment, Forced, Group
from rbd_editor.model.project import Project

_FORCED_LAWS = {"failed": Fixed(reliability=0), "working": Fixed(reliability=1)}


@functools.cache
def _reader(kind: type) -> Callable[[Law | str], Hashable]:
    """Reads a law's fields, which compare many times faster than the law, or its name."""
    return operator.attrgetter(*kind.model_fields) if issubclass(kind, Law) else str


class BlockLives:
    """Blocks that behave alike are worked out once."""

    def __init__(
        self, project: Project, blocks: Sequence[Equipment], forced: Mapping[str, Forced]
    ) -> None:
        row_of: dict[Hashable, int] = {}
        laws: list[Law] = []
        rows, settings = [], []
        for block in blocks:
            setting = (block.duty, block.k, block.n) if type(block) is Group else (block.duty, 1, 1)
            life = _FORCED_LAWS[forced[block.id]] if forced and block.id in forced else block.life
            kind: type = type(life)
            row = row_of.setdefault((kind, _reader(kind)(life), setting), len(laws))
            if row == len(laws):
                laws.append(project.resolve(life))
                settings.append(setting)
            rows.append(row)
        # Where no two blocks are alike, a slice spares a copy.
        self._rows = slice(None) if len(laws) == len(rows) else np.array(rows, dtype=np.intp)
        self._laws = LawStack(laws)
        numbers = np.array(settings, dtype=float).reshape(-1, 3)
        self._duty = numbers[:, :1]
        (self._groups,) = np.nonzero(numbers[:, 2] > 1)
        self._k, self._n = numbers[self._groups, 1:2], numbers[self._groups, 2:]
        # A fixed reliability is used as typed, not by way of its logarithm.
        fixed = {row: law.fixed_chances() for row, law in enumerate(laws) if numbers[row, 2] == 1}
        fixed = {row: chances for row, chances in fixed.items() if chances}
        self._fixed_rows = np.array(list(fixed), dtype=np.intp)
        self._fixed_chances = np.array(list(fixed.values())).reshape(-1, 2).T[..., None]

    def chances(self, times: Array) -> tuple[Array, Array]:
        r, q = chances_of(self._cumulative_hazards(times)[1])
        r[self._fixed_rows], q[self._fixed_rows] = self._fixed_chances
        return r[self._rows], q[self._rows]

    def cumulative_hazard(self, times: Array) -> Array:
        return self._cumulative_hazards(times)[1][self._rows]

    def hazard(self, times: Array) -> Array:
        with np.errstate(invalid="ignore", over="ignore"):
            hazard = np.where(self._duty > 0, self._duty * self._laws.hazard(self._ages(times)), 0)
            if self._groups.size:
                unit, whole = (h[self._groups] for h in self._cumulative_hazards(times))
                hazard[self._groups] *= group_hazard_factor(unit, whole, self._k, self._n)
        return hazard[self._rows]

    def _ages(self, times: Array) -> Array:
        with np.errstate(over="ignore"):
            ages = self._duty * times
        return np.minimum(ages, 1e305, out=ages)

    def _cumulative_hazards(self, times: Array) -> tuple[Array, Array]:
        """Of one unit, and of the whole block."""
        unit = self._laws.cumulative_hazard(self._ages(times))
        if not self._groups.size:
            return unit, unit
        whole = unit.copy()
        whole[self._groups] = group_cumulative_hazard(
            *np.broadcast_arrays(unit[self._groups], self._k, self._n)
        )
        return unit, whole
