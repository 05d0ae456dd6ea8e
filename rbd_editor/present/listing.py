"""How many rows a long table lists: a page's worth to be read, and all of them for an export."""

import contextlib
from collections.abc import Iterator
from contextvars import ContextVar

from rbd_editor.common import limits

_in_full = ContextVar("in_full", default=False)


@contextlib.contextmanager
def listing_in_full() -> Iterator[None]:
    token = _in_full.set(True)
    try:
        yield
    finally:
        _in_full.reset(token)


def is_in_full() -> bool:
    return _in_full.get()


def most_rows(usual: int) -> int:
    return limits.TABLE_ROWS if is_in_full() else usual
