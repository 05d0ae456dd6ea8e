"""Gives a study the room of the canvas and its docks, and gives it back afterwards."""

from PySide6.QtCore import QByteArray

from rbd_editor.gui.workspace import Workspace


class StudyRoom:
    def __init__(self, space: Workspace, layout_version: int) -> None:
        self.space, self._version = space, layout_version
        self._put_aside: QByteArray | None = None
        self._study: str | None = None
        space.study_page.hide()
        space.document.changed.connect(self._follow)

    def diagram_layout(self) -> QByteArray:
        """The docks as they are while a diagram is on show."""
        if self._put_aside is None:
            return self.space.window.saveState(self._version)
        return self._put_aside

    def _follow(self) -> None:
        space, study = self.space, self.space.document.study
        was, self._study = self._study, study.name if study else None
        if study and self._put_aside is None:
            self._make_room()
        elif not study and self._put_aside is not None:
            space.study_page.hide()
            space.window.restoreState(self._put_aside, self._version)
            self._put_aside = None
            space.canvas.show()
        if was != self._study:
            space.focus_centre()

    def _make_room(self) -> None:
        space = self.space
        self._put_aside = self.diagram_layout()
        space.name_editor.finish()
        space.canvas.escaped.emit()
        space.canvas.hide()
        for name, dock in space.docks.by_name.items():
            if name != "project":
                dock.hide()
        space.study_page.show()
