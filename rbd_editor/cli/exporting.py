"""The option --export, which every command has that prints results."""

import functools
import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

import typer

from rbd_editor.cli.output import exported
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr

_Export = Annotated[
    Path | None,
    typer.Option(
        "--export",
        metavar="OUT.xlsx|csv",
        help=tr("Write its figures, tables and curves there, in full precision."),
    ),
]


def with_export(run: Callable[..., None]) -> Callable[..., None]:
    @functools.wraps(run)
    def command(export: Path | None = None, **options: Any) -> None:
        if export is None:
            return run(**options)
        from rbd_editor.present.exporting import check_suffix
        from rbd_editor.present.listing import listing_in_full

        _check(export, options)
        check_suffix(export)
        exported.clear()
        try:
            with listing_in_full():
                run(**options)
        except typer.Exit:
            # A requirement that is missed is a result too.
            _write(export)
            raise
        return _write(export)

    signature = inspect.signature(run)
    option = inspect.Parameter(
        "export", inspect.Parameter.KEYWORD_ONLY, default=None, annotation=_Export
    )
    parameters = [*signature.parameters.values(), option]
    command.__signature__ = signature.replace(parameters=parameters)  # type: ignore[attr-defined]
    command.__annotations__ = run.__annotations__ | {"export": _Export}
    return command


def _write(export: Path) -> None:
    from rbd_editor.present.exporting import write_sections

    write_sections(export, exported)
    print(tr("Wrote {path}", path=export))


def _check(export: Path, options: dict[str, Any]) -> None:
    if options.get("json"):
        raise InputError(tr("Give --json or --export, not both."))
    given = (each for v in options.values() for each in (v if isinstance(v, list) else [v]))
    named = (Path(each) for each in given if isinstance(each, str | Path))
    if any(_is_same(path, export) for path in named):
        raise InputError(tr("{file} is being read. Give --export another name.", file=export))


def _is_same(a: Path, b: Path) -> bool:
    try:
        return a.samefile(b)
    except (OSError, ValueError):
        return False
