"""The table model of a sheet. Every change is one undoable step."""

from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, Qt, Signal

from rbd_editor.common.entry import is_ambiguous
from rbd_editor.common.i18n import tr
from rbd_editor.common.numbers import format_number
from rbd_editor.common.records import Dimension
from rbd_editor.gui.docks.blocks_model import Index
from rbd_editor.gui.document import Document
from rbd_editor.gui.inspector.fields import complaint
from rbd_editor.gui.tables.sheet import Column, Sheet
from rbd_editor.gui.widgets import tooltip
from rbd_editor.model.project import Project

_TOP = QModelIndex()
_Role = Qt.ItemDataRole


class SheetModel(QAbstractTableModel):
    """Where rows can be added, an empty one follows the last, to be typed into."""

    # With whether it tells of a refusal.
    said = Signal(str, bool)

    def __init__(self, document: Document, sheet: Sheet, parent: QObject) -> None:
        super().__init__(parent)
        self.document, self.sheet = document, sheet
        self.rows: Sequence[Any] = ()
        self.columns: Sequence[Column] = ()
        self._headings: list[str] = []

    def follow(self) -> None:
        project = self.document.project
        rows, columns = self.sheet.rows.get(project), self.sheet.columns(project)
        headings = [column.heading(project.time_unit) for column in columns]
        old, new = len(self.rows), len(rows)
        if headings != self._headings:
            self.beginResetModel()
            end = self.endResetModel
        elif new > old:
            self.beginInsertRows(
                _TOP, old + bool(self.sheet.new_row), new - (not self.sheet.new_row)
            )
            end = self.endInsertRows
        elif new < old:
            self.beginRemoveRows(_TOP, new, old - 1)
            end = self.endRemoveRows
        else:
            end = _nothing
        self.rows, self.columns, self._headings = rows, columns, headings
        end()
        self.dataChanged.emit(self.index(0, 0), self.index(self.rowCount() - 1, len(columns) - 1))

    def attempt(self, text: str, change: Callable[[Project], Project], remark: str = "") -> bool:
        try:
            project = change(self.document.project)
        except ValueError as error:
            self.said.emit(complaint(error), True)
            return False
        self.said.emit(remark, False)
        self.document.apply(text, project)
        return True

    def put(self, text: str, cells: Sequence[tuple[int, int, str]]) -> bool:
        """Each text into the cell of its row and column: all of them, or none."""
        if not self.attempt(text, lambda project: self.sheet.with_texts(project, cells)):
            return False
        for row, column, typed in cells:
            if is_ambiguous(typed) and self.columns[column].dimension:
                value = self.text_at(row, column)
                self.said.emit(tr('"{text}" was read as {value}.', text=typed, value=value), False)
                break
        return True

    def text_at(self, row: int, column: int) -> str:
        """What to type for the cell's value."""
        value = self._value(self.index(row, column))
        if isinstance(value, bool | str | None):
            return str(value or "")
        return format_number(value, 15)

    def rowCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self.rows) + bool(self.sheet.new_row)

    def columnCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation == Qt.Orientation.Vertical:
            label = str(section + 1) if section < len(self.rows) else "+"
            return label if role == _Role.DisplayRole else None
        if role == _Role.ToolTipRole:
            return tooltip(self.columns[section].help)
        return self._headings[section] if role == _Role.DisplayRole else None

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
        if not (index.isValid() and self.columns[index.column()].put):
            return flags
        is_switch = isinstance(self._value(index), bool)
        return flags | (
            Qt.ItemFlag.ItemIsUserCheckable if is_switch else Qt.ItemFlag.ItemIsEditable
        )

    def data(self, index: Index, role: int = 0) -> Any:
        if role == _Role.TextAlignmentRole and self.columns[index.column()].dimension:
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        if role not in (_Role.DisplayRole, _Role.EditRole, _Role.CheckStateRole):
            return None
        value = self._value(index)
        if isinstance(value, bool) != (role == _Role.CheckStateRole):
            return None
        if isinstance(value, bool):
            return Qt.CheckState.Checked if value else Qt.CheckState.Unchecked
        if value is None or isinstance(value, str):
            return value or ""
        is_chance = self.columns[index.column()].dimension is Dimension.PROBABILITY
        return format_number(value, 15 if role == _Role.EditRole or is_chance else 7)

    def setData(self, index: Index, value: Any, role: int = _Role.EditRole) -> bool:
        if role == _Role.CheckStateRole:
            value = str(Qt.CheckState(value) == Qt.CheckState.Checked)
        elif value == self.data(index, _Role.EditRole):
            return True
        text = tr("Change {field}", field=self.columns[index.column()].label)
        return self.put(text, [(index.row(), index.column(), str(value))])

    def _value(self, index: Index) -> Any:
        if not 0 <= index.row() < len(self.rows):
            return None
        return self.columns[index.column()].get(self.rows[index.row()])


def _nothing() -> None:
    pass
