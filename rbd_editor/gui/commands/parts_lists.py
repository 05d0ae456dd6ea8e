"""Brings the diagram up to a revised parts list, and writes one."""

from rbd_editor.common.errors import RbdError
from rbd_editor.common.i18n import tr
from rbd_editor.design.parts_list.revising import revised
from rbd_editor.formats.exchange.contract import Choices
from rbd_editor.formats.exchange.importing import source_at
from rbd_editor.formats.files import write_atomically
from rbd_editor.formats.parts_list.reading import parts_list
from rbd_editor.formats.parts_list.writing import study_about, written
from rbd_editor.gui.dialogs.files import ask_to_save
from rbd_editor.gui.dialogs.importing import settling_choices
from rbd_editor.gui.dialogs.notes import announce
from rbd_editor.gui.dialogs.waiting import wait_for
from rbd_editor.gui.tables.files import ask_for_table, table_kinds
from rbd_editor.gui.widgets import show_error
from rbd_editor.gui.workspace import Workspace
from rbd_editor.layout.placing import laid_out
from rbd_editor.model.references import diagrams_inside
from rbd_editor.model.studies.prediction import PredictionStudy, predictions_among


class PartsLists:
    def __init__(self, space: Workspace) -> None:
        self.space, self.document, self.window = space, space.document, space.window
        space.commands.add("revise_parts", tr("&Update from Parts List…"), self.revise)
        space.commands.add("export_parts", tr("Export Parts &List…"), self.export)
        space.commands.anywhere |= {"revise_parts", "export_parts"}

    def _study(self) -> PredictionStudy:
        """The one on show, or that of the open diagram, or of a system that holds it."""
        project, diagram = self.document.project, self.document.diagram
        if isinstance(shown := self.document.study, PredictionStudy) and shown.diagram:
            return shown
        studies = predictions_among(project.studies)
        for study in sorted(studies, key=lambda study: study.diagram != diagram.name):
            inside = diagrams_inside(project.diagrams, study.diagram) if study.diagram else []
            if study.diagram == diagram.name or any(d is diagram for d in inside):
                return study
        return study_about(project, diagram)

    def revise(self) -> None:
        if not (path := ask_for_table(self.window)):
            return
        project, study = self.document.project, self._study()
        try:
            source = source_at(path)
            settled = settling_choices(
                self.window,
                lambda choices: revised(project, parts_list(source, choices), study),
                Choices(),
            )
        except RbdError as error:
            show_error(self.window, tr("Nothing was imported."), str(error))
            return
        if settled:
            revision = settled[0]
            self.document.apply(tr("Update from Parts List"), laid_out(revision.project))
            announce(self.space, revision.summary, [*revision.notes, *revision.lines()])

    def export(self) -> None:
        project, study = self.document.project, self._study()
        stem = tr("{name}-parts", name=self.document.stem)
        if not (path := ask_to_save(self.window, tr("Export Parts List"), stem, table_kinds())):
            return
        try:
            if result := wait_for(
                self.window, tr("Exporting…"), lambda _: written(project, study, path.suffix)
            ):
                write_atomically(path, result.content)
                announce(self.space, tr("Wrote {path}", path=path.name), result.notes)
        except RbdError as error:
            show_error(self.window, tr("Nothing was written."), str(error))
