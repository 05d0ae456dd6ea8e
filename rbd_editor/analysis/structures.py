"""Remembers the last few compiled diagrams, so that a changed parameter compiles nothing."""

import threading
from collections.abc import Hashable

from rbd_editor.engine.compiler import Structure
from rbd_editor.model.blocks import Junction
from rbd_editor.model.diagram import END, START, Diagram

_KEPT = 4
_recent: dict[Hashable, Structure] = {}
_lock = threading.Lock()


def structure_of(diagram: Diagram) -> Structure:
    nodes = tuple((b.id, b.k if isinstance(b, Junction) else None) for b in diagram.blocks)
    key = nodes, tuple(diagram.arcs())
    with _lock:
        structure = _recent.pop(key, None) or Structure(diagram.graph(), START, END)
        _recent[key] = structure
        if len(_recent) > _KEPT:
            del _recent[next(iter(_recent))]
    return structure
