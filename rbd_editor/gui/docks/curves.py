"""The Curves dock: one figure over time, with the selected blocks and a time slider."""

from PySide6.QtCore import QSignalBlocker, QSize, Qt, Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QHBoxLayout,
    QLineEdit,
    QSlider,
    QToolButton,
    QWidget,
)

from rbd_editor.analysis.curves import Curves, curve_times, curves_of
from rbd_editor.analysis.system import System
from rbd_editor.common import limits
from rbd_editor.common.entry import read_number
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.common.numbers import format_number
from rbd_editor.common.records import Dimension
from rbd_editor.gui.analyst import Analyst, Job
from rbd_editor.gui.docks.plot_export import export_plot
from rbd_editor.gui.docks.plot_view import PlotView
from rbd_editor.gui.docks.results import require_path
from rbd_editor.gui.widgets import configured, lay_out_panel
from rbd_editor.present.curves import PLOTTED, curve_plot, difference_plot
from rbd_editor.present.mission import FIGURES

_MOST_OVERLAID = 5
_SLIDER_STEPS = 200


class CurvesPanel(QWidget):
    # The slider was moved to this time.
    time_chosen = Signal(float)

    def __init__(self, analyst: Analyst) -> None:
        super().__init__()
        self.document = analyst.document
        self.curves: Curves | None = None
        self.end: float | None = None
        self._overlaid: dict[str, str] = {}
        self.view = PlotView(tr("Curve"))
        self.figure = configured(QComboBox(), accessibleName=tr("Figure to plot"))
        for name in PLOTTED:
            self.figure.addItem(tr(FIGURES[name][0]), name)
        self.log_x, self.log_y = QCheckBox(tr("log t")), QCheckBox(tr("log y"))
        self.until = configured(
            QLineEdit(placeholderText=tr("until…")), accessibleName=tr("End of the time axis")
        )
        self.until.setToolTip(tr("End of the time axis"))
        self.until.setMaximumWidth(72)
        self.export = configured(QToolButton(autoRaise=True), text=tr("Export…"))
        self.slider = configured(
            QSlider(Qt.Orientation.Horizontal), maximum=_SLIDER_STEPS, pageStep=20
        )
        self.slider.setAccessibleName(tr("Time shown on the canvas"))
        self.slider.setToolTip(tr("Time shown on the canvas"))
        self._lay_out()
        self.feed = analyst.feed(self._job, rank=3)
        self.feed.delivered.connect(self._show)
        self.feed.failed.connect(self._show_failure)
        self.feed.went_stale.connect(self.view.dim)
        self.figure.currentIndexChanged.connect(self._plot)
        self.log_y.toggled.connect(self._plot)
        self.log_x.toggled.connect(self.feed.refresh)
        self.until.editingFinished.connect(self._read_end)
        self.export.clicked.connect(self.export_curve)
        self.slider.valueChanged.connect(self._slide)
        self.view.drawn.connect(self._align_slider)
        self.document.selection_changed.connect(self._follow_selection)
        self.document.switched.connect(self._forget_end)

    def sizeHint(self) -> QSize:
        return QSize(500, 190)

    def export_curve(self) -> None:
        export_plot(self.view)

    def show_time(self, time: float | None) -> None:
        """None stands for the mission time."""
        self.view.set_marker(time)
        if not self.slider.isSliderDown():
            self._align_slider()

    def _lay_out(self) -> None:
        self._track = QHBoxLayout()
        self._track.addWidget(self.slider)
        controls = [self.figure, self.log_x, self.log_y, self.until, None, self.export]
        lay_out_panel(self, controls, self.view, self._track)

    def _selected(self) -> dict[str, str]:
        return {b.id: b.label for b in self.document.selected_fallible()[:_MOST_OVERLAID]}

    def _follow_selection(self) -> None:
        if self._selected() != self._overlaid:
            self.feed.refresh()

    def _job(self) -> Job:
        self._overlaid = self._selected()
        blocks, end, logarithmic = list(self._overlaid), self.end, self.log_x.isChecked()

        def job(system: System) -> Curves:
            require_path(system)
            return curves_of(system, curve_times(system, end, logarithmic), blocks)

        return job

    def _show(self, curves: Curves | None) -> None:
        self.curves = curves
        # The last entry is there only while a baseline is pinned.
        if curves and curves.baseline and self.figure.count() == len(PLOTTED):
            self.figure.addItem(tr("R − baseline"))
        elif curves and not curves.baseline and self.figure.count() > len(PLOTTED):
            self.figure.setCurrentIndex(self.figure.currentIndex() % len(PLOTTED))
            self.figure.removeItem(len(PLOTTED))
        self.export.setEnabled(curves is not None)
        self.slider.setEnabled(curves is not None)
        self._plot()

    def _show_failure(self, message: str) -> None:
        self._show(None)
        self.view.show_message(message)

    def _plot(self) -> None:
        if self.curves:
            axes = self.log_x.isChecked(), self.log_y.isChecked()
            figure, project = self.figure.currentData(), self.document.project
            self.log_y.setEnabled(bool(figure))
            if figure:
                self.view.show_plot(curve_plot(project, self.curves, figure, self._overlaid, *axes))
            else:
                self.view.show_plot(difference_plot(project, self.curves, axes[0]))

    def _read_end(self) -> None:
        try:
            end = read_number(
                self.until.text(), Dimension.TIME, self.document.project.time_unit
            ).value
        except InputError:
            end = 0
        self.end = min(end, limits.TIME) if end > 0 else None
        self.until.setText(format_number(self.end) if self.end else "")
        self.feed.refresh()

    def _forget_end(self) -> None:
        self.until.clear()
        self._read_end()

    def _slide(self, step: int) -> None:
        if frame := self.view.frame:
            time = frame.x_at(frame.area.left() + frame.area.width() * step / _SLIDER_STEPS)
            self.time_chosen.emit(float(f"{time:.3g}"))

    def _align_slider(self) -> None:
        """Put the slider under the time axis, with its handle at the time shown."""
        if not (frame := self.view.frame):
            return
        area, time = frame.area, self.view.marker
        self._track.setContentsMargins(
            int(area.left()) - 7, 0, int(self.width() - area.right()) - 7, 0
        )
        pixel = frame.pixel_x(self.document.project.mission_time if time is None else time)
        share = (pixel - area.left()) / area.width()
        with QSignalBlocker(self.slider):
            self.slider.setValue(round(_SLIDER_STEPS * min(share, 1)) if share > 0 else 0)
