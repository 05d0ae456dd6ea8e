"""The independent parts of a system, as the analyses of repair see them."""

from collections.abc import Sequence
from dataclasses import dataclass

from rbd_editor.analysis.expansion import Expansion, Placed
from rbd_editor.analysis.system import System
from rbd_editor.engine.formula import Formula
from rbd_editor.model.blocks import Equipment, Forced, Standby, Subdiagram, is_repaired
from rbd_editor.model.law_holders import with_laws_changed
from rbd_editor.model.state_model import StateModel


@dataclass(frozen=True)
class Part:
    """`block` has the id and label that results go by, and no named law left in it.

    A member of a common cause has only `share` of its cumulative hazard. The cause has the rest: it
    is one more part, repaired as its first member is, with no preventive replacement or stock.
    A block on no path is forced working, so that it takes no crew.
    """

    block: Equipment | Standby | Subdiagram
    share: float = 1
    forced: Forced | None = None
    # What a subdiagram block stands for, unless it is forced.
    chain: StateModel | None = None


@dataclass(frozen=True)
class Repairables:
    """`formula` has a row for each of `parts`."""

    parts: Sequence[Part]
    formula: Formula
    expansion: Expansion


def repairables_of(system: System) -> Repairables:
    parts, expansion = parts_of(system)
    return Repairables(parts, system.solver.formula(expansion), expansion)


def parts_of(system: System) -> tuple[list[Part], Expansion]:
    """A part for each row of the expansion. Nothing is compiled."""
    system.require_result()
    project, expansion = system.project, system.solver.spelt_out(system.nest.top)
    parts, used = [], _rows_on_a_path(expansion.top)
    for row, block in enumerate(expansion.blocks):
        assert isinstance(block, Equipment | Standby | Subdiagram)
        forced, chain = expansion.forced.get(block.id) if row in used else "working", None
        if isinstance(block, Subdiagram) and not forced:
            inner = project.diagram(block.diagram)
            assert isinstance(inner, StateModel)
            chain = inner.with_delays(project.resolve)
        elif block.id in expansion.causes and not isinstance(block, Subdiagram):
            upkeep = block.maintenance and block.maintenance.replaced(every=None, stock=None)
            block = block.replaced(maintenance=upkeep)
        resolved = with_laws_changed(block, project.resolve)
        parts.append(Part(resolved, expansion.shares.get(block.id, 1), forced, chain))
    return parts, expansion


def _rows_on_a_path(placed: Placed) -> set[int]:
    rows: set[int] = set()
    unused = set(placed.copy.structure.unused)
    for block, entry in zip(placed.copy.blocks, placed.entries, strict=True):
        if block.id not in unused:
            rows.update(_rows_on_a_path(entry) if isinstance(entry, Placed) else entry)
    return rows


def has_repair(system: System) -> bool:
    """Whether anything in it has a repair law, or is a model of states that may come back up."""
    project = system.project
    for copy in system.nest.top.family():
        for block in map(project.seen, copy.blocks):
            if isinstance(block, Subdiagram):
                inner = project.diagram(block.diagram)
                found = isinstance(inner, StateModel) and not inner.stays_down
            else:
                found = is_repaired(block)
            if found:
                return True
    return False
