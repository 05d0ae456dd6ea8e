"""A Petri net as numbers: its places and transitions are counted from 0."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from rbd_editor.model.firing import FiringRule
from rbd_editor.model.petri import PetriNet

# Pairs of a place and a number of tokens.
Arcs = tuple[tuple[int, int], ...]


@dataclass(frozen=True)
class Net:
    """All but `initial` have an entry for each transition. Equal nets share their results."""

    initial: tuple[int, ...]
    takes: tuple[Arcs, ...]
    gives: tuple[Arcs, ...]
    inhibitors: tuple[Arcs, ...]
    immediate: tuple[bool, ...]

    @classmethod
    def of(cls, diagram: PetriNet) -> "Net":
        rule = FiringRule(diagram)
        number = {place: row for row, place in enumerate(rule.initial)}

        def numbered(arcs: Mapping[str, Mapping[str, int]]) -> tuple[Arcs, ...]:
            return tuple(
                tuple(sorted((number[place], n) for place, n in own.items()))
                for own in arcs.values()
            )

        return cls(
            tuple(rule.initial.values()),
            numbered(rule.takes),
            numbered(rule.gives),
            numbered(rule.inhibitors),
            tuple(transition in rule.immediate for transition in rule.takes),
        )

    @property
    def transitions(self) -> range:
        return range(len(self.takes))

    @cached_property
    def changes(self) -> list[Arcs]:
        """The columns of the incidence matrix, without their zeros."""
        columns = []
        for takes, gives in zip(self.takes, self.gives, strict=True):
            column = dict(gives)
            for place, n in takes:
                column[place] = column.get(place, 0) - n
            columns.append(tuple(sorted(entry for entry in column.items() if entry[1])))
        return columns

    @cached_property
    def watchers(self) -> list[list[int]]:
        """For each place, the transitions that its tokens can enable or disable."""
        found: list[list[int]] = [[] for _ in self.initial]
        for transition in self.transitions:
            for place in dict(self.takes[transition] + self.inhibitors[transition]):
                found[place].append(transition)
        return found

    def without_tokens_to(self, places: Collection[int]) -> "Net":
        gives = tuple(tuple(arc for arc in own if arc[0] not in places) for own in self.gives)
        return replace(self, gives=gives)

    def never_firing(self, transitions: Collection[int]) -> "Net":
        """These both need a token in the first place, and are inhibited by it."""

        def barred(arcs: tuple[Arcs, ...]) -> tuple[Arcs, ...]:
            return tuple(((0, 1),) if each in transitions else own for each, own in enumerate(arcs))

        return replace(self, takes=barred(self.takes), inhibitors=barred(self.inhibitors))

    def conflicts(self) -> list[int] | None:
        """For each transition, the first of those that it competes with for the same tokens.

        None unless the immediate transitions are free-choice: rivals are always enabled together,
        and none inhibits another. Then the order in which unrelated ones fire changes no chance.
        """
        urgent = [each for each in self.transitions if self.immediate[each]]
        changed = {place for each in urgent for place, _ in self.changes[each]}
        first_taker: dict[int, int] = {}
        rivals = list(self.transitions)
        for each in urgent:
            if any(place in changed for place, _ in self.inhibitors[each]):
                return None
            for place, _ in self.takes[each]:
                rivals[each] = first = first_taker.setdefault(place, each)
                if any(arcs[first] != arcs[each] for arcs in (self.takes, self.inhibitors)):
                    return None
        return rivals
