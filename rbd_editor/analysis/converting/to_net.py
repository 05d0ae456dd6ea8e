"""A block diagram or a fault tree as a Petri net, in which tokens of failures flow to the top.

Without repair the tokens are handed on: a place that several transitions feed is an OR, and a
transition that needs several places an AND. With repair they must be taken back, so each gate has a
place that counts its failed inputs, and two transitions that keep its own token in step with that.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator

from rbd_editor.analysis.converting.machines import Machine
from rbd_editor.analysis.converting.spelt_out import SpeltOut
from rbd_editor.analysis.repair_layout import Layout
from rbd_editor.analysis.repairables import parts_of
from rbd_editor.analysis.system import System
from rbd_editor.common import limits
from rbd_editor.common.errors import InputError, TooComplexError
from rbd_editor.common.i18n import tr
from rbd_editor.engine.gates.graph import FIRST_EVENT, HAPPENED, Gate, GateKind
from rbd_editor.laws.base import Law
from rbd_editor.model.copying import free_labels
from rbd_editor.model.diagram import Diagram
from rbd_editor.model.edits import free_ids
from rbd_editor.model.petri import Arc, NetPlace, NetTransition, PetriNet
from rbd_editor.model.state_model import StateModel

_MOST_NODES = 10_000


def net_of(system: System, repair: bool = True) -> PetriNet:
    """It has yet to be laid out. Its down place's description says how its figures differ."""
    name = system.diagram.name
    if isinstance(system.diagram, PetriNet):
        return system.diagram
    if isinstance(system.diagram, StateModel):
        message = tr('"{name}" has states, not blocks, so no net is made of it.', name=name)
        raise InputError(message)
    repair, notes = _repair_and_notes(system) if repair else (False, [])
    spelt = SpeltOut(system, repair)
    sketch = _Sketch(spelt, tr("{name} is down", name=name))
    if sketch.takes_back:
        notes.insert(0, tr("Its R counts repairs, as Markov chain and Simulation do for blocks."))
    *others, down = sketch.places
    blocks: tuple[NetPlace | NetTransition, ...]
    blocks = (*others, down.replaced(description=" ".join(notes)), *sketch.transitions)
    return PetriNet(name=name, blocks=blocks, links=tuple(sketch.arcs), down=down.id)


def caveat_of(net: Diagram) -> str:
    """Of a net that was just made."""
    assert isinstance(net, PetriNet)
    return net.places[-1].description


def _repair_and_notes(system: System) -> tuple[bool, list[str]]:
    parts, crews = parts_of(system)[0], system.project.crews
    if crews and crews < Layout(system.project, parts).crews_wanted():
        return False, [tr("Repair is left out, since the net cannot queue for a crew.")]
    plans = (getattr(part.block, "maintenance", None) for part in parts if not part.forced)
    if any(plan and (plan.delay or plan.stock or plan.every) for plan in plans):
        return True, [tr("Delays, stocks and preventive replacement are left out.")]
    return True, []


class _Sketch:
    """Drawn from the top down. `_outputs` are the places that get a token when a part occurs."""

    def __init__(self, spelt: SpeltOut, down: str) -> None:
        self._logic, self._names = spelt.logic, spelt.names
        self.places: list[NetPlace] = []
        self.transitions: list[NetTransition] = []
        self.arcs: list[Arc] = []
        order = self._logic.under(spelt.top)
        used = set(order)
        self._machines = {p: m for p, m in enumerate(spelt.machines, FIRST_EVENT) if p in used}
        self.takes_back = any(machine.comes_back_up for machine in self._machines.values())
        labels = free_labels([])
        self._ids = {p: labels.claim(_clipped(m.id, 10)) for p, m in self._machines.items()}
        self._place_ids, self._transition_ids = (free_ids(labels.taken, letter) for letter in "PT")
        self._numbers = {part: number for number, part in enumerate(reversed(self._gates(order)))}
        self.down = self._place(down, int(spelt.top == HAPPENED))
        self._outputs: dict[int, list[str]] = defaultdict(list, {spelt.top: [self.down]})
        # Places whose tokens are counted, and places that stand for one part alone.
        self._counters: set[str] = set()
        self._own = {self.down}
        for part in self._numbers:
            gate = self._logic.gates[part - self._logic.first_gate]
            (self._follow if self.takes_back else self._hand_on)(part, gate)
        # Listed as the tokens flow: the blocks first, and the top last.
        places, transitions = self.places[::-1], self.transitions[::-1]
        self.places, self.transitions = [], []
        for part, machine in self._machines.items():
            self._run(machine, self._ids[part], self._outputs[part])
        self.places += places
        self.transitions += transitions

    def _gates(self, order: Iterable[int]) -> list[int]:
        """Also finds those that could give more than one token."""
        self._repeating: set[int] = set()
        gates = {part: gate for part in order if (gate := self._logic.gate(part))}
        for part, gate in gates.items():
            if len(gate.inputs) >= 2 * gate.k or self._repeating.issuperset(gate.inputs):
                self._repeating.add(part)
        return list(gates)

    def _label(self, part: int) -> str:
        if machine := self._machines.get(part):
            return tr("{name} failed", name=machine.states[0][0])
        return self._names.get(part) or f"G{self._numbers[part] + 1}"

    def _is_its_place(self, gate: Gate, outputs: list[str]) -> bool:
        """An OR needs no more than a place, and may have been given one already."""
        return gate.kind == GateKind.OR and len(outputs) == 1 and outputs[0] in self._own

    def _hand_on(self, part: int, gate: Gate) -> None:
        outputs, label = self._outputs[part], self._label(part)
        if self._is_its_place(gate, outputs):
            self._feed(gate.inputs, outputs[0])
            return
        if gate.kind == GateKind.AND:
            takes = [self._place(self._label(one)) for one in gate.inputs]
            for one, place in zip(gate.inputs, takes, strict=True):
                self._feed([one], place)
            self._own.update(takes)
        else:
            takes = [self._counter(label, gate)] * gate.k
        # One that is counted, or whose tokens would multiply, may fire only once.
        if part in self._repeating and (len(outputs) > 1 or outputs[0] in self._counters):
            takes.append(self._place(tr("Not yet: {name}", name=label), 1))
        self._transition(label, takes, outputs)

    def _follow(self, part: int, gate: Gate) -> None:
        outputs, label = self._outputs[part], self._label(part)
        if self._is_its_place(gate, outputs):
            self._feed(gate.inputs, outputs[0])
            return
        counter = self._counter(label, gate)
        own = self.down if outputs == [self.down] and self.down in self._own else self._place(label)
        held, read = [own, *(place for place in outputs if place != own)], [counter] * gate.k
        self._inhibit(own, self._transition(tr("Begins: {name}", name=label), read, read + held), 1)
        self._inhibit(counter, self._transition(tr("Ends: {name}", name=label), held, []), gate.k)

    def _counter(self, label: str, gate: Gate) -> str:
        place = self._place(tr("Inputs: {name}", name=label))
        self._feed(gate.inputs, place)
        if gate.k > 1:
            self._counters.add(place)
        return place

    def _feed(self, parts: Iterable[int], place: str) -> None:
        self._own.discard(place)
        for part in parts:
            self._outputs[part].append(place)

    def _run(self, machine: Machine, id_: str, outputs: list[str]) -> None:
        """A state that is never left needs no place."""
        places = {0: self._place(machine.states[0][0], 1, id_)}
        for state in sorted({move.source for move in machine.moves} - {0}):
            places[state] = self._place(machine.states[state][0])
        for move in machine.moves:
            was_up, is_up = (machine.states[state][1] for state in (move.source, move.target))
            takes = [places[move.source], *outputs * (is_up > was_up)]
            gives = [places[move.target]] if move.target in places else []
            gives += outputs * (was_up > is_up)
            self._transition(move.name, takes, gives, move.delay, move.weight)

    def _place(self, name: str, tokens: int = 0, id_: str = "") -> str:
        id_ = id_ or next(self._place_ids)
        self.places.append(NetPlace(id=id_, name=_clipped(name) * (name != id_), tokens=tokens))
        return id_

    def _transition(
        self,
        name: str,
        takes: list[str],
        gives: list[str],
        delay: Law | str | None = None,
        weight: float = 1,
    ) -> str:
        if len(self.places) + len(self.transitions) > _MOST_NODES:
            message = tr("Its net would have more than {n} places and transitions.", n=_MOST_NODES)
            raise TooComplexError(message)
        id_ = next(self._transition_ids)
        self.transitions.append(
            NetTransition(id=id_, name=_clipped(name), delay=delay, weight=weight)
        )
        self.arcs += _arcs([*((p, id_) for p in takes), *((id_, p) for p in gives)])
        return id_

    def _inhibit(self, place: str, transition: str, weight: int) -> None:
        self.arcs.append(Arc.between(place, transition).replaced(weight=weight, inhibitor=True))


def _arcs(ends: Iterable[tuple[str, str]]) -> Iterator[Arc]:
    return (Arc.between(*pair).replaced(weight=n) for pair, n in Counter(ends).items())


def _clipped(name: str, room: int = 0) -> str:
    return name[: limits.NAME_LENGTH - room]
