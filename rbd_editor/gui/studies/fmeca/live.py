"""The worksheet on show, worked out at once from the rates that the study's last run found."""

from collections.abc import Sequence
from dataclasses import replace

from rbd_editor.common import limits
from rbd_editor.design.fmeca.criticality import Fmeca, Item, Mode, worked_out
from rbd_editor.design.fmeca.items import Bases, Basis
from rbd_editor.design.fmeca.listing import Listing, too_many_modes
from rbd_editor.formats.fmeca.layout import WORKSHEET
from rbd_editor.formats.fmeca.rows import with_worksheet
from rbd_editor.gui.studies.fmeca.columns import VIEWS, columns_of, keys_in
from rbd_editor.gui.studies.runner import Run, Stage, StudyRunner
from rbd_editor.gui.tables.sheet import Column, Sheet
from rbd_editor.model.comparison import same_results
from rbd_editor.model.lenses import Lens
from rbd_editor.model.project import Project
from rbd_editor.model.studies.edits import replace_study
from rbd_editor.model.studies.fmeca import FailureMode, FmecaStudy


class LiveSheet:
    """While a changed diagram is being worked out, its figures are empty rather than stale."""

    def __init__(self, runner: StudyRunner) -> None:
        self.runner, self.document = runner, runner.document
        self.view = next(iter(VIEWS))
        self.keys: list[str] = []
        self.result: Fmeca
        self._done: Run | None = None
        self._seen: tuple[Project, str, Run | None] | None = None
        self.sheet = Sheet(
            Lens(lambda _: self.result.modes, self._with_modes),
            self._columns,
            lambda modes: self.new_mode(modes[-1] if modes else None),
            WORKSHEET,
            lambda now, rows: self.with_study(now, with_worksheet(now, self.study, rows)[0]),
            lambda now, rows: with_worksheet(now, self.study, rows)[1],
        )

    @property
    def study(self) -> FmecaStudy:
        study = self.document.study
        assert isinstance(study, FmecaStudy)
        return study

    def follow(self) -> None:
        project, study = self.document.project, self.study
        if (run := self.runner.shown) and run.stage is Stage.DONE:
            self._done = run
        last, self._seen = self._seen, (project, study.name, self._done)
        if not (last and last[0] is project and last[1:] == self._seen[1:]):
            known = (
                last and last[0].diagrams is project.diagrams and last[0].shared is project.shared
            )
            same = known and self.result.listing.diagram == study.diagram
            listing = self.result.listing if same else Listing(project, study.diagram)
            self.result = worked_out(study, listing, self._bases(project, study))
            self.result = replace(self.result, time_unit=project.time_unit)
        self.keys = keys_in(self.view, self.result)

    def _bases(self, project: Project, study: FmecaStudy) -> Bases:
        run, time = self._done, study.time or project.mission_time
        if run and run.findings and isinstance(found := run.findings.result, Fmeca):
            alike = (run.study.diagram, found.time) == (study.diagram, time)
            if alike and same_results(run.project, project):
                return found.bases
        return Bases(time, {})

    def with_study(self, project: Project, study: FmecaStudy) -> Project:
        return replace_study(project, study.name, study)

    def new_mode(self, beside: Mode | None) -> Mode:
        """One more of the same item."""
        row = FailureMode()
        if beside:
            row = row.replaced(**{k: getattr(beside.row, k) for k in ("block", "diagram", "item")})
        return Mode(0, row, Item("", None), Basis(1, None, None))

    def _with_modes(self, project: Project, modes: Sequence[Mode]) -> Project:
        if len(modes) > limits.FMECA_ROWS:
            raise too_many_modes()
        return self.with_study(project, self.study.replaced(modes=tuple(m.row for m in modes)))

    def _columns(self, project: Project) -> list[Column]:
        listing, study = self.result.listing, self.study
        return columns_of(self.keys, lambda row, name: listing.given_to(study, row, name))
