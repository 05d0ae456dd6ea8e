"""The chances of all the blocks of a diagram: one row a block, one column a time."""

import functools
import operator
from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any

import numpy as np

from rbd_editor.analysis.groups import Arrangement, Groups
from rbd_editor.common.arrays import Array
from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import RbdError, TooComplexError
from rbd_editor.common.i18n import tr
from rbd_editor.dynamic.survival import Survival
from rbd_editor.laws.base import Law, chances_of
from rbd_editor.laws.fixed import Fixed
from rbd_editor.laws.stack import LawStack
from rbd_editor.model.blocks import (
    Block,
    Component,
    Forced,
    Group,
    LoadSharing,
    Standby,
    Subdiagram,
)
from rbd_editor.model.petri import PetriNet
from rbd_editor.model.project import Project

_FORCED_LAWS = {"failed": Fixed(reliability=0), "working": Fixed(reliability=1)}
_NONE: Mapping[str, Any] = {}


@functools.cache
def _reader(kind: type) -> Callable[[Law | str], Hashable]:
    """Reads a law's fields, which compare many times faster than the law, or its name."""
    return operator.attrgetter(*kind.model_fields) if issubclass(kind, Law) else str


class BlockLives:
    """Blocks that behave alike are worked out once.

    A block with a share has only that part of its cumulative hazard. `wholes` are the lives of
    subdiagram blocks. If `tolerant`, a life that cannot be worked out gives NaN.
    """

    def __init__(
        self,
        project: Project,
        blocks: Sequence[Block],
        forced: Mapping[str, Forced],
        shares: Mapping[str, float] = _NONE,
        wholes: Mapping[str, Survival] = _NONE,
        tolerant: bool = False,
    ) -> None:
        self._project, self._wholes, self._tolerant = project, wholes, tolerant
        # The rows that no law gives, each with the first of its blocks.
        self._worked_out: dict[int, Block] = {}
        row_of: dict[Hashable, int] = {}
        laws: list[Law] = []
        rows, settings = [], []
        life: Law | str
        duty: float
        inner: object
        for block in blocks:
            if forced and block.id in forced:
                life, duty, inner = _FORCED_LAWS[forced[block.id]], 1, None
            elif type(block) is Component:
                life, duty, inner = block.life, block.duty, None
            elif type(block) is Group:
                life, duty, inner = block.life, block.duty, Arrangement.of(block)
            else:
                life, duty = _FORCED_LAWS["working"], getattr(block, "duty", 1)
                inner = wholes.get(block.id) or _inner_workings(block)
            setting = duty, inner, shares.get(block.id, 1) if shares else 1
            kind: type = type(life)
            row = row_of.setdefault((kind, _reader(kind)(life), setting), len(laws))
            if row == len(laws):
                laws.append(project.resolve(life))
                settings.append(setting)
                if inner and type(block) is not Group:
                    self._worked_out[row] = block
            rows.append(row)
        # Where no two blocks are alike, a slice spares a copy.
        self._rows = slice(None) if len(laws) == len(rows) else np.array(rows, dtype=np.intp)
        self._laws = LawStack(laws)
        self._duty = np.array([duty for duty, _, _ in settings], dtype=float).reshape(-1, 1)
        self._always_running = bool((self._duty == 1).all())
        grouped = {
            row: inner
            for row, (_, inner, _) in enumerate(settings)
            if isinstance(inner, Arrangement) and inner.n > 1
        }
        self._group_rows = np.array(list(grouped), dtype=np.intp)
        self._groups = Groups(list(grouped.values()))
        parted = {row: share for row, (_, _, share) in enumerate(settings) if share != 1}
        self._share_rows = np.array(list(parted), dtype=np.intp)
        self._shares = np.array(list(parted.values()), dtype=float).reshape(-1, 1)
        # A fixed reliability is used as typed, not by way of its logarithm.
        changed = {*grouped, *parted, *self._worked_out}
        fixed = {row: law.fixed_chances() for row, law in enumerate(laws) if row not in changed}
        fixed = {row: chances for row, chances in fixed.items() if chances}
        self._fixed_rows = np.array(list(fixed), dtype=np.intp)
        self._fixed_chances = np.array(list(fixed.values())).reshape(-1, 2).T[..., None]

    @property
    def are_cheap(self) -> bool:
        """Whether asking for few times at once costs no more than asking for many."""
        return not (self._worked_out or self._group_rows.size)

    def chances(self, times: Array) -> tuple[Array, Array]:
        r, q = chances_of(self._cumulative_hazards(times))
        r[self._fixed_rows], q[self._fixed_rows] = self._fixed_chances
        return r[self._rows], q[self._rows]

    def cumulative_hazard(self, times: Array) -> Array:
        return self._cumulative_hazards(times)[self._rows]

    def hazard(self, times: Array) -> Array:
        ages = self._ages(times)
        with np.errstate(invalid="ignore", over="ignore"):
            hazard = self._laws.hazard(ages)
            if self._group_rows.size:
                unit = self._laws.cumulative_hazard(ages)[self._group_rows]
                hazard[self._group_rows] *= self._groups.hazard_factor(unit)
            self._work_out(hazard, ages, lambda life: life.hazard)
            if not self._always_running:
                hazard = np.where(self._duty > 0, self._duty * hazard, 0)
        return self._parted(hazard)[self._rows]

    def _ages(self, times: Array) -> Array:
        if self._always_running:
            return np.broadcast_to(np.minimum(times, 1e305), (len(self._duty), len(times)))
        with np.errstate(over="ignore"):
            ages = self._duty * times
        return np.minimum(ages, 1e305, out=ages)

    def _cumulative_hazards(self, times: Array) -> Array:
        hazards = self._laws.cumulative_hazard(ages := self._ages(times))
        if self._group_rows.size:
            hazards[self._group_rows] = self._groups.cumulative_hazard(hazards[self._group_rows])
        self._work_out(hazards, ages, lambda life: life.cumulative_hazard)
        return self._parted(hazards)

    def _parted(self, hazards: Array) -> Array:
        if self._share_rows.size:
            # A share of 0 takes nothing even of an infinite hazard.
            taken = np.where(self._shares > 0, hazards[self._share_rows], 0)
            hazards[self._share_rows] = taken * self._shares
        return hazards

    def _work_out(
        self, values: Array, ages: Array, figure: Callable[[Survival], Callable[[Array], Array]]
    ) -> None:
        for row, block in self._worked_out.items():
            try:
                life = self._wholes.get(block.id) or _life_of(self._project, block)
                values[row] = figure(life)(ages[row])
            except RbdError as error:
                if not self._tolerant:
                    place = tr('block "{id}"', id=block.label)
                    raise TooComplexError(f"{place}: {error}") from None
                values[row] = np.nan


def _inner_workings(block: Block) -> Hashable:
    if isinstance(block, Standby):
        return block.units, block.k, block.switch
    if isinstance(block, Subdiagram):
        return block.diagram
    assert isinstance(block, LoadSharing)
    return block.life, block.n, block.k, block.exponent


def _life_of(project: Project, block: Block) -> Survival:
    # Imported here, since most diagrams need none of them and a command should start quickly.
    from rbd_editor.analysis.chains import life_of_chain
    from rbd_editor.analysis.nets.lives import NetLife
    from rbd_editor.dynamic.load_sharing import load_sharing_life
    from rbd_editor.dynamic.standby import Unit, standby_life

    if isinstance(block, Subdiagram):
        if isinstance(inner := project.diagram(block.diagram), PetriNet):
            return NetLife(project, inner, Budget())
        return life_of_chain(inner)
    if isinstance(block, LoadSharing):
        return load_sharing_life(project.resolve(block.life), block.n, block.k, block.exponent)
    assert isinstance(block, Standby)
    units = tuple(
        Unit(project.resolve(unit.life), project.resolve(unit.dormant) if unit.dormant else None)
        for unit in block.units
    )
    return standby_life(units, block.k, block.switch)
