"""Works out studies on threads of their own, so that the diagram's figures never wait for one."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from enum import Enum, auto

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from rbd_editor.common.budget import Budget, CancelledError
from rbd_editor.common.errors import RbdError
from rbd_editor.common.i18n import tr
from rbd_editor.gui.document import Document
from rbd_editor.gui.studies.catalogue import KINDS
from rbd_editor.model.comparison import same_results
from rbd_editor.model.project import Project
from rbd_editor.model.studies.base import Study
from rbd_editor.model.studies.tied import LawSource
from rbd_editor.present.findings import Findings

_DEBOUNCE_MS = 40


class Stage(Enum):
    RUNNING = auto()
    # It is long, and starts only when asked.
    WAITING = auto()
    CANCELLED = auto()
    FAILED = auto()
    DONE = auto()


@dataclass(eq=False)
class Run:
    """One study in one state of the project. Until it is done, `findings` are the earlier ones."""

    project: Project
    study: Study
    asked: bool
    findings: Findings | None
    stage: Stage = Stage.RUNNING
    progress: float | None = None
    # Why it failed, or why its proposal cannot be applied.
    reason: str = ""
    # Whether the project already is as proposed.
    applied: bool = False
    budget: Budget = field(default_factory=Budget)

    def answers(self, project: Project, study: Study) -> bool:
        # A tie is made to a study by its name.
        if isinstance(study, LawSource) and study.name != self.study.name:
            return False
        return self.study.replaced(name=study.name) == study and same_results(self.project, project)


class StudyRunner(QObject):
    """Only the study on show is started. A run that was asked for goes on through edits."""

    changed = Signal()
    _finished = Signal(object)

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self.document = document
        self._runs: dict[str, Run] = {}
        self._queue: list[Run] = []
        self._workers = ThreadPoolExecutor(4, "study")
        self._starter = QTimer(self, singleShot=True, interval=_DEBOUNCE_MS)
        self._starter.timeout.connect(self._start)
        self._finished.connect(self._deliver, Qt.ConnectionType.QueuedConnection)
        document.changed.connect(self._follow)
        document.resetting.connect(self._forget)

    @property
    def shown(self) -> Run | None:
        study = self.document.study
        return self._runs.get(study.name) if study else None

    @property
    def busy(self) -> bool:
        return bool(self.shown and self.shown.stage is Stage.RUNNING)

    @property
    def overtaken(self) -> bool:
        """Whether the project has changed under the run on show."""
        run, study = self.shown, self.document.study
        return bool(run and study and not run.answers(self.document.project, study))

    def run(self) -> None:
        if study := self.document.study:
            self._begin(study, asked=True)
            self.changed.emit()

    def cancel(self) -> None:
        if (run := self.shown) and run.stage is Stage.RUNNING:
            run.budget.cancel()
            run.stage = Stage.CANCELLED
            self.changed.emit()

    def shut_down(self) -> None:
        self._forget()
        self._workers.shutdown(cancel_futures=True)

    def _forget(self) -> None:
        for run in self._runs.values():
            run.budget.cancel()
        self._runs, self._queue = {}, []

    def _follow(self) -> None:
        project, study = self.document.project, self.document.study
        kinds = {study.name: type(study) for study in project.studies}
        for name, old in list(self._runs.items()):
            if kinds.get(name) is not type(old.study):
                del self._runs[name]
                if study and study.name not in self._runs and old.answers(project, study):
                    self._runs[study.name] = old  # renamed
                else:
                    old.budget.cancel()
        run = self.shown
        goes_on = run and run.asked and run.stage is Stage.RUNNING
        if study and not goes_on and not (run and run.answers(project, study)):
            self._begin(study, asked=False)
        self.changed.emit()

    def _begin(self, study: Study, asked: bool) -> None:
        if old := self._runs.get(study.name):
            old.budget.cancel()
        asked &= KINDS[type(study)].is_long is not None
        run = Run(self.document.project, study, asked, old.findings if old else None)
        run.budget.on_progress = lambda share: setattr(run, "progress", share)
        self._runs[study.name] = run
        self._queue.append(run)
        self._starter.start()

    def _start(self) -> None:
        queue, self._queue = self._queue, []
        for run in queue:
            self._workers.submit(self._work, run)

    def _work(self, run: Run) -> None:
        outcome: Findings | Exception | None = None
        is_long = KINDS[type(run.study)].is_long
        try:
            run.budget.check()
            if run.asked or not (is_long and is_long(run.project, run.study, run.budget)):
                from rbd_editor.present.studies import findings_of

                outcome = findings_of(run.project, run.study, run.budget)
                _try_proposal(run, outcome)
        except Exception as error:
            outcome = error
        self._finished.emit((run, outcome))

    def _deliver(self, finished: tuple[Run, Findings | Exception | None]) -> None:
        run, outcome = finished
        if run.budget.cancelled or isinstance(outcome, CancelledError):
            return
        if isinstance(outcome, Exception):
            run.stage, run.findings, run.reason = Stage.FAILED, None, str(outcome)
        elif outcome:
            run.stage, run.findings = Stage.DONE, outcome
        else:
            run.stage = Stage.WAITING
        if unexpected := isinstance(outcome, Exception) and not isinstance(outcome, RbdError):
            run.reason = tr("The calculation met an unexpected error.")
        self._follow()
        if unexpected and isinstance(outcome, Exception):
            raise outcome


def _try_proposal(run: Run, findings: Findings) -> None:
    try:
        if findings.proposal:
            run.applied = findings.proposal.apply(run.project) == run.project
    except RbdError as error:
        run.reason = str(error)
