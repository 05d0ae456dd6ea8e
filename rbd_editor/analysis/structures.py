"""Remembers the last few compiled diagrams, so that a changed parameter compiles nothing."""

import threading
from collections.abc import Callable, Hashable

from rbd_editor.analysis.tree_structure import TreeStructure, Wiring, outline_of
from rbd_editor.engine.compiler import Structure
from rbd_editor.model.blocks import Junction
from rbd_editor.model.diagram import END, START, Diagram
from rbd_editor.model.fault_tree import FaultTree

AnyStructure = Structure | TreeStructure

# A few large diagrams are kept, or the many small ones of a nest.
_ALWAYS_KEPT = 4
_BLOCKS_KEPT = 5_000
_recent: dict[Hashable, AnyStructure] = {}
_lock = threading.Lock()


def structure_of(diagram: Diagram) -> AnyStructure:
    if isinstance(diagram, FaultTree):
        outline = outline_of(diagram)
        return _kept(("tree", outline), lambda: TreeStructure(Wiring(outline), outline.top))
    # Flat tuples: an object for each link would keep the garbage collector busy.
    ids = tuple([block.id for block in diagram.blocks])
    needs = tuple([block.k if type(block) is Junction else None for block in diagram.blocks])
    sources, targets = _ends_of_arcs(diagram)
    return _kept(
        (ids, needs, sources, targets),
        lambda: Structure.from_links(
            dict(zip(ids, needs, strict=True)), sources, targets, START, END
        ),
    )


def _kept(key: Hashable, build: Callable[[], AnyStructure]) -> AnyStructure:
    with _lock:
        structure = _recent.pop(key, None) or build()
        _recent[key] = structure
        while len(_recent) > _ALWAYS_KEPT and sum(map(_weight, _recent.values())) > _BLOCKS_KEPT:
            del _recent[next(iter(_recent))]
    return structure


def _weight(structure: AnyStructure) -> int:
    # The plan of a hundred blocks can be large, while that of a dozen cannot.
    return 20 + len(structure.blocks) ** 2 // 10


def _ends_of_arcs(diagram: Diagram) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The source and the target of each direction of each link."""
    links = diagram.links
    two_way = [link for link in links if link.two_way]
    sources = [link.source for link in links] + [link.target for link in two_way]
    targets = [link.target for link in links] + [link.source for link in two_way]
    return tuple(sources), tuple(targets)


def forget_structures() -> None:
    with _lock:
        _recent.clear()
