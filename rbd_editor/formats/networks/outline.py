"""A diagram of any type as labelled shapes and arrows, for a program that draws it."""

from dataclasses import dataclass, field
from typing import Literal

from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.common.numbers import format_number, format_reliability
from rbd_editor.formats.networks.graph import one_line
from rbd_editor.model.blocks import (
    Block,
    Component,
    Group,
    Junction,
    LoadSharing,
    Shared,
    Standby,
    Subdiagram,
)
from rbd_editor.model.diagram import START, Diagram, Link, Point
from rbd_editor.model.gates import GATE_TITLES, Gate, House
from rbd_editor.model.markov import State, Transition
from rbd_editor.model.petri import Arc, NetPlace, NetTransition, PetriNet
from rbd_editor.model.project import Project

Form = Literal["box", "round", "terminal", "nested", "shared", "gate", "house", "note"]
Line = Literal["arrow", "both", "plain", "inhibitor", "dashed"]


@dataclass(frozen=True)
class Shape:
    """`key` is a plain word, whatever the block is called."""

    key: str
    lines: list[str]
    form: Form
    shaded: bool = False
    place: Point | None = None


@dataclass(frozen=True)
class Arrow:
    source: str
    target: str
    line: Line
    label: str = ""


@dataclass
class Outline:
    """A tree grows upwards to its top; all else runs from left to right."""

    name: str
    upwards: bool
    shapes: list[Shape] = field(default_factory=list)
    arrows: list[Arrow] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def outline_of(project: Project, diagram: Diagram) -> Outline:
    if not diagram.blocks and not diagram.links:
        raise InputError(tr('The diagram "{name}" is empty.', name=diagram.name))
    outline = Outline(one_line(diagram.name), diagram.type == "fault_tree")
    places = diagram.positions() if diagram.straight else {}
    keys = {
        name: f"n{number}" for number, name in enumerate((*diagram.terminals, *diagram.by_id()))
    }
    for name in diagram.terminals:
        text = tr("start") if name == START else tr("end")
        outline.shapes.append(Shape(keys[name], [text], "terminal", place=places.get(name)))
    for block in diagram.blocks:
        name = "" if block.size == "tag" and diagram.straight else one_line(block.label)
        lines = [line for line in (name, *_details(project, block)) if line] or [
            one_line(block.label)
        ]
        shape = Shape(
            keys[block.id],
            lines,
            _form(block, diagram),
            _is_down(block, diagram),
            places.get(block.id),
        )
        outline.shapes.append(shape)
    for link in diagram.links:
        label = _link_label(link, project.time_unit)
        outline.arrows.append(
            Arrow(keys[link.source], keys[link.target], _line(link, diagram), label)
        )
    for number, cause in enumerate(diagram.common_causes):
        lines = [one_line(cause.name), f"β = {format_number(cause.beta)}"]
        outline.shapes.append(Shape(f"cause{number}", lines, "note"))
        outline.arrows += [Arrow(f"cause{number}", keys[m], "dashed") for m in cause.members]
    for number, note in enumerate(diagram.notes):
        lines = [one_line(line) for line in note.text.splitlines()] or [" "]
        outline.shapes.append(Shape(f"note{number}", lines, "note", place=places.get(note.id)))
    outline.notes.append(tr("It is a picture for documents, and cannot be read back."))
    if any(isinstance(block, Subdiagram) for block in diagram.blocks):
        outline.notes.append(
            tr("A subdiagram is one shape. Export it by itself to show its blocks.")
        )
    return outline


def _form(block: Block, diagram: Diagram) -> Form:
    forms: dict[type[Block], Form] = {
        Junction: "round",
        State: "round",
        NetPlace: "round",
        Subdiagram: "nested",
        Shared: "shared",
        Gate: "gate",
        House: "house",
    }
    return forms.get(type(block), "round" if diagram.type == "fault_tree" else "box")


def _is_down(block: Block, diagram: Diagram) -> bool:
    if isinstance(diagram, PetriNet):
        return block.id == diagram.down
    return isinstance(block, State) and not block.up


def _details(project: Project, block: Block) -> list[str]:
    seen = project.seen(block)
    forced = {"failed": [tr("forced failed")], "working": [tr("forced working")]}
    return [_detail(project, seen), *forced.get(getattr(seen, "forced", ""), ())]


def _detail(project: Project, block: Block) -> str:
    match block:
        case Component():
            r, q = project.resolve(block.life).chances([block.duty * project.mission_time])
            return f"R = {format_reliability(float(r[0]), float(q[0]), 4, 10)}"
        case Group(rule="consecutive_good"):
            return tr("{k} adjacent of {n}", k=block.k, n=block.n)
        case Group(rule="consecutive_failed"):
            return tr("fails at {k} adj./{n}", k=block.k, n=block.n)
        case Group():
            return tr("{k} of {n}", k=block.k, n=block.n)
        case LoadSharing():
            return tr("{k} of {n}, sharing a load", k=block.k, n=block.n)
        case Standby():
            return tr("{k} + {n} spare", k=block.k, n=len(block.units) - block.k)
        case Subdiagram() if block.diagram != block.label:
            return one_line(block.diagram)
        case Junction() if block.k > 1:
            return tr("needs {k}", k=block.k)
        case Gate():
            return f"≥ {block.k}" if block.k else tr(GATE_TITLES[block.kind])
        case House():
            return tr("true") if block.occurred else tr("false")
        case NetPlace():
            return "●" * block.tokens if block.tokens < 4 else f"{block.tokens} ●"
        case NetTransition():
            return tr(project.resolve(block.delay).title) if block.delay else tr("immediate")
    return ""


def _line(link: Link, diagram: Diagram) -> Line:
    if isinstance(link, Arc) and link.inhibitor:
        return "inhibitor"
    if diagram.type == "fault_tree" or (link.two_way and diagram.straight):
        return "plain"
    return "both" if link.two_way else "arrow"


def _link_label(link: Link, time_unit: str) -> str:
    if isinstance(link, Transition):
        rate = f"{format_number(link.rate)}/{time_unit}"
        return one_line(f"{link.name} = {rate}" if link.name else rate)
    return str(link.weight) if isinstance(link, Arc) and link.weight > 1 else ""
