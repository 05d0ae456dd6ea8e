"""The Curves dock: one figure over time, with the selected blocks and a time slider."""

from typing import NamedTuple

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
from rbd_editor.analysis.tied_laws import LIFE_KEYS, sources_of
from rbd_editor.common import limits
from rbd_editor.common.entry import read_number
from rbd_editor.common.errors import InputError, RbdError
from rbd_editor.common.i18n import mark, tr
from rbd_editor.common.numbers import format_number
from rbd_editor.common.records import Dimension
from rbd_editor.gui.analyst import Analyst, Job
from rbd_editor.gui.docks.plot_export import export_plot
from rbd_editor.gui.docks.plot_view import PlotView
from rbd_editor.gui.docks.results import require_path
from rbd_editor.gui.widgets import configured, lay_out_panel
from rbd_editor.present.band import BandOrReason, band_or_reason
from rbd_editor.present.curves import PLOTTED, curve_plot, difference_plot, plotted
from rbd_editor.present.maintainability import MAINTAINABILITY_PLOTS
from rbd_editor.present.mission import FIGURES
from rbd_editor.present.repair import REPAIR_PLOTS, plots_offered, repair_plot
from rbd_editor.present.sections import Plot

_MOST_OVERLAID = 5
_SLIDER_STEPS = 200
_LABELS = {
    **{name: FIGURES[name][0] for name in PLOTTED},
    **REPAIR_PLOTS,
    "difference": mark("R − baseline"),
}


class _Outcome(NamedTuple):
    """`plot` is that of a repaired system's figure if one is chosen, or why there is none."""

    offered: list[str]
    curves: Curves
    plot: Plot | str | None


class CurvesPanel(QWidget):
    # The slider was moved to this time.
    time_chosen = Signal(float)

    def __init__(self, analyst: Analyst) -> None:
        super().__init__()
        self.document = analyst.document
        self.curves: Curves | None = None
        self._band: BandOrReason = None
        self.end: float | None = None
        self._overlaid: dict[str, str] = {}
        self.view = PlotView(tr("Curve"))
        self.figure = configured(QComboBox(), accessibleName=tr("Figure to plot"))
        self._offer(list(PLOTTED))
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
        # The curve does not wait for its band.
        self.band_feed = analyst.feed(self._band_job, rank=6)
        self.band_feed.delivered.connect(self._show_band)
        self.band_feed.failed.connect(lambda _message: self._show_band(None))
        self.figure.currentIndexChanged.connect(self._replot)
        self.log_y.toggled.connect(self._replot)
        self.log_x.toggled.connect(self._refresh)
        self.until.editingFinished.connect(self._read_end)
        self.export.clicked.connect(self.export_curve)
        self.slider.valueChanged.connect(self._slide)
        self.view.drawn.connect(self._align_slider)
        self.document.selection_changed.connect(self._follow_selection)
        self.document.switched.connect(self._forget_end)

    def sizeHint(self) -> QSize:
        return QSize(500, 190)

    def set_wanted(self, wanted: bool) -> None:
        self.feed.set_wanted(wanted)
        self.band_feed.set_wanted(wanted)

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
        blocks, end, figure = list(self._overlaid), self.end, self.figure.currentData()
        axes = self.log_x.isChecked(), self.log_y.isChecked()

        def job(system: System) -> _Outcome:
            require_path(system)
            curves = curves_of(system, curve_times(system, end, axes[0]), blocks)
            more = plots_offered(system)
            try:
                plot: Plot | str | None = None
                if figure in more:
                    plot = repair_plot(system, figure, end, *axes)
            except RbdError as error:
                plot = str(error)
            return _Outcome(
                [*plotted(system), *more, *["difference"] * bool(curves.baseline)], curves, plot
            )

        return job

    def _band_job(self) -> Job:
        self._band, end, log_x = None, self.end, self.log_x.isChecked()

        def job(system: System) -> BandOrReason:
            require_path(system)
            is_tied = sources_of(system.project, system.diagram, LIFE_KEYS)
            return band_or_reason(system, curve_times(system, end, log_x)) if is_tied else None

        return job

    def _show_band(self, band: BandOrReason) -> None:
        self._band = band
        if band and self.figure.currentData() in PLOTTED:
            self._replot()

    def _refresh(self) -> None:
        self.feed.refresh()
        self.band_feed.refresh()

    def _offer(self, names: list[str]) -> None:
        if names == [self.figure.itemData(row) for row in range(self.figure.count())]:
            return
        # The first is the usual one, which for a fault tree is another.
        chosen = self.figure.currentData() if self.figure.currentIndex() else None
        with QSignalBlocker(self.figure):
            self.figure.clear()
            for name in names:
                self.figure.addItem(tr(_LABELS[name]), name)
            self.figure.setCurrentIndex(max(self.figure.findData(chosen), 0))

    def _show(self, outcome: _Outcome) -> None:
        self.curves = outcome.curves
        self._offer(outcome.offered)
        if self.figure.currentData() not in REPAIR_PLOTS:
            self._replot()
        elif isinstance(outcome.plot, Plot):
            self._show_plot(outcome.plot)
        else:
            self._show_message(outcome.plot or "")

    def _show_failure(self, message: str) -> None:
        self.curves = None
        self._show_message(message)

    def _show_message(self, message: str) -> None:
        self.export.setEnabled(False)
        self.slider.setEnabled(False)
        self.view.show_message(message)

    def _replot(self) -> None:
        figure, project = self.figure.currentData(), self.document.project
        axes = self.log_x.isChecked(), self.log_y.isChecked()
        if figure in REPAIR_PLOTS:
            self.feed.refresh()
        elif self.curves and figure == "difference":
            self._show_plot(difference_plot(project, self.curves, axes[0]))
        elif self.curves:
            self._show_plot(
                curve_plot(project, self.curves, figure, self._overlaid, *axes, self._band)
            )

    def _show_plot(self, plot: Plot) -> None:
        figure = self.figure.currentData()
        self.log_y.setEnabled(figure != "difference")
        self.export.setEnabled(True)
        # The time that a repair takes is no time on the canvas.
        self.slider.setEnabled(figure not in MAINTAINABILITY_PLOTS)
        self.view.show_plot(plot)

    def _read_end(self) -> None:
        try:
            end = read_number(
                self.until.text(), Dimension.TIME, self.document.project.time_unit
            ).value
        except InputError:
            end = 0
        self.end = min(end, limits.TIME) if end > 0 else None
        self.until.setText(format_number(self.end) if self.end else "")
        self._refresh()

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
