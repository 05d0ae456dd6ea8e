"""How the worksheet's cells look: what is worked out is shaded, and what is amiss is marked."""

from typing import Any

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QColor, QFont

from rbd_editor.common.i18n import tr
from rbd_editor.common.numbers import format_number
from rbd_editor.design.fmeca.criticality import Mode
from rbd_editor.design.fmeca.single_points import SinglePoint
from rbd_editor.gui.appearance import theme
from rbd_editor.gui.docks.blocks_model import Index
from rbd_editor.gui.studies.fmeca.columns import is_computed, is_prose
from rbd_editor.gui.studies.fmeca.live import LiveSheet
from rbd_editor.gui.tables.sheet_model import SheetModel
from rbd_editor.gui.widgets import tooltip
from rbd_editor.present.fmeca_sheets import text_of

_Role, _Align = Qt.ItemDataRole, Qt.AlignmentFlag
_STYLED = {
    *(_Role.DisplayRole, _Role.ToolTipRole, _Role.TextAlignmentRole),
    *(_Role.BackgroundRole, _Role.ForegroundRole, _Role.FontRole),
}
# Longer text may not fit into its cell.
_LONG_TEXT, _LONG_NUMBER = 40, 5
# So that their columns stay narrow.
_IN_TWO_LINES = ("rate", "single_point", "item_criticality")


class WorksheetModel(SheetModel):
    def __init__(self, live: LiveSheet, parent: QObject) -> None:
        super().__init__(live.document, live.sheet, parent)
        self.live = live
        self.keys: list[str] = []

    def follow(self) -> None:
        self.keys = self.live.keys
        super().follow()

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = super().flags(index)
        return flags & ~Qt.ItemFlag.ItemIsEditable if self._is_fixed(index) else flags

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        value = super().headerData(section, orientation, role)
        is_heading = orientation == Qt.Orientation.Horizontal and role == _Role.DisplayRole
        if is_heading and self.keys[section] in _IN_TWO_LINES:
            return value.replace(" ", "\n", 1)
        return value

    def data(self, index: Index, role: int = 0) -> Any:
        if not (index.isValid() and index.row() < len(self.rows) and role in _STYLED):
            return super().data(index, role)
        mode, key = self.rows[index.row()], self.keys[index.column()]
        if role == _Role.TextAlignmentRole:
            is_number = self.columns[index.column()].dimension
            return _Align.AlignTop | (_Align.AlignRight if is_number else _Align.AlignLeft)
        if role == _Role.BackgroundRole:
            return QColor(theme().panel) if self._is_fixed(index) else None
        fault = self.fault_of(mode, key)
        if role == _Role.DisplayRole:
            return f"⚠{' ' * (key == 'item')}{text_of(mode, key)}" if fault else text_of(mode, key)
        if role == _Role.ToolTipRole:
            text, longest = text_of(mode, key), _LONG_TEXT if is_prose(key) else _LONG_NUMBER
            return tooltip(fault or (text if len(text) > longest else ""))
        is_single = key == "single_point" and mode.single_point is SinglePoint.YES
        if role == _Role.FontRole:
            face = QFont()
            face.setBold(True)
            return face if is_single else None
        if fault or is_single:
            return QColor(theme().warning if fault else theme().bad)
        above = self.rows[index.row() - 1] if index.row() else None
        return (
            QColor(theme().soft_ink)
            if key == "item" and above and above.item is mode.item
            else None
        )

    def fault_of(self, mode: Mode, key: str) -> str:
        item = mode.item
        if key == "alpha" and item.shares_are_off:
            total = format_number(item.share or 0)
            return tr('The shares α of "{name}" add up to {sum}, not 1.', name=item.name, sum=total)
        if key == "item" and not item.part and self.live.result.listing.all:
            return tr("This is no block of the diagram. Type a block's name, or a rate of its own.")
        return ""

    def _is_fixed(self, index: Index) -> bool:
        if not index.isValid():
            return True
        key, row = self.keys[index.column()], index.row()
        return is_computed(key) or (
            key == "rate" and row < len(self.rows) and bool(self.rows[row].row.block)
        )
