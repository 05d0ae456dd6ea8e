"""Brings other files into the open project, and writes it for other programs."""

from rbd_editor.common.errors import RbdError
from rbd_editor.common.i18n import tr
from rbd_editor.formats.exchange.catalogue import WRITERS
from rbd_editor.formats.exchange.contract import Imported
from rbd_editor.formats.exchange.exporting import writer_for
from rbd_editor.formats.files import write_atomically
from rbd_editor.gui.dialogs.files import ask_to_save
from rbd_editor.gui.dialogs.importing import ask_for_models, read_model
from rbd_editor.gui.dialogs.notes import NOTICE, announce
from rbd_editor.gui.dialogs.waiting import wait_for
from rbd_editor.gui.widgets import show_error
from rbd_editor.gui.workspace import Workspace
from rbd_editor.layout.placing import laid_out
from rbd_editor.model.joining import joined


class Exchange:
    def __init__(self, space: Workspace) -> None:
        self.space, self.document, self.window = space, space.document, space.window
        space.commands.add("import", tr("&Import into This Project…"), self.import_model)
        space.commands.add("export_model", tr("Export &for Another Program…"), self.export_model)
        self.document.resetting.connect(lambda: space.notices.hide(NOTICE))

    def import_model(self) -> None:
        paths = ask_for_models(self.window, tr("Import"))
        if not (paths and (imported := read_model(self.window, paths, self.document.project))):
            return
        try:
            if imported.worksheet:
                self._add_worksheet(imported)
                return
            project, name, notes = joined(self.document.project, imported.project)
        except RbdError as error:
            show_error(self.window, tr("Nothing was imported."), str(error))
            return
        self.document.apply(tr("Import"), laid_out(project), show=name)
        text = imported.read or tr("Imported {name}.", name=paths[0].name)
        announce(self.space, text, [*imported.notes, *notes])

    def _add_worksheet(self, imported: Imported) -> None:
        from rbd_editor.formats.fmeca.joining import joined_worksheet

        document = self.document
        diagram = (document.study and document.study.diagram) or document.diagram.name
        project, notes = joined_worksheet(document.project, diagram, imported)
        document.apply(tr("Import"), project, study=project.studies[-1].name)
        announce(self.space, imported.read, notes)

    def export_model(self) -> None:
        project, diagram = self.document.project, self.document.diagram
        writers = sorted(WRITERS, key=lambda writer: diagram.type not in writer.suits)
        kinds = {writer.suffix: tr(writer.title) for writer in writers}
        # Not the bare stem, which may be the name of the file that the project was read from.
        stem = f"{self.document.stem}-{diagram.name}"
        if not (path := ask_to_save(self.window, tr("Export"), stem, kinds)):
            return
        writer = writer_for(path)
        try:
            written = wait_for(
                self.window, tr("Exporting…"), lambda budget: writer.write(project, diagram, budget)
            )
            if written:
                write_atomically(path, written.content)
                announce(self.space, tr("Wrote {path}", path=path.name), written.notes)
        except RbdError as error:
            show_error(self.window, tr("Nothing was written."), str(error))
