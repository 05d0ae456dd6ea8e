"""Everything in a nest that fails independently of all else, and the formula over those things.

A shared item is one such thing, and so is a common cause; a member then stands for its own causes.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import Protocol

import numpy as np

from rbd_editor.analysis.nest import Address, Copy, Nest, Role
from rbd_editor.common.arrays import Indices
from rbd_editor.common.budget import Budget
from rbd_editor.engine.assembly import Assembly
from rbd_editor.engine.conditioning import Conditioned
from rbd_editor.engine.copies import Copies
from rbd_editor.engine.formula import Formula
from rbd_editor.engine.plan import Plan
from rbd_editor.model.blocks import Block, Forced, Shared
from rbd_editor.model.copying import free_labels


class Side(Protocol):
    """Gives what is exact where it can, and otherwise always the same one of the two bounds."""

    budget: Budget

    def plan_of(self, copy: Copy) -> Plan: ...

    def formula_of(self, assembly: Assembly, blocks: int, root: int) -> Formula: ...


class Depth(Enum):
    EVERY_COPY = auto()
    # A row stands for the same block of all like copies.
    LIKE_COPIES_ONCE = auto()
    SUBDIAGRAMS_WHOLE = auto()


@dataclass(frozen=True, eq=False)
class Placed:
    """For each block of a copy: the rows that must all work for it to, or the copy inside it."""

    copy: Copy
    entries: Sequence["list[int] | Placed"]


class Expansion:
    """`blocks` have the ids and labels that results go by."""

    def __init__(self, nest: Nest, copy: Copy, depth: Depth) -> None:
        self.nest, self.copy, self.depth = nest, copy, depth
        self.blocks: list[Block] = []
        self.forced: dict[str, Forced] = {}
        # The part of its law's cumulative hazard that a member or a cause stands for.
        self.shares: dict[str, float] = {}
        self.causes: set[str] = set()
        self.wholes: dict[str, Copy] = {}
        self.project_wide: list[int] = []
        self._drawn_as: dict[str, dict[str, None]] = defaultdict(dict)
        self._rows: dict[Address, int] = {}
        self._placed: dict[Copy, Placed] = {}
        if copy.is_plain:
            self.blocks, self.forced = copy.blocks, copy.forced
        else:
            self._ids = free_labels([b.id for b in copy.blocks if not isinstance(b, Shared)])
            self._top = self._place(copy, (), "")

    @property
    def top(self) -> Placed:
        if self.copy.is_plain:
            return Placed(self.copy, [[row] for row in range(len(self.blocks))])
        return self._top

    def drawn_as(self, ids: Sequence[str]) -> tuple[str, ...]:
        """The blocks of the outermost diagram that stand for these, or hold them."""
        if self.copy.is_plain:
            return tuple(ids)
        return tuple({drawn: None for name in ids for drawn in self._drawn_as[name]})

    def formula(self, side: Side) -> Formula:
        if self.copy.is_plain:
            return side.plan_of(self.copy)
        if self.depth is Depth.LIKE_COPIES_ONCE:
            return self._formula_of_copies(side)
        assembly = Assembly()

        def assemble(placed: Placed) -> int:
            parts = [
                assemble(entry) if isinstance(entry, Placed) else assembly.in_series(entry)
                for entry in placed.entries
            ]
            return assembly.include(side.plan_of(placed.copy), parts)

        return side.formula_of(assembly, len(self.blocks), assemble(self.top))

    def _formula_of_copies(self, side: Side) -> Formula:
        # Inner copies were finished first.
        row_of = {placed: row for row, placed in enumerate(self._placed.values(), len(self.blocks))}
        stages = [self._stage(placed, row_of, side) for placed in row_of]
        copies = Copies(len(self.blocks), stages)
        if not self.project_wide:
            return copies
        return Conditioned(copies, self.project_wide, side.budget, self.copy.coherent)

    def _stage(
        self, placed: Placed, row_of: dict[Placed, int], side: Side
    ) -> tuple[Formula, Indices]:
        """Only a copy's own causes repeat in it: the project's are conditioned on."""
        inputs: dict[tuple[int, int], int] = {}
        assembly, parts = Assembly(), []
        for use, entry in enumerate(placed.entries):
            rows = [row_of[entry]] if isinstance(entry, Placed) else entry
            own = isinstance(entry, Placed)
            keys = [(row, use if own or row in self.project_wide else -1) for row in rows]
            parts.append(assembly.in_series([inputs.setdefault(key, len(inputs)) for key in keys]))
        root = assembly.include(side.plan_of(placed.copy), parts)
        formula = side.formula_of(assembly, len(inputs), root)
        return formula, np.array([row for row, _ in inputs], dtype=np.intp)

    def _place(self, copy: Copy, path: tuple[str, ...], prefix: str) -> Placed:
        if copy in self._placed:
            return self._placed[copy]
        entries: list[list[int] | Placed] = []
        for block in copy.blocks:
            inner = copy.inner.get(block.id)
            if inner and inner.structure.connected and self.depth is not Depth.SUBDIAGRAMS_WHOLE:
                entries.append(self._place(inner, (*path, block.id), f"{prefix}{block.label}/"))
                continue
            entries.append(rows := self._rows_of(copy, block, path, prefix))
            for row in rows:
                self._drawn_as[self.blocks[row].id][path[0] if path else block.id] = None
        placed = Placed(copy, entries)
        if self.depth is Depth.LIKE_COPIES_ONCE:
            self._placed[copy] = placed
        return placed

    def _rows_of(self, copy: Copy, block: Block, path: tuple[str, ...], prefix: str) -> list[int]:
        nest, project = self.nest, self.nest.project
        forced, inner = copy.forced.get(block.id), copy.inner.get(block.id)
        # What is forced is so whatever its causes do.
        ties = [] if forced else nest.ties_of(copy, block)
        own = max(0, 1 - sum(cause.beta for _, cause in ties))
        if isinstance(block, Shared):
            address, label = Address(Role.ITEM, (), block.item), block.item
        else:
            address, label = Address(Role.BLOCK, path, block.id), prefix + block.label
        if inner and not inner.structure.connected:
            forced = "failed"
        rows = [self._row(address, project.seen(block), label, own, forced)]
        if inner:
            self.wholes[self.blocks[rows[0]].id] = inner
        for diagram, cause in ties:
            address = nest.address_of((diagram, cause), path)
            label = prefix * address.is_local + cause.name
            forced = nest.forced_cause(copy, (diagram, cause))
            rows.append(self._row(address, project.seen(block), label, cause.beta, forced))
        return rows

    def _row(
        self, address: Address, model: Block, label: str, share: float, forced: Forced | None
    ) -> int:
        if address not in self._rows:
            self._rows[address] = len(self.blocks)
            is_drawn = address.role is Role.BLOCK and not address.path
            name = address.name if is_drawn else self._ids.claim(address.text)
            self.blocks.append(model if is_drawn else model.replaced(id=name, name=label))
            if address.role in (Role.CAUSE, Role.CAUSE_OF_ITEMS):
                self.causes.add(name)
            if forced:
                self.forced[name] = forced
            elif share != 1:
                self.shares[name] = share
            if not address.is_local:
                self.project_wide.append(self._rows[address])
        return self._rows[address]
