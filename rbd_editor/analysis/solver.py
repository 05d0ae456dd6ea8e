"""Decides how the copies of a nest are worked out, and keeps what it has compiled."""

import functools
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from rbd_editor.analysis.block_lives import BlockLives
from rbd_editor.analysis.evaluator import Evaluator
from rbd_editor.analysis.expansion import Depth, Expansion
from rbd_editor.analysis.nest import Copy, Nest
from rbd_editor.analysis.tree_structure import TreeStructure
from rbd_editor.common import limits
from rbd_editor.common.arrays import Array
from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import InputError, TooComplexError
from rbd_editor.common.i18n import tr
from rbd_editor.dynamic.survival import Survival
from rbd_editor.engine.assembly import Assembly
from rbd_editor.engine.compiler import Method
from rbd_editor.engine.conditioning import MOST_PIVOTS
from rbd_editor.engine.formula import Formula, Midway
from rbd_editor.engine.plan import Plan
from rbd_editor.model.blocks import Block, Subdiagram
from rbd_editor.model.petri import PetriNet

if TYPE_CHECKING:
    from rbd_editor.analysis.nets.lives import NetLife, Sampling

# Up to this many blocks, copies are spelt out for the system's figures; and for each block's.
_MOST_FOR_FIGURES = 500
MOST_FOR_REASONS = 20_000


class Solver:
    def __init__(self, nest: Nest, method: Method, budget: Budget) -> None:
        self.nest, self.method, self.budget = nest, method, budget
        # Whether any diagram so far has had to be bounded.
        self.estimated = False
        # The nets that have had to be simulated so far, by name.
        self.samplings: dict[str, Sampling] = {}
        self.net_life = functools.cache(self._net_life)
        self.expansion = functools.cache(functools.partial(Expansion, nest))
        self.whole = functools.cache(functools.partial(Whole, self))
        self.lives = functools.cache(self._lives)
        self.formula = functools.cache(self._formula)
        self.evaluator = functools.cache(self._evaluator)

    def for_reasons(self, copy: Copy) -> Expansion:
        """Rows that each stand for one thing, as importance and minimal sets need."""
        if not copy.inner or copy.size <= max(MOST_FOR_REASONS, 2 * _drawn(copy)):
            return self.expansion(copy, Depth.EVERY_COPY)
        if not any(inner.all_items for inner in copy.inner.values()):
            return self.expansion(copy, Depth.SUBDIAGRAMS_WHOLE)
        return self.spelt_out(copy)

    def for_figures(self, copy: Copy) -> Expansion:
        if copy.inner and copy.size > _MOST_FOR_FIGURES:
            if 2 * _drawn(copy) > copy.size < limits.BLOCKS:
                return self.spelt_out(copy)
            expansion = self.expansion(copy, Depth.LIKE_COPIES_ONCE)
            pivots = len(expansion.project_wide)
            if pivots > MOST_PIVOTS or 2 * _drawn(copy) << pivots > copy.size < limits.BLOCKS:
                expansion = self.spelt_out(copy)
        else:
            expansion = self.expansion(copy, Depth.EVERY_COPY)
        return expansion

    def _evaluator(self, copy: Copy) -> Evaluator:
        expansion = self.for_figures(copy)
        sampled = self.sampled_nets()
        if sampled and not copy.coherent:
            reason = tr("Under a NOT or an XOR, a simulated net leaves the result with no bounds.")
            raise TooComplexError(f"{reason} {next(iter(sampled.values())).reason}")
        sides = [self._lives(expansion, side) for side in (0, 1) if sampled]
        return Evaluator(self.formula(expansion), self.lives(expansion), self.budget, sides)

    def sampled_nets(self) -> dict[str, "Sampling"]:
        """Solves each net that is on a path, to see which of them are simulated."""
        for net in self.nest.chains(used_only=True):
            if isinstance(net, PetriNet) and (sampling := self.net_life(net.name).sampling):
                self.samplings[net.name] = sampling
        return self.samplings

    def net_lives(self, blocks: Iterable[Block], side: int | None = None) -> dict[str, Survival]:
        """Of those of the blocks that stand for a net. `side` is an end of their intervals."""
        project, lives = self.nest.project, dict[str, Survival]()
        nets = {diagram.name for diagram in project.diagrams if isinstance(diagram, PetriNet)}
        for block in blocks if nets else ():
            if isinstance(block, Subdiagram) and (name := block.diagram) in nets:
                lives[block.id] = self.net_life(name)
                if side is not None and name in self.samplings:
                    lives[block.id] = self.samplings[name].side(side)
        return lives

    def _net_life(self, name: str) -> "NetLife":
        # Imported here, since most projects have no net and a command should start quickly.
        from rbd_editor.analysis.nets.lives import NetLife

        net = self.nest.project.diagram(name)
        assert isinstance(net, PetriNet)
        return NetLife(self.nest.project, net, self.budget)

    def spelt_out(self, copy: Copy) -> Expansion:
        if copy.size > limits.BLOCKS:
            message = tr(
                "Shared items tie the copies of the subdiagrams together, so this needs every "
                "block of every copy, and there are more than {most}.",
                most=limits.BLOCKS,
            )
            raise TooComplexError(message)
        return self.expansion(copy, Depth.EVERY_COPY)

    def _lives(self, expansion: Expansion, side: int | None = None) -> BlockLives:
        wholes = self.net_lives(expansion.blocks, side)
        wholes |= {name: self.whole(copy) for name, copy in expansion.wholes.items()}
        return BlockLives(
            self.nest.project, expansion.blocks, expansion.forced, expansion.shares, wholes
        )

    def _formula(self, expansion: Expansion) -> Formula:
        side = _Side(self.method, self.budget, False, _has_no_bounds(expansion.copy))
        lower = expansion.formula(side)
        if side.exact:
            return lower
        self.estimated = True
        return Midway(lower, expansion.formula(_Side(self.method, self.budget, optimistic=True)))


@dataclass
class _Side:
    method: Method
    budget: Budget
    optimistic: bool
    must_be_exact: bool = False
    exact: bool = True

    def plan_of(self, copy: Copy) -> Plan:
        if not copy.structure.connected:
            is_tree = isinstance(copy.structure, TreeStructure)
            raise InputError(
                tr("The fault tree is not complete.")
                if is_tree
                else tr("No path leads from start to end.")
            )
        try:
            return copy.structure.plan(self.method, self.budget)
        except TooComplexError:
            if self.method is Method.TRUTH_TABLE or self.must_be_exact:
                raise
        self.exact = False
        return copy.structure.bounds(self.budget)[self.optimistic]

    def formula_of(self, assembly: Assembly, blocks: int, root: int) -> Formula:
        try:
            return assembly.formula(blocks, root, self.budget)
        except TooComplexError:
            if self.must_be_exact:
                raise
            self.exact = False
            return assembly.bound(blocks, root, self.optimistic, self.budget)


class Whole:
    """The life of a subdiagram, as one block's. Nothing is compiled until it is asked for."""

    def __init__(self, solver: Solver, copy: Copy) -> None:
        self.solver, self.copy = solver, copy

    def cumulative_hazard(self, times: Array) -> Array:
        return self.solver.evaluator(self.copy).cumulative_hazard(times)

    def hazard(self, times: Array) -> Array:
        return self.solver.evaluator(self.copy).hazard(times)


def _has_no_bounds(copy: Copy) -> bool:
    """Under a NOT, a bound on a part bounds the whole the other way round, or neither way."""
    return not copy.coherent and not copy.is_plain


def _drawn(copy: Copy) -> int:
    return sum(len(member.blocks) for member in copy.family())
