"""Turns formulas into gates of the five kinds that a fault tree has."""

from collections.abc import Mapping, Sequence
from typing import Any

from rbd_editor.common import limits
from rbd_editor.common.i18n import tr
from rbd_editor.formats.exchange.xml import Element
from rbd_editor.formats.open_psa.definitions import EVENT_KINDS, Definition, Namespace
from rbd_editor.formats.open_psa.elements import (
    arguments_of,
    truth_of,
    unsupported,
    whole_of,
    word_of,
)
from rbd_editor.model.copying import free_labels

BlockData = dict[str, Any]

_REFERENCES = ("event", *EVENT_KINDS)
_CONNECTIVES: dict[str, tuple[int, ...] | None] = {
    **dict.fromkeys(("and", "or", "xor", "iff", "nand", "nor", "atleast", "cardinality")),
    "not": (1,),
    "imply": (2,),
}
_ATTRIBUTES = {
    **dict.fromkeys(_REFERENCES, ("name", "type")),
    "constant": ("value",),
    "atleast": ("min",),
    "cardinality": ("min", "max"),
}


class Nodes:
    """All the gates and events of a model by id, as a project file has them."""

    def __init__(self, events: Namespace) -> None:
        self.blocks: dict[str, BlockData] = {}
        self.free = free_labels([definition.id for definition in events])

    def add(self, block: BlockData, element: Element) -> str:
        if len(self.blocks) >= limits.BLOCKS:
            cause = tr("there are more than the limit of {n} gates and events.", n=limits.BLOCKS)
            raise element.fault(cause)
        self.blocks[block["id"]] = block
        return block["id"]

    def new(self, name: str, block: BlockData, element: Element) -> str:
        return self.add({"id": self.free.claim(name[: limits.NAME_LENGTH]), **block}, element)


class Formula:
    """That of one gate. `stand_ins` are the gates that take the place of a group's members."""

    def __init__(
        self, gate: Definition, events: Namespace, nodes: Nodes, stand_ins: Mapping[str, str]
    ) -> None:
        self.gate, self.events, self.nodes, self.stand_ins = gate, events, nodes, stand_ins
        self._made = 0

    def block(self) -> BlockData:
        (formula,) = arguments_of(self.gate.element, [1])
        block = self._gate(formula) if formula.tag in _CONNECTIVES else _or([self._id(formula)])
        return self.gate.block() | block

    def _id(self, element: Element) -> str:
        if element.tag in _CONNECTIVES:
            return self._inner(self._gate(element))
        if element.tag not in _REFERENCES and element.tag != "constant":
            raise unsupported(element)
        _check_attributes(element)
        if element.children:
            arguments_of(element, [0])
        if element.tag == "constant":
            return self._constant(truth_of(element))
        event = self.events.meant(element, self.gate.scope)
        kind = word_of(element, "type", EVENT_KINDS) if element.get("type") else element.tag
        if kind not in ("event", event.kind):
            cause = tr(
                '"{name}" is defined as <{its}>, not as <{kind}>.',
                name=event.name,
                its=event.kind,
                kind=kind,
            )
            raise element.fault(cause)
        return self.stand_ins.get(event.id, event.id)

    def _gate(self, element: Element) -> BlockData:
        _check_attributes(element)
        tag = element.tag
        inputs = [self._id(argument) for argument in arguments_of(element, _CONNECTIVES[tag])]
        if tag in ("and", "or", "not"):
            return {"kind": tag, "inputs": list(dict.fromkeys(inputs))}
        if tag in ("nand", "nor"):
            return self._not({"kind": tag[1:], "inputs": list(dict.fromkeys(inputs))})
        if tag == "imply":
            return _or([self._inner({"kind": "not", "inputs": inputs[:1]}), inputs[1]])
        inputs = self._each_counted(inputs)
        if tag in ("xor", "iff"):
            # Each "iff" of a chain is a negated "xor", and the negations cancel in pairs.
            odd = {"kind": "xor", "inputs": inputs}
            return self._not(odd) if tag == "iff" and len(inputs) % 2 == 0 else odd
        least = whole_of(element, "min")
        most = whole_of(element, "max") if tag == "cardinality" else len(inputs)
        if least > min(most, len(inputs)):
            cause = tr(
                "<{tag}> asks for at least {k} of at most {n} inputs.",
                tag=tag,
                k=least,
                n=min(most, len(inputs)),
            )
            raise element.fault(cause)
        bounds: list[BlockData] = [{"kind": "atleast", "k": least, "inputs": inputs}] * (least > 0)
        if most < len(inputs):
            bounds.append(self._not({"kind": "atleast", "k": most + 1, "inputs": inputs}))
        if len(bounds) == 2:
            return {"kind": "and", "inputs": [self._inner(bound) for bound in bounds]}
        return bounds[0] if bounds else _or([self._constant(True), *inputs])

    def _each_counted(self, inputs: Sequence[str]) -> list[str]:
        """A gate takes an input once, so a repeated one comes through a gate of its own."""
        counted: dict[str, None] = {}
        for name in inputs:
            counted[self._inner(_or([name])) if name in counted else name] = None
        return list(counted)

    def _not(self, gate: BlockData) -> BlockData:
        return {"kind": "not", "inputs": [self._inner(gate)]}

    def _constant(self, value: bool) -> str:
        return self._inner({"kind": "house", "occurred": value})

    def _inner(self, block: BlockData) -> str:
        self._made += 1
        return self.nodes.new(f"{self.gate.id}-{self._made}", block, self.gate.element)


def _check_attributes(element: Element) -> None:
    """Another program's own attribute may change what the formula means."""
    for name in element.attributes:
        if name not in _ATTRIBUTES.get(element.tag, ()):
            cause = tr('<{tag}> with "{name}" is not supported.', tag=element.tag, name=name[:60])
            raise element.fault(cause)


def _or(inputs: list[str]) -> BlockData:
    return {"kind": "or", "inputs": inputs}
