"""Holds a form, and builds it again when its rows no longer fit the project."""

import itertools
from collections.abc import Callable, Hashable

from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QApplication, QScrollArea, QWidget

from rbd_editor.gui.document import Document
from rbd_editor.gui.inspector.form import Form


class FormHost(QScrollArea):
    """`subject` tells what the form is about; when that changes, it starts afresh."""

    def __init__(
        self, document: Document, subject: Callable[[], Hashable], build: Callable[[Form], None]
    ) -> None:
        super().__init__(widgetResizable=True)
        self.document, self.subject, self.build = document, subject, build
        self.setFrameShape(QScrollArea.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.form = Form(document)
        self._subject: Hashable = object()
        self._wanted = True
        document.changed.connect(self.follow)

    def set_wanted(self, wanted: bool) -> None:
        """A hidden form does not follow the project."""
        self._wanted = wanted
        self.follow()

    def follow(self) -> None:
        if not self._wanted:
            self.form.retire()
            return
        subject = self.subject()
        if subject == self._subject and self.form.still_fits():
            self.form.refresh()
            return
        same_subject, self._subject = subject == self._subject, subject
        position, focus = self.verticalScrollBar().value(), self._focus_key()
        self.form.retire()
        if focus:
            self.setFocus()
        # The old form may be in the middle of handling the very event that led here.
        if old := self.takeWidget():
            old.setParent(self)
            old.hide()
            old.deleteLater()
        self.form = Form(self.document, self.form.memory if same_subject else None)
        self.form.view_changed.connect(self.follow)
        self.form.unfolded.connect(self._unfold)
        self.build(self.form)
        self.setWidget(self.form)
        self.form.show()
        self._chain_tab_order()
        self.verticalScrollBar().setValue(position if same_subject else 0)
        if focus:
            self.focus_on(*focus)

    def focus_on(self, name: str = "", number: int = 0) -> None:
        """The `number`th field of that name, or else the first of all."""
        stops = self._stops()
        named = [widget for widget in stops if name and widget.accessibleName() == name]
        if found := named[number : number + 1] or stops:
            found[0].setFocus(Qt.FocusReason.TabFocusReason)

    def _unfold(self, name: str) -> None:
        self.follow()
        self.focus_on(name)
        if field := self.form.focusWidget():
            top = field.mapTo(self.form, QPoint()).y()
            self.verticalScrollBar().setValue(top - self.viewport().height() // 4)

    def _stops(self) -> list[QWidget]:
        return [
            widget
            for widget in self.form.findChildren(QWidget)
            if widget.focusPolicy() & Qt.FocusPolicy.TabFocus
            and not widget.focusProxy()
            and widget.window() is self.window()
        ]

    def _chain_tab_order(self) -> None:
        for first, second in itertools.pairwise([self, *self._stops()]):
            QWidget.setTabOrder(first, second)

    def _focus_key(self) -> tuple[str, int] | None:
        widget = QApplication.focusWidget()
        if widget is None or not self.form.isAncestorOf(widget):
            return None
        name = widget.accessibleName()
        named = [other for other in self._stops() if other.accessibleName() == name]
        return name, named.index(widget) if widget in named else 0
