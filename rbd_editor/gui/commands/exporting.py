"""The report, on paper and as a PDF, and pictures of the diagram."""

import functools
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices, QKeySequence, QPageSize

from rbd_editor.analysis.system import System
from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import RbdError
from rbd_editor.common.i18n import tr
from rbd_editor.drawing.pictures import write_picture
from rbd_editor.gui.dialogs.files import ask_to_save
from rbd_editor.gui.dialogs.report_settings import ReportSettingsDialog
from rbd_editor.gui.dialogs.waiting import wait_for
from rbd_editor.gui.tables.files import table_kinds
from rbd_editor.gui.widgets import show_error
from rbd_editor.gui.workspace import Workspace
from rbd_editor.present.exporting import write_sections
from rbd_editor.report.api import full_results
from rbd_editor.report.content import Content, gather


class Exporting:
    def __init__(self, space: Workspace) -> None:
        self.space, self.document, self.window = space, space.document, space.window
        add = space.commands.add
        add(
            "export_pdf",
            tr("&Export PDF Report…"),
            self._guarded(self.export_pdf),
            ["Ctrl+E"],
            "file-pdf-box",
        )
        space.commands["export_pdf"].setIconText(tr("Report"))
        add("report_settings", tr("Report Se&ttings…"), self.edit_settings)
        add(
            "export_picture",
            tr("Export &Diagram as PNG or SVG…"),
            self._guarded(self.export_picture),
            ["Ctrl+Shift+E"],
        )
        add(
            "export_results",
            tr("Export All Results as Ta&bles…"),
            self._guarded(self.export_results),
        )
        add("export_curve", tr("Export C&urve…"), space.docks.curves.export_curve)
        add(
            "print",
            tr("&Print Report…"),
            self._guarded(self.print_report),
            [QKeySequence.StandardKey.Print],
            "printer-outline",
        )
        self.document.changed.connect(functools.partial(space.notices.hide, "exported"))

    def export_pdf(self) -> None:
        from rbd_editor.report.pdf import write_pdf  # loads matplotlib

        if not (content := self._content()):
            return
        if path := ask_to_save(
            self.window, tr("Export PDF Report"), self.document.stem, {".pdf": tr("PDF document")}
        ):
            write_pdf(content, path)
            self._announce(path)

    def export_results(self) -> None:
        kinds, stem = dict(reversed(table_kinds().items())), f"{self.document.stem}-{tr('results')}"
        if not (path := ask_to_save(self.window, tr("Export Results"), stem, kinds)):
            return
        system_within = self._system_maker()

        def write(budget: Budget) -> bool:
            write_sections(path, full_results(system_within(budget)), budget)
            return True

        if wait_for(self.window, tr("Working out the results…"), write):
            self._announce(path)

    def export_picture(self) -> None:
        kinds = {".png": tr("PNG picture"), ".svg": tr("SVG picture")}
        if path := ask_to_save(self.window, tr("Export Diagram"), self.document.stem, kinds):
            snapshot = self.space.snapshot()
            write_picture(path, snapshot.paint, snapshot.area.size())
            self._announce(path)

    def print_report(self) -> None:
        from PySide6.QtPrintSupport import QPrintDialog, QPrinter

        from rbd_editor.report.pdf import PAPERS, print_report

        if not (content := self._content()):
            return
        printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        printer.setPageSize(QPageSize(PAPERS[content.settings.paper]))
        printer.setDocName(content.title)
        if QPrintDialog(printer, self.window).exec():
            printer.setFullPage(True)
            print_report(content, printer)

    def edit_settings(self) -> None:
        dialog = ReportSettingsDialog(self.document.project.report, self.window)
        if dialog.exec():
            self.document.apply(
                tr("Report settings"), self.document.project.replaced(report=dialog.settings())
            )
        dialog.deleteLater()

    def _system_maker(self) -> Callable[[Budget], System]:
        project, diagram = self.document.project, self.document.diagram.name

        def make(budget: Budget) -> System:
            system = System(project, diagram, budget=budget)
            # Seen from inside a subdiagram, the report is still the whole system's.
            return System(project, budget=budget) if system.is_part else system

        return make

    def _content(self) -> Content | None:
        system_within, settings = self._system_maker(), self.document.project.report
        name = self.document.path.name if self.document.path else ""
        return wait_for(
            self.window,
            tr("Working out the report…"),
            lambda budget: gather(system_within(budget), settings, name),
        )

    def _guarded(self, export: Callable[[], None]) -> Callable[[], None]:
        def run() -> None:
            try:
                export()
            except RbdError as error:
                show_error(self.window, tr("Nothing was written."), str(error))

        return run

    def _announce(self, path: Path) -> None:
        notices = self.space.notices
        notices.show(
            "exported",
            tr("Wrote {path}", path=path.name),
            (tr("Open"), lambda: QDesktopServices.openUrl(QUrl.fromLocalFile(path))),
            (tr("Close"), lambda: notices.hide("exported")),
        )
