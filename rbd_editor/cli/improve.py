"""`rbd improve`."""

from typing import TYPE_CHECKING, Annotated, Any

import typer

from rbd_editor.cli import subjects, tables
from rbd_editor.cli.options import DiagramName, Json, Time, save_project
from rbd_editor.cli.output import print_json, print_sections
from rbd_editor.common.i18n import tr

if TYPE_CHECKING:
    from rbd_editor.design.improvement.api import Improvement

HELP = tr("The cheapest improvement of blocks that reaches a reliability target.")


def run(
    file: subjects.Subject,
    target: subjects.Target = None,
    time: Time = None,
    cost: Annotated[
        float | None,
        typer.Option(metavar="C", help=tr("The cost to halve Q where none is given. Default: 1.")),
    ] = None,
    lock: subjects.Locks = None,
    study: subjects.StudyName = None,
    inputs: subjects.InputsTable = None,
    output: subjects.Output = None,
    diagram: DiagramName = None,
    json: Json = False,
    columns: tables.Columns = None,
    decimal: tables.Decimal = None,
    encoding: tables.Encoding = None,
    sheet: tables.SheetName = None,
) -> None:
    from rbd_editor.common.budget import Budget
    from rbd_editor.design.improvement.api import improvement_for
    from rbd_editor.formats.allocation_layouts import IMPROVEMENTS
    from rbd_editor.formats.allocation_tables import with_improvement_table
    from rbd_editor.model.parsing import parse
    from rbd_editor.model.studies.allocation import ImprovementStudy
    from rbd_editor.present.improvement import improvement_sections

    project, saved = subjects.project_in(file, diagram, study, inputs, output, time=time), None
    with subjects.about(file):
        if project and (study or not inputs):
            saved = subjects.saved_study(file, project, ImprovementStudy, study, diagram)
        own = subjects.study_keys(project, saved, diagram)
    own |= subjects.settings(project, saved, target, time) | (
        {} if cost is None else {"cost": cost}
    )
    asked = parse(ImprovementStudy, own)
    if table := inputs if project else file:
        rows = tables.table_rows(table, IMPROVEMENTS, columns, decimal, encoding, sheet)
        with subjects.about(table):
            asked = with_improvement_table(project, asked, rows)
    with subjects.about(file):
        result = improvement_for(project, subjects.with_locks(project, asked, lock or ()), Budget())
        scaled = result.project if output else None
    if output and scaled:
        save_project(scaled, output)
    if json:
        print_json(_as_json(result))
    else:
        print_sections(improvement_sections(result, project.time_unit if project else ""))


def _as_json(result: "Improvement") -> dict[str, Any]:
    return {
        **{name: getattr(result, name) for name in ("target", "time", "cost", "proven", "bound")},
        "items": {
            name: subjects.figures_json(upgrade)
            | {key: getattr(upgrade, key) for key in ("cost", "halvings", "at_ceiling")}
            | {"kept": upgrade.kept or None}
            for name, upgrade in result.items.items()
        },
        "system": subjects.figures_json(result),
        "warnings": result.warnings,
    }
