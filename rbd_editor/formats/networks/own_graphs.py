"""A project as a graph that any program can show, and from which it comes back whole.

The nodes and edges are those of one diagram. Each block's node holds its entry of the `.rbd` file,
and the first node holds the rest of the project: Gephi drops what a graph as a whole holds.
"""

import json
import math
from collections import Counter
from typing import Any

from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr, tr_n
from rbd_editor.common.listing import listed
from rbd_editor.formats.exchange.contract import Choices, Imported
from rbd_editor.formats.json_text import read_json
from rbd_editor.formats.networks.choices import NetworkChoices
from rbd_editor.formats.networks.figures import FigureReader, number_in
from rbd_editor.formats.networks.graph import Attributes, Edge, Graph, Node, attribute, one_line
from rbd_editor.formats.rbd import from_data, to_data
from rbd_editor.laws.weibull_family import Exponential
from rbd_editor.model.blocks import Block, Component
from rbd_editor.model.diagram import TERMINALS, Diagram
from rbd_editor.model.edits import replace_blocks
from rbd_editor.model.project import Project

ENTRY, PROJECT, ORDER = "rbd_entry", "rbd_project", "rbd_order"
# In an entry: the figures as they were written, by which a change is told.
_WRITTEN = "written"
_Data = dict[str, Any]
_SHOWN_KEYS = ("k", "n", "diagram", "item", "up", "tokens", "part_number", "description")


def nodes_and_edges(project: Project, diagram: Diagram) -> tuple[list[Node], list[Edge]]:
    """A two-way link is two edges, as few programs take a graph that is directed in part."""
    data = to_data(
        project.replaced(
            diagrams=(diagram, *(d for d in project.diagrams if d.name != diagram.name))
        )
    )
    if diagram.type == "rbd":
        data["diagrams"][0] |= {"blocks": [], "links": []}
    places = diagram.positions()
    nodes = [
        Node(name, {"label": name, "kind": "terminal", ENTRY: _text({"id": name})})
        for name in diagram.terminals
    ]
    for block in diagram.blocks:
        entry = to_data(block) if diagram.type == "rbd" else {"id": block.id}
        if figures := _figures(project, block):
            entry[_WRITTEN] = figures
        nodes.append(Node(block.id, {**_shown(block), **figures, ENTRY: _text(entry)}))
    if not nodes:
        raise InputError(tr('The diagram "{name}" is empty.', name=diagram.name))
    for node in nodes:
        node.attributes |= dict(zip("xy", places.get(node.id, ()), strict=False))
    nodes[0].attributes[PROJECT] = _text(data)
    edges: list[Edge] = []
    for link in diagram.links:
        own = {key: value for key, value in link if key not in ("source", "target") and value}
        for ends in link.directions():
            edges.append(Edge(*ends, {**own, ORDER: len(edges)}, directed=True))
    return nodes, edges


def _shown(block: Block) -> Attributes:
    """For other programs to show, and to work with."""
    shown = {"label": block.label, "kind": block.kind}
    shown |= {key: value for key, value in block if key in _SHOWN_KEYS and value not in (None, "")}
    return shown


def _figures(project: Project, block: Block) -> dict[str, float]:
    if not isinstance(seen := project.seen(block), Component):
        return {}
    law = project.resolve(seen.life)
    figures = {"reliability": float(law.chances([seen.duty * project.mission_time])[0][0])}
    if isinstance(law, Exponential) and not law.location:
        figures["failure_rate"] = law.value_of("rate") * seen.duty
    return figures


def _text(data: _Data) -> str:
    # XML cannot hold these two.
    return (
        json.dumps(data, ensure_ascii=False)
        .replace("\ufffe", "\\ufffe")
        .replace("\uffff", "\\uffff")
    )


def holds_a_project(graph: Graph) -> bool:
    return any(
        node.attributes.get(key) for node in graph.nodes.values() for key in (ENTRY, PROJECT)
    )


def project_in(graph: Graph, choices: Choices) -> Imported:
    """In a block diagram, what another program did to nodes, edges, labels and places counts."""
    source, notes = graph.source, list(graph.notes)
    if choices.network != NetworkChoices():
        raise source.fault(tr("it is a whole project, with its own terminals and figures."))
    holders = [node for node in graph.nodes.values() if node.attributes.get(PROJECT)]
    if len(holders) != 1:
        cause = tr(
            'it was written from a project, so one node must hold "{key}", not {n}.',
            key=PROJECT,
            n=len(holders),
        )
        raise source.fault(cause)
    data = _data(graph, holders[0], PROJECT)
    entries = {
        name: _data(graph, node, ENTRY)
        for name, node in graph.nodes.items()
        if node.attributes.get(ENTRY)
    }
    diagrams = data.get("diagrams")
    first = diagrams[0] if isinstance(diagrams, list) and diagrams else None
    if isinstance(first, dict) and first.get("type", "rbd") == "rbd":
        _fill(first, graph, entries, notes)
    try:
        project = from_data(data)
    except InputError as error:
        raise source.fault(str(error)) from None
    project = _with_changed_figures(project, graph, entries, notes)
    ids, diagram = {name: entry["id"] for name, entry in entries.items()}, project.diagram()
    arcs = Counter((ids.get(edge.source), ids.get(edge.target)) for edge in graph.edges)
    is_same = arcs == Counter(diagram.arcs()) and len(graph.nodes) == len(diagram.blocks)
    if diagram.type != "rbd" and not is_same:
        cause = tr("its nodes or edges were changed, which counts only in a block diagram.")
        raise source.fault(cause)
    read = tr(
        "Read a project of {diagrams} from {format}.",
        diagrams=tr_n("{n} diagram", "{n} diagrams", len(project.diagrams)),
        format=graph.format,
    )
    return Imported(project, read, notes)


def _data(graph: Graph, node: Node, key: str) -> _Data:
    try:
        data = read_json(str(node.attributes[key]).encode(errors="replace"))
        if not isinstance(data, dict) or not isinstance(data.get("id", key != ENTRY and ""), str):
            raise InputError(tr("it is not as it was written."))
    except InputError as error:
        raise graph.source.fault(f"{key}: {error}", node.line) from None
    return data


def _fill(diagram: _Data, graph: Graph, entries: dict[str, _Data], notes: list[str]) -> None:
    linked = {end for edge in graph.edges for end in (edge.source, edge.target)}
    ids, blocks, added = {}, [], []
    for name, node in graph.nodes.items():
        if node.is_group and name not in linked:
            continue
        if name not in entries:
            entries[name] = _added(graph, node)
            added.append(one_line(attribute(node.attributes, "label") or name))
        entry = {key: value for key, value in entries[name].items() if key != _WRITTEN}
        ids[name] = entry["id"]
        place = {axis: number_in(node.attributes.get(axis)) for axis in "xy"}
        if entry["id"] in TERMINALS:
            diagram |= {} if None in place.values() else {entry["id"]: place}
            continue
        label = one_line(attribute(node.attributes, "label") or "")
        if label and label != one_line(entry.get("name") or entry.get("item") or entry["id"]):
            entry["name"] = label
        blocks.append(entry if None in place.values() else entry | place)
    if added:
        notes.append(tr("Nodes added in another program: {names}.", names=listed(added)))
    diagram |= {"blocks": blocks, "links": _links(graph, ids)}


def _added(graph: Graph, node: Node) -> _Data:
    place = tr('node "{name}"', name=one_line(attribute(node.attributes, "label") or node.id))
    try:
        if not (laws := FigureReader().laws(node.attributes)):
            raise InputError(tr("it was added in another program, and needs a reliability."))
    except InputError as error:
        raise graph.source.fault(f"{place}: {error}", node.line) from None
    return {"id": node.id, **laws}


def _links(graph: Graph, ids: dict[str, str]) -> list[_Data]:
    links: list[_Data] = []
    unanswered: dict[tuple[str, str], list[_Data]] = {}
    for edge in sorted(graph.edges, key=lambda edge: number_in(edge.attributes.get(ORDER)) or 0):
        a, b = ids[edge.source], ids[edge.target]
        is_half = str(edge.attributes.get("two_way")).casefold() in ("true", "1")
        if is_half and unanswered.get((b, a)):
            unanswered[b, a].pop()["two_way"] = True
            continue
        links.append({"from": a, "to": b, "two_way": not edge.directed})
        if is_half:
            unanswered.setdefault((a, b), []).append(links[-1])
    return links


def _with_changed_figures(
    project: Project, graph: Graph, entries: dict[str, _Data], notes: list[str]
) -> Project:
    """A reliability or rate that another program has changed becomes the component's law."""
    diagram = project.diagram()
    blocks, changed = diagram.by_id(), []
    for name, node in graph.nodes.items():
        if not (node.attributes.get(ENTRY) and (block := blocks.get(entries[name]["id"]))):
            continue
        written = found if isinstance(found := entries[name].get(_WRITTEN), dict) else {}
        differing = {
            key: value
            for key in ("failure_rate", "reliability")
            if (value := number_in(node.attributes.get(key))) is not None
            # Some programs keep single precision.
            and not math.isclose(
                value, number_in(written.get(key, -1)) or 0, rel_tol=2e-7, abs_tol=1e-38
            )
        }
        if not differing:
            continue
        try:
            if not isinstance(block, Component):
                raise InputError(tr("only a component can be given a new reliability or rate."))
            changed.append(block.replaced(duty=1, **FigureReader().laws(differing)))
        except InputError as error:
            place = tr('node "{name}"', name=block.label)
            raise graph.source.fault(f"{place}: {error}", node.line) from None
    if not changed:
        return project
    names = listed([block.label for block in changed])
    notes.append(
        tr("A changed reliability or rate took the place of the law: {names}.", names=names)
    )
    return project.with_diagram(replace_blocks(diagram, changed))
