"""The inspector's page for each kind of selection."""

import dataclasses
import functools
from collections.abc import Callable, Sequence

from PySide6.QtWidgets import QToolButton

from rbd_editor.common.i18n import mark, tr, tr_n
from rbd_editor.common.units import USUAL_UNITS, conversion
from rbd_editor.gui.dialogs.beta import BetaDialog
from rbd_editor.gui.inspector.form import Form
from rbd_editor.gui.inspector.law_rows import add_life_rows
from rbd_editor.gui.widgets import configured
from rbd_editor.model import edits
from rbd_editor.model.blocks import Block, Equipment, Group
from rbd_editor.model.lenses import MIXED, Lens, block_field, note_text, setting
from rbd_editor.model.project import Project
from rbd_editor.model.time_unit import with_time_unit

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


def build_page(form: Form) -> None:
    document = form.document
    blocks = document.selected_blocks()
    notes = [note for note in document.diagram.notes if note.id in document.selection.nodes]
    form.assume(lambda project: [type(block) for block in document.selected_blocks()])
    if blocks:
        _block_page(form, document.selected_equipment() or blocks)
    elif len(notes) == 1:
        form.heading(tr("Note"))
        form.text(tr("Text"), note_text(document.diagram.name, notes[0].id), lines=8)
    elif document.selection.links:
        _link_page(form)
    else:
        _project_page(form)


def _block_page(form: Form, blocks: Sequence[Block]) -> None:
    first, ids = blocks[0], {block.id for block in blocks}
    field = functools.partial(block_field, form.document.diagram.name, ids)
    if len(blocks) == 1:
        form.heading(f"{tr(first.title)} {first.id}")
        form.line(tr("Name"), field("name"), empty=first.id)
    else:
        form.heading(tr_n("{n} block", "{n} blocks", len(blocks)))
    kinds = {type(block) for block in blocks}
    numbers = {
        name: about
        for name, about in first.described_fields().items()
        if all(name in kind.described_fields() for kind in kinds)
    }
    if kinds == {Group} and field("rule").get(form.document.project) != "k_of_n":
        numbers["k"] = dataclasses.replace(numbers["k"], label=mark("In a row"))
    for name in (name for name in numbers if name in ("n", "k")):
        form.number(numbers[name], field(name))
    if not isinstance(first, Equipment):
        form.remark(tr(numbers["k"].help))
        return
    if kinds == {Group}:
        _add_group_rows(form, field)
    add_life_rows(form, ids)
    form.heading(tr("Use"))
    form.number(numbers["duty"], field("duty"))
    states = [
        (tr("Follows its law"), None),
        (tr("Forced failed"), "failed"),
        (tr("Forced working"), "working"),
    ]
    form.choice(tr("State"), field("forced"), states)
    form.heading(tr("Details"))
    form.line(tr("Part number"), field("part_number"))
    colours = {block.colour: block.colour for block in blocks} | {
        c: tr(n) for c, n in COLOURS.items()
    }
    form.choice(tr("Colour"), field("colour"), [(name, colour) for colour, name in colours.items()])
    form.text(tr("Description"), field("description"), lines=2)


def _add_group_rows(form: Form, field: Callable[[str], Lens]) -> None:
    def estimate() -> None:
        dialog = BetaDialog(form)
        if dialog.exec():
            form.document.apply(
                tr("Estimate β"), field("beta").put(form.document.project, dialog.beta)
            )
        dialog.deleteLater()

    form.choice(tr("Rule"), field("rule"), [(tr(text), rule) for rule, text in _RULES.items()])
    form.assume(lambda project: field("rule").get(project) == "k_of_n")
    if field("rule").get(form.document.project) != "k_of_n":
        form.choice(
            tr("Arranged"), field("circular"), [(tr("In a line"), False), (tr("In a ring"), True)]
        )
    beta = form.number(Group.described_fields()["beta"], field("beta"))
    button = configured(QToolButton(), text="…", accessibleName=tr("Estimate β"))
    button.setToolTip(tr("Estimate β from tests of single units and of pairs."))
    button.clicked.connect(estimate)
    beta.row.addWidget(button)


def _link_page(form: Form) -> None:
    document = form.document
    name, links = document.diagram.name, document.selection.links

    def is_two_way(project: Project) -> object:
        ways = {link.two_way for link in project.diagram(name).links if link.ends in links}
        return ways.pop() if len(ways) == 1 else MIXED

    def set_two_way(project: Project, two_way: bool) -> Project:
        return project.with_diagram(edits.set_two_way(project.diagram(name), links, two_way))

    form.heading(tr_n("{n} link", "{n} links", len(links)))
    if len(links) == 1:
        labels = {block.id: block.label for block in document.diagram.blocks}
        source, target = (labels.get(end, end) for end in next(iter(links)))
        form.remark(tr("From {source} to {target}", source=source, target=target))
    form.choice(
        tr("Direction"),
        Lens(is_two_way, set_two_way),
        [(tr("One-way"), False), (tr("Two-way"), True)],
    )
    form.remark(tr("Links never fail. Drag a square handle to move that end to another block."))


def _project_page(form: Form) -> None:
    numbers = Project.described_fields()
    form.heading(tr("Project"))
    form.line(tr("Title"), setting("title"))
    form.line(tr("Author"), setting("author"))
    form.line(tr("Version"), setting("revision"))
    form.text(tr("Description"), setting("description"), lines=5)
    form.heading(tr("Mission"))
    form.number(numbers["mission_time"], setting("mission_time"))
    _add_unit_choice(form)
    for name in ("required_reliability", "age", "life_reliability"):
        form.number(numbers[name], setting(name), empty=tr("none"))
    methods = [
        (tr("Automatic"), "auto"),
        (tr("Decomposition"), "decomposition"),
        (tr("Truth table"), "truth-table"),
    ]
    form.choice(tr("Method"), setting("method"), methods)
    form.remark(tr("Select a block to edit its life law."))


def _add_unit_choice(form: Form) -> None:
    unit = form.document.project.time_unit
    form.assume(lambda project: project.time_unit)
    options = [
        (other if conversion(unit, other) else tr("{unit} (numbers are kept)", unit=other), other)
        for other in dict.fromkeys([*USUAL_UNITS, unit])
    ]
    chooser = form.choice(
        tr("Time unit"), Lens(lambda project: project.time_unit, with_time_unit), options
    )
    chooser.setToolTip(tr("Every time and rate is converted, so that no result changes."))
