"""The XML of one fault tree, in the plain forms that every program takes."""

import re
from collections.abc import Mapping, Sequence
from xml.etree.ElementTree import Element, SubElement

from rbd_editor.common import limits
from rbd_editor.common.errors import TooComplexError
from rbd_editor.common.i18n import tr
from rbd_editor.formats.open_psa import DESCRIPTION
from rbd_editor.model.blocks import Block
from rbd_editor.model.copying import Names

# Latin, Greek, Cyrillic, kana, Chinese and Korean letters that every edition of XML allows.
_LETTERS = "A-Za-z_À-ÖØ-öø-ÿ\u0391-\u03a1\u03a3-\u03ce\u0410-\u044fぁ-ゔァ-ヺ一-龥가-힣"
_NOT_IN_A_NAME = re.compile(f"[^{_LETTERS}0-9-]|(?<=-)-|-\\Z")
_LONGEST_NAME = 200


def identifier(text: str) -> str:
    name = _NOT_IN_A_NAME.sub("_", text[:_LONGEST_NAME])
    return name if re.match(f"[{_LETTERS}]", name) else f"_{name}"


def describe(element: Element, label: str, attributes: Mapping[str, str]) -> None:
    if label := _one_line(label):
        SubElement(element, "label").text = label
    if given := {name: text for name, value in attributes.items() if (text := _one_line(value))}:
        holder = SubElement(element, "attributes")
        for name, value in given.items():
            SubElement(holder, "attribute", name=name, value=value)


def _one_line(text: str) -> str:
    return " ".join("".join(c if c.isprintable() else " " for c in text).split())


class Document:
    """Each method that defines something returns a reference to it."""

    def __init__(self) -> None:
        self.gates: list[Element] = []
        self.events: list[Element] = []
        self.renamed: list[str] = []
        self._names = Names((), "{}_{}", r"_\d+$")

    def basic_event(self, block: Block, chance: Element, attributes: Mapping[str, str]) -> Element:
        return self._define("basic-event", self.events, block, chance, attributes)

    def house_event(self, block: Block, occurred: bool) -> Element:
        value = Element("constant", value="true" if occurred else "false")
        return self._define("house-event", self.events, block, value, {})

    def gate(self, block: Block, kind: str, inputs: Sequence[Element], k: int = 0) -> Element:
        if kind in ("and", "or"):
            inputs = list(dict.fromkeys(inputs))
        else:
            inputs = self._distinct(block, inputs)
        if kind == "atleast" and k in (1, len(inputs)):
            kind = "or" if k == 1 else "and"
        while kind == "xor" and len(inputs) > 2:
            pairs = (inputs[i : i + 2] for i in range(0, len(inputs), 2))
            inputs = [self.gate(helper_of(block), "xor", p) if p[1:] else p[0] for p in pairs]
        formula = Element(kind, {"min": str(k)} if kind == "atleast" else {})
        formula.extend(map(_copy, inputs))
        is_passed_on = len(inputs) == 1 and kind != "not"
        return self._define("gate", self.gates, block, formula[0] if is_passed_on else formula, {})

    def _distinct(self, block: Block, inputs: Sequence[Element]) -> list[Element]:
        """Two places of a shared item count twice, but no input may be listed twice."""
        seen: dict[Element, None] = {}
        for one in inputs:
            seen[self.gate(helper_of(block), "or", [one]) if one in seen else one] = None
        return list(seen)

    def _define(
        self,
        tag: str,
        among: list[Element],
        block: Block,
        content: Element,
        attributes: Mapping[str, str],
    ) -> Element:
        if len(self.gates) + len(self.events) >= limits.BLOCKS:
            raise too_large()
        name = self._names.claim(identifier(block.id))
        is_renamed = name != block.id and block.kind != "helper"
        self.renamed += [block.id] * is_renamed
        among.append(element := Element(f"define-{tag}", name=name))
        own = {DESCRIPTION: block.description, "part-number": block.part_number}
        describe(element, block.label if is_renamed else block.name, own | dict(attributes))
        element.append(content)
        return Element(tag, name=name)


def helper_of(block: Block, suffix: str = "part", name: str = "") -> Block:
    """Stands for something that only the written file has."""
    return Block.model_construct(id=f"{block.id}-{suffix}", kind="helper", name=name)


def too_large() -> TooComplexError:
    message = tr("Its fault tree would have more than {n} gates and events.", n=limits.BLOCKS)
    return TooComplexError(message)


def _copy(reference: Element) -> Element:
    return Element(reference.tag, reference.attrib)
