"""Reads the static gates, and the spare gates that a standby block can stand for."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from rbd_editor.common import limits
from rbd_editor.common.errors import with_suggestion
from rbd_editor.common.i18n import tr
from rbd_editor.common.listing import listed
from rbd_editor.formats.exchange.contract import Choices, Imported, Source
from rbd_editor.formats.exchange.trees import branches_of, summary, unused_note
from rbd_editor.formats.galileo.events import Event
from rbd_editor.formats.galileo.statements import Statement, Word, statements_in

_VOTE = re.compile(r"vot([0-9]{1,9})|([0-9]{1,9})of([0-9]{1,9})")
# Each kind of spare gate, and the dormancy of a spare that states none.
_SPARES = {"csp": 0, "wsp": 1, "hsp": 1, "spare": 1}
_MOST_SEARCHED = 5_000


def read(sources: Sequence[Source], choices: Choices) -> Imported:
    return _Reading(sources[0]).imported(choices)


class _Reading:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.tops: list[Word] = []
        self.gates: dict[str, Statement] = {}
        self.events: dict[str, Event] = {}
        self.assumed: list[str] = []
        self.contradicting: list[str] = []
        for statement in statements_in(source):
            self._add(statement)
        if not self.tops:
            raise source.fault(tr('it names no top event. Start it with: toplevel "NAME";'))
        inputs = [word for gate in self.gates.values() for word in gate.words[2:]]
        self.uses = Counter(word.text for word in (*self.tops, *inputs))
        self._check_defined([*self.tops, *inputs])

    def imported(self, choices: Choices) -> Imported:
        top = self.tops[0].text
        blocks = {
            name: {"id": name, "life": event.life, "repair": event.repair}
            for name, event in self.events.items()
        } | {name: self._block(gate) for name, gate in self.gates.items()}
        (branch,) = branches_of([top], blocks, lambda name, cause: self.gates[name].fault(cause))
        tree = {
            "name": top,
            "type": "fault_tree",
            "top": top,
            "gates": [blocks[name] for name in branch if "inputs" in blocks[name]],
            "events": [blocks[name] for name in branch if "inputs" not in blocks[name]],
        }
        project = self.source.project({"diagrams": [tree]})
        spares = [name for name in branch if "units" in blocks[name]]
        used = {*branch, *(word.text for name in spares for word in self.gates[name].words[2:])}
        notes = [
            *self._notes([e for e in self.events.values() if e.name in used], spares, choices),
            *unused_note([name for name in blocks if name not in used]),
        ]
        return Imported(project, summary(project, tr("Galileo")), notes)

    def _add(self, statement: Statement) -> None:
        first, *rest = statement.words
        if first.keyword == "toplevel":
            if self.tops or len(rest) != 1:
                raise statement.fault(tr("toplevel comes once, with one name and a semicolon."))
            self.tops = rest
        elif first.keyword == "param" and len(rest) == 1:
            raise statement.fault(tr('"param" is not supported. Write numbers in its place.'))
        elif first.text in self.gates or first.text in self.events:
            raise statement.fault(tr('"{name}" is defined twice.', name=first.text))
        elif len(self.gates) + len(self.events) >= limits.BLOCKS:
            cause = tr("there are more than the limit of {n} gates and events.", n=limits.BLOCKS)
            raise statement.fault(cause)
        elif len(rest) > 1 and rest[1].keyword == "=" and not _is_dynamic(rest[0]):
            self.events[first.text] = Event(statement)
        else:
            _check_gate(statement)
            self.gates[first.text] = statement

    def _check_defined(self, words: Sequence[Word]) -> None:
        known = self.gates.keys() | self.events.keys()
        if not (unknown := next((word for word in words if word.text not in known), None)):
            return
        for gate in self.gates.values():
            strangers = (word for word in gate.words[2:] if word.text not in known)
            if any(word.keyword == "=" or _is_supported(word) for word in strangers):
                raise gate.fault(tr('a semicolon is missing after the gate "{id}".', id=gate.name))
        cause = tr('"{name}" is not defined.', name=unknown.text[:100])
        names = [*self.gates, *self.events][:_MOST_SEARCHED]
        raise self.source.fault(with_suggestion(cause, unknown.text, names), unknown.line)

    def _block(self, gate: Statement) -> dict[str, Any]:
        kind, inputs = gate.words[1].keyword, [word.text for word in gate.words[2:]]
        if kind in ("and", "or"):
            return {"id": gate.name, "kind": kind, "inputs": list(dict.fromkeys(inputs))}
        ((name, times),) = Counter(inputs).most_common(1)
        if times > 1:
            raise gate.fault(tr('the gate "{id}" lists "{name}" twice.', id=gate.name, name=name))
        if not (vote := _VOTE.fullmatch(kind)):
            return self._standby(gate)
        k = int(vote[1] or vote[2])
        if not 1 <= k <= len(inputs) or (vote[3] and int(vote[3]) != len(inputs)):
            cause = tr(
                'the gate "{id}": {kind} does not fit its number of inputs, {n}.',
                id=gate.name,
                kind=kind,
                n=len(inputs),
            )
            raise gate.fault(cause)
        return {"id": gate.name, "kind": "atleast", "k": k, "inputs": inputs}

    def _standby(self, gate: Statement) -> dict[str, Any]:
        kind, names = gate.words[1].keyword, [word.text for word in gate.words[2:]]
        if obstacle := next(self._obstacles(names), None):
            cause = tr('the {kind} gate "{id}" is not supported:', kind=kind, id=gate.name)
            raise gate.fault(f"{cause} {obstacle}")
        units = [
            {"life": self.events[name].life, "repair": self.events[name].repair} for name in names
        ]
        for name, unit in zip(names[1:], units[1:], strict=True):
            event = self.events[name]
            dormancy = _SPARES[kind] if event.dormancy is None else event.dormancy
            unit["dormant"] = event.dormant(dormancy)
            if kind in ("wsp", "spare") and event.dormancy is None:
                self.assumed.append(name)
            elif kind in ("csp", "hsp") and dormancy != _SPARES[kind]:
                self.contradicting.append(name)
        description = tr("Units, in order: {names}.", names=", ".join(names))[: limits.TEXT_LENGTH]
        return {"id": gate.name, "kind": "standby", "units": units, "description": description}

    def _obstacles(self, names: Sequence[str]) -> Iterator[str]:
        if len(names) > limits.STANDBY_UNITS:
            yield tr("it has more than the limit of {n} units.", n=limits.STANDBY_UNITS)
        for name in names:
            if name in self.gates:
                yield tr('its input "{name}" is a gate, not a basic event.', name=name)
            elif self.uses[name] > 1:
                yield tr('its input "{name}" is used elsewhere too.', name=name)
            elif self.events[name].life["kind"] == "fixed":
                yield tr('its input "{name}" has a probability, not a rate.', name=name)

    def _notes(
        self, events: Sequence[Event], spares: Sequence[str], choices: Choices
    ) -> Iterator[str]:
        if choices.time is None and any(event.life["kind"] != "fixed" for event in events):
            yield tr("The file states no times: rates are taken per hour, and the mission as 1 h.")
        if spares:
            yield tr("Spare gates became standby blocks: {names}.", names=listed(spares))
        if self.assumed:
            yield tr(
                "Taken as hot spares, as they have no dorm: {names}.", names=listed(self.assumed)
            )
        if self.contradicting:
            yield tr(
                "These spares wait at dorm · lambda, though their gate is csp or hsp: {names}.",
                names=listed(self.contradicting),
            )
        if names := [event.name for event in events if event.life["kind"] == "weibull"]:
            yield tr(
                "As in Storm, rate is the Weibull scale η, a time, and not 1/η: {names}.",
                names=listed(names),
            )
        if names := [event.name for event in events if event.life["kind"] == "lognormal"]:
            yield tr(
                "As in Storm, mean and stddev are those of the life's logarithm: {names}.",
                names=listed(names),
            )
        if names := [event.name for event in events if event.repair]:
            yield tr(
                "Repair counts in availability, Markov and simulated figures, not in R: {names}.",
                names=listed(names),
            )


def _is_supported(kind: Word) -> bool:
    return kind.keyword in ("and", "or", *_SPARES) or bool(_VOTE.fullmatch(kind.keyword))


def _is_dynamic(kind: Word) -> bool:
    """These gates are written with an equals sign, as an event's attributes are."""
    return kind.keyword in ("pdep", "pand<", "por<")


def _check_gate(statement: Statement) -> None:
    name, *rest = statement.words
    if not rest or rest[0].quoted:
        cause = tr('"{name}" needs a kind of gate, or a rate such as lambda=1e-3.', name=name.text)
        raise statement.fault(cause)
    kind, *inputs = rest
    if not _is_supported(kind):
        cause = tr(
            'the {kind} gate "{id}" is not supported. The supported kinds are {known}.',
            kind=kind.text[:60],
            id=name.text,
            known="and, or, 2of3, vot2, csp, wsp, hsp",
        )
        raise statement.fault(cause, kind)
    if not inputs:
        raise statement.fault(tr('the gate "{id}" has no inputs.', id=name.text))
