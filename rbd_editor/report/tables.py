"""Tables that run over pages, with their headings repeated."""

import itertools
from collections.abc import Sequence

from PySide6.QtCore import QRectF
from PySide6.QtGui import QFont

from rbd_editor.drawing.text import font, width_of, wrapped
from rbd_editor.drawing.theme import LIGHT
from rbd_editor.present.sections import BAR_COLUMN, Table
from rbd_editor.report.pages import Flow

_BAR = "#b8d8ea"
_PAD = 6
_LINE = 15


def add_table(flow: Flow, table: Table) -> None:
    widths = _column_widths(table, flow.body.width())

    def headings() -> None:
        cells = _wrap(table.headings, widths, font(11, bold=True))
        flow.fill(QRectF(flow.body.left(), flow.y, flow.body.width(), _height(cells)), LIGHT.panel)
        _add_lines(flow, cells, widths, font(11, bold=True))

    flow.need(5 * _LINE)
    headings()
    for row, bar in itertools.zip_longest(table.rows, table.bars):
        cells = _wrap(row, widths, font(11))
        while any(cells):
            # Only a row taller than half a page is cut.
            if flow.room < min(_height(cells), flow.body.height() / 2):
                flow.new_page()
                headings()
            if bar:
                left = flow.body.left() + sum(widths[:BAR_COLUMN]) + 2
                flow.fill(QRectF(left, flow.y + 3, (widths[BAR_COLUMN] - 4) * bar, _LINE), _BAR)
            fitting = int((flow.room - _PAD) // _LINE)
            _add_lines(flow, [lines[:fitting] for lines in cells], widths, font(11))
            cells = [lines[fitting:] for lines in cells]
    flow.y += 10


def _wrap(row: Sequence[str], widths: list[float], face: QFont) -> list[list[str]]:
    return [wrapped(c, face, w - 2 * _PAD + 0.5) for c, w in zip(row, widths, strict=True)]


def _height(cells: list[list[str]]) -> float:
    return _LINE * max(map(len, cells)) + _PAD


def _add_lines(flow: Flow, cells: list[list[str]], widths: list[float], face: QFont) -> None:
    x = flow.body.left()
    for lines, width in zip(cells, widths, strict=True):
        for number, line in enumerate(lines, 1):
            flow.text(x + _PAD, flow.y + number * _LINE - 0.5, line, face)
        x += width
    flow.y += _height(cells)
    flow.rule()


def _column_widths(table: Table, total: float) -> list[float]:
    """Numbers and narrow columns get what they need; the wide ones share the rest."""
    needed = [
        2 * _PAD
        + 2
        + max(
            width_of(heading, font(11, bold=True)), *(width_of(c, font(11)) for c in {"", *cells})
        )
        for heading, *cells in zip(table.headings, *table.rows, strict=True)
    ]
    if sum(needed) <= total:
        return [width + (total - sum(needed)) / len(needed) for width in needed]
    widths = list(needed)
    text_columns = sorted(range(len(needed) - table.numeric_columns), key=needed.__getitem__)
    left = total - sum(needed[len(text_columns) :])
    for done, column in enumerate(text_columns):
        widths[column] = min(needed[column], max(left / (len(text_columns) - done), 30))
        left -= widths[column]
    return [width * total / sum(widths) for width in widths]
