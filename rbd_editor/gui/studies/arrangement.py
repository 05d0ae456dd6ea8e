"""The inputs of a study of arrangement."""

import contextlib
import math
import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from rbd_editor.common.errors import InputError, RbdError
from rbd_editor.common.i18n import mark, tr
from rbd_editor.common.records import Dimension
from rbd_editor.design.arrangement import group_counts
from rbd_editor.design.parts import parts_of_diagram
from rbd_editor.drawing.text import one_line
from rbd_editor.formats.part_lists import PARTS, parts_in
from rbd_editor.formats.tables.reading import Rows
from rbd_editor.gui.document import Document
from rbd_editor.gui.inspector.form import Form
from rbd_editor.gui.studies.kind import Kind
from rbd_editor.gui.studies.rows import add_number
from rbd_editor.gui.tables.editor import add_table
from rbd_editor.gui.tables.sheet import Column, Sheet
from rbd_editor.laws.fixed import Fixed
from rbd_editor.model.blocks import Component
from rbd_editor.model.lenses import Lens
from rbd_editor.model.project import Project
from rbd_editor.model.studies.choosing import LoosePart

_SAMPLE = 0.95, 0.85, 0.75, 0.65, 0.55, 0.4
_MOST_TAKEN_UNASKED = 60


class _Tick(NamedTuple):
    id: str
    label: str
    used: bool


def _sample() -> tuple[LoosePart, ...]:
    return tuple(
        LoosePart(name=n, life=Fixed(reliability=r)) for n, r in zip("ABCDEF", _SAMPLE, strict=True)
    )


def _groups_for(parts: int, now: int = 0) -> int:
    counts = group_counts(parts)
    if now in counts or not counts:
        return now or 2
    return min(counts, key=lambda count: abs(count - math.sqrt(parts)))


def _start(document: Document) -> dict[str, Any]:
    """The selected blocks, or else all, if they leave a choice."""
    diagram = document.diagram
    chosen = document.selected_fallible()
    used = {block.id for block in (chosen if len(chosen) > 1 else diagram.fallible())}
    left_out = tuple(block.id for block in diagram.fallible() if block.id not in used)
    if len(chosen) > 1 or (len(used) <= _MOST_TAKEN_UNASKED and group_counts(len(used))):
        with contextlib.suppress(RbdError):
            parts_of_diagram(document.project, diagram, left_out)
            return {"diagram": diagram.name, "left_out": left_out, "groups": _groups_for(len(used))}
    return {"components": _sample()}


def _source(study: Lens) -> Lens:
    """A study that leaves its diagram keeps the blocks' names and laws as its own."""

    def put(project: Project, name: str | None) -> Project:
        old, own = study.get(project), _sample()
        if name == old.diagram:
            return project
        if name is None:
            with contextlib.suppress(RbdError):
                own = _loosened(project, old.diagram, old.left_out)
        count = len(own if name is None else project.diagram(name).fallible())
        values = {
            "components": own if name is None else (),
            "groups": _groups_for(count, old.groups),
        }
        return study.put(project, old.changed(diagram=name, left_out=(), **values))

    return Lens(lambda project: study.get(project).diagram, put)


def _loosened(project: Project, diagram: str, left_out: Sequence[str]) -> tuple[LoosePart, ...]:
    parts = []
    for part in parts_of_diagram(project, project.diagram(diagram), left_out):
        block = project.seen(part.block)
        plain = isinstance(block, Component) and block.duty == 1 and not block.forced
        life = block.__dict__["life"] if plain else Fixed(unreliability=part.unreliability)
        parts.append(LoosePart(name=part.name, life=life))
    return tuple(parts)


def _chance_column(project: Project, key: str, label: str) -> Column:
    def get(part: LoosePart) -> float:
        law, side = project.resolve(part.life), key == "unreliability"
        if fixed := law.fixed_chances():
            return fixed[side]
        chances = law.chances(project.mission_time)
        # Short enough to read, while R and Q still add up to 1.
        return float(f"{chances[side]:.7g}")

    def put(part: LoosePart, value: float | None) -> LoosePart:
        if value is None:
            raise InputError(tr("A part needs a value. Select the whole row to delete it."))
        return part.changed(life=Fixed.model_validate({key: value}))

    help_ = tr("At the mission time. A value typed here takes the place of the part's law.")
    return Column(label, get, put, Dimension.PROBABILITY, help_)


def _renamed(part: LoosePart, name: str) -> LoosePart:
    # A pasted column of reliabilities would otherwise leave the old figures standing.
    if re.fullmatch(r"0?[.,]\d+|[\d.,]+ ?%", name):
        raise InputError(tr("This looks like a reliability. Click a cell under R first."))
    return part.changed(name=name)


def _own_parts(study: Lens) -> Sheet:
    def columns(project: Project) -> list[Column]:
        return [
            Column(tr("Name"), lambda part: part.name, _renamed),
            _chance_column(project, "reliability", "R"),
            _chance_column(project, "unreliability", "Q"),
        ]

    def take(project: Project, rows: Rows) -> Project:
        old, parts = study.get(project), parts_in(rows)
        groups = _groups_for(len(parts), old.groups)
        return study.put(project, old.changed(components=parts, groups=groups))

    def new_row(rows: Sequence[LoosePart]) -> LoosePart:
        return LoosePart(name=f"P{len(rows) + 1}", life=Fixed.typical(1))

    return Sheet(study.field("components"), columns, new_row, PARTS, take)


def _drawn_parts(study: Lens) -> Sheet:
    def get(project: Project) -> tuple[_Tick, ...]:
        now = study.get(project)
        blocks, left_out = project.diagram(now.diagram).fallible(), set(now.left_out)
        return tuple(_Tick(block.id, block.label, block.id not in left_out) for block in blocks)

    def put(project: Project, ticks: Sequence[_Tick]) -> Project:
        return study.field("left_out").put(project, tuple(t.id for t in ticks if not t.used))

    columns = [
        Column(tr("Use"), lambda tick: tick.used, lambda tick, used: tick._replace(used=used)),
        Column(tr("Block"), lambda tick: tick.label),
    ]
    return Sheet(Lens(get, put), lambda project: columns)


def _build(form: Form, study: Lens) -> None:
    def options(project: Project) -> list[tuple[str, str | None]]:
        names = [d.name for d in project.diagrams if d.terminals]
        return [(tr("Own table"), None), *((one_line(name), name) for name in names)]

    project = form.document.project
    form.assume(lambda project: (options(project), study.get(project).diagram))
    form.choice(tr("Parts from"), _source(study), options(project)).setPlaceholderText("")
    add_number(form, study, "groups")
    is_own = study.get(project).diagram is None
    add_table(form, tr("Parts"), _own_parts(study) if is_own else _drawn_parts(study), 14)


ARRANGEMENT = Kind(
    "view-grid-outline",
    mark("Which of a set of interchangeable parts to put together in parallel."),
    _build,
    _start,
    width=21,
)
