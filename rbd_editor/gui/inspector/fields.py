"""Fields that edit one value of the project as the user types."""

import math
from typing import Any

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QPlainTextEdit, QSizePolicy, QWidget

from rbd_editor.common.entry import read_number
from rbd_editor.common.i18n import tr
from rbd_editor.common.numbers import format_number
from rbd_editor.common.records import About, Dimension
from rbd_editor.common.validation import why_refused
from rbd_editor.gui.document import Document
from rbd_editor.gui.widgets import plain_label, tooltip
from rbd_editor.model.lenses import MIXED, Lens
from rbd_editor.model.project import Project
from rbd_editor.present.quantities import quantity, unit_text


def complaint(error: ValueError) -> str:
    text = why_refused(error)
    return text[:1].upper() + text[1:] if text[1:2].isalpha() else text


class Field(QWidget):
    """One spell of typing is one undo step. While the text is wrong, the old value stands.

    The owner shows what is `said`, and calls `refresh` when the project changes.
    """

    said = Signal(str, bool)

    def __init__(self, document: Document, lens: Lens, label: str, editor: QWidget) -> None:
        super().__init__()
        self.document, self.lens, self.label = document, lens, label
        self.remark = ""
        self._before: Project | None = None
        self._token = object()
        self._applying = False
        self._refused = False
        self.row = QHBoxLayout(self)
        self.row.setContentsMargins(0, 0, 0, 0)
        self.row.setSpacing(4)
        self.row.addWidget(editor)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.setFocusProxy(editor)
        editor.setAccessibleName(label)
        editor.installEventFilter(self)

    def value_of(self, text: str) -> Any:
        return text

    def show_value(self, value: Any) -> None:
        raise NotImplementedError

    def refresh(self) -> None:
        if not self._applying:
            self._before, self._refused = None, False
            self.say("")
            self.show_value(self.lens.get(self.document.project))

    def abandon(self) -> None:
        self._before = None

    def say(self, text: str, wrong: bool = False) -> None:
        if text != self.remark:
            self.remark = text
            self.said.emit(text, wrong)

    def typed(self, text: str) -> None:
        if self._before is None:
            self._before, self._token = self.document.project, object()
        self.say("")
        try:
            project, self._refused = self.lens.put(self._before, self.value_of(text)), False
        except ValueError as error:
            project, self._refused = self._before, True
            self.say(complaint(error), wrong=True)
        self._apply(project)

    def finish(self) -> None:
        if self._before is None:
            return
        remark, refused = self.remark, self._refused
        self.refresh()
        if refused:
            self.say(tr("{reason} The old value is kept.", reason=remark), wrong=True)
        else:
            self.say(remark)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.FocusOut:
            self.finish()
        if not isinstance(event, QKeyEvent):
            return False
        keys = QKeySequence.StandardKey
        if event.type() == QEvent.Type.ShortcutOverride:
            # Undo belongs to the project's history, not the field's own.
            return event.matches(keys.Undo) or event.matches(keys.Redo)
        if event.type() == QEvent.Type.KeyPress and event.key() == Qt.Key.Key_Escape:
            # The first Esc takes back a wrong entry; otherwise the owner hands the keys on.
            refused = self._refused
            self.refresh()
            return refused
        return False

    def _apply(self, project: Project) -> None:
        self._applying = True
        try:
            self.document.apply(tr("Change {field}", field=self.label), project, merge=self._token)
        finally:
            self._applying = False


class LineField(Field):
    def __init__(self, document: Document, lens: Lens, label: str, empty: str = "") -> None:
        self.editor = QLineEdit()
        super().__init__(document, lens, label, self.editor)
        self.empty = empty
        self.editor.textEdited.connect(self.typed)
        self.editor.returnPressed.connect(self.finish)

    def text_of(self, value: Any) -> str:
        return str(value)

    def show_value(self, value: Any) -> None:
        text = "" if value is MIXED or value is None else self.text_of(value)
        self.editor.setPlaceholderText(tr("mixed") if value is MIXED else self.empty)
        if text != self.editor.text():
            self.editor.setText(text)
            self.editor.setCursorPosition(0)


class NumberField(LineField):
    """With a text for `empty`, the value may be left out."""

    def __init__(
        self, document: Document, lens: Lens, about: About, empty: str = "", with_unit: bool = True
    ) -> None:
        super().__init__(document, lens, tr(about.label), empty)
        self.dimension = about.dimension if with_unit else Dimension.PLAIN
        self.unit = plain_label(soft=True)
        self.unit.setMaximumWidth(70)
        self.row.addWidget(self.unit)
        self.editor.setToolTip(tooltip(tr(about.help)))

    def value_of(self, text: str) -> float | None:
        if self.empty and not text.strip():
            return None
        reading = read_number(text, self.dimension, self.document.project.time_unit)
        if not reading.plain:
            self.say(tr("Read as {value}", value=quantity(reading.value, self.unit.text(), 10)))
        return reading.value

    def text_of(self, value: Any) -> str:
        return (
            format_number(value, 15 if self.dimension is Dimension.PROBABILITY else 9)
            if math.isfinite(value)
            else "∞"
        )

    def show_value(self, value: Any) -> None:
        super().show_value(value)
        self.unit.setText(unit_text(self.dimension, self.document.project.time_unit))
        self.unit.setVisible(bool(self.unit.text()))


class TextField(Field):
    def __init__(self, document: Document, lens: Lens, label: str, lines: int = 3) -> None:
        self.editor = QPlainTextEdit(tabChangesFocus=True, undoRedoEnabled=False)
        super().__init__(document, lens, label, self.editor)
        self.editor.setFixedHeight(lines * self.fontMetrics().lineSpacing() + 14)
        self.editor.setSizePolicy(self.sizePolicy())
        self.editor.textChanged.connect(self._changed)
        self._showing = False

    def show_value(self, value: Any) -> None:
        self.editor.setPlaceholderText(tr("mixed") if value is MIXED else "")
        if (text := "" if value is MIXED else value) != self.editor.toPlainText():
            self._showing = True
            self.editor.setPlainText(text)
            self._showing = False

    def _changed(self) -> None:
        if not self._showing:
            self.typed(self.editor.toPlainText())
