"""Which blocks still carry the signal when some have failed."""

import functools

from rbd_editor.analysis.nest import Copy
from rbd_editor.analysis.system import System
from rbd_editor.engine.compiler import Structure
from rbd_editor.model.blocks import Block
from rbd_editor.model.diagram import END, START


def live_nodes(system: System) -> set[str]:
    """The nodes on a path from start to end, if all work but what is forced failed."""
    nest = system.nest

    def is_down(copy: Copy, block: Block) -> bool:
        if block.id in copy.forced:
            return copy.forced[block.id] == "failed"
        if block.id in copy.inner:
            return not live_in(copy.inner[block.id])
        return any(nest.forced_cause(copy, tie) == "failed" for tie in nest.ties_of(copy, block))

    @functools.cache
    def live_in(copy: Copy) -> set[str]:
        graph = copy.diagram.graph()
        graph.remove_nodes_from([block.id for block in copy.blocks if is_down(copy, block)])
        structure = Structure(graph, START, END)
        return set(graph).difference(structure.unused) if structure.connected else set()

    return live_in(nest.top)
