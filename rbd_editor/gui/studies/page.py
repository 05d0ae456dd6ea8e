"""A study's tab: its inputs on one side, and its results on the other."""

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import (
    QHBoxLayout,
    QProgressBar,
    QPushButton,
    QSizePolicy,
    QSplitter,
    QVBoxLayout,
    QWidget,
)

from rbd_editor.common.i18n import tr
from rbd_editor.gui.canvas.view import Canvas
from rbd_editor.gui.docks.result_export import export_button, export_sections
from rbd_editor.gui.inspector.form import Form
from rbd_editor.gui.inspector.form_host import FormHost
from rbd_editor.gui.studies.catalogue import KINDS
from rbd_editor.gui.studies.findings_view import FindingsView
from rbd_editor.gui.studies.fmeca.tabs import WorksheetTabs
from rbd_editor.gui.studies.rows import study_lens
from rbd_editor.gui.studies.runner import Run, Stage, StudyRunner
from rbd_editor.gui.widgets import configured, plain_label
from rbd_editor.present.sections import Note, Section, Tone

# Showing that it is busy any sooner would make every keystroke flicker.
_TICK_MS = 250


class StudyPage(QWidget):
    said = Signal(str)

    def __init__(self, canvas: Canvas) -> None:
        super().__init__()
        self.document = document = canvas.document
        self.runner = StudyRunner(document, self)
        self.notice_board = QWidget()
        self.inputs = FormHost(document, self._subject, _build_form)
        self.inputs.setAccessibleName(tr("Inputs of the study"))
        self.inputs.setMinimumWidth(14 * self.fontMetrics().height())
        self.results = FindingsView(canvas)
        self.standing = plain_label()
        self.standing.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.progress = configured(QProgressBar(), accessibleName=tr("Progress"), fixedWidth=200)
        self.cancel, self.run = QPushButton(tr("Cancel")), QPushButton(tr("Run"))
        self.apply = QPushButton(tr("Apply"))
        self.cancel.clicked.connect(self.runner.cancel)
        self.run.clicked.connect(self.runner.run)
        self.apply.clicked.connect(self._apply)
        self.export = export_button(self._export, tr("Export all…"))
        self._splitter = QSplitter(childrenCollapsible=False)
        self.tabs = WorksheetTabs(self.runner, self._splitter)
        self._lay_out()
        self._shown: object = None
        self._ticker = QTimer(self, interval=_TICK_MS)
        self._ticker.timeout.connect(self._show_standing)
        self.runner.changed.connect(self._follow)

    def _lay_out(self) -> None:
        bar = QWidget()
        bar.setFixedHeight(self.apply.sizeHint().height() + 8)
        row = QHBoxLayout(bar)
        row.setContentsMargins(0, 0, 6, 0)
        for widget in (self.run, self.apply, self.progress, self.cancel):
            row.addWidget(widget)
        row.addWidget(self.standing, 1)
        row.addWidget(self.export)
        right = QWidget()
        for holder, parts in (
            (right, (bar, self.results)),
            (self, (self.notice_board, self.tabs)),
        ):
            column = QVBoxLayout(holder)
            column.setContentsMargins(0, 0, 0, 0)
            column.setSpacing(0)
            column.addWidget(parts[0])
            column.addWidget(parts[1], 1)
        self._splitter.addWidget(self.inputs)
        self._splitter.addWidget(right)
        self._splitter.setStretchFactor(1, 1)
        self.notice_board.hide()
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)

    def focus_inputs(self) -> None:
        if self.tabs.shows_worksheet:
            self.setFocus()
        else:
            self.inputs.focus_on()

    def _subject(self) -> tuple[str, type] | None:
        study = self.document.study
        return (study.name, type(study)) if study else None

    def _follow(self) -> None:
        if not (run := self.runner.shown):
            self._shown = None
            self._ticker.stop()
            return
        if other := self._subject() != self._shown:
            self._shown = self._subject()
            width = KINDS[type(run.study)].width * self.fontMetrics().height()
            self._splitter.setSizes([width, max(width, self.width() - width)])
            self.results.verticalScrollBar().setValue(0)
        if run.stage is Stage.FAILED:
            note = Note(run.reason, Tone.WARNING)
            self.results.show_sections([Section(tr("No result"), (note,))])
        else:
            self.results.show_sections(run.findings.sections if run.findings else ())
        if run.stage is not Stage.RUNNING:
            self._ticker.stop()
        elif not self._ticker.isActive():
            self._ticker.start()
        if other or run.asked or run.stage is not Stage.RUNNING:
            self._show_standing()

    def _show_standing(self) -> None:
        if not (run := self.runner.shown):
            return
        done, running = run.stage is Stage.DONE, run.stage is Stage.RUNNING
        # The keys must not wander off when the button that has them goes.
        if any(button.hasFocus() for button in (self.run, self.cancel, self.apply)):
            self.setFocus()
        self.results.set_stale(bool(run.findings) and not done)
        self.run.setVisible(run.stage in (Stage.WAITING, Stage.CANCELLED))
        self.apply.setVisible(bool(done and run.findings and run.findings.proposal))
        self.apply.setEnabled(not (run.applied or run.reason))
        self.export.setEnabled(done)
        self.cancel.setVisible(running)
        self.progress.setVisible(running)
        self.progress.setRange(0, 0 if run.progress is None else 100)
        self.progress.setValue(round(100 * (run.progress or 0)))
        self.standing.setText(_standing(run, self.runner.overtaken))
        roles = QPalette.ColorRole
        self.standing.setForegroundRole(roles.Link if self.run.isVisible() else roles.WindowText)

    def _export(self) -> None:
        run = self.runner.shown
        if run and run.stage is Stage.DONE and run.findings:
            export_sections(self, run.findings.sections)

    def _apply(self) -> None:
        run = self.runner.shown
        if run and run.stage is Stage.DONE and run.findings and (proposal := run.findings.proposal):
            self.document.apply(proposal.text, proposal.apply(self.document.project))
            self.said.emit(tr("Applied. Undo takes it back."))


def _standing(run: Run, overtaken: bool) -> str:
    old = f" {tr('The results below are out of date.')}" if run.findings else ""
    if run.stage is Stage.WAITING:
        return tr("This takes a while, so it waits for Run.") + old
    if run.stage is Stage.CANCELLED:
        return tr("Cancelled.") + old
    if run.stage is Stage.RUNNING and overtaken:
        return tr("Calculating, as things were before the last edit…")
    if run.stage is Stage.RUNNING:
        return tr("Calculating…")
    if not (run.findings and (proposal := run.findings.proposal)):
        return tr("The results follow every edit.") if run.findings and not run.asked else ""
    if run.applied:
        return tr("{change}: the diagram has this already.", change=proposal.text)
    return run.reason or proposal.text


def _build_form(form: Form) -> None:
    if study := form.document.study:
        kind = KINDS[type(study)]
        form.heading(tr(study.title))
        form.remark(tr(kind.purpose)).setContentsMargins(0, 0, 0, 6)
        kind.build(form, study_lens(study.name))
