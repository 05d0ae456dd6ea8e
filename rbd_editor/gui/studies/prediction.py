"""The inputs of a parts-count prediction. Each change goes into the blocks in the same step."""

import contextlib
from collections.abc import Sequence
from typing import Any, NamedTuple

from rbd_editor.analysis.prediction.inventory import Part
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import mark, tr
from rbd_editor.design.parts_list.applying import first_study, study_parts, with_study_changed
from rbd_editor.gui.document import Document
from rbd_editor.gui.inspector.form import Form
from rbd_editor.gui.studies.kind import Kind
from rbd_editor.gui.studies.rows import add_diagram_row, add_number
from rbd_editor.gui.tables.editor import add_table
from rbd_editor.gui.tables.sheet import Column, Sheet, field_column
from rbd_editor.model.lenses import Lens
from rbd_editor.model.project import Project
from rbd_editor.model.studies.prediction import PATH_JOINT, PartRow


class _Line(NamedTuple):
    part: Part
    row: PartRow | None


def _start(document: Document) -> dict[str, Any]:
    with contextlib.suppress(InputError):
        study = first_study(document.project, document.diagram.name, "-")
        return {key: value for key, value in study if key not in ("name", "kind")}
    return {"diagram": document.diagram.name}


def _lines(study: Lens) -> Lens:
    def get(project: Project) -> tuple[_Line, ...]:
        with contextlib.suppress(InputError):
            if (now := study.get(project)).diagram:
                return tuple(_Line(part, part.row) for part in study_parts(project, now))
        return ()

    def put(project: Project, lines: Sequence[_Line]) -> Project:
        now = study.get(project)
        rows = {now.place_of(row): row for row in now.inputs}
        rows |= {line.part.place: line.row for line in lines if line.row}
        return study.put(project, now.replaced(inputs=tuple(rows.values())))

    return Lens(get, put)


def _column(key: str, label: str = "", help_: str = "") -> Column:
    plain = field_column(PartRow, key)

    def put(line: _Line, value: object) -> _Line:
        (diagram, block), rate = line.part.place, line.part.rate
        row = line.row or PartRow(diagram=diagram, block=block)
        # A factor needs a base rate to multiply.
        if row.rate is None and rate and value is not None and key != "locked":
            row = row.replaced(rate=rate)
        return line._replace(row=row.changed(**{key: value}))

    def get(line: _Line) -> Any:
        return getattr(line.row, key) if line.row else PartRow.model_fields[key].default

    return Column(
        label or plain.label, get, put, plain.dimension, help_ or f"{plain.label}: {plain.help}"
    )


def _build(form: Form, plain: Lens) -> None:
    study = Lens(plain.get, with_study_changed)
    if plain.get(form.document.project).diagram is None:
        add_diagram_row(form, plain)
    add_number(form, study, "quality", "1")
    add_number(form, study, "environment", "1")
    add_number(form, study, "temperature", tr("no Arrhenius factor"))
    add_number(form, study, "reference_temperature")
    add_number(form, study, "activation_energy")
    remark = tr("A part's own value takes the place of these. The blocks follow each change.")
    form.remark(remark).setContentsMargins(0, 4, 0, 2)
    columns = [
        Column(tr("Part"), lambda line: line.part.block.label),
        _column("rate"),
        *(_column("quality", "πQ"), _column("environment", "πE"), _column("temperature", "°C")),
        *(_column("reference_temperature", tr("Ref. °C")), _column("activation_energy", "Ea")),
        _column("locked", tr("Lock"), tr("The block keeps its own law, whatever a list says.")),
        Column(tr("Assembly"), lambda line: PATH_JOINT.join(line.part.assembly.path)),
    ]
    sheet = Sheet(_lines(study), lambda _: columns)
    add_table(form, tr("Parts"), sheet, most_rows=16, with_buttons=False)


PREDICTION = Kind(
    "format-list-numbered",
    mark("The total failure rate of all the parts, with factors for their conditions."),
    _build,
    _start,
    width=36,
)
