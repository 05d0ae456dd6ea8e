"""Which blocks still carry the signal, or which gates have occurred, when some have failed."""

import functools

from rbd_editor.analysis.nest import Copy, Nest
from rbd_editor.analysis.system import System
from rbd_editor.analysis.tree_structure import TreeStructure
from rbd_editor.engine.compiler import Structure
from rbd_editor.model.blocks import Block
from rbd_editor.model.diagram import END, START


def live_nodes(system: System) -> set[str]:
    """If all work but what is forced failed: the nodes on a path from start to end.

    In a fault tree, the gates and events that have not occurred.
    """
    return _Scenario(system.nest).live_in(system.nest.top)


def is_down(system: System) -> bool:
    """If all work but what is forced failed."""
    return _Scenario(system.nest).is_down(system.nest.top)


class _Scenario:
    def __init__(self, nest: Nest) -> None:
        self.nest = nest
        self.live_in = functools.cache(self._live_in)

    def is_down(self, copy: Copy) -> bool:
        if isinstance(copy.structure, TreeStructure):
            return copy.structure.top not in self.live_in(copy)
        return not self.live_in(copy)

    def _has_failed(self, copy: Copy, block: Block) -> bool:
        if block.id in copy.forced:
            return copy.forced[block.id] == "failed"
        if block.id in copy.inner:
            return self.is_down(copy.inner[block.id])
        ties = self.nest.ties_of(copy, block)
        return any(self.nest.forced_cause(copy, tie) == "failed" for tie in ties)

    def _live_in(self, copy: Copy) -> set[str]:
        failed = {block.id for block in copy.blocks if self._has_failed(copy, block)}
        if isinstance(copy.structure, TreeStructure):
            wiring = copy.structure.wiring
            return set(wiring.part) - wiring.occurred(failed)
        graph = copy.diagram.graph()
        graph.remove_nodes_from(failed)
        structure = Structure(graph, START, END)
        return set(graph).difference(structure.unused) if structure.connected else set()
