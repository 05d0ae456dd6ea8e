"""Reads a net in which failures happen independently, and their tokens flow up to the down place.

A row of the matrix says which transitions feed a place, and a column which places a transition
needs. That is the whole logic only if no token is fought over and none goes round, so any other net
is refused. Transitions that exactly undo another, as repairs do, are set aside: while nothing is
repaired they never fire.
"""

import functools
import graphlib
from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

from rbd_editor.common.i18n import tr
from rbd_editor.laws.base import Law
from rbd_editor.laws.fixed import Fixed
from rbd_editor.model.firing import FiringRule
from rbd_editor.model.petri import PetriNet

_MOST_COUNTED = 10_000


class Failure(NamedTuple):
    """`transition` takes the one token of `place`, after `life`."""

    place: str
    transition: str
    life: Law | str
    repaired: bool = False


class Step(NamedTuple):
    """A transition fires, or a place has enough tokens, once `k` of `inputs` have done so."""

    id: str
    k: int
    inputs: tuple[str, ...]


@dataclass(frozen=True)
class Flow:
    """Each step follows its inputs, which may be the failures' transitions. The last is down."""

    failures: tuple[Failure, ...]
    steps: tuple[Step, ...]
    repaired: bool


class _NoFlowError(Exception):
    pass


@functools.lru_cache(maxsize=8)
def flow_of(net: PetriNet) -> Flow | str:
    """Or the reason why the net is not of this kind."""
    if net.down is None:
        return tr("No place is the down place.")
    try:
        return _Reader(net, net.down).flow()
    except _NoFlowError as error:
        return str(error)


class _Reader:
    def __init__(self, net: PetriNet, down: str) -> None:
        self.rule, self.down, self.labels = FiringRule(net), down, net.distinct_labels()
        self.transitions = {each.id: each for each in net.transitions}
        self.givers: dict[str, list[str]] = defaultdict(list)
        self.takers: dict[str, list[str]] = defaultdict(list)
        for name in self.transitions:
            for place in self.rule.takes[name]:
                self.takers[place].append(name)
            for place in (place for place, n in self.rule.change(name).items() if n > 0):
                self.givers[place].append(name)
        self.set_aside: set[str] = set()
        # The transitions that a place of their own inhibits once they have fired.
        self.latched: set[str] = set()

    def flow(self) -> Flow:
        failures = [found for place in self.rule.initial if (found := self._failure_of(place))]
        sources = {failure.transition for failure in failures}
        for name in self.transitions:
            self._note_a_latch(name)
        gates = [name for name in self.transitions if name not in sources | self.set_aside]
        for name in gates:
            self._check(name)
        steps = self._steps(gates, sources)
        used = {one for step in steps for one in step.inputs}
        repaired = any(failure.repaired for failure in failures)
        return Flow(tuple(f for f in failures if f.transition in used), steps, repaired)

    def _failure_of(self, place: str) -> Failure | None:
        rule, takers, givers = self.rule, self.takers[place], self.givers[place]
        if rule.initial[place] != 1 or place == self.down:
            return None
        if any(
            rule.takes[name] != {place: 1} or rule.inhibitors[name] or place in rule.gives[name]
            for name in takers
        ):
            return None
        if len(takers) == 2 and not givers and rule.immediate.issuperset(takers):
            return self._chance_of(place, *sorted(takers, key=lambda name: not rule.gives[name]))
        if len(takers) != 1 or (life := self.transitions[takers[0]].delay) is None:
            return None
        if not givers:
            return Failure(place, takers[0], life)
        repair = self.transitions[givers[0]].delay
        if len(givers) > 1 or repair is None or not self._undoes(givers[0], takers[0]):
            return None
        self.set_aside.add(givers[0])
        return Failure(place, takers[0], life, repaired=True)

    def _chance_of(self, place: str, fails: str, holds: str) -> Failure | None:
        if self.rule.gives[holds]:
            return None
        self.set_aside.add(holds)
        q, r = (self.transitions[name].weight for name in (fails, holds))
        life = Fixed(unreliability=q / (q + r)) if q < r else Fixed(reliability=r / (q + r))
        return Failure(place, fails, life)

    def _undoes(self, second: str, first: str) -> bool:
        """It must also wait for a token that only the first gives."""
        change = self.rule.change(first)
        return self.rule.change(second) == {place: -n for place, n in change.items()} and any(
            self._only_from(place, first) for place in self.rule.takes[second]
        )

    def _only_from(self, place: str, transition: str) -> bool:
        return not self.rule.initial[place] and self.givers[place] == [transition]

    def _note_a_latch(self, name: str) -> None:
        rule = self.rule
        if name not in rule.immediate or list(rule.inhibitors[name].values()) != [1]:
            return
        (own,) = rule.inhibitors[name]
        if not self._only_from(own, name):
            return
        read = {(p, n) for p, n in rule.takes[name].items() if rule.gives[name].get(p) == n}
        if all(
            self._undoes(other, name) and read & rule.inhibitors[other].items()
            for other in self.takers[own]
        ):
            self.latched.add(name)
            self.set_aside.update(self.takers[own])

    def _check(self, name: str) -> None:
        rule, label = self.rule, self.labels[name]
        if name not in rule.immediate:
            raise _NoFlowError(
                tr('The timed transition "{name}" depends on other parts.', name=label)
            )
        if name not in self.latched and (rule.inhibitors[name] or not rule.takes[name]):
            raise _NoFlowError(tr('"{name}" does not just pass tokens on.', name=label))
        for place, n in rule.takes[name].items():
            if place == self.down or len(set(self.takers[place]) - self.set_aside) > 1:
                text = tr('"{name}" takes tokens that are needed elsewhere.', name=label)
                raise _NoFlowError(text)
            if rule.gives[name].get(place, 0) not in (0, n * (name in self.latched)):
                raise _NoFlowError(tr('Tokens go round through "{name}".', name=label))

    def _steps(self, gates: list[str], sources: set[str]) -> tuple[Step, ...]:
        rule = self.rule
        needs = {self.down: 1} | {p: n for name in gates for p, n in rule.takes[name].items()}
        inputs = {p: [t for t in self.givers[p] if t not in self.set_aside] for p in needs}
        inputs |= {name: list(rule.takes[name]) for name in gates}
        try:
            order = list(graphlib.TopologicalSorter(inputs).static_order())
        except graphlib.CycleError as error:
            text = tr('Tokens go round through "{name}".', name=self.labels[error.args[1][0]])
            raise _NoFlowError(text) from None
        # The most firings of each transition, and the most tokens of each place.
        most, steps = dict.fromkeys(sources, 1), {}
        for name in (name for name in order if name not in sources):
            if name in needs:
                given = {each: rule.gives[each][name] for each in inputs[name]}
                most[name] = rule.initial[name] + sum(n * most[each] for each, n in given.items())
                steps[name] = self._filling(name, needs[name] - rule.initial[name], given, most)
            else:
                times = [most[place] // n for place, n in rule.takes[name].items()]
                most[name] = min(times + [1] * (name in self.latched))
                steps[name] = Step(name, len(inputs[name]), tuple(inputs[name]))
        wanted = {self.down}
        for name in reversed(steps):
            wanted.update(steps[name].inputs if name in wanted else ())
        return tuple(step for name, step in steps.items() if name in wanted)

    def _filling(self, place: str, short: int, given: dict[str, int], most: dict[str, int]) -> Step:
        if short <= 0:
            return Step(place, 0, ())
        if all(n >= short for n in given.values()):
            return Step(place, 1, tuple(given))
        if short > _MOST_COUNTED or any(most[name] > 1 for name, n in given.items() if n < short):
            text = tr('"{name}" may count one failure more than once.', name=self.labels[place])
            raise _NoFlowError(text)
        inputs = tuple(name for name, n in given.items() for _ in range(min(n, short)))
        return Step(place, short, inputs)
