"""Errors whose message is meant for the user, and is shown without a traceback."""

from collections.abc import Iterable
from difflib import get_close_matches

from rbd_editor.common.i18n import tr


class RbdError(Exception):
    """Something that the user can put right. The message says what."""


class InputError(RbdError, ValueError):
    """A file, argument or value is wrong."""


class TooComplexError(RbdError):
    """An exact result would pass the time or memory budget."""


def suggestion(word: str, known: Iterable[str]) -> str:
    """A sentence offering the known word nearest to `word`, or listing a short choice."""
    by_folded = {name.casefold(): name for name in known}
    if nearest := get_close_matches(word[:100].casefold(), by_folded, n=1):
        return tr('Did you mean "{word}"?', word=by_folded[nearest[0]])
    if 0 < len(by_folded) <= 20:
        return tr("Choose from: {choices}.", choices=", ".join(by_folded.values()))
    return ""


def with_suggestion(message: str, word: str, known: Iterable[str]) -> str:
    return f"{message} {suggestion(word, known)}".rstrip()
