"""Reads a PNML file: each of its nets becomes a diagram."""

from collections.abc import Sequence
from typing import Any

from rbd_editor.common.i18n import tr, tr_n
from rbd_editor.formats.exchange.contract import Choices, Imported, Source
from rbd_editor.formats.exchange.xml import read_xml
from rbd_editor.formats.pnml.labels import check_children, fault
from rbd_editor.formats.pnml.net import NetReader
from rbd_editor.model.edits import free_ids


def read(sources: Sequence[Source], choices: Choices) -> Imported:
    root = read_xml(source := sources[0])
    check_children(root, ("net",))
    if not (nets := [NetReader(net) for net in root.all("net")]):
        raise root.fault(tr("there is no <net> in this file."))
    settings = nets[0].settings
    if any(net.settings != settings for net in nets):
        raise fault(root, tr("its nets come from different projects. Give each a file of its own."))
    diagrams = [net.diagram for net in nets]
    _name_apart(diagrams)
    project = source.project({**settings, "diagrams": diagrams})
    notes = [
        f"{net.diagram['name']}: {note}" if nets[1:] else note for net in nets for note in net.notes
    ]
    if not settings and any("delay" in t for net in diagrams for t in net["transitions"]):
        notes.append(tr("PNML states no unit of time: rates and delays are taken to be in hours."))
    if not any(net.get("down") for net in diagrams):
        notes.append(tr("No place is marked as the down place, which reliability needs."))
    return Imported(project, _summary(diagrams), notes)


def _name_apart(diagrams: list[dict[str, Any]]) -> None:
    taken: set[str] = set()
    for diagram in diagrams:
        if str(diagram["name"]) in taken:
            diagram["name"] = next(free_ids(taken, f"{diagram['name']} "))
        taken.add(str(diagram["name"]))


def _summary(diagrams: list[dict[str, Any]]) -> str:
    places, transitions, arcs = (
        sum(len(net[key]) for net in diagrams) for key in ("places", "transitions", "arcs")
    )
    return tr_n(
        "Read a Petri net with {places}, {transitions} and {arcs}.",
        "Read {n} Petri nets with {places}, {transitions} and {arcs}.",
        len(diagrams),
        places=tr_n("{n} place", "{n} places", places),
        transitions=tr_n("{n} transition", "{n} transitions", transitions),
        arcs=tr_n("{n} arc", "{n} arcs", arcs),
    )
