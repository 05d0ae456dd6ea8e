"""The rows that tie a block to others: its shared item, its diagram and its common causes."""

import functools
from collections.abc import Callable, Collection
from typing import Any

from PySide6.QtWidgets import QToolButton

from rbd_editor.common.i18n import tr, tr_n
from rbd_editor.common.records import About
from rbd_editor.gui.dialogs.beta import BetaDialog
from rbd_editor.gui.document import Selection
from rbd_editor.gui.inspector.form import Form
from rbd_editor.gui.widgets import configured
from rbd_editor.model import dependence, lenses
from rbd_editor.model.diagram import CommonCause
from rbd_editor.model.edits import replace_blocks
from rbd_editor.model.lenses import Lens
from rbd_editor.model.project import Project
from rbd_editor.model.subdiagrams import usable_in, uses_in

_MOST_CAUSES_SHOWN = 4
_MOST_MEMBERS_NAMED = 12


def add_beta_row(form: Form, about: About, lens: Lens) -> None:
    def estimate() -> None:
        dialog = BetaDialog(form)
        if dialog.exec():
            form.attempt(tr("Estimate β"), lambda project: lens.put(project, dialog.beta))
        dialog.deleteLater()

    button = configured(QToolButton(), text="…", accessibleName=tr("Estimate β"))
    button.setToolTip(tr("Estimate β from tests of single units and of pairs."))
    button.clicked.connect(estimate)
    form.number(about, lens).row.addWidget(button)


def _reader(diagram: str, block_id: str) -> Callable[[Project], Any]:
    return lambda project: project.diagram(diagram).pick([block_id])[0]


def add_shared_rows(form: Form, block_id: str) -> None:
    document, name = form.document, form.document.diagram.name
    block = _reader(name, block_id)

    def stand_for(project: Project, place: int) -> Project:
        new = block(project).replaced(item=list(project.shared)[place])
        return project.with_diagram(replace_blocks(project.diagram(name), [new])).changed()

    def describe() -> str:
        project = document.project
        item = block(project).item
        for place, other in enumerate(project.shared):
            chooser.setItemText(place, other)
        return tr_n(
            "Drawn in {n} place. Press Ctrl+D, or copy it, to draw it again.",
            "One item, drawn in {n} places; a change reaches them all.",
            sum(len(dependence.places_of(diagram, [item])) for diagram in project.diagrams),
        )

    # By place, so that the form stays as it is while the item's name is typed.
    form.assume(lambda project: len(project.shared))
    lens = Lens(lambda project: list(project.shared).index(block(project).item), stand_for)
    options = [(item, place) for place, item in enumerate(document.project.shared)]
    chooser = form.choice(tr("Item"), lens, options)
    form.remark(describe)


def add_subdiagram_rows(form: Form, block_id: str) -> None:
    document, name = form.document, form.document.diagram.name
    block = _reader(name, block_id)

    def names(project: Project) -> list[str]:
        return usable_in(project, name)

    def use(project: Project, place: int) -> Project:
        old, new = block(project), names(project)[place]
        changed = old.replaced(diagram=new, name=new if old.name == old.diagram else old.name)
        return project.with_diagram(replace_blocks(project.diagram(name), [changed])).changed()

    def describe() -> str:
        project = document.project
        for place, other in enumerate(names(project)):
            chooser.setItemText(place, other)
        return tr_n(
            "Double-click the block to go inside.",
            "The diagram is used {n} times. Each is a copy that fails by itself; an edit inside "
            "reaches them all.",
            sum(len(uses_in(diagram, block(project).diagram)) for diagram in project.diagrams),
        )

    form.assume(lambda project: len(names(project)))
    lens = Lens(lambda project: names(project).index(block(project).diagram), use)
    options = [(other, place) for place, other in enumerate(names(document.project))]
    chooser = form.choice(tr("Diagram"), lens, options)
    form.remark(describe)
    form.buttons((tr("Open"), lambda: document.enter(block(document.project).diagram)))


def add_cause_rows(form: Form, ids: Collection[str]) -> None:
    name = form.document.diagram.name

    def ties(project: Project) -> list[tuple[int, tuple[str, ...]]]:
        causes = enumerate(project.diagram(name).common_causes)
        return [(i, c.members) for i, c in causes if any(member in ids for member in c.members)]

    form.assume(ties)
    found = ties(form.document.project)
    for index, _ in found[:_MOST_CAUSES_SHOWN]:
        _add_cause(form, lenses.common_cause(name, index), ids)
    if len(ids) > 1 and not found:
        add = functools.partial(dependence.add_common_cause, name=name, ids=ids)
        form.buttons((tr("Add a common cause"), lambda: form.attempt(tr("Add common cause"), add)))


def _add_cause(form: Form, lens: Lens, ids: Collection[str]) -> None:
    document = form.document
    name, members = document.diagram.name, lens.get(document.project).members

    def describe() -> str:
        labels = [block.label for block in document.diagram.pick(members)]
        more = ["…"] * (len(labels) > _MOST_MEMBERS_NAMED)
        return tr(
            "Members, which have one law: {names}",
            names=", ".join(labels[:_MOST_MEMBERS_NAMED] + more),
        )

    def leave(project: Project) -> Project:
        own, causes = lens.get(project), project.diagram(name).common_causes
        kept = [
            c for o in causes for c in (dependence.causes_without([o], ids) if o is own else [o])
        ]
        return dependence.with_causes(project, name, kept)

    def join(project: Project) -> Project:
        joined = tuple(dict.fromkeys([*members, *sorted(ids)]))
        dependence.check_alike(project, project.diagram(name).pick(joined))
        return lens.field("members").put(project, joined)

    def are_alike(project: Project) -> bool:
        first, *others = project.diagram(name).pick(members)
        return all(dependence.fail_alike(project, first, other) for other in others)

    def make_alike(project: Project) -> Project:
        blocks = dependence.seen_blocks(project, name, members)
        model = next(block for block in blocks if block.id in ids)
        return dependence.with_blocks(project, name, [dependence.like(b, model) for b in blocks])

    def button(text: str, change: Callable[[Project], Project]) -> tuple[str, Callable[[], None]]:
        return text, functools.partial(form.attempt, text, change)

    form.heading(tr("Common cause"))
    form.line(tr("Cause"), lens.field("name"))
    add_beta_row(form, CommonCause.described_fields()["beta"], lens.field("beta"))
    form.remark(describe)
    everyone = set(members).issubset(ids)
    form.buttons(
        (tr("Select members"), lambda: document.select(Selection.of(members))),
        button(tr("Remove") if everyone else tr("Leave"), leave),
    )
    if not set(members).issuperset(ids):
        form.buttons(button(tr("Add the selected blocks"), join))
    form.assume(are_alike)
    if not are_alike(document.project):
        form.buttons(button(tr("Give all members this law"), make_alike))
