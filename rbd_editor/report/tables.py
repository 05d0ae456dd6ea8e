"""Tables that run over pages, with their headings repeated."""

import itertools
import math
from collections.abc import Sequence

from PySide6.QtCore import QRectF
from PySide6.QtGui import QFont

from rbd_editor.drawing.text import font, width_of, wrapped
from rbd_editor.drawing.theme import LIGHT
from rbd_editor.present.sections import BAR_COLUMN, Table, Tone
from rbd_editor.report.pages import Flow

_BAR = "#b8d8ea"
_FLAG = "#fdd9b5"
_PAD = 6
_LINE = 15
_LONGEST_WORD = 70


def add_table(flow: Flow, table: Table) -> None:
    size, line = (9, 12) if table.dense else (11, _LINE)
    fit = _prose_widths if table.dense else _column_widths
    widths = fit(table, flow.body.width())

    def height_of(cells: list[list[str]]) -> float:
        return line * max(map(len, cells)) + _PAD

    def add_lines(cells: list[list[str]], face: QFont) -> None:
        x = flow.body.left()
        for lines, width in zip(cells, widths, strict=True):
            for number, text in enumerate(lines, 1):
                flow.text(x + _PAD, flow.y + number * line - 0.5, text, face)
            if table.dense and x > flow.body.left():
                flow.fill(QRectF(x, flow.y, 0.5, height_of(cells)), LIGHT.grid)
            x += width
        flow.y += height_of(cells)
        flow.rule()

    def headings() -> None:
        cells = _wrap(table.headings, widths, font(size, bold=True))
        area = QRectF(flow.body.left(), flow.y, flow.body.width(), height_of(cells))
        flow.fill(area, LIGHT.panel)
        add_lines(cells, font(size, bold=True))

    flow.need(5 * _LINE)
    headings()
    for row, bar, tone in itertools.zip_longest(table.rows, table.bars, table.tones):
        cells = _wrap(row, widths, font(size))
        while any(cells):
            # Only a row taller than half a page is cut.
            if flow.room < min(height_of(cells), flow.body.height() / 2):
                flow.new_page(flow.landscape)
                headings()
            if tone is Tone.BAD:
                height = min(height_of(cells), flow.room)
                flow.fill(QRectF(flow.body.left(), flow.y, flow.body.width(), height), _FLAG)
            if bar:
                left = flow.body.left() + sum(widths[:BAR_COLUMN]) + 2
                flow.fill(QRectF(left, flow.y + 3, (widths[BAR_COLUMN] - 4) * bar, line), _BAR)
            fitting = int((flow.room - _PAD) // line)
            add_lines([lines[:fitting] for lines in cells], font(size))
            cells = [lines[fitting:] for lines in cells]
    flow.y += 10


def _wrap(row: Sequence[str], widths: list[float], face: QFont) -> list[list[str]]:
    return [wrapped(c, face, w - 2 * _PAD + 0.5) for c, w in zip(row, widths, strict=True)]


def _prose_widths(table: Table, total: float) -> list[float]:
    """Each column has room for its longest word. Those with the most text share the rest."""
    least, lacking, bulk = [], [], []
    for heading, *cells in zip(table.headings, *table.rows, strict=True):
        words = {word for cell in cells for word in cell.split()}
        longest = max((width_of(word, font(9)) for word in words), default=0)
        longest = max(longest, *(width_of(word, font(9, bold=True)) for word in heading.split(" ")))
        least.append(min(longest, _LONGEST_WORD) + 2 * _PAD + 1)
        lacks = [max(width_of(cell, font(9)) + 2 * _PAD + 1 - least[-1], 0) for cell in cells]
        lacking.append(max(lacks, default=0))
        bulk.append(sum(lacks) / max(len(lacks), 1) + lacking[-1] / 100)
    spare = max(total - sum(least), 0)
    if sum(lacking) <= spare:
        extras = [lack + (spare - sum(lacking)) / len(lacking) for lack in lacking]
    else:
        # One very long text must not starve the other columns.
        weights = [math.sqrt(amount) for amount in bulk]
        extras = [spare * weight / sum(weights) for weight in weights]
    widths = [width + extra for width, extra in zip(least, extras, strict=True)]
    return [width * total / sum(widths) for width in widths]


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
