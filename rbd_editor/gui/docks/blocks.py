"""The Blocks dock: a table that can be sorted, filtered and edited, in step with the selection."""

import itertools
from typing import Any

from PySide6.QtCore import (
    QEvent,
    QItemSelection,
    QItemSelectionModel,
    QSortFilterProxyModel,
    Qt,
    QTimer,
    Signal,
)
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QComboBox,
    QLineEdit,
    QStyledItemDelegate,
    QTableView,
    QToolButton,
    QWidget,
)

from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.formats.pasted_rows import paste_rows, rows_as_text
from rbd_editor.gui.analyst import Analyst
from rbd_editor.gui.canvas.view import Canvas
from rbd_editor.gui.docks.blocks_model import SORT_ROLE, BlocksModel, Index
from rbd_editor.gui.docks.result_export import export_button, refuse_stale
from rbd_editor.gui.document import Selection
from rbd_editor.gui.tables.files import export_table
from rbd_editor.gui.tables.keeping import EntryKeeper
from rbd_editor.gui.widgets import configured, lay_out_panel, plain_label
from rbd_editor.laws.catalogue import LAWS
from rbd_editor.layout.placing import settled
from rbd_editor.model.block_cells import COLUMNS
from rbd_editor.model.blocks import Block
from rbd_editor.model.net_cells import NET_COLUMNS
from rbd_editor.present.blocks import block_chances

_Flag = QItemSelectionModel.SelectionFlag


class BlocksPanel(QWidget):
    delete_wanted = Signal()

    def __init__(self, analyst: Analyst, canvas: Canvas) -> None:
        super().__init__()
        self.canvas, self.document = canvas, analyst.document
        self.model = BlocksModel(self.document)
        self.sorted = QSortFilterProxyModel(self, filterKeyColumn=-1, sortRole=SORT_ROLE)
        self.sorted.setFilterCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        self.sorted.setSourceModel(self.model)
        self.filter = QLineEdit(placeholderText=tr("Filter"), clearButtonEnabled=True)
        self.filter.setAccessibleName(tr("Filter"))
        self.remark = plain_label(soft=True, wrap=True)
        self.table = _Table(self)
        self._lay_out()
        self._wanted = self._syncing = False
        self.feed = analyst.feed(lambda: lambda s: block_chances(s, s.project.mission_time), rank=2)
        self.feed.delivered.connect(self.model.show_chances)
        self.model.said.connect(self.say)
        self.model.modelReset.connect(self.table.fit_columns)
        self.filter.textChanged.connect(self._filter)
        self.table.selectionModel().selectionChanged.connect(self._select_on_canvas)
        self.document.changed.connect(self._follow)
        self.document.selection_changed.connect(self._select_rows)

    def set_wanted(self, wanted: bool) -> None:
        self._wanted = wanted
        self.feed.set_wanted(wanted)
        self._follow()

    def say(self, text: str) -> None:
        self.remark.setText(text)
        self.remark.setVisible(bool(text))

    def copy_rows(self) -> None:
        shown = self._shown_blocks()
        blocks = [block for block in shown if block.id in self.document.selection.nodes] or shown
        columns = [column for column in self.model.columns if column in COLUMNS | NET_COLUMNS]
        QGuiApplication.clipboard().setText(rows_as_text(self.document.project, blocks, columns))

    def export(self) -> None:
        """The rows that the filter leaves, as they are sorted."""
        if self.feed.pending:
            refuse_stale(self)
        else:
            export_table(self, self.model.values(self._shown_blocks()))

    def paste_rows(self) -> None:
        document, current = self.document, self.table.currentIndex()
        if reason := self.canvas.rules.no_pasted_rows:
            self.say(tr(reason))
            return
        # With no row chosen, nothing is overwritten: all rows become new blocks.
        chosen = current.isValid() and self.table.selectionModel().hasSelection()
        blocks = self._shown_blocks()[current.row() :] if chosen else []
        columns = [
            c for c in self.model.columns[current.column() if chosen else 0 :] if c in COLUMNS
        ]
        try:
            pasted = paste_rows(
                document.project,
                document.diagram,
                QGuiApplication.clipboard().text(),
                blocks,
                columns,
            )
        except InputError as error:
            self.say(tr("Nothing was pasted. {reason}", reason=error))
            return
        project = pasted.project.with_diagram(settled(document.diagram, pasted.diagram))
        document.apply(tr("Paste rows"), project, Selection.of(pasted.ids))
        self.canvas.reveal(document.selection)
        self.say(" ".join(pasted.remarks))

    def _lay_out(self) -> None:
        copy, paste = (
            configured(QToolButton(autoRaise=True), text=text)
            for text in (tr("Copy rows"), tr("Paste rows"))
        )
        copy.clicked.connect(self.copy_rows)
        paste.clicked.connect(self.paste_rows)
        lay_out_panel(
            self, [self.filter, copy, paste, export_button(self.export)], self.table, self.remark
        )
        self.setFocusProxy(self.table)
        self.say("")

    def _block_at(self, row: int) -> Block:
        return self.model.blocks[self.sorted.mapToSource(self.sorted.index(row, 0)).row()]

    def _shown_blocks(self) -> list[Block]:
        return [self._block_at(row) for row in range(self.sorted.rowCount())]

    def _follow(self) -> None:
        if self._wanted:
            self._syncing = True
            self.model.follow()
            self._syncing = False
            self.say(
                ""
                if self.model.blocks or self.canvas.rules.no_pasted_rows
                else tr("Paste rows from a spreadsheet, under headings such as Name and MTBF.")
            )
            self._select_rows()

    def _filter(self, text: str) -> None:
        self._syncing = True
        self.sorted.setFilterFixedString(text)
        self._syncing = False
        self._select_rows()

    def _selected_ids(self) -> set[str]:
        spans = self.table.selectionModel().selection().toList()
        return {
            self._block_at(row).id for span in spans for row in range(span.top(), span.bottom() + 1)
        }

    def _select_on_canvas(self) -> None:
        if not self._syncing:
            self.document.select(Selection.of(self._selected_ids()))
            self.canvas.reveal(self.document.selection)

    def _select_rows(self) -> None:
        nodes = self.document.selection.nodes
        if not self._wanted or nodes == self._selected_ids():
            return
        sources = (self.model.index(r, 0) for r, b in enumerate(self.model.blocks) if b.id in nodes)
        rows = sorted(
            index.row() for index in map(self.sorted.mapFromSource, sources) if index.isValid()
        )
        selection = QItemSelection()
        for _, run in itertools.groupby(enumerate(rows), lambda entry: entry[1] - entry[0]):
            span = [row for _, row in run]
            selection.select(self.sorted.index(span[0], 0), self.sorted.index(span[-1], 0))
        self._syncing = True
        chooser = self.table.selectionModel()
        chooser.select(selection, _Flag.ClearAndSelect | _Flag.Rows)
        if rows and chooser.currentIndex().row() not in rows:
            column = max(chooser.currentIndex().column(), 0)
            chooser.setCurrentIndex(self.sorted.index(rows[0], column), _Flag.NoUpdate)
            QTimer.singleShot(0, self, lambda: self.table.scrollTo(self.table.currentIndex()))
        self._syncing = False


class _Table(QTableView):
    def __init__(self, panel: BlocksPanel) -> None:
        super().__init__(wordWrap=False)
        configured(self, accessibleName=tr("Blocks"), tabKeyNavigation=False)
        self.panel = panel
        self.setModel(panel.sorted)
        self.setItemDelegate(_Editors(panel.model, self))
        self.setFrameShape(QTableView.Shape.NoFrame)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        header = self.horizontalHeader()
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorClearable(True)
        header.setHighlightSections(False)
        self.setSortingEnabled(True)

    def fit_columns(self) -> None:
        letter = self.fontMetrics().averageCharWidth()
        least = {"name": 20, "law": 15, "description": 24, "R": 12, "Q": 11, "P": 14, "rate": 11}
        least |= {"node": 14, "firing_rate": 11}
        for number, column in enumerate(self.panel.model.columns):
            hint = self.horizontalHeader().sectionSizeHint(number)
            self.setColumnWidth(number, max(hint, letter * least.get(column, 0)))

    def event(self, event: QEvent) -> bool:
        keys = QKeySequence.StandardKey
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            panel = self.panel
            handlers = {
                keys.Copy: panel.copy_rows,
                keys.Paste: panel.paste_rows,
                keys.Delete: panel.delete_wanted.emit,
            }
            for key, run in handlers.items():
                if event.matches(key):
                    run()
                    return True
        return super().event(event)


class _Editors(QStyledItemDelegate):
    def __init__(self, model: BlocksModel, table: QTableView) -> None:
        super().__init__(table)
        self.model, self.table = model, table

    def createEditor(self, parent: QWidget, option: Any, index: Index) -> QWidget:
        if self.model.columns[index.column()] != "law":
            editor = super().createEditor(parent, option, index)
            EntryKeeper(self.table, editor)
            return editor
        chooser = QComboBox(parent, maxVisibleItems=24)
        chooser.addItems([*(tr(law.title) for law in LAWS.values()), *self.model.project.laws])
        chooser.activated.connect(lambda: self.commitData.emit(chooser))
        chooser.activated.connect(lambda: self.closeEditor.emit(chooser))
        return chooser
