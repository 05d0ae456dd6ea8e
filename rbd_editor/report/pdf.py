"""Assembles the report and prints it, to a PDF or on a printer."""

from pathlib import Path

from PySide6.QtCore import QBuffer, QMarginsF
from PySide6.QtGui import QPagedPaintDevice, QPageSize, QPdfWriter

from rbd_editor.common.i18n import tr
from rbd_editor.common.version import __version__
from rbd_editor.drawing.annotations import annotate
from rbd_editor.drawing.snapshot import Snapshot
from rbd_editor.formats.files import write_atomically
from rbd_editor.model.fault_tree import FaultTree
from rbd_editor.present.sections import Note
from rbd_editor.report.content import Content
from rbd_editor.report.diagram_pages import add_diagram
from rbd_editor.report.pages import UNITS_PER_INCH, Flow
from rbd_editor.report.sections import add_note, add_section
from rbd_editor.report.text_map import with_true_text
from rbd_editor.report.title_block import add_title_block
from rbd_editor.report.tree_pages import add_tree

PAPERS = {"a4": QPageSize.PageSizeId.A4, "letter": QPageSize.PageSizeId.Letter}


def write_pdf(content: Content, path: Path) -> int:
    """Returns the number of pages."""
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setPageSize(QPageSize(PAPERS[content.settings.paper]))
    writer.setPageMargins(QMarginsF())
    writer.setTitle(content.title)
    writer.setCreator(f"RBD Editor {__version__}")
    pages = print_report(content, writer)
    write_atomically(path, with_true_text(bytes(buffer.data().data())))
    return pages


def print_report(content: Content, device: QPagedPaintDevice) -> int:
    system, project = content.system, content.system.project
    flow = Flow(device.pageLayout().pageSize().size(QPageSize.Unit.Inch) * UNITS_PER_INCH)
    add_title_block(flow, content)
    if project.description:
        add_note(flow, Note(project.description))
    add_section(flow, content.summary)
    if "diagram" not in content.settings.omit:
        for shown in (system, *system.subsystems()):
            name = shown.diagram.name
            title = tr("Diagram") if shown is system else tr('Subdiagram "{name}"', name=name)
            annotations = annotate(shown, project.mission_time)
            if isinstance(shown.diagram, FaultTree):
                add_tree(flow, shown.diagram, annotations, title)
            else:
                add_diagram(flow, Snapshot(shown.diagram, annotations), title)
    for section in content.sections:
        add_section(flow, section)
    return flow.print_on(device, content.title)
