"""Lists what AGREE and the ratings went by, so that a report can be checked."""

from collections.abc import Sequence

from rbd_editor.common.i18n import tr
from rbd_editor.design.allocation.parts import parts_of, rows_by_part
from rbd_editor.model.project import Project
from rbd_editor.model.studies.allocation import AllocationItem, AllocationStudy, Traits
from rbd_editor.present.quantities import quantity
from rbd_editor.present.sections import Item, Note, Section, Table


def inputs_sections(project: Project, study: AllocationStudy) -> list[Section]:
    rows: Sequence[tuple[str, Traits]] = [(item.name, item) for item in study.items]
    if study.diagram:
        parts = parts_of(project, study.diagram)
        given = rows_by_part(parts.values(), study, study.inputs)
        rows = [(parts[key].label, row) for key, row in given.items()]
    items: list[Item] = []
    if counted := [(label, row) for label, row in rows if row.parts]:
        headings = [tr("Item"), tr("Parts"), tr("Importance")]
        headings += [] if study.diagram else [tr("Runs for")]
        whole = study.time or project.mission_time
        cells = tuple(
            (
                label,
                quantity(row.parts),
                quantity(row.importance or 1),
                *(
                    [quantity(row.time or whole, project.time_unit)]
                    if isinstance(row, AllocationItem)
                    else ()
                ),
            )
            for label, row in counted
        )
        items.append(Table(tuple(headings), cells, len(headings) - 1))
    if rated := [(label, row) for label, row in rows if any(map(any, row.scores))]:
        places = range(len(study.factors))
        cells = tuple(
            (label, *(quantity(row.mean_score(n), digits=4) for n in places))
            for label, row in rated
        )
        items.append(Table((tr("Item"), *study.factors), cells, len(places)))
        if len(study.raters) > 1:
            items.append(
                Note(
                    tr(
                        "Each score is the mean over the raters: {names}.",
                        names=", ".join(study.raters),
                    )
                )
            )
    return [Section(tr("Inputs"), tuple(items))] if items else []
