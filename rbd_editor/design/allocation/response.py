"""How a system's reliability at one time answers to that of each of its parts."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from functools import cache

import numpy as np

from rbd_editor.analysis.block_lives import BlockLives
from rbd_editor.analysis.expansion import Depth, Expansion, Placed
from rbd_editor.analysis.nest import Copy
from rbd_editor.analysis.solver import MOST_FOR_REASONS
from rbd_editor.analysis.system import System
from rbd_editor.common.arrays import Array, Indices, Mask
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import mark, tr
from rbd_editor.design.allocation.hazards import hazards_of
from rbd_editor.design.allocation.parts import Key, key_of, parts_of, tied_parts
from rbd_editor.engine.formula import Midway
from rbd_editor.laws.base import chances_of
from rbd_editor.model.blocks import Subdiagram
from rbd_editor.model.state_model import StateModel

# Why a part keeps its present figure.
KEPT = {
    "locked": mark("locked"),
    "tied": mark("tied to a locked block"),
    "forced": mark("forced"),
    "markov": mark("Markov diagram or Petri net"),
    "unused": mark("on no path"),
}
_CHUNK = 4_000_000


class Response:
    """Arrays have a row for each of `parts`, and hold cumulative hazards from all causes.

    `groups` numbers the parts, alike for those that a common cause ties to one law.
    """

    def __init__(self, system: System, time: float, locked: Collection[Key] = ()) -> None:
        if isinstance(system.diagram, StateModel):
            raise InputError(
                tr("A Markov diagram or a Petri net has no blocks. Choose a block diagram.")
            )
        if not system.drawn:
            raise InputError(tr("The diagram has no blocks yet."))
        if not time:
            raise InputError(tr("The mission time is 0. Give a time for the target."))
        system.require_coherent(tr("So a better part can make it worse, and none can be chosen."))
        self.system, self.time = system, time
        expansion = self._expansion(system.nest.top)
        rows: dict[Key, list[int]] = defaultdict(list)
        for key, (own, *_) in _rows_in(expansion):
            rows[key].append(own)
        self.parts = [
            p for p in parts_of(system.project, system.diagram.name).values() if p.key in rows
        ]
        self.index = {part.key: number for number, part in enumerate(self.parts)}
        # What results call each copy of a part.
        self.names = [
            tuple({expansion.blocks[row].id: None for row in rows[part.key]}) for part in self.parts
        ]
        blocks = [expansion.blocks[rows[part.key][0]] for part in self.parts]
        lives = BlockLives(system.project, blocks, expansion.forced)
        self.present = lives.cumulative_hazard(np.array([float(time)]))[:, 0] + 0.0
        copies = _copies_in(system.nest.top)
        self.copies = np.array(
            [float(copies[p.key] if p.key[0] else bool(copies[p.key])) for p in self.parts]
        )
        self._tie_and_keep(set(locked), [block.id in expansion.forced for block in blocks])
        self.whole = Outcome(self, expansion)

    def _tie_and_keep(self, locked: set[Key], forced: list[bool]) -> None:
        ties, numbers = tied_parts(self.system.project), dict[Key, int]()
        self.groups: Indices = np.array(
            [
                numbers.setdefault(ties[p.key][0], n) if p.key in ties and not forced[n] else n
                for n, p in enumerate(self.parts)
            ]
        )
        in_use = np.bincount(self.groups, self.copies)[self.groups] > 0
        held = {ties[key][0] for key in locked if key in ties}
        self.kept = []
        for number, part in enumerate(self.parts):
            reasons = {
                "unused": not in_use[number],
                "forced": forced[number],
                "markov": isinstance(part.block, Subdiagram),
                "locked": part.key in locked,
                "tied": part.key in ties and ties[part.key][0] in held,
            }
            self.kept.append(next((name for name, holds in reasons.items() if holds), ""))
        self.free: Mask = np.array([not reason for reason in self.kept])

    def _expansion(self, copy: Copy) -> Expansion:
        solver = self.system.solver
        return solver.spelt_out(copy) if copy.size <= MOST_FOR_REASONS else solver.for_figures(copy)

    def subdiagrams(self) -> dict[str, "Outcome"]:
        """Each diagram in use inside this one, by itself."""
        inside = self.system.nest.top.family(used_only=True)[1:]
        return {copy.diagram.name: Outcome(self, self._expansion(copy)) for copy in inside}

    def warnings(self) -> tuple[str, ...]:
        texts = [problem.text for problem in self.system.problems] + [*self.system.simulated]
        if self.whole.is_bound:
            texts.append(
                tr(
                    "The diagram is too closely interlinked for exact figures. These rest on a "
                    "lower bound of its reliability, so they ask for more than is needed."
                )
            )
        return tuple(texts)


class Outcome:
    """One diagram's figure, for the parts' cumulative hazards in each column.

    The engine's rows are what fails independently: each takes its `shares` of a part, its `owners`.
    """

    def __init__(self, response: Response, expansion: Expansion) -> None:
        self.budget = response.system.budget
        formula = response.system.solver.formula(expansion)
        self.has_every_copy = expansion.depth is Depth.EVERY_COPY
        self.is_bound = isinstance(formula, Midway)
        self.formula = formula.bounds[0] if isinstance(formula, Midway) else formula
        # A subdiagram that has no way through is no part, and has failed.
        self.owners: Indices = np.zeros(len(expansion.blocks), dtype=np.intp)
        self._dead = np.ones(len(expansion.blocks), dtype=bool)
        for key, rows in _rows_in(expansion):
            if key in response.index:
                self.owners[rows], self._dead[rows] = response.index[key], False
        shares = np.array([expansion.shares.get(block.id, 1.0) for block in expansion.blocks])
        self.shares = np.where(self._dead, 0, shares)

    def rows(self, hazards: Array) -> Array:
        shares = self.shares[:, None]
        rows = np.where(shares > 0, hazards[self.owners], 0) * shares
        rows[self._dead] = np.inf
        return rows

    def hazard(self, hazards: Array) -> Array:
        size, found = max(1, _CHUNK // self.formula.room_for_chances), []
        for first in range(0, hazards.shape[1], size):
            self.budget.check()
            rows = self.rows(hazards[:, first : first + size])
            found.append(hazards_of(*self.formula.chances(*chances_of(rows))))
        return np.concatenate(found)

    def at(self, hazards: Array) -> float:
        return float(self.hazard(hazards[:, None])[0])

    def slopes(self, hazards: Array) -> tuple[Array, Array, Array]:
        """For each of the engine's rows ∂Q/∂q and its H; and the system's Q."""
        self.budget.check()
        chances = chances_of(rows := self.rows(hazards))
        if not self.has_every_copy:
            return self.formula.birnbaum(*chances), rows, self.formula.chances(*chances)[1]
        slopes, _, q = self.formula.sensitivities(*chances)
        return slopes, rows, q


def _rows_in(expansion: Expansion) -> Iterator[tuple[Key, list[int]]]:
    """For each block its own row, and then those of its common causes."""
    seen: set[Placed] = set()

    def walk(placed: Placed) -> Iterator[tuple[Key, list[int]]]:
        seen.add(placed)
        for block, entry in zip(placed.copy.blocks, placed.entries, strict=True):
            if not isinstance(entry, Placed):
                yield key_of(placed.copy.diagram, block), entry
            elif entry not in seen:
                yield from walk(entry)

    return walk(expansion.top)


def _copies_in(top: Copy) -> Counter[Key]:
    """How often each block is on a path."""

    @cache
    def count(copy: Copy) -> Counter[Key]:
        found, unused = Counter[Key](), set(copy.structure.unused)
        for block in (block for block in copy.blocks if block.id not in unused):
            if block.id in copy.inner:
                found.update(count(copy.inner[block.id]))
            else:
                found[key_of(copy.diagram, block)] += 1
        return found

    return count(top)
