"""Which blocks still carry the signal when some have failed."""

from rbd_editor.analysis.system import System
from rbd_editor.engine.compiler import Structure
from rbd_editor.model.diagram import END, START


def live_nodes(system: System) -> set[str]:
    """The nodes on a path from start to end, if all work but those forced failed."""
    graph = system.diagram.graph()
    graph.remove_nodes_from(block for block, state in system.forced.items() if state == "failed")
    structure = Structure(graph, START, END)
    return set(graph).difference(structure.unused) if structure.connected else set()
