"""`rbd report`."""

from pathlib import Path
from typing import Annotated, get_args

import typer

from rbd_editor.cli.options import DiagramName, Failed, File, Json, Working, opened_system
from rbd_editor.cli.output import print_json
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.model.settings import ReportPart

HELP = tr("Write the PDF report, with the file's settings; or its numbers, as .xlsx or .csv.")


def run(
    file: File,
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="OUT.pdf", help=tr("The file to write."))
    ],
    paper: Annotated[
        str | None, typer.Option(metavar="a4|letter", help=tr("The page size."))
    ] = None,
    section: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME",
            help=tr("May repeat. One of: {names}.", names=", ".join(get_args(ReportPart))),
        ),
    ] = None,
    logo: Annotated[
        Path | None, typer.Option(metavar="PICTURE", help=tr("A logo for the first page."))
    ] = None,
    failed: Failed = None,
    working: Working = None,
    diagram: DiagramName = None,
    json: Json = False,
) -> None:
    from rbd_editor.formats.tables.writing import WRITTEN_SUFFIXES
    from rbd_editor.present.exporting import write_sections
    from rbd_editor.report.api import full_results, write_system_report

    with opened_system(file, diagram, None, failed, working) as system:
        if output.exists() and output.samefile(file):
            raise InputError(tr("The report would overwrite the project. Choose another name."))
        if output.suffix.lower() in WRITTEN_SUFFIXES:
            pages = None
            write_sections(output, full_results(system, section or None))
        else:
            pages = write_system_report(system, output, file.name, paper, section or None, logo)
    if json:
        print_json({"output": str(output), "pages": pages})
    else:
        print(tr("Wrote {path}", path=output))
