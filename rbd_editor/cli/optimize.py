"""`rbd optimize`."""

import contextlib
import os
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from rbd_editor.cli.options import DiagramName, Json, opened_project, save_project
from rbd_editor.cli.output import print_json, print_sections
from rbd_editor.cli.tables import Columns, Decimal, Encoding, SheetName, table_rows
from rbd_editor.common.errors import InputError, RbdError
from rbd_editor.common.i18n import tr

if TYPE_CHECKING:
    from rbd_editor.design.optimisation.result import Design, Optimum

HELP = tr("How many units of which kind each subsystem should have, within limits.")


def run(
    file: Annotated[
        Path,
        typer.Argument(metavar="TABLE", help=tr("A table of options, or a project with a study.")),
    ],
    limit: Annotated[
        list[str] | None,
        typer.Option(metavar="COLUMN=MAX", help=tr("The most of a resource. May repeat.")),
    ] = None,
    mix: Annotated[
        bool | None, typer.Option("--mix/--no-mix", help=tr("Allow unlike units side by side."))
    ] = None,
    max_units: Annotated[
        int | None, typer.Option(metavar="N", min=1, help=tr("In one subsystem. Default: 20."))
    ] = None,
    target: Annotated[
        float | None, typer.Option(metavar="R", help=tr("Find the cheapest design that reaches R."))
    ] = None,
    cost: Annotated[
        str | None,
        typer.Option(metavar="COLUMN", help=tr("The resource for the target and the curve.")),
    ] = None,
    curve: Annotated[
        bool, typer.Option("--curve", help=tr("List the best design for each budget."))
    ] = False,
    project: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help=tr("The subsystems are blocks of this project.")),
    ] = None,
    diagram: DiagramName = None,
    study: Annotated[
        str | None, typer.Option(metavar="NAME", help=tr("Where the project has several."))
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="OUT.rbd", help=tr("Save the design as a project.")),
    ] = None,
    json: Json = False,
    columns: Columns = None,
    decimal: Decimal = None,
    encoding: Encoding = None,
    sheet: SheetName = None,
) -> None:
    from rbd_editor.design.optimisation.optimum import optimum_for
    from rbd_editor.formats.exchange.importing import holds_a_model
    from rbd_editor.formats.optimising import posed
    from rbd_editor.formats.option_tables import OPTIONS, options_of
    from rbd_editor.present.optimisation import optimisation_sections

    limits, is_project = _limits(limit or []), holds_a_model(file)
    if is_project and project:
        raise InputError(tr("--project goes with a table of options."))
    if output and not is_project and output.resolve() == file.resolve():
        raise InputError(tr("The design would overwrite the table. Give -o another name."))
    rows = None if is_project else table_rows(file, OPTIONS, columns, decimal, encoding, sheet)
    loaded = opened_project(project or file) if project or is_project else None
    settings = {"target": target, "mix": mix, "max_units": max_units, "cost": cost}
    try:
        table = options_of(rows, of_blocks=bool(project)) if rows else None
        holder, asked = posed(table, limits, settings, loaded, diagram, study)
        with _solver_silenced():
            result = optimum_for(holder, asked, curve)
    except RbdError as error:
        raise RbdError(f"{file}: {error}") from None
    if output:
        save_project(result.project, output)
    if json:
        print_json(_data(result))
    else:
        print_sections(optimisation_sections(holder, asked, result))
    if json and not result.proven:
        text = tr("The design is the best found, and is not proven optimal.")
        print(tr("rbd: warning: {file}: {text}", file=file, text=text), file=sys.stderr)


def _limits(entries: list[str]) -> dict[str, float]:
    from rbd_editor.common.entry import is_ambiguous, read_number
    from rbd_editor.common.records import Dimension

    limits: dict[str, float] = {}
    for entry in entries:
        name, _, text = entry.rpartition("=")
        name, value = name.strip(" <"), -1.0
        with contextlib.suppress(InputError):
            value = read_number(text, Dimension.PLAIN, "h").value
        if not name or value < 0 or is_ambiguous(text):
            message = tr(
                'Write --limit as COLUMN=MAX (0 or more), such as cost=1200, not "{text}".',
                text=entry[:60],
            )
            raise InputError(message)
        if name in limits:
            raise InputError(tr('"{name}" has two limits.', name=name))
        limits[name] = value
    return limits


@contextlib.contextmanager
def _solver_silenced() -> Iterator[None]:
    """HiGHS prints stray lines from C, whatever its settings, which would spoil the JSON."""
    import ctypes

    sys.stdout.flush()
    kept = os.dup(1)
    with Path(os.devnull).open("wb") as nowhere:
        os.dup2(nowhere.fileno(), 1)
    try:
        yield
    finally:
        ctypes.CDLL("ucrtbase" if sys.platform == "win32" else None).fflush(None)
        os.dup2(kept, 1)
        os.close(kept)


def _data(result: "Optimum") -> dict[str, Any]:
    def of(design: "Design") -> dict[str, Any]:
        return {k: getattr(design, k) for k in ("reliability", "unreliability", "used", "choice")}

    keys = "proven", "least_unreliability", "max_units", "capped", "warnings"
    data = of(result) | {key: getattr(result, key) for key in keys}
    if curve := result.curve:
        data["curve"] = vars(curve) | {"designs": [of(design) for design in curve.designs]}
    return data
