"""Markings, firing sequences and lists of names, short enough for a line or a cell."""

import itertools
from collections.abc import Iterable, Mapping, Sequence

from rbd_editor.common.i18n import tr
from rbd_editor.model.petri import PetriNet

_MOST_NAMES = 40


class Words:
    """Takes ids, and writes labels; the id too, where a label is not the only one like it."""

    def __init__(self, net: PetriNet) -> None:
        self._labels = net.distinct_labels()

    def name(self, id_: str) -> str:
        return self._labels[id_]

    def names(self, ids: Iterable[str]) -> str:
        return listed([self.name(id_) for id_ in ids])

    def marking(self, tokens: Mapping[str, int]) -> str:
        return listed([times(self.name(place), n) for place, n in tokens.items()]) or tr("no token")

    def sequence(self, ids: Iterable[str]) -> str:
        runs = [times(self.name(id_), len(list(run))) for id_, run in itertools.groupby(ids)]
        return listed(runs, " → ") or tr("none: it starts there")


def times(name: str, count: int) -> str:
    return name if count == 1 else f"{name} ×{count}"


def listed(words: Sequence[str], between: str = ", ", most: int = _MOST_NAMES) -> str:
    more = [tr("and {n} more", n=len(words) - most)] if len(words) > most else []
    return between.join([*words[:most], *more])
