"""Finds blocks by id without a pass over all of them, so that a small edit stays small.

A diagram is immutable and compared by value, so its index is kept beside it, not in it. Tuples that
differ only in their blocks' contents share one index.
"""

import itertools
import operator
import threading
from collections.abc import Iterable, Mapping

from rbd_editor.model.blocks import Block

Blocks = tuple[Block, ...]
_KEPT = 8
# By the tuple's identity. Holding the tuple keeps that identity from being used again.
_recent: dict[int, tuple[Blocks, Mapping[str, int]]] = {}
_lock = threading.Lock()


def rows_of(blocks: Blocks) -> Mapping[str, int]:
    known = _recent.get(id(blocks))
    return _remember(blocks, known[1] if known else {b.id: row for row, b in enumerate(blocks)})


def with_replaced(blocks: Blocks, replacements: Iterable[Block]) -> Blocks:
    """A replacement whose id is not there is ignored."""
    rows, changed = rows_of(blocks), list(blocks)
    for block in replacements:
        if block.id in rows:
            changed[rows[block.id]] = block
    result = tuple(changed)
    _remember(result, rows)
    return result


def replaced_rows(old: Blocks, new: Blocks) -> list[int] | None:
    """The rows that hold another object; None unless both have the same ids in the same order."""
    if len(old) != len(new):
        return None
    rows = list(itertools.compress(itertools.count(), map(operator.is_not, old, new)))
    return rows if all(old[row].id == new[row].id for row in rows) else None


def _remember(blocks: Blocks, rows: Mapping[str, int]) -> Mapping[str, int]:
    with _lock:
        _recent.pop(id(blocks), None)
        _recent[id(blocks)] = blocks, rows
        if len(_recent) > _KEPT:
            del _recent[next(iter(_recent))]
    return rows
