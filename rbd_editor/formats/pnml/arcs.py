"""The arcs of a PNML net. Test arcs and capacities become plain and inhibitor arcs."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

from rbd_editor.common.i18n import tr
from rbd_editor.formats.exchange.xml import Element
from rbd_editor.formats.pnml.labels import Tokens, check_labels, fault, flag_of, text_of
from rbd_editor.model.petri import fault_of_arc

_LABELS = ("inscription", "type", "arctype", "arcpath", "tagged")
_KINDS = {
    **dict.fromkeys(("", "normal", "regular"), "plain"),
    **dict.fromkeys(("inhibitor", "inhibition"), "inhibitor"),
    **dict.fromkeys(("test", "read"), "test"),
}


class Arcs:
    """`entries` are in the form of a project file."""

    def __init__(self, places: set[str], tokens: Tokens) -> None:
        self.entries: list[dict[str, Any]] = []
        self.tests: dict[tuple[str, str], int] = {}
        self.weightless = 0
        self._places, self._tokens = places, tokens
        self._weights: Counter[tuple[str, str]] = Counter()

    def read(self, arc: Element, source: str, target: str) -> None:
        check_labels(arc, _LABELS, ("id", "source", "target", "type"))
        written = text_of(arc, "type") or text_of(arc, "arctype") or arc.get("type")
        if (kind := _KINDS.get(written.lower())) is None:
            raise fault(arc, tr('arcs of the type "{type}" are not supported.', type=written[:60]))
        if flag_of(arc, "tagged"):
            raise fault(arc, tr('arcs of the type "{type}" are not supported.', type="tagged"))
        to_place = target in self._places
        if cause := fault_of_arc(source in self._places, to_place, kind == "inhibitor"):
            raise fault(arc, cause)
        if kind == "test" and to_place:
            raise fault(arc, tr("a test arc leads from a place to a transition."))
        weight = self._tokens.count(arc, "inscription", 1)
        if not weight and kind == "inhibitor":
            raise fault(arc, tr("an inhibitor arc needs a weight of at least 1."))
        if not weight:
            self.weightless += 1
        elif kind == "test":
            self.tests[source, target] = max(weight, self.tests.get((source, target), 0))
        else:
            self._add(source, target, weight, kind == "inhibitor")

    def close_tests(self) -> None:
        """The transition borrows what it must find beyond what it takes."""
        for (place, transition), weight in self.tests.items():
            if (borrowed := weight - self._weights[place, transition]) > 0:
                self._add(place, transition, borrowed)
                self._add(transition, place, borrowed)

    def keep_within(self, capacities: Mapping[str, tuple[int, Element]]) -> None:
        """A transition is inhibited while what it adds would not fit."""
        for (transition, place), given in list(self._weights.items()):
            if place in capacities and (gain := given - self._weights[place, transition]) > 0:
                capacity, element = capacities[place]
                if gain > capacity:
                    cause = tr(
                        '"{id}" adds more tokens than its <capacity>, and could never fire.',
                        id=transition[:60],
                    )
                    raise fault(element, cause)
                self._add(place, transition, capacity - gain + 1, inhibitor=True)

    def _add(self, source: str, target: str, weight: int, inhibitor: bool = False) -> None:
        self.entries.append(
            {"from": source, "to": target, "weight": weight, "inhibitor": inhibitor}
        )
        if not inhibitor:
            self._weights[source, target] += weight
