"""The inspector's pages for the places, transitions and arcs of a Petri net."""

import functools
from collections.abc import Callable, Sequence
from typing import Any

from rbd_editor.common.i18n import tr, tr_n
from rbd_editor.gui.inspector.block_page import add_detail_rows
from rbd_editor.gui.inspector.duration_rows import add_duration_rows
from rbd_editor.gui.inspector.form import Form
from rbd_editor.model.blocks import Block
from rbd_editor.model.lenses import MIXED, Lens, block_field, block_name
from rbd_editor.model.net_edits import down_role, fault_between, net_named, with_arcs_changed
from rbd_editor.model.petri import Arc, NetPlace, NetTransition
from rbd_editor.model.project import Project

_MOST_LISTED = 12


def add_node_page(form: Form, nodes: Sequence[Block]) -> None:
    name = form.document.diagram.name
    places = {node.id for node in nodes if isinstance(node, NetPlace)}
    transitions = {node.id for node in nodes} - places
    if len(nodes) == 1:
        form.heading(f"{tr(nodes[0].title)} {nodes[0].id}")
        form.line(tr("Name"), block_name(name, nodes[0].id), empty=nodes[0].id)
    elif places:
        form.heading(tr_n("{n} place", "{n} places", len(places)))
    if places:
        form.number(NetPlace.described_fields()["tokens"], block_field(name, places, "tokens"))
    if places and len(nodes) == 1:
        roles = [(tr("Nothing special"), False), (tr("The system is down"), True)]
        form.choice(tr("A token means"), down_role(name, nodes[0].id), roles)
    if transitions:
        if len(nodes) > 1:
            form.heading(tr_n("{n} transition", "{n} transitions", len(transitions)))
        _add_timing_rows(form, functools.partial(block_field, name, transitions))
    form.remark(tr("Drag from the rim of a place to a transition, or back, to add an arc."))
    form.heading(tr("Details"))
    add_detail_rows(form, nodes, functools.partial(block_field, name, places | transitions))


def _add_timing_rows(form: Form, field: Callable[[str], Lens]) -> None:
    add_duration_rows(
        form, field("delay"), tr("Delay"), tr("None: immediate"), tr("Mean delay"), ""
    )
    about = NetTransition.described_fields()["weight"]
    form.number(about, field("weight"))
    form.remark(tr(about.help))


def add_arc_page(form: Form) -> None:
    name, chosen = form.document.diagram.name, form.document.selection.links

    def rows(project: Project) -> list[int]:
        return [i for i, arc in enumerate(net_named(project, name).links) if arc.ends in chosen]

    form.assume(rows)
    net, found = form.document.diagram, rows(form.document.project)
    form.heading(tr_n("{n} arc", "{n} arcs", len(found)))
    if len(chosen) == 1:
        source, target = (net.pick([end])[0].label for end in next(iter(chosen)))
        form.remark(tr("From {source} to {target}", source=source, target=target))
    may_inhibit = not any(fault_between(net, ends, inhibitor=True) for ends in chosen)
    for group in [[row] for row in found[:_MOST_LISTED]] if len(chosen) == 1 else [found]:
        form.number(Arc.described_fields()["weight"], _arc_field(name, group, "weight"))
        if may_inhibit:
            kinds = [(tr("Takes tokens"), False), (tr("Inhibits"), True)]
            form.choice(tr("Kind"), _arc_field(name, group, "inhibitor"), kinds)
    if may_inhibit:
        form.remark(
            tr("An inhibitor disables its transition while the place holds its weight or more.")
        )
    form.remark(tr("Drag a square handle to move that end."))


def _arc_field(name: str, rows: Sequence[int], key: str) -> Lens:
    def get(project: Project) -> Any:
        values = {getattr(net_named(project, name).links[row], key) for row in rows}
        return values.pop() if len(values) == 1 else MIXED

    def put(project: Project, value: Any) -> Project:
        net = net_named(project, name)
        arcs = [net.links[row] for row in rows]
        return project.with_diagram(with_arcs_changed(net, arcs, **{key: value}))

    return Lens(get, put)
