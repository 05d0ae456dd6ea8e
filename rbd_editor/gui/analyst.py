"""Runs the analyses off the UI thread. A newer edit cancels the older run."""

import functools
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from rbd_editor.analysis.system import System
from rbd_editor.common.budget import Budget, CancelledError
from rbd_editor.common.errors import RbdError
from rbd_editor.common.i18n import tr
from rbd_editor.gui.document import Document
from rbd_editor.model.comparison import same_results
from rbd_editor.model.project import Project

Job = Callable[[System], Any]
_DEBOUNCE_MS = 5
# Dimming sooner would make every keystroke flicker.
_DIM_AFTER_MS = 150


class Feed(QObject):
    """Keeps one panel supplied with one result.

    `make_job` runs on the UI thread. The job that it returns runs off it, and must touch no widget.
    """

    delivered = Signal(object)
    failed = Signal(str)
    went_stale = Signal()

    def __init__(self, analyst: "Analyst", make_job: Callable[[], Job], rank: int) -> None:
        super().__init__(analyst)
        self.analyst = analyst
        self.make_job = make_job
        self.rank = rank
        self.wanted = True
        self.seconds = 0.0
        # Tickets: the latest asked for, sent to the worker, and answered.
        self.asked, self.sent, self.answered = 1, 0, 0

    @property
    def pending(self) -> bool:
        return self.wanted and self.answered != self.asked

    def refresh(self) -> None:
        self.asked += 1
        self.analyst.schedule()

    def set_wanted(self, wanted: bool) -> None:
        """A hidden panel computes nothing until it is shown again."""
        self.wanted = wanted
        if self.pending:
            self.went_stale.emit()
            self.analyst.schedule()


class _Run:
    """The analyses of one state of the project, which share one compiled system."""

    def __init__(self, project: Project, diagram: str, budget: Budget) -> None:
        self.project, self.diagram, self.budget = project, diagram, budget

    @functools.cached_property
    def system(self) -> System:
        return System(self.project, self.diagram, budget=self.budget)


class Analyst(QObject):
    busy_changed = Signal(bool)
    progressed = Signal(float)
    _finished = Signal(object)

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self.document = document
        self.feeds: list[Feed] = []
        self._worker = ThreadPoolExecutor(1, "analysis")
        self._run = self._new_run()
        self._starter = QTimer(self, singleShot=True, interval=_DEBOUNCE_MS)
        self._starter.timeout.connect(self._start)
        self._dimmer = QTimer(self, singleShot=True, interval=_DIM_AFTER_MS)
        self._dimmer.timeout.connect(self._dim)
        self._finished.connect(self._deliver, Qt.ConnectionType.QueuedConnection)
        document.changed.connect(self._follow_document)

    @property
    def busy(self) -> bool:
        return any(feed.pending for feed in self.feeds)

    def feed(self, make_job: Callable[[], Job], rank: int = 0) -> Feed:
        """Feeds of lower rank are served first."""
        feed = Feed(self, make_job, rank)
        self.feeds = sorted([*self.feeds, feed], key=lambda feed: feed.rank)
        self.schedule()
        return feed

    def schedule(self) -> None:
        self._starter.start()
        if not self._dimmer.isActive():
            self._dimmer.start()

    def restart(self) -> None:
        self._run.budget.cancel()
        self._run = self._new_run()
        for feed in self.feeds:
            feed.refresh()

    def cancel(self) -> None:
        self._run.budget.cancel()
        for feed in self.feeds:
            if feed.pending:
                self._deliver((feed, feed.asked, CancelledError()))

    def shut_down(self) -> None:
        self._run.budget.cancel()
        self.feeds = []
        self._worker.shutdown(cancel_futures=True)

    def _new_run(self) -> _Run:
        budget = Budget(on_progress=self.progressed.emit)
        return _Run(self.document.project, self.document.diagram.name, budget)

    def _follow_document(self) -> None:
        run, document = self._run, self.document
        if run.diagram != document.diagram.name or not same_results(run.project, document.project):
            self.restart()

    def _start(self) -> None:
        for feed in self.feeds:
            if feed.pending and feed.sent != feed.asked:
                feed.sent = feed.asked
                self._worker.submit(self._work, self._run, feed, feed.asked, feed.make_job())

    def _work(self, run: _Run, feed: Feed, ticket: int, job: Job) -> None:
        if ticket != feed.asked:
            return
        started = time.perf_counter()
        try:
            outcome = job(run.system)
        except Exception as error:
            outcome = error
        feed.seconds = time.perf_counter() - started
        self._finished.emit((feed, ticket, outcome))

    def _deliver(self, finished: tuple[Feed, int, Any]) -> None:
        feed, ticket, outcome = finished
        if ticket != feed.asked or ticket == feed.answered or feed not in self.feeds:
            return
        feed.answered = ticket
        if not self.busy:
            self._dimmer.stop()
            self.busy_changed.emit(False)
        if isinstance(outcome, CancelledError):
            feed.failed.emit(tr("Cancelled. Edit the diagram, or press F5, to calculate again."))
        elif isinstance(outcome, RbdError):
            feed.failed.emit(str(outcome))
        elif isinstance(outcome, Exception):
            feed.failed.emit(tr("The calculation met an unexpected error."))
            raise outcome
        else:
            feed.delivered.emit(outcome)

    def _dim(self) -> None:
        self.busy_changed.emit(self.busy)
        for feed in self.feeds:
            if feed.pending:
                feed.went_stale.emit()
