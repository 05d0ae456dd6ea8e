"""Keeps the figures, colours and live paths on the canvas up to date."""

import numpy as np
from PySide6.QtCore import QObject, QPointF, QRectF, QTimer, Signal
from PySide6.QtGui import QPainter

from rbd_editor.analysis.system import System
from rbd_editor.common.i18n import tr
from rbd_editor.common.numbers import format_reliability
from rbd_editor.drawing.annotations import (
    LEGEND_SIZE,
    Annotations,
    annotate,
    annotate_events,
    paint_legend,
)
from rbd_editor.gui.analyst import Analyst, Job
from rbd_editor.gui.appearance import theme
from rbd_editor.gui.canvas.notices import Notices
from rbd_editor.gui.canvas.view import Canvas
from rbd_editor.model.studies.allocation import AllocationStudy
from rbd_editor.model.studies.derating import DeratingStudy
from rbd_editor.model.studies.edits import with_allocation_on_canvas
from rbd_editor.present.allocation_marks import study_on_canvas
from rbd_editor.present.derating_marks import deratings_on_canvas
from rbd_editor.present.quantities import quantity

_PATIENCE_MS = 700


class LiveFigures(QObject):
    time_changed = Signal(object)

    def __init__(self, canvas: Canvas, analyst: Analyst, notices: Notices) -> None:
        super().__init__(canvas)
        self.canvas, self.notices = canvas, notices
        # The time on show, if it is not the mission time.
        self.time: float | None = None
        self.what_if = False
        # Blocks need no plan, so they are served even before the system's own figure.
        self.feed = analyst.feed(self._annotating, rank=-1)
        self.feed.delivered.connect(self._show)
        self.feed.went_stale.connect(self._dim)
        # A tree's gates do need one. If they keep the user waiting, its events come first.
        self.events_feed = analyst.feed(self._annotating_events, rank=-2)
        self.events_feed.delivered.connect(self._keep_events)
        self._events: Annotations | None = None
        self._patience = QTimer(self, singleShot=True, interval=_PATIENCE_MS)
        self._patience.timeout.connect(self._show_events)
        self.system_feed = analyst.feed(self._evaluating, rank=2)
        self.system_feed.delivered.connect(self._show_time)
        self.system_feed.failed.connect(self._show_time)
        canvas.document.changed.connect(self._follow_mission)
        canvas.document.changed.connect(self._follow_allocation)
        canvas.document.changed.connect(self._follow_derating)
        canvas.document.switched.connect(lambda: self.set_time(None))
        canvas.over_layers.append(self._paint_legend)
        self._mission = self._mission_now()
        self._allocation: AllocationStudy | None = None
        self._deratings: list[DeratingStudy] = []

    def set_time(self, time: float | None) -> None:
        if time != self.time:
            self.time = time
            self.events_feed.refresh()
            self.feed.refresh()
            self.system_feed.refresh()
            self.time_changed.emit(time)

    def set_what_if(self, what_if: bool) -> None:
        self.what_if = what_if
        self.events_feed.refresh()
        self.feed.refresh()

    def _mission_now(self) -> tuple[float, str]:
        project = self.canvas.document.project
        return project.mission_time, project.time_unit

    def _follow_mission(self) -> None:
        old, self._mission = self._mission, self._mission_now()
        if old != self._mission:
            self.set_time(None)

    def _follow_allocation(self) -> None:
        """The edit of a study starts no analysis by itself."""
        document = self.canvas.document
        study = study_on_canvas(document.project, document.diagram.name)
        if study is self._allocation:
            return
        self._allocation = study
        self.feed.refresh()
        if not study:
            self.notices.hide("allocation")
            return

        def hide() -> None:
            document.apply(tr("Hide allocation"), with_allocation_on_canvas(document.project, None))

        self.notices.show(
            "allocation",
            tr("Blocks show their present figure against their allocation."),
            (tr("Open the study"), lambda: document.show_study(study.name)),
            (tr("Hide"), hide),
        )

    def _follow_derating(self) -> None:
        if (studies := deratings_on_canvas(self.canvas.document.project)) != self._deratings:
            self._deratings = studies
            self.feed.refresh()

    def _annotating(self) -> Job:
        time, what_if = self._mission_now()[0] if self.time is None else self.time, self.what_if
        project = self.canvas.document.project
        return lambda system: annotate(system, time, what_if, project)

    def _annotating_events(self) -> Job:
        time, what_if = self._mission_now()[0] if self.time is None else self.time, self.what_if
        return lambda system: annotate_events(system, time, what_if) if system.is_tree else None

    def _keep_events(self, events: Annotations | None) -> None:
        self._events = events
        if events:
            self._patience.start()

    def _show_events(self) -> None:
        if self._events and not self.events_feed.pending:
            self._show(self._events)

    def _evaluating(self) -> Job:
        time = self.time

        def job(system: System) -> str:
            if time is None:
                return ""
            return format_reliability(*system.chances(np.array([time]))[:, 0].tolist())

        return job

    def _show(self, annotations: Annotations) -> None:
        self._events = None
        self.canvas.diagram_scene.look.stale = False
        self.canvas.diagram_scene.show_annotations(annotations)
        self.canvas.viewport().update()

    def _dim(self) -> None:
        self.canvas.diagram_scene.look.stale = True
        self.canvas.viewport().update()

    def _show_time(self, figure: str) -> None:
        if self.time is None:
            self.notices.hide("time")
            return
        time = quantity(self.time, self.canvas.document.project.time_unit)
        text = tr("The canvas shows t = {time}. System R: {r}", time=time, r=figure)
        self.notices.show("time", text, (tr("Back to mission time"), lambda: self.set_time(None)))

    def _paint_legend(self, painter: QPainter, area: QRectF) -> None:
        if scale := self.canvas.diagram_scene.annotations.scale:
            painter.resetTransform()
            corner = QPointF(8, self.canvas.viewport().height() - LEGEND_SIZE.height() - 8)
            paint_legend(painter, corner, scale, theme())
