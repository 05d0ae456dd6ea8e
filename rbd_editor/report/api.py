"""Reports and pictures as scripts and commands ask for them. Qt loads only when one is written."""

import os
from collections.abc import Collection
from pathlib import Path

from rbd_editor.analysis.system import System
from rbd_editor.common.errors import InputError, with_suggestion
from rbd_editor.common.i18n import tr
from rbd_editor.common.qt_libraries import importing_qt
from rbd_editor.model.parsing import parse
from rbd_editor.model.project import Project
from rbd_editor.model.settings import ReportSettings
from rbd_editor.present.exporting import check_suffix, tables_of, write_sections
from rbd_editor.present.listing import listing_in_full
from rbd_editor.present.sections import Section
from rbd_editor.present.table_values import Rows
from rbd_editor.report.content import PARTS, gather

FileName = str | os.PathLike[str]


def write_report(
    project: Project,
    path: FileName,
    *,
    diagram: str | None = None,
    paper: str | None = None,
    sections: Collection[str] | None = None,
    logo: FileName | None = None,
) -> int:
    """Write the PDF report, and return its number of pages.

    `paper` is "a4" or "letter"; `sections` picks from "diagram", "blocks", "results", "curves",
    "importance", "cuts", "paths", "sweep", "working" and "method"; `logo` is a picture file. Each
    defaults to the project's own setting.
    """
    return write_system_report(System(project, diagram), Path(path), "", paper, sections, logo)


def result_tables(
    project: Project, *, diagram: str | None = None, sections: Collection[str] | None = None
) -> dict[str, Rows]:
    """The report's figures, tables and curves by title, as rows of numbers under their headings."""
    return tables_of(full_results(System(project, diagram), sections))


def write_results(
    project: Project,
    path: FileName,
    *,
    diagram: str | None = None,
    sections: Collection[str] | None = None,
) -> None:
    """Write `result_tables` as .xlsx, .csv or .tsv."""
    check_suffix(Path(path))
    write_sections(Path(path), full_results(System(project, diagram), sections))


def full_results(system: System, sections: Collection[str] | None = None) -> list[Section]:
    """With long tables in full. By default, all but the working."""
    omit = ["working"] if sections is None else _all_but(sections)
    with listing_in_full():
        content = gather(system, parse(ReportSettings, {"omit": omit}), "")
    return [content.summary, *content.sections]


def write_picture(project: Project, path: FileName, *, diagram: str | None = None) -> None:
    """Write the diagram as a .png or .svg picture."""
    system = System(project, diagram)
    _start_qt()
    from rbd_editor.drawing import pictures
    from rbd_editor.drawing.annotations import annotate
    from rbd_editor.drawing.snapshot import Snapshot

    snapshot = Snapshot(system.diagram, annotate(system, project.mission_time))
    pictures.write_picture(Path(path), snapshot.paint, snapshot.area.size())


def write_system_report(
    system: System,
    path: Path,
    file_name: str = "",
    paper: str | None = None,
    sections: Collection[str] | None = None,
    logo: FileName | None = None,
) -> int:
    _start_qt()
    from rbd_editor.report.logo import encode_logo
    from rbd_editor.report.pdf import write_pdf

    settings = dict(system.project.report)
    if paper is not None:
        settings["paper"] = paper.lower()
    if logo is not None:
        settings["logo"] = encode_logo(Path(logo))
    if sections is not None:
        settings["omit"] = _all_but(sections)
    return write_pdf(gather(system, parse(ReportSettings, settings), file_name), path)


def _all_but(sections: Collection[str]) -> list[str]:
    for name in (name for name in sections if name not in PARTS):
        message = tr('The report has no section "{name}".', name=name)
        raise InputError(with_suggestion(message, name, PARTS))
    return [name for name in PARTS if name not in sections]


def _start_qt() -> None:
    with importing_qt():
        from rbd_editor.drawing.application import ensure_application
    ensure_application()
