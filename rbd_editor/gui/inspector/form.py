"""A form whose rows follow the project."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor, QPalette, QWheelEvent
from PySide6.QtWidgets import (
    QComboBox,
    QFormLayout,
    QHBoxLayout,
    QLabel,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from rbd_editor.common.i18n import tr
from rbd_editor.common.records import About
from rbd_editor.gui.appearance import theme
from rbd_editor.gui.document import Document
from rbd_editor.gui.inspector.fields import Field, LineField, NumberField, TextField, complaint
from rbd_editor.gui.widgets import configured, plain_label, show_error
from rbd_editor.model.lenses import Lens
from rbd_editor.model.project import Project

_Field = TypeVar("_Field", bound=Field)


class Chooser(QComboBox):
    def __init__(self, name: str) -> None:
        super().__init__(maxVisibleItems=24, minimumContentsLength=8)
        configured(self, accessibleName=name)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def wheelEvent(self, event: QWheelEvent) -> None:
        # Scrolling the form must not change a law on the way.
        event.ignore()

    def showPopup(self) -> None:
        self.view().setMinimumWidth(min(self.view().sizeHintForColumn(0) + 30, 420))
        super().showPopup()


class _Remark(QLabel):
    """A row under a field, there only while it has something to say."""

    def __init__(self, rows: QFormLayout) -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        self.rows = rows
        rows.addRow(self)
        self.say("")

    def say(self, text: str, wrong: bool = False) -> None:
        palette = self.palette()
        palette.setColor(
            QPalette.ColorRole.WindowText, QColor(theme().bad if wrong else theme().accent)
        )
        self.setPalette(palette)
        self.setText(text)
        self.rows.setRowVisible(self, bool(text))


class Form(QWidget):
    """`memory` keeps choices of what to show for as long as the subject stays the same."""

    view_changed = Signal()
    # Rows were added from the field of this name on, and the user goes on there.
    unfolded = Signal(str)

    def __init__(self, document: Document, memory: dict[str, Any] | None = None) -> None:
        super().__init__()
        self.document, self.memory = document, {} if memory is None else memory
        self.rows = QFormLayout()
        column = QVBoxLayout(self)
        column.setContentsMargins(8, 4, 8, 4)
        column.setSpacing(0)
        column.addLayout(self.rows)
        column.addStretch()
        self.rows.setHorizontalSpacing(6)
        self.rows.setVerticalSpacing(4)
        self.rows.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self._refreshers: list[Callable[[], object]] = []
        self._assumptions: list[tuple[Callable[[Project], object], object]] = []

    def assume(self, read: Callable[[Project], object]) -> None:
        """The rows are right only while `read` gives what it gives now."""
        self._assumptions.append((read, read(self.document.project)))

    def still_fits(self) -> bool:
        # In order: each assumption may be readable only while the earlier ones hold.
        return all(read(self.document.project) == value for read, value in self._assumptions)

    def follow(self, refresh: Callable[[], object]) -> None:
        self._refreshers.append(refresh)
        refresh()

    def refresh(self) -> None:
        for refresh in self._refreshers:
            refresh()

    def retire(self) -> None:
        """What the fields point at may be gone, so they must not look again."""
        for field in self.findChildren(Field):
            field.abandon()

    def heading(self, text: str) -> None:
        label = plain_label(text, wrap=True)
        face = label.font()
        face.setBold(True)
        label.setFont(face)
        label.setContentsMargins(0, 8 if self.rows.rowCount() else 0, 0, 0)
        self.rows.addRow(label)

    def remark(self, text: str | Callable[[], str]) -> QLabel:
        label = plain_label(soft=True, wrap=True)
        self.rows.addRow(label)
        self.follow(lambda: label.setText(text if isinstance(text, str) else text()))
        return label

    def remark_row(self) -> Callable[[str, bool], None]:
        """A row that shows what it is told, and whether that is a refusal."""
        return _Remark(self.rows).say

    def line(self, label: str, lens: Lens, empty: str = "") -> LineField:
        return self._add(label, LineField(self.document, lens, label, empty))

    def text(self, label: str, lens: Lens, lines: int = 3) -> TextField:
        self.rows.addRow(plain_label(label))
        return self._add("", TextField(self.document, lens, label, lines))

    def number(
        self, about: About, lens: Lens, empty: str = "", with_unit: bool = True, label: str = ""
    ) -> NumberField:
        field = NumberField(self.document, lens, about, empty, with_unit)
        if label:
            field.editor.setAccessibleName(label)
        return self._add(label or f"{tr(about.label)} {about.symbol}".strip(), field)

    def choice(self, label: str, lens: Lens, options: Sequence[tuple[str, Any] | None]) -> Chooser:
        """None among the options is a separator."""
        chooser = Chooser(label)
        chooser.setPlaceholderText(tr("mixed"))
        values = [option[1] if option else object() for option in options]
        for option in options:
            if option:
                chooser.addItem(option[0])
            else:
                chooser.insertSeparator(chooser.count())
        self.rows.addRow(plain_label(label), chooser)
        remark = _Remark(self.rows)

        def show() -> None:
            value = lens.get(self.document.project)
            chooser.setCurrentIndex(values.index(value) if value in values else -1)
            remark.say("")

        def choose(index: int) -> None:
            try:
                project = lens.put(self.document.project, values[index])
            except ValueError as error:
                show()
                remark.say(complaint(error), wrong=True)
            else:
                self.document.apply(tr("Change {field}", field=label), project)

        chooser.activated.connect(choose)
        self.follow(show)
        return chooser

    def view_choice(self, label: str, key: str) -> Chooser:
        """Changes no project: the chosen entry's data goes into `memory`."""

        def choose() -> None:
            self.memory[key] = chooser.currentData()
            self.view_changed.emit()

        chooser = Chooser(label)
        chooser.activated.connect(choose)
        self.rows.addRow(plain_label(label), chooser)
        return chooser

    def attempt(self, text: str, change: Callable[[Project], Project]) -> None:
        try:
            project = change(self.document.project)
        except ValueError as error:
            show_error(self, complaint(error))
        else:
            self.document.apply(text, project)

    def fields(self, label: str, fields: Sequence[Field]) -> None:
        """Several in one row."""
        row = QHBoxLayout()
        self.rows.addRow(plain_label(label), row)
        remark = _Remark(self.rows)
        for field in fields:
            row.addWidget(field)
            field.said.connect(remark.say)
            self.follow(field.refresh)

    def buttons(self, *entries: tuple[str, Callable[[], object]]) -> None:
        row = QHBoxLayout()
        for text, run in entries:
            button = QPushButton(text, autoDefault=False)
            button.clicked.connect(lambda _checked=False, run=run: run())
            row.addWidget(button)
        row.addStretch()
        self.rows.addRow(row)

    def _add(self, label: str, field: _Field) -> _Field:
        if label:
            self.rows.addRow(plain_label(label), field)
        else:
            self.rows.addRow(field)
        field.said.connect(_Remark(self.rows).say)
        self.follow(field.refresh)
        return field
