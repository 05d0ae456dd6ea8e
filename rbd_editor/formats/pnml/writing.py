"""Writes a Petri net as a standard place/transition net, which reads back whole."""

import re
from typing import Any
from xml.etree.ElementTree import Element, SubElement

from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.formats.exchange.contract import Written
from rbd_editor.formats.exchange.xml import xml_bytes
from rbd_editor.formats.pnml.own import NODE_KEYS, write_own
from rbd_editor.formats.rbd import to_data
from rbd_editor.laws.base import Law
from rbd_editor.model.blocks import Block
from rbd_editor.model.diagram import Diagram
from rbd_editor.model.edits import free_ids
from rbd_editor.model.petri import PetriNet
from rbd_editor.model.project import Project

_GRAMMAR = "http://www.pnml.org/version-2009/grammar"
_XML_ID = re.compile(r"[A-Za-z_][A-Za-z0-9_.-]*")


def write(project: Project, diagram: Diagram, budget: Budget) -> Written:
    if not isinstance(diagram, PetriNet):
        raise InputError(tr('PNML holds a Petri net, and "{name}" is none.', name=diagram.name))
    taken = diagram.taken_ids()
    spare = free_ids(taken, "n")
    ids = {b.id: b.id if _XML_ID.fullmatch(b.id) else next(spare) for b in diagram.blocks}
    root = Element("pnml", xmlns=f"{_GRAMMAR}/pnml")
    net = SubElement(root, "net", id=next(free_ids(taken, "net")), type=f"{_GRAMMAR}/ptnet")
    _label(net, "name", diagram.name)
    write_own(net, _net_data(project, diagram))
    page = SubElement(net, "page", id=next(free_ids(taken, "page")))
    for place in diagram.places:
        element = _node(page, place, ids[place.id])
        if place.tokens:
            _label(element, "initialMarking", place.tokens)
    for transition in diagram.transitions:
        _node(page, transition, ids[transition.id])
    for arc, name in zip(diagram.links, free_ids(taken, "arc"), strict=False):
        element = SubElement(page, "arc", id=name, source=ids[arc.source], target=ids[arc.target])
        if arc.weight > 1:
            _label(element, "inscription", arc.weight)
        if arc.inhibitor:
            SubElement(element, "type", value="inhibitor")
    return Written(xml_bytes(root), _notes(diagram))


def _label(parent: Element, tag: str, value: object) -> None:
    SubElement(SubElement(parent, tag), "text").text = str(value)


def _node(page: Element, block: Block, name: str) -> Element:
    element, data = SubElement(page, block.kind, id=name), to_data(block)
    _label(element, "name", block.label)
    if "x" in data and "y" in data:
        SubElement(SubElement(element, "graphics"), "position", x=str(data["x"]), y=str(data["y"]))
    if name == block.id:
        del data["id"]
    if block.label.isprintable() and block.label == block.label.strip() and block.name != block.id:
        data.pop("name", None)
    else:
        data["name"] = block.name
    write_own(element, {key: data[key] for key in NODE_KEYS if key in data})
    return element


def _net_data(project: Project, net: PetriNet) -> dict[str, Any]:
    laws: dict[str, Law | str] = {}
    waiting = [each.delay for each in net.transitions if each.delay]
    for law in waiting:
        if not isinstance(law, str):
            waiting += law.inner()
        elif law not in laws:
            waiting.append(laws.setdefault(law, project.laws[law]))
    data = {"name": net.name, "down": net.down, "notes": net.notes, "laws": laws}
    settings = {key: getattr(project, key) for key in ("title", "time_unit", "mission_time")}
    return to_data({key: value for key, value in data.items() if value} | settings)


def _notes(net: PetriNet) -> list[str]:
    notes = []
    if net.down or any(each.delay or each.weight != 1 for each in net.transitions):
        notes.append(
            tr(
                "Delays, the weights of transitions and the down place are kept in <toolspecific>, "
                "which other programs do not read."
            )
        )
    if any(arc.inhibitor for arc in net.links):
        notes.append(
            tr(
                "Inhibitor arcs are written as PIPE and TINA write them. They are not standard: "
                "another program may take them for plain arcs."
            )
        )
    return notes
