"""The chances of all the blocks of a diagram: one row a block, one column a time."""

import functools
import operator
from collections.abc import Callable, Hashable, Mapping, Sequence

import numpy as np

from rbd_editor.analysis.groups import Arrangement, Groups
from rbd_editor.common.arrays import Array
from rbd_editor.laws.base import Law, chances_of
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
            setting = block.duty, Arrangement.of(block) if type(block) is Group else None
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
        self._duty = np.array([duty for duty, _ in settings], dtype=float).reshape(-1, 1)
        grouped = {row: group for row, (_, group) in enumerate(settings) if group and group.n > 1}
        self._group_rows = np.array(list(grouped), dtype=np.intp)
        self._groups = Groups(list(grouped.values()))
        # A fixed reliability is used as typed, not by way of its logarithm.
        fixed = {row: law.fixed_chances() for row, law in enumerate(laws) if row not in grouped}
        fixed = {row: chances for row, chances in fixed.items() if chances}
        self._fixed_rows = np.array(list(fixed), dtype=np.intp)
        self._fixed_chances = np.array(list(fixed.values())).reshape(-1, 2).T[..., None]

    def chances(self, times: Array) -> tuple[Array, Array]:
        r, q = chances_of(self._cumulative_hazards(times))
        r[self._fixed_rows], q[self._fixed_rows] = self._fixed_chances
        return r[self._rows], q[self._rows]

    def cumulative_hazard(self, times: Array) -> Array:
        return self._cumulative_hazards(times)[self._rows]

    def hazard(self, times: Array) -> Array:
        with np.errstate(invalid="ignore", over="ignore"):
            hazard = np.where(self._duty > 0, self._duty * self._laws.hazard(self._ages(times)), 0)
            if self._group_rows.size:
                unit = self._laws.cumulative_hazard(self._ages(times))[self._group_rows]
                hazard[self._group_rows] *= self._groups.hazard_factor(unit)
        return hazard[self._rows]

    def _ages(self, times: Array) -> Array:
        with np.errstate(over="ignore"):
            ages = self._duty * times
        return np.minimum(ages, 1e305, out=ages)

    def _cumulative_hazards(self, times: Array) -> Array:
        hazards = self._laws.cumulative_hazard(self._ages(times))
        if self._group_rows.size:
            hazards[self._group_rows] = self._groups.cumulative_hazard(hazards[self._group_rows])
        return hazards
