"""Lists the named laws, to add, rename, edit, assign and remove them."""

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import (
    QDialog,
    QGridLayout,
    QListWidget,
    QListWidgetItem,
    QPushButton,
    QWidget,
)

from rbd_editor.common.i18n import tr
from rbd_editor.gui.document import Document, Selection
from rbd_editor.gui.inspector.fields import complaint
from rbd_editor.gui.inspector.form import Form
from rbd_editor.gui.inspector.form_host import FormHost
from rbd_editor.gui.inspector.law_rows import add_law_plot, add_law_rows, sharing_text
from rbd_editor.gui.inspector.source_rows import add_source_rows
from rbd_editor.gui.widgets import configured, show_error
from rbd_editor.laws.named import names_in
from rbd_editor.laws.weibull_family import Exponential
from rbd_editor.model import named_laws
from rbd_editor.model.edits import free_ids, usual_life
from rbd_editor.model.law_holders import laws_of
from rbd_editor.model.lenses import block_field, named_law


class LawManager(QDialog):
    """Not modal: every change shows in the window at once, and can be undone."""

    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self.document = document
        self.setWindowTitle(tr("Named Laws"))
        self.names: list[str] = []
        self.list = configured(QListWidget(), accessibleName=tr("Named Laws"))
        self.list.setFixedWidth(220)
        # Connected before the form is, which relies on the list being up to date.
        document.changed.connect(self._follow)
        document.selection_changed.connect(self._enable)
        self.form = FormHost(document, self.current, self._build_form)
        self.buttons: dict[str, QPushButton] = {}
        grid = QGridLayout(self)
        grid.addWidget(self.list, 0, 0, 1, 2)
        grid.addWidget(self.form, 0, 2, 5, 1)
        grid.setColumnStretch(2, 1)
        for name, text, run, *cell in (
            ("new", tr("&New"), self.add, 1, 0, 1, 1),
            ("remove", tr("&Remove"), self.remove, 1, 1, 1, 1),
            ("rename", tr("Rena&me"), self._start_renaming, 2, 0, 1, 1),
            ("users", tr("Select &Users"), self.select_users, 2, 1, 1, 1),
            ("assign", tr("&Give to the Selected Blocks"), self.assign, 3, 0, 1, 2),
            ("close", tr("Close"), self.close, 4, 0, 1, 2),
        ):
            button = self.buttons[name] = QPushButton(text, autoDefault=False)
            button.clicked.connect(run)
            grid.addWidget(button, *cell)
        self.buttons["remove"].setToolTip(tr("Blocks that use it keep a copy of their own."))
        QShortcut(QKeySequence.StandardKey.Undo, self, document.history.undo)
        QShortcut(QKeySequence.StandardKey.Redo, self, document.history.redo)
        self.list.currentRowChanged.connect(self.form.follow)
        self.list.itemChanged.connect(self._rename, Qt.ConnectionType.QueuedConnection)
        self.resize(600, 440)
        self._follow()
        self.form.follow()

    def current(self) -> str | None:
        return self.names[self.list.currentRow()] if self.names else None

    def add(self) -> None:
        project = self.document.project
        name = next(free_ids(project.laws, tr("law") + " "))
        law = Exponential.typical(usual_life(project.mission_time))
        self.document.apply(tr("Add law"), named_laws.add_law(project, name, law))
        self.list.setCurrentRow(self.names.index(name))
        self._start_renaming()

    def remove(self) -> None:
        if name := self.current():
            self.document.apply(
                tr("Remove law"), named_laws.remove_law(self.document.project, name)
            )

    def assign(self) -> None:
        ids = {block.id for block in self.document.selected_equipment()}
        lens = block_field(self.document.diagram.name, ids, "life")
        self.document.apply(tr("Give law"), lens.put(self.document.project, self.current()))

    def select_users(self) -> None:
        project = self.document.project
        self.document.select(
            Selection.of(
                block.id
                for block in self.document.diagram.blocks
                for law in laws_of(project.seen(block))
                if self.current() in names_in(law, project.laws)
            )
        )

    def _start_renaming(self) -> None:
        self.list.setFocus()
        self.list.editItem(self.list.currentItem())

    def _rename(self) -> None:
        typed = [self.list.item(row).text().strip() for row in range(len(self.names))]
        for row, (old, new) in enumerate(zip(self.names, typed, strict=True)):
            if new != old.strip():
                try:
                    self.document.apply(
                        tr("Rename law"), named_laws.rename_law(self.document.project, old, new)
                    )
                except ValueError as error:
                    self.list.item(row).setText(old)
                    show_error(self, complaint(error))

    def _follow(self) -> None:
        if (names := list(self.document.project.laws)) != self.names:
            row, self.names = self.list.currentRow(), names
            with QSignalBlocker(self.list):
                self.list.clear()
                for name in names:
                    item = QListWidgetItem(name, self.list)
                    item.setFlags(item.flags() | Qt.ItemFlag.ItemIsEditable)
                self.list.setCurrentRow(min(max(row, 0), len(names) - 1))
        self._enable()

    def _enable(self) -> None:
        for name in ("remove", "rename", "users"):
            self.buttons[name].setEnabled(bool(self.names))
        self.buttons["assign"].setEnabled(bool(self.names and self.document.selected_equipment()))

    def _build_form(self, form: Form) -> None:
        if not (name := self.current()):
            form.remark(tr("Blocks can share a named law. Press New to make one."))
            return
        form.heading(name)
        form.remark(lambda: sharing_text(self.document.project, name))
        if not add_source_rows(form, name):
            add_law_rows(form, named_law(name), tr("Kind"), named=False)
        add_law_plot(form, named_law(name))
