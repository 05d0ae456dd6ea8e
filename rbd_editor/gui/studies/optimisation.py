"""The inputs of a redundancy optimisation."""

from collections.abc import Sequence
from typing import Any

from rbd_editor.common.i18n import mark, tr
from rbd_editor.common.numbers import complement
from rbd_editor.common.records import Dimension
from rbd_editor.design.optimisation.blocks import with_block_ids
from rbd_editor.design.optimisation.starting import inputs_from, sample_inputs, with_blocks_listed
from rbd_editor.drawing.text import one_line
from rbd_editor.formats.option_tables import OPTIONS, options_of
from rbd_editor.formats.tables.reading import Rows
from rbd_editor.gui.document import Document
from rbd_editor.gui.inspector.form import Chooser, Form
from rbd_editor.gui.studies.kind import Kind
from rbd_editor.gui.studies.rows import add_number
from rbd_editor.gui.tables.editor import add_table
from rbd_editor.gui.tables.sheet import Column, Sheet, field_column
from rbd_editor.gui.widgets import plain_label, tooltip
from rbd_editor.model.copying import free_labels
from rbd_editor.model.lenses import Lens
from rbd_editor.model.project import Project
from rbd_editor.model.studies.optimisation import USUAL_MAX_UNITS, Option, Resource


def _start(document: Document) -> dict[str, Any]:
    inputs = inputs_from(document.diagram, document.selection.nodes)
    return inputs or sample_inputs()


def _build(form: Form, study: Lens) -> None:
    _add_structure_row(form, study)
    add_number(form, study, "target", tr("none: the most reliable design"))
    _add_cost_row(form, study)
    mixing = [(tr("One option in a subsystem"), False), (tr("Options may be mixed"), True)]
    form.choice(tr("Mixing"), study.field("mix"), mixing)
    add_number(form, study, "max_units", str(USUAL_MAX_UNITS))
    form.heading(tr("Resources"))
    resources = Sheet(
        study.then(lambda now: now.resources, lambda now, rows: now.with_resources(rows)),
        lambda _: [field_column(Resource, "name", tr("Resource")), field_column(Resource, "limit")],
        lambda rows: Resource(name=free_labels([r.name for r in rows]).claim(tr("Resource"))),
    )
    add_table(form, tr("Resources"), resources, most_rows=5, with_buttons=False)
    form.heading(tr("Options"))
    options = Sheet(
        Lens(
            lambda project: study.get(project).options,
            lambda project, rows: _put(study, project, options=rows),
        ),
        lambda project: _columns(project, study),
        _new_option,
        OPTIONS,
        lambda project, rows: _take(study, project, rows),
    )
    add_table(form, tr("Options"), options, most_rows=10)
    form.remark(
        lambda: (
            tr(
                "Type what one unit really costs, and add rows for other kinds. An option with no "
                "reliability is the unit that its block has now."
            )
            if study.get(form.document.project).diagram
            else tr("One row for each kind of unit that a subsystem could have.")
        )
    )


def _add_structure_row(form: Form, study: Lens) -> None:
    def options(project: Project) -> list[tuple[str, str | None]]:
        return [(tr("Subsystems in series"), None)] + [
            (tr('Blocks of "{name}"', name=one_line(diagram.name)), diagram.name)
            for diagram in project.diagrams
            if diagram.type == "rbd"
        ]

    form.assume(options)
    lens = Lens(lambda p: study.get(p).diagram, lambda p, name: _put(study, p, diagram=name))
    form.choice(tr("Structure"), lens, options(form.document.project))

    def list_blocks(project: Project) -> Project:
        now = study.get(project)
        diagram = project.diagram(now.diagram)
        return study.put(project, with_blocks_listed(diagram, now))

    form.assume(lambda project: study.get(project).diagram is None)
    if study.get(form.document.project).diagram:
        text = tr("List the diagram's blocks")
        form.buttons((text, lambda: form.attempt(text, list_blocks)))


def _add_cost_row(form: Form, study: Lens) -> None:
    """The choices change in place, as a new form would take the keys from a table."""

    def show() -> None:
        now = study.get(form.document.project)
        chooser.clear()
        chooser.addItems([one_line(resource.name) for resource in now.resources])
        chooser.setCurrentIndex(now.cost_place())

    def choose(place: int) -> None:
        name = study.get(form.document.project).resources[place].name
        form.attempt(tr("Change the cost"), lambda p: study.field("cost").put(p, name))

    chooser = Chooser(tr("Cost is"))
    chooser.setToolTip(tooltip(tr("What a target saves, and what the curve is drawn against.")))
    chooser.activated.connect(choose)
    form.rows.addRow(plain_label(tr("Cost is")), chooser)
    form.follow(show)


def _put(study: Lens, project: Project, **values: Any) -> Project:
    return study.put(project, with_block_ids(project, study.get(project).changed(**values)))


def _take(study: Lens, project: Project, rows: Rows) -> Project:
    """Limits stay with their names. A table that names none of the blocks is about a series."""
    old = study.get(project)
    found = options_of(rows, of_blocks=bool(old.diagram))
    limits = {resource.name.casefold(): resource.limit for resource in old.resources}
    resources = [r.replaced(limit=limits.get(r.name.casefold())) for r in found["resources"]]
    cost = old.cost if any(r.name == old.cost for r in resources) else None
    blocks = project.diagram(old.diagram).blocks if old.diagram else ()
    names = {name.casefold() for block in blocks for name in (block.id, block.label)}
    if names.isdisjoint(option.subsystem.casefold() for option in found["options"]):
        found = options_of(rows) | {"diagram": None}
    return _put(study, project, **found | {"resources": resources, "cost": cost})


def _new_option(rows: Sequence[Option]) -> Option:
    """Another for the last subsystem."""
    if not rows:
        return Option(subsystem="S1", option="A", reliability=0.9)
    taken = [row.option for row in rows if row.subsystem == rows[-1].subsystem]
    return rows[-1].replaced(option=free_labels(taken).claim(tr("New")))


def _columns(project: Project, study: Lens) -> list[Column]:
    now = study.get(project)
    labels = {b.id: b.label for b in project.diagram(now.diagram).blocks} if now.diagram else {}
    in_q = any(row.unreliability is not None and row.unreliability < 1e-9 for row in now.options)
    key, other = ("unreliability", "reliability") if in_q else ("reliability", "unreliability")

    def chance(row: Option) -> float | None:
        given: float | None = getattr(row, other)
        return getattr(row, key) if given is None else complement(given)

    def resource_column(resource: Resource) -> Column:
        return Column(
            f"{resource.name} ({resource.unit})" if resource.unit else resource.name,
            lambda row: row.uses.get(resource.name, 0),
            lambda row, amount: row.changed(uses=row.uses | {resource.name: amount or 0}),
            Dimension.PLAIN,
            tr("What one unit uses."),
        )

    return [
        Column(
            tr("Block") if now.diagram else tr("Subsystem"),
            lambda row: labels.get(row.subsystem, row.subsystem),
            lambda row, name: row.changed(subsystem=name),
        ),
        field_column(Option, "option", tr("Option")),
        Column(
            tr("Unreliability") if in_q else tr("Reliability"),
            chance,
            lambda row, value: row.changed(**{key: value, other: None}),
            Dimension.PROBABILITY,
            tr("Of one unit, over the mission."),
        ),
        *map(resource_column, now.resources),
        Column(
            tr("Needed"),
            lambda row: row.needed,
            lambda row, needed: row.changed(needed=needed),
            Dimension.COUNT,
            tr("How many units of the subsystem must work. Empty: one, or as in the block."),
        ),
    ]


OPTIMISATION = Kind(
    "tune-variant",
    mark("How many units of which kind each subsystem should have, within limits."),
    _build,
    _start,
    width=34,
)
