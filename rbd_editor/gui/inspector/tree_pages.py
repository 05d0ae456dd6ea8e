"""The inspector's pages for the gates and events of a fault tree."""

import functools
from collections.abc import Sequence

from rbd_editor.common.i18n import tr, tr_n
from rbd_editor.gui.canvas.tree_rules import TREE_STENCILS
from rbd_editor.gui.inspector.block_page import add_block_page, add_detail_rows
from rbd_editor.gui.inspector.form import Form
from rbd_editor.model import tree_edits
from rbd_editor.model.blocks import Block, Component
from rbd_editor.model.fault_tree import FaultTree
from rbd_editor.model.gates import GATE_TITLES, Gate, GateKind
from rbd_editor.model.lenses import MIXED, Lens, block_field, block_name
from rbd_editor.model.project import Project

_MOST_NAMED = 12


def add_tree_page(form: Form, blocks: Sequence[Block]) -> None:
    """Of a mixed selection, the events are edited."""
    first, gates = blocks[0], [block for block in blocks if isinstance(block, Gate)]
    if events := form.document.selected_fallible():
        add_block_page(form, events, tr("Basic event") if type(events[0]) is Component else "")
    elif gates:
        _add_gate_page(form, gates)
    else:
        _add_house_page(form, blocks)
    if len(blocks) == 1:
        form.heading(tr("In the tree"))
        form.remark(functools.partial(_standing, form, first.id))


def add_input_page(form: Form) -> None:
    tree, links = form.document.diagram, form.document.selection.links
    form.heading(tr_n("{n} input", "{n} inputs", len(links)))
    if len(links) == 1:
        source, target = (tree.pick([end])[0].label for end in next(iter(links)))
        form.remark(tr("From {source} to {target}", source=source, target=target))
    form.remark(tr("Delete takes it off this gate. What then feeds no gate stays beside the tree."))


def _tree_named(project: Project, name: str) -> FaultTree:
    tree = project.diagram(name)
    assert isinstance(tree, FaultTree)
    return tree


def _add_name(form: Form, block: Block) -> None:
    form.heading(f"{tr(block.title)} {block.id}")
    form.line(tr("Name"), block_name(form.document.diagram.name, block.id), empty=block.id)


def _add_gate_page(form: Form, gates: Sequence[Gate]) -> None:
    name, ids = form.document.diagram.name, {gate.id for gate in gates}
    field = functools.partial(block_field, name, ids)

    def turn(project: Project, kind: GateKind) -> Project:
        return project.with_diagram(tree_edits.with_kind(_tree_named(project, name), ids, kind))

    if len(gates) == 1:
        _add_name(form, gates[0])
    else:
        form.heading(tr_n("{n} gate", "{n} gates", len(gates)))
    options = [(tr(title), kind) for kind, title in GATE_TITLES.items()]
    form.choice(tr("Kind"), Lens(field("kind").get, turn), options)
    form.assume(field("kind").get)
    kind = field("kind").get(form.document.project)
    if kind == "atleast":
        form.number(Gate.described_fields()["k"], field("k"))
    if kind is not MIXED:
        form.remark(tr(TREE_STENCILS[f"{kind}_gate"].help))
    form.heading(tr("Details"))
    ways = [(tr("In place"), False), (tr("Apart, under a transfer"), True)]
    form.choice(tr("Drawn"), field("transfer"), ways)
    add_detail_rows(form, gates, field)


def _add_house_page(form: Form, houses: Sequence[Block]) -> None:
    field = functools.partial(block_field, form.document.diagram.name, {h.id for h in houses})
    if len(houses) == 1:
        _add_name(form, houses[0])
    else:
        form.heading(tr_n("{n} house event", "{n} house events", len(houses)))
    states = [(tr("False: it has not occurred"), False), (tr("True: it has occurred"), True)]
    form.choice(tr("State"), field("occurred"), states)
    form.heading(tr("Details"))
    add_detail_rows(form, houses, field)


def _standing(form: Form, name: str) -> str:
    tree = _tree_named(form.document.project, form.document.diagram.name)

    def listed(ids: Sequence[str]) -> str:
        labels = [tree.pick([one])[0].label for one in ids[:_MOST_NAMED]]
        return ", ".join(labels + ["…"] * (len(ids) > _MOST_NAMED))

    links = tree.links_at([name])
    fed = [link.target for link in links if link.source == name]
    inputs = [link.source for link in links if link.target == name]
    lines = [tr("It is the top event.")] if name == tree.top else []
    lines += [tr("It feeds: {gates}", gates=listed(fed))] if fed else []
    lines = lines or [tr("It feeds no gate. Drag it onto one.")]
    if isinstance(tree.pick([name])[0], Gate):
        advice = tr("It has no inputs. Press E for a new event, or L for an existing one.")
        lines.append(tr("Its inputs: {inputs}", inputs=listed(inputs)) if inputs else advice)
    return "\n".join(lines)
