"""The firing rule of a Petri net, one marking at a time and by name."""

from collections.abc import Iterable, Mapping

from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.model.petri import PetriNet

# The tokens of every place, by its id.
Marking = Mapping[str, int]


class FiringRule:
    """`takes`, `gives` and `inhibitors` hold the weights of each transition's arcs, by place."""

    def __init__(self, net: PetriNet) -> None:
        self.initial: Marking = {place.id: place.tokens for place in net.places}
        transitions = net.transitions
        self.immediate = {each.id for each in transitions if each.delay is None}
        self.takes: dict[str, dict[str, int]] = {each.id: {} for each in transitions}
        self.gives: dict[str, dict[str, int]] = {each.id: {} for each in transitions}
        self.inhibitors: dict[str, dict[str, int]] = {each.id: {} for each in transitions}
        for arc in net.links:
            if arc.inhibitor:
                weights = self.inhibitors[arc.target]
                weights[arc.source] = min(arc.weight, weights.get(arc.source, arc.weight))
            elif arc.source in self.initial:
                weights = self.takes[arc.target]
                weights[arc.source] = weights.get(arc.source, 0) + arc.weight
            else:
                weights = self.gives[arc.source]
                weights[arc.target] = weights.get(arc.target, 0) + arc.weight

    def is_enabled(self, marking: Marking, transition: str) -> bool:
        return all(marking[p] >= n for p, n in self.takes[transition].items()) and all(
            marking[p] < n for p, n in self.inhibitors[transition].items()
        )

    def enabled(self, marking: Marking, timing: bool = False) -> list[str]:
        """With `timing`, an enabled immediate transition holds back all timed ones."""
        found = [each for each in self.takes if self.is_enabled(marking, each)]
        urgent = [each for each in found if each in self.immediate] if timing else []
        return urgent or found

    def fire(self, marking: Marking, transition: str) -> Marking:
        if transition not in self.takes or not self.is_enabled(marking, transition):
            raise InputError(tr('The transition "{name}" is not enabled.', name=transition))
        return {
            **marking,
            **{place: marking[place] + n for place, n in self.change(transition).items()},
        }

    def after(self, sequence: Iterable[str]) -> Marking:
        """Where a firing sequence leads from the start."""
        marking = self.initial
        for transition in sequence:
            marking = self.fire(marking, transition)
        return marking

    def change(self, transition: str) -> dict[str, int]:
        """Its column of the incidence matrix, without the zeros."""
        takes, gives = self.takes[transition], self.gives[transition]
        change = {place: gives.get(place, 0) - takes.get(place, 0) for place in takes | gives}
        return {place: n for place, n in change.items() if n}
