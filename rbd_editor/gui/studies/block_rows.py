"""The rows of a form for a study that has inputs for each block, or else a table of its own."""

import contextlib
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from rbd_editor.analysis.system import System
from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import RbdError
from rbd_editor.common.i18n import tr
from rbd_editor.common.numbers import complement
from rbd_editor.common.records import Record
from rbd_editor.design.allocation.parts import parts_of, rows_by_part
from rbd_editor.drawing.text import one_line
from rbd_editor.gui.document import Document
from rbd_editor.gui.inspector.form import Form
from rbd_editor.gui.studies.rows import add_number
from rbd_editor.gui.tables.sheet import Column, field_column
from rbd_editor.model.blocks import Component, Group
from rbd_editor.model.copying import free_labels
from rbd_editor.model.lenses import Lens
from rbd_editor.model.project import Project
from rbd_editor.model.studies.block_rows import BlockRow

# Gives the inputs for a table that has none yet, given the study if there is one.
Sample = Callable[[Project, Any], dict[str, Any]]
_MOST_WORKED_OUT = 60
_MOST_COMPARED = 100


class Line(NamedTuple):
    """A row of the table on show, and the study's record for it."""

    label: str
    row: Any


def lines_lens(study: Lens, kind: type[BlockRow]) -> Lens:
    """Every block has a line, but the study keeps only those that say something."""

    def get(project: Project) -> tuple[Line, ...]:
        if (now := study.get(project)).diagram is None:
            return tuple(Line(item.name, item) for item in now.items)
        parts = parts_of(project, now.diagram).values()
        rows = rows_by_part(parts, now, now.inputs)
        return tuple(
            Line(
                part.label,
                rows.get(part.key) or kind(diagram=part.places[0][0], block=part.places[0][1]),
            )
            for part in parts
        )

    def put(project: Project, lines: Sequence[Line]) -> Project:
        rows = [line.row for line in lines]
        if (now := study.get(project)).diagram is None:
            return study.put(project, now.changed(items=tuple(rows)))
        shown = {now.place_of(row) for row in rows}
        rows = [row for row in rows if row != kind(diagram=row.diagram, block=row.block)]
        rows += [row for row in now.inputs if now.place_of(row) not in shown]
        return study.put(project, now.changed(inputs=tuple(rows)))

    return Lens(get, put)


def _column(kind: type[Record], name: str, label: str = "") -> Column:
    """An emptied cell goes back to its default."""
    plain, field = field_column(kind, name, label), kind.model_fields[name]

    def put(line: Line, value: object) -> Line:
        value = field.default if value is None and not field.is_required() else value
        return line._replace(row=line.row.changed(**{name: value}))

    return Column(plain.label, lambda line: plain.get(line.row), put, plain.dimension, plain.help)


def line_columns(kind: type[Record], names: Sequence[str]) -> list[Column]:
    """The name, those of the fields that a row of this kind has, and the lock."""
    first = Column(tr("Block"), lambda line: line.label)
    if not issubclass(kind, BlockRow):
        first = _column(kind, "name", tr("Name"))
    fields = (_column(kind, name) for name in names if name in kind.model_fields)
    return [first, *fields, _column(kind, "locked", tr("Lock"))]


def new_line(make: Callable[..., Record], **values: object) -> Callable[[Sequence[Line]], Line]:
    def new(lines: Sequence[Line]) -> Line:
        name = tr("Item {n}", n=len(lines) + 1)
        if any(line.row.name == name for line in lines[-_MOST_COMPARED:]):
            name = free_labels([line.row.name for line in lines]).claim(name)
        return Line(name, make(name=name, **values))

    return new


def add_subject_rows(form: Form, study: Lens, sample: Sample) -> None:
    def put(project: Project, diagram: str | None) -> Project:
        now = study.get(project)
        values = {} if diagram or now.items else sample(project, now)
        # Rows that go by the study's diagram must not pass to blocks of the next.
        inputs = tuple(row.replaced(diagram=row.diagram or now.diagram) for row in now.inputs)
        return study.put(project, now.changed(diagram=diagram, inputs=inputs, **values))

    project = form.document.project
    form.assume(lambda p: ([d.name for d in p.diagrams], study.get(p).diagram))
    options: list[tuple[str, str | None]] = [(one_line(d.name), d.name) for d in project.diagrams]
    options.append((tr("None: a table of items in series"), None))
    form.choice(tr("Diagram"), Lens(study.field("diagram").get, put), options)
    add_number(form, study, "target")


def first_inputs(document: Document, sample: Sample, beyond: bool = False) -> dict[str, Any]:
    """The target is the required reliability, or else the first of 0.9, 0.99… that is missed.

    With `beyond`, a requirement that is met already is passed over.
    """
    project, diagram = document.project, document.diagram
    if not diagram.fallible():
        return sample(project, None)
    required = project.required_reliability if diagram is project.diagrams[0] else None
    q = _unreliability(project, diagram.name)
    if required and 1e-100 <= required < 1 and not (beyond and q and q <= complement(required)):
        return {"diagram": diagram.name, "target": required}
    nines = next((n for n in range(1, 15) if q > 1.01 * 10.0**-n), 15) if q else 2
    return {"diagram": diagram.name, "target": float("0." + "9" * nines)}


def _unreliability(project: Project, diagram: str) -> float | None:
    """None where it might keep the window waiting."""
    with contextlib.suppress(RbdError):
        system = System(project, diagram, budget=Budget(seconds=0.2))
        parts = parts_of(project, diagram).values()
        if system.nest.top.size <= _MOST_WORKED_OUT and all(
            isinstance(p.block, Component | Group) for p in parts
        ):
            return float(system.chances(np.array([float(project.mission_time)]))[1, 0])
    return None
