"""`rbd arrange`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from rbd_editor.cli.options import DiagramName, Json, opened_project, save_project
from rbd_editor.cli.output import print_json, print_sections
from rbd_editor.cli.tables import Columns, Decimal, Encoding, SheetName, table_rows
from rbd_editor.common.errors import InputError, RbdError
from rbd_editor.common.i18n import tr

if TYPE_CHECKING:
    from rbd_editor.design.arrangement import Grouping
    from rbd_editor.laws.base import Law

HELP = tr("The best way to put interchangeable parts into equal parallel groups in series.")


def run(
    parts: Annotated[
        list[str],
        typer.Argument(metavar="R…", help=tr("Each part's reliability; or one table or project.")),
    ],
    groups: Annotated[int, typer.Option(metavar="N", help=tr("How many groups."))],
    time: Annotated[
        float | None,
        typer.Option(
            metavar="T", help=tr("For parts that age. Default: a project's mission time.")
        ),
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option("-o", "--output", metavar="OUT", help=tr("Save a project with the diagram.")),
    ] = None,
    diagram: DiagramName = None,
    json: Json = False,
    column: Columns = None,
    decimal: Decimal = None,
    encoding: Encoding = None,
    sheet: SheetName = None,
) -> None:
    from rbd_editor.design.arrangement import arrange
    from rbd_editor.design.drawn import groups_in_series, with_drawn
    from rbd_editor.formats.exchange.importing import holds_a_model
    from rbd_editor.formats.part_lists import PARTS, parts_in
    from rbd_editor.formats.tables.reading import naming
    from rbd_editor.model.blocks import Component
    from rbd_editor.model.diagram import Diagram
    from rbd_editor.model.project import Project
    from rbd_editor.present.arrangement import arrangement_sections
    from rbd_editor.present.quantities import quantity

    is_file = len(parts) == 1 and not _is_number(parts[0])
    file, project = Path(parts[0]), Project(diagrams=(Diagram(),))
    given: Any
    if is_file and holds_a_model(file):
        given = project = opened_project(file, time)
    elif diagram:
        raise InputError(tr("--diagram needs a project file."))
    elif is_file:
        rows = table_rows(file, PARTS, column, decimal, encoding, sheet)
        project = project.replaced(time_unit=rows.time_unit)
        with naming(file):
            listed = enumerate(parts_in(rows), 1)
        given = [Component(id=f"P{n}", name=part.name, life=part.life) for n, part in listed]
    else:
        given = [_law(text, number) for number, text in enumerate(parts, 1)]
    try:
        result = arrange(given, groups, time=time, diagram=diagram)
    except RbdError as error:
        raise RbdError(f"{file}: {error}" if is_file else str(error)) from None
    if time is not None:
        project = project.replaced(mission_time=time)
    if output:
        blocks = [[part.block for part in group] for group in result.best.groups]
        save_project(with_drawn(project, groups_in_series(tr("Best arrangement"), blocks)), output)
    if json:
        bound = {
            "reliability": result.reliability_bound,
            "unreliability": result.unreliability_bound,
        }
        best = _data(result.best) | {"proven": result.proven, "bound": bound}
        print_json({"tdh": _data(result.tdh), "buh": _data(result.buh), "best": best})
    else:
        timed = time is not None or isinstance(given, Project)
        when = quantity(project.mission_time, project.time_unit) if timed else ""
        print_sections(arrangement_sections(result, when))


def _is_number(text: str) -> bool:
    return not text.strip("0123456789.,%eE+- ") and not Path(text[:200]).is_file()


def _law(text: str, number: int) -> "Law":
    """With more nines than a float holds, it is given by its Q."""
    from decimal import Decimal as Exact

    from rbd_editor.common.entry import read_number
    from rbd_editor.common.records import Dimension
    from rbd_editor.laws.fixed import Fixed

    try:
        value = read_number(text, Dimension.PROBABILITY).value
    except InputError:
        value = -1
    if not 0 <= value <= 1:
        message = tr(
            'Part {n}: a reliability must be a number from 0 to 1, not "{text}".',
            n=number,
            text=text[:60],
        )
        raise InputError(message)
    if text.startswith("0.9") and text[2:].isdecimal() and Exact(text) != Exact(repr(value)):
        return Fixed(unreliability=float(1 - Exact(text)))
    return Fixed(reliability=value)


def _data(grouping: "Grouping") -> dict[str, Any]:
    return {
        "reliability": grouping.reliability,
        "unreliability": grouping.unreliability,
        "groups": [[part.reliability for part in group] for group in grouping.groups],
        "names": [[part.name for part in group] for group in grouping.groups],
    }
