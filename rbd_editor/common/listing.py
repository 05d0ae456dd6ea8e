"""Names in a note, which stays short however many there are."""

from collections.abc import Collection
from itertools import islice

from rbd_editor.common.i18n import tr

_MOST_NAMED = 6


def listed(names: Collection[str], quoted: bool = True) -> str:
    shown = ", ".join(
        f'"{name[:60]}"' if quoted else name[:60] for name in islice(names, _MOST_NAMED)
    )
    more = len(names) - _MOST_NAMED
    return tr("{names} and {n} more", names=shown, n=more) if more > 0 else shown
