"""The inspector's page for one block, or for several at once."""

import dataclasses
import functools
from collections.abc import Callable, Sequence

from rbd_editor.common.i18n import mark, tr, tr_n
from rbd_editor.common.records import About
from rbd_editor.gui.inspector.form import Form
from rbd_editor.gui.inspector.law_rows import add_life_rows
from rbd_editor.gui.inspector.repair_rows import add_maintenance_rows, add_repair_rows
from rbd_editor.gui.inspector.standby_rows import add_standby_rows
from rbd_editor.gui.inspector.tie_rows import (
    add_beta_row,
    add_cause_rows,
    add_shared_rows,
    add_subdiagram_rows,
)
from rbd_editor.model.blocks import (
    Block,
    Equipment,
    Group,
    Junction,
    LoadSharing,
    Shared,
    Standby,
    Subdiagram,
)
from rbd_editor.model.conversion import CONVERTIBLE, converted
from rbd_editor.model.lenses import Lens, block_field, block_name, repair_law, whole_block
from rbd_editor.model.project import Project

COLOURS = {
    "": mark("None"),
    "#cfe8ff": mark("Blue"),
    "#d3f2e4": mark("Green"),
    "#fff3bf": mark("Yellow"),
    "#ffddc2": mark("Orange"),
    "#f3d9ec": mark("Purple"),
    "#d9dde3": mark("Grey"),
}


_RULES = {
    "k_of_n": mark("Any k work"),
    "consecutive_good": mark("k in a row work"),
    "consecutive_failed": mark("k in a row fail"),
}


def add_block_page(form: Form, blocks: Sequence[Block], title: str = "") -> None:
    """Either all the blocks are junctions, or none is."""
    first, ids = blocks[0], {block.id for block in blocks}
    diagram, project = form.document.diagram.name, form.document.project
    field = functools.partial(block_field, diagram, ids)
    if len(blocks) == 1:
        form.heading(f"{title or tr(first.title)} {first.id}")
        form.line(tr("Name"), block_name(diagram, first.id), empty=first.id)
        _add_kind_rows(form, first)
    else:
        form.heading(tr_n("{n} block", "{n} blocks", len(blocks)))
    kinds = {type(project.seen(block)) for block in blocks}
    numbers = {
        name: about
        for name, about in project.seen(first).described_fields().items()
        if all(name in kind.described_fields() for kind in kinds) and Standby not in kinds
    }
    if kinds == {Group} and field("rule").get(project) != "k_of_n":
        numbers["k"] = dataclasses.replace(numbers["k"], label=mark("In a row"))
    for name in (name for name in numbers if name in ("n", "k", "exponent")):
        form.number(numbers[name], field(name))
    if kinds in ({Junction}, {LoadSharing}):
        form.remark(tr(numbers.get("exponent", numbers["k"]).help))
    if kinds == {Junction}:
        return
    if kinds == {Group}:
        _add_group_rows(form, field)
    if Subdiagram not in kinds:
        add_cause_rows(form, ids)
    if all(issubclass(kind, Equipment) for kind in kinds):
        if form.document.diagram.causes_of(ids):
            form.heading(tr("Life"))
        add_life_rows(form, ids)
    if kinds != {Subdiagram}:
        _add_upkeep_rows(form, blocks)
    _add_common_rows(form, blocks, field, numbers)


def _add_upkeep_rows(form: Form, blocks: Sequence[Block]) -> None:
    ids = {block.id for block in blocks if not isinstance(block, Subdiagram)}
    # A standby block alone has its repair law among the rows of its units.
    if len(blocks) > 1 or not isinstance(blocks[0], Standby):
        form.heading(tr("Repair"))
        if len(ids) < len(blocks):
            form.remark(tr("The blocks inside a subdiagram keep their own."))
        add_repair_rows(form, repair_law(form.document.diagram.name, ids))
    add_maintenance_rows(form, ids)


def _add_kind_rows(form: Form, block: Block) -> None:
    diagram = form.document.diagram.name

    def convert(project: Project, kind: type[Block]) -> Project:
        return converted(project, diagram, project.diagram(diagram).pick([block.id])[0], kind)

    if isinstance(block, CONVERTIBLE):
        options = [(tr(kind.title), kind) for kind in CONVERTIBLE]
        form.choice(tr("Type"), Lens(lambda project: type(block), convert), options)
    if isinstance(block, Standby):
        add_standby_rows(form, whole_block(diagram, block.id))
    elif isinstance(block, Shared):
        add_shared_rows(form, block.id)
    elif isinstance(block, Subdiagram):
        add_subdiagram_rows(form, block.id)


def _add_common_rows(
    form: Form, blocks: Sequence[Block], field: Callable[[str], Lens], numbers: dict[str, About]
) -> None:
    form.heading(tr("Use"))
    if "duty" in numbers:
        form.number(numbers["duty"], field("duty"))
    states = [
        (tr("Follows its law"), None),
        (tr("Forced failed"), "failed"),
        (tr("Forced working"), "working"),
    ]
    form.choice(tr("State"), field("forced"), states)
    form.heading(tr("Details"))
    form.line(tr("Part number"), field("part_number"))
    add_detail_rows(form, blocks, field)


def add_detail_rows(form: Form, blocks: Sequence[Block], field: Callable[[str], Lens]) -> None:
    colours = {block.colour: block.colour for block in blocks}
    colours |= {colour: tr(name) for colour, name in COLOURS.items()}
    form.choice(tr("Colour"), field("colour"), [(name, colour) for colour, name in colours.items()])
    form.text(tr("Description"), field("description"), lines=2)


def _add_group_rows(form: Form, field: Callable[[str], Lens]) -> None:
    form.choice(tr("Rule"), field("rule"), [(tr(text), rule) for rule, text in _RULES.items()])
    form.assume(lambda project: field("rule").get(project) == "k_of_n")
    if field("rule").get(form.document.project) != "k_of_n":
        form.choice(
            tr("Arranged"), field("circular"), [(tr("In a line"), False), (tr("In a ring"), True)]
        )
    add_beta_row(form, Group.described_fields()["beta"], field("beta"))
