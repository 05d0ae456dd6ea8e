"""The status bar: the headline figure, remarks, and progress with a way to cancel."""

from PySide6.QtCore import QTimer
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QProgressBar, QSizePolicy, QStatusBar, QToolButton

from rbd_editor.common.i18n import mark, tr
from rbd_editor.gui.docks.results import Mission
from rbd_editor.gui.widgets import configured, plain_label
from rbd_editor.gui.workspace import Workspace
from rbd_editor.present.mission import reliability_text
from rbd_editor.present.quantities import quantity

_REMARK_MS = 8000


class StatusBar(QStatusBar):
    def __init__(self, space: Workspace) -> None:
        super().__init__(sizeGripEnabled=False)
        self.space = space
        self.figure, self.remark, self.zoom = plain_label(), plain_label(), plain_label(soft=True)
        self.zoom.setContentsMargins(4, 0, 6, 0)
        self.figure.setContentsMargins(4, 0, 20, 0)
        self.remark.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.remark.setForegroundRole(QPalette.ColorRole.Link)
        self.progress = configured(QProgressBar(textVisible=False), accessibleName=tr("Progress"))
        self.progress.setFixedSize(120, 12)
        self.cancel = configured(QToolButton(), text=tr("Cancel"))
        self.cancel.clicked.connect(space.analyst.cancel)
        self.setFixedHeight(self.cancel.sizeHint().height() + 4)
        self.addPermanentWidget(self.figure)
        self.addPermanentWidget(self.remark, 1)
        for widget in (self.progress, self.cancel, self.zoom):
            self.addPermanentWidget(widget)
        self._eraser = QTimer(self, singleShot=True, interval=_REMARK_MS)
        self._eraser.timeout.connect(self.remark.clear)
        self._feed = space.docks.results.mission_feed
        self._feed.delivered.connect(self._show_figure)
        self._feed.failed.connect(lambda: self.figure.setText(tr("No result")))
        self._feed.went_stale.connect(lambda: self.figure.setText(tr("Calculating…")))
        space.analyst.busy_changed.connect(self._show_busy)
        space.analyst.progressed.connect(self._show_progress)
        space.commands.said.connect(self._say)
        space.canvas.view_changed.connect(self._show_zoom)
        space.document.changed.connect(self._follow_tab)
        self._show_busy(False)

    def _show_figure(self, mission: Mission) -> None:
        result = mission.evaluation
        self.figure.setText(
            tr(
                mark("R({time}) = {r}    Q = {q}    exact, {ms} ms")
                if result.exact
                else mark("R({time}) ≈ {r}    Q ≈ {q}    simulated, {ms} ms")
                if result.simulated
                else mark("R({time}) ≈ {r}    Q ≈ {q}    estimate, {ms} ms"),
                time=quantity(result.times[0], self.space.document.project.time_unit, 8),
                r=reliability_text(result),
                q=quantity(result.unreliability[0], digits=4),
                ms=max(1, round(1000 * self._feed.seconds)),
            )
        )
        self.progress.setRange(0, 0)

    def _show_busy(self, busy: bool) -> None:
        self.progress.setRange(0, 0)
        self.progress.setVisible(busy)
        self.cancel.setVisible(busy)

    def _show_progress(self, share: float) -> None:
        self.progress.setRange(0, 100)
        self.progress.setValue(round(100 * share))

    def _follow_tab(self) -> None:
        # Beside a study, the figure could be taken for that of another diagram.
        document = self.space.document
        study = document.study
        self.figure.setVisible(not study or study.diagram == document.diagram.name)
        self.zoom.setVisible(not study)

    def _show_zoom(self) -> None:
        zoom = self.space.canvas.zoom
        self.zoom.setText(f"{zoom:.0%}" if zoom >= 0.02 else f"{zoom:.1%}")

    def _say(self, text: str) -> None:
        self.remark.setText(text)
        self._eraser.start()
