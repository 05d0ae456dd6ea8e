"""Shows a table that is in doubt, and lets the user say which column is which."""

import dataclasses
from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QTableWidget,
    QTableWidgetItem,
    QVBoxLayout,
    QWidget,
)

from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr, tr_n
from rbd_editor.formats.tables.decoding import ENCODINGS
from rbd_editor.formats.tables.layout import IGNORED, OTHER, Choices, Layout, MissingUnitError
from rbd_editor.formats.tables.reading import Rows, read_survey, roles_of
from rbd_editor.formats.tables.survey import Content, Survey, survey, text_of
from rbd_editor.gui.appearance import theme
from rbd_editor.gui.inspector.fields import complaint
from rbd_editor.gui.inspector.form import Chooser
from rbd_editor.gui.widgets import configured, plain_label

_ROWS_SHOWN = 50


def read_or_ask(
    parent: QWidget,
    name: str,
    content: bytes | str,
    layout: Layout,
    time_unit: str,
    check: Callable[[Rows], object] = id,
) -> Rows | None:
    """None if the user gives up. Raises InputError if there is no table to show.

    `check` raises ValueError for rows that will not do, which another choice of columns may mend.
    """
    dialog = Preview(parent, name, content, layout, time_unit, check)
    is_sure = dialog.rows and not dialog.found.guessed and len(dialog.found.sheets) < 2
    rows = dialog.rows if is_sure or dialog.exec() else None
    dialog.deleteLater()
    return rows


class Preview(QDialog):
    def __init__(
        self,
        parent: QWidget,
        name: str,
        content: Content,
        layout: Layout,
        time_unit: str,
        check: Callable[[Rows], object],
    ) -> None:
        self.found: Survey = survey(content, layout, Choices())
        super().__init__(parent)
        self.setWindowTitle(tr("Import {name}", name=name))
        self.content, self.wanted, self.time_unit = content, layout, time_unit
        self.choices, self.check = Choices(), check
        self.rows: Rows | None = None
        self.table = configured(QTableWidget(), accessibleName=tr("Preview"), wordWrap=False)
        self.table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 9)
        self.verdict = plain_label(wrap=True)
        standard = QDialogButtonBox.StandardButton
        self.buttons = QDialogButtonBox(standard.Ok | standard.Cancel)
        self.buttons.button(standard.Ok).setText(tr("Import"))
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        column = QVBoxLayout(self)
        column.addLayout(self._settings())
        for widget in (self.table, self.verdict, self.buttons):
            column.addWidget(widget)
        self.resize(760, 460)
        self._fill()

    def _settings(self) -> QHBoxLayout:
        bar, found = QHBoxLayout(), self.found

        def add(label: str, key: str, options: Sequence[tuple[str, Any]], now: Any) -> None:
            chooser = _chooser(label, options, now)
            chooser.activated.connect(lambda: self._set(key, chooser.currentData()))
            bar.addWidget(plain_label(label))
            bar.addWidget(chooser)

        if len(found.sheets) > 1:
            add(tr("Sheet"), "sheet", [(name, name) for name in found.sheets], found.grid.sheet)
        if found.guessed:
            pages = [(label, page) for page, label in ENCODINGS.items()]
            add(tr("Encoding"), "encoding", pages, found.guessed)
        marks = [(tr("Automatic"), None), (tr("Point: 0.5"), "."), (tr("Comma: 0,5"), ",")]
        add(tr("Decimal mark"), "decimal", marks, None)
        # Shown from the moment that a column lacks its unit.
        self._units: dict[str, tuple[QWidget, Chooser]] = {}
        for field in (field for field in self.wanted.fields if field.units):
            label = tr("{field} in", field=tr(field.label))
            chooser = _chooser(label, [(unit, unit) for unit in field.units], None)
            chooser.setPlaceholderText(tr("Choose…"))
            chooser.setCurrentIndex(-1)
            chooser.activated.connect(self._choose_units)
            self._units[field.key] = plain_label(label), chooser
            for widget in self._units[field.key]:
                bar.addWidget(widget)
                widget.hide()
        bar.addStretch()
        return bar

    def _choose_units(self) -> None:
        units = {key: chooser.currentData() or "" for key, (_, chooser) in self._units.items()}
        self.choices = dataclasses.replace(self.choices, units=units)
        self._read()

    def _set(self, key: str, value: Any) -> None:
        columns = {} if key == "sheet" else self.choices.columns
        self.choices = dataclasses.replace(self.choices, columns=columns, **{key: value})
        try:
            self.found = survey(self.content, self.wanted, self.choices)
        except InputError as error:
            self._judge(error)
        else:
            self._fill()

    def _fill(self) -> None:
        found, table, layout = self.found, self.table, self.wanted
        rows = found.grid.head[found.first :][:_ROWS_SHOWN]
        table.clear()
        table.setColumnCount(len(found.headings))
        table.setRowCount(len(rows) + 1)
        table.setHorizontalHeaderLabels([h or str(n) for n, h in enumerate(found.headings, 1)])
        numbers = (str(found.first + row + 1) for row in range(len(rows)))
        table.setVerticalHeaderLabels([tr("Use as"), *numbers])
        options = [(tr("Leave out"), IGNORED), *((tr(f.label), f.key) for f in layout.fields)]
        options += [(tr(layout.others), OTHER)] if layout.others else []
        self._choosers = []
        for place, role in enumerate(roles_of(found, layout, self.choices)):
            chooser = _chooser(tr("Column {n}", n=place + 1), options, role)
            chooser.activated.connect(lambda _row, place=place: self._choose(place))
            self._choosers.append(chooser)
            table.setCellWidget(0, place, chooser)
        for row, cells in enumerate(rows, 1):
            for place, cell in enumerate(cells):
                table.setItem(row, place, QTableWidgetItem(text_of(cell)[:60]))
        table.resizeColumnsToContents()
        self._read()

    def _choose(self, place: int) -> None:
        role = self._choosers[place].currentData()
        for other in self._choosers[:place] + self._choosers[place + 1 :]:
            if role != OTHER and other.currentData() == role:
                other.setCurrentIndex(0)
        columns: dict[str | int, str] = {
            n: c.currentData() for n, c in enumerate(self._choosers, 1)
        }
        self.choices = dataclasses.replace(self.choices, columns=columns)
        self._read()

    def _read(self) -> None:
        try:
            rows = read_survey(self.found, self.wanted, self.time_unit, self.choices)
            self.check(rows)
        except ValueError as error:
            self._judge(error)
        else:
            self._judge(rows)

    def _judge(self, outcome: Rows | ValueError) -> None:
        self.rows = rows = outcome if isinstance(outcome, Rows) else None
        if isinstance(outcome, Rows):
            count = tr_n("{n} row will be read.", "{n} rows will be read.", len(outcome.entries))
            self.verdict.setText(" ".join([count, *outcome.remarks]))
        else:
            self.verdict.setText(complaint(outcome))
        if isinstance(outcome, MissingUnitError):
            for widget in self._units[outcome.key]:
                widget.show()
            self._units[outcome.key][1].setFocus()
        palette = self.verdict.palette()
        palette.setColor(
            QPalette.ColorRole.WindowText, QColor(theme().ink if rows else theme().bad)
        )
        self.verdict.setPalette(palette)
        self.buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(bool(rows))


def _chooser(name: str, options: Sequence[tuple[str, Any]], now: Any) -> Chooser:
    chooser = Chooser(name)
    chooser.setSizeAdjustPolicy(Chooser.SizeAdjustPolicy.AdjustToContents)
    for label, value in options:
        chooser.addItem(label, value)
    chooser.setCurrentIndex(max(chooser.findData(now), 0))
    return chooser
