"""The table model behind the Blocks dock."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal

from rbd_editor.common.entry import is_ambiguous
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.common.numbers import complement, format_reliability
from rbd_editor.formats.pasted_rows import heading
from rbd_editor.formats.tables.writing import Value
from rbd_editor.gui.canvas.diagram_types import rules_of
from rbd_editor.gui.document import Document
from rbd_editor.model.block_cells import (
    COLUMNS,
    PARAMETERS,
    cell_value,
    sharing_remarks,
    with_cells,
)
from rbd_editor.model.blocks import Block, Equipment
from rbd_editor.model.dependence import with_blocks
from rbd_editor.model.net_cells import NET_COLUMNS, net_cell, takes_entry, with_net_cell
from rbd_editor.present.quantities import quantity
from rbd_editor.present.states import chance_text

Index = QModelIndex | QPersistentModelIndex
SORT_ROLE = Qt.ItemDataRole.UserRole
_RESULTS = ("R", "Q", "P")
_ALWAYS_SHOWN = {"rate", "mean", "reliability", "shape", "scale"}
_TOP = QModelIndex()


class BlocksModel(QAbstractTableModel):
    said = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.document = document
        self.project = document.project
        self.blocks: tuple[Block, ...] = ()
        self.columns: list[str] = []
        self.chances: Mapping[str, tuple[float, float]] = {}

    def follow(self) -> None:
        project, blocks = self.document.project, self.document.diagram.blocks
        seen = map(project.seen, blocks)
        laws = map(project.resolve, {block.life for block in seen if isinstance(block, Equipment)})
        used = _ALWAYS_SHOWN.union(*({n for n, value in law if value} for law in laws))
        name, *others = (column for column in COLUMNS if column not in PARAMETERS or column in used)
        columns = [*rules_of(self.document.diagram).columns] or [name, "R", "Q", *others]
        reshaped = columns != self.columns or [b.id for b in blocks] != [b.id for b in self.blocks]
        if reshaped:
            self.beginResetModel()
        self.project, self.blocks, self.columns = project, blocks, columns
        if reshaped:
            self.endResetModel()
        else:
            self._all_changed()

    def show_chances(self, chances: Mapping[str, tuple[float, float]]) -> None:
        self.chances = chances
        self._all_changed()

    def values(self, blocks: Sequence[Block]) -> list[list[Value]]:
        """Under their headings, in full precision."""

        def value(block: Block, column: str) -> Value:
            if column in _RESULTS:
                return self.chances.get(block.id, (None, None))[column == "Q"]
            if column in NET_COLUMNS:
                return net_cell(self.project, block, column)
            return cell_value(self.project, block, column, derived=True)

        across, role = Qt.Orientation.Horizontal, Qt.ItemDataRole.DisplayRole
        headings = [self.headerData(place, across, role) for place in range(len(self.columns))]
        return [headings, *([value(block, c) for c in self.columns] for block in blocks)]

    def rowCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self.blocks)

    def columnCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if role != Qt.ItemDataRole.DisplayRole or orientation != Qt.Orientation.Horizontal:
            return None
        column = self.columns[section]
        return f"{column}(t)" if column in _RESULTS else heading(column, self.project.time_unit)

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
        fixed = (column := self.columns[index.column()]) in (*_RESULTS, "id")
        if column in NET_COLUMNS:
            fixed = not takes_entry(self.project, self.blocks[index.row()], column)
        return flags if fixed else flags | Qt.ItemFlag.ItemIsEditable

    def data(self, index: Index, role: int = 0) -> Any:
        if role not in (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.EditRole, SORT_ROLE):
            return None
        block, column = self.blocks[index.row()], self.columns[index.column()]
        if column in _RESULTS:
            r, q = self.chances.get(block.id, (1.0, 0.0))
            if role == SORT_ROLE:
                return {"R": -q, "Q": q, "P": r}[column]
            text = format_reliability(r, q, 6, 10) if column == "R" else quantity(q, digits=4)
            text = chance_text(r, q) if column == "P" else text
            return text if block.id in self.chances else ""
        if column in NET_COLUMNS:
            value = net_cell(self.project, block, column)
        else:
            value = cell_value(self.project, block, column, derived=True)
        if isinstance(value, str):
            return _natural_key(value) if role == SORT_ROLE else value
        if role == SORT_ROLE:
            return float("inf" if value is None else value)
        if value is None:
            return ""
        if column == "reliability" and role == Qt.ItemDataRole.DisplayRole:
            return format_reliability(value, complement(value), 7)
        return quantity(value, digits=15 if role == Qt.ItemDataRole.EditRole else 7)

    def setData(self, index: Index, value: Any, role: int = Qt.ItemDataRole.EditRole) -> bool:
        """What is entered in one of the selected rows goes into all of them, except a name."""
        if (
            value == self.data(index, Qt.ItemDataRole.EditRole)
            and len(self.document.selection.nodes) < 2
        ):
            return True
        document, block, column = (
            self.document,
            self.blocks[index.row()],
            self.columns[index.column()],
        )
        many = block.id in document.selection.nodes and column != "name"
        if column in NET_COLUMNS:
            return self._enter_in_net(
                document.selected_blocks() if many else [block], column, str(value)
            )
        blocks = (
            [*document.selected_equipment()]
            if many and isinstance(document.project.seen(block), Equipment)
            else [block]
        )
        try:
            changed = [with_cells(document.project, b, {column: str(value)}) for b in blocks]
            project = with_blocks(document.project, document.diagram.name, changed)
        except InputError as error:
            self.said.emit(str(error))
            return False
        text = tr("Change {field}", field=tr(COLUMNS[column].label))
        remarks = sharing_remarks(document.diagram, changed)
        document.apply(text, project)
        if is_ambiguous(str(value)) and COLUMNS[column].dimension:
            read = cell_value(document.project, changed[0], column)
            remarks.append(tr("Read as {value}", value=quantity(read, digits=9)))
        self.said.emit(" ".join(remarks))
        return True

    def _enter_in_net(self, blocks: list[Block], column: str, text: str) -> bool:
        document, project = self.document, self.document.project
        blocks = [block for block in blocks if takes_entry(project, block, column)]
        try:
            changed = [with_net_cell(project, block, column, text) for block in blocks]
        except InputError as error:
            self.said.emit(str(error))
            return False
        step = tr("Change {field}", field=tr(NET_COLUMNS[column].label))
        document.apply(step, with_blocks(project, document.diagram.name, changed))
        read = net_cell(project, changed[0], column) if changed and is_ambiguous(text) else None
        is_number = isinstance(read, int | float)
        self.said.emit(tr("Read as {value}", value=f"{read:.9g}") if is_number else "")
        return True

    def _all_changed(self) -> None:
        if self.blocks:
            self.dataChanged.emit(
                self.index(0, 0), self.index(len(self.blocks) - 1, len(self.columns) - 1)
            )


def _natural_key(text: str) -> str:
    """Sorts B2 before B10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(12), text.casefold())
