"""The worksheet of an FMECA, with its buttons above and what it has to say below."""

from collections.abc import Callable

from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QHBoxLayout, QToolButton, QVBoxLayout, QWidget

from rbd_editor.common.i18n import tr, tr_n
from rbd_editor.design.fmeca.checks import warnings_of
from rbd_editor.drawing.text import one_line
from rbd_editor.gui.appearance import theme
from rbd_editor.gui.inspector.form import Chooser
from rbd_editor.gui.studies.fmeca.columns import VIEWS
from rbd_editor.gui.studies.fmeca.live import LiveSheet
from rbd_editor.gui.studies.fmeca.table import WorksheetTable
from rbd_editor.gui.studies.runner import Stage, StudyRunner
from rbd_editor.gui.widgets import configured, plain_label, tooltip

_LONGEST_LINE = 300


class Worksheet(QWidget):
    """`tools` is for the page to put beside its tabs."""

    def __init__(self, runner: StudyRunner) -> None:
        super().__init__()
        self.live = LiveSheet(runner)
        self.table = table = WorksheetTable(self.live)
        self.tools = QWidget()
        self._bar = QHBoxLayout(self.tools)
        self._bar.setContentsMargins(12, 0, 6, 0)
        self._button(tr("Add mode"), table.insert_row)
        self._button(tr("Delete rows"), table.delete_rows)
        self._button(tr("Import…"), table.import_file)
        self._button(tr("Export…"), table.export)
        self._missing = self._button("", self._add_blocks)
        self._bar.addStretch()
        self.views = Chooser(tr("Columns"))
        self.views.setSizeAdjustPolicy(Chooser.SizeAdjustPolicy.AdjustToContents)
        self.views.addItems([tr(name) for name in VIEWS])
        self.views.activated.connect(self._choose_view)
        self._bar.addWidget(self.views)
        self.hint, self.remark = plain_label(soft=True, wrap=True), plain_label(wrap=True)
        self.warnings = plain_label(wrap=True)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 2)
        column.setSpacing(2)
        column.addWidget(table, 1)
        for label in (self.hint, self.remark, self.warnings):
            label.setContentsMargins(6, 0, 6, 0)
            column.addWidget(label)
        self.setFocusProxy(table)
        table.cells.said.connect(self._say)
        table.selectionModel().currentChanged.connect(self._show_hint)
        self._name = ""

    def _button(self, text: str, run: Callable[[], object]) -> QToolButton:
        button = configured(QToolButton(autoRaise=True), text=text)
        button.pressed.connect(self.table.commit)
        button.clicked.connect(lambda _checked=False: run())
        self._bar.addWidget(button)
        return button

    def follow(self) -> None:
        live, table = self.live, self.table
        table.follow()
        if self._name != live.study.name:
            self._name = live.study.name
            self._say("")
            table.setCurrentIndex(
                table.cells.index(0, live.keys.index("mode") * bool(live.study.modes))
            )
        missing = len(live.result.listing.without_rows(live.study))
        self._missing.setText(tr_n("Add {n} missing block", "Add {n} missing blocks", missing))
        self._missing.setVisible(bool(missing))
        run = live.runner.shown
        texts = [run.reason] if run and run.stage is Stage.FAILED else []
        is_ready = len(live.result.bases.by_key) == len(live.result.listing.all)
        text = one_line(" ".join(texts or (warnings_of(live.result) if is_ready else ())))
        self.warnings.setText(text[:_LONGEST_LINE] + "…" * (len(text) > _LONGEST_LINE))
        self.warnings.setToolTip(tooltip(text))
        self.warnings.setVisible(bool(text))
        _colour(self.warnings, theme().warning)
        self._show_hint()

    def _show_hint(self) -> None:
        """It names the row too, whose first cells may have scrolled out of sight."""
        cells, here = self.table.cells, self.table.currentIndex()
        parts = []
        if here.isValid() and here.row() < len(cells.rows):
            mode = cells.rows[here.row()]
            parts.append(": ".join(filter(None, (mode.item.name[:40], mode.row.mode[:40]))))
        if here.isValid():
            column = cells.columns[here.column()]
            parts.append(column.help or tr("Alt+Enter starts a new line."))
        self.hint.setText(one_line(" — ".join(filter(None, parts))))

    def _say(self, text: str, wrong: bool = False) -> None:
        self.remark.setText(text)
        self.remark.setVisible(bool(text))
        _colour(self.remark, theme().bad if wrong else theme().accent)

    def _choose_view(self, place: int) -> None:
        self.table.commit()
        self.live.view = list(VIEWS)[place]
        self.follow()
        self.table.setFocus()

    def _add_blocks(self) -> None:
        live = self.live
        self.table.cells.attempt(
            tr("Add blocks"),
            lambda now: live.with_study(now, live.result.listing.completed(live.study)),
        )
        self.table.scrollToBottom()


def _colour(label: QWidget, colour: str) -> None:
    palette = label.palette()
    palette.setColor(QPalette.ColorRole.WindowText, QColor(colour))
    label.setPalette(palette)
