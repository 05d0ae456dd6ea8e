"""Finds the table in a file: its encoding, its sheet or separator, and its row of headings."""

import math
import re
from collections import Counter
from dataclasses import dataclass

from rbd_editor.common import limits
from rbd_editor.common.errors import InputError, with_suggestion
from rbd_editor.common.i18n import tr
from rbd_editor.formats.tables.decoding import ENCODINGS, decode
from rbd_editor.formats.tables.grids import Cell, Grid, Row, grids_of_text
from rbd_editor.formats.tables.layout import Choices, Layout
from rbd_editor.formats.tables.numbers import looks_like_number
from rbd_editor.formats.tables.workbook import grids_of_workbook, is_workbook

# A file, pasted text, or the sheets of a workbook that is already open.
Content = bytes | str | list[Grid]
_TITLE_ROWS = 30
_UNIT = re.compile(r"[(\[].*[)\]]|%|-|1?/\s*\w+|h|hours|fit|fpmh|kg|[$€£¥]", re.IGNORECASE)


@dataclass(frozen=True)
class Survey:
    """`first` is the place of the first row under the headings, which are empty if it has none."""

    grid: Grid
    headings: list[str]
    first: int
    sheets: list[str]
    # The code page, where it had to be guessed.
    guessed: str | None
    remarks: list[str]


def survey(content: Content, layout: Layout, choices: Choices) -> Survey:
    guessed, remarks = None, []
    if isinstance(content, list):
        grids = content
    elif isinstance(content, bytes) and is_workbook(content):
        grids = grids_of_workbook(content)
    else:
        if isinstance(content, bytes):
            content, guessed = decode(
                content, choices.encoding, lambda text: _known_words(text, layout)
            )
        grids = grids_of_text(content.lstrip("\ufeff"))
    sheets = [grid.sheet for grid in grids if grid.sheet]
    if choices.sheet and sheets and not (grids := [g for g in grids if g.sheet == choices.sheet]):
        message = tr('there is no sheet "{name}".', name=choices.sheet)
        raise InputError(with_suggestion(message, choices.sheet, sheets))
    if not (grids := _readable(grids)):
        raise InputError(tr("it holds no table."))
    grid = max(grids, key=lambda grid: _fit(grid, layout))
    if guessed:
        remarks.append(tr("The text was read as {name}.", name=ENCODINGS.get(guessed, guessed)))
    if sheets and len(grids) > 1:
        remarks.append(tr('The sheet "{name}" was read.', name=grid.sheet))
    return Survey(grid, *_headings(grid.head, layout), sheets, guessed, remarks)


def has_headings(text: str, layout: Layout) -> bool:
    """Whether pasted text is a whole table, and not just some cells."""
    try:
        found = survey(text, layout, Choices())
        return bool(layout.known_in(list(found.headings)) and found.grid.head[found.first :])
    except InputError:
        return False


def _readable(grids: list[Grid]) -> list[Grid]:
    """A wrong separator may leave a quote open."""
    found, fault = [], None
    for grid in grids:
        try:
            found += [grid] * any(grid.head)
        except InputError as error:
            fault = fault or error
    if fault and not found:
        raise fault
    return found


def _known_words(text: str, layout: Layout) -> int:
    return layout.known_in(list(re.split(r'[\t;,|\r\n"]', text[:3000])))


def _fit(grid: Grid, layout: Layout) -> tuple[float, ...]:
    top = _heading_row(grid.head, layout)
    known = 0 if top is None else layout.known_in(grid.head[top])
    if grid.sheet:
        return (known,)
    widths = [len(row) for row in grid.head[top or 0 :] if row]
    if grid.separator == " " and top is not None and widths[0] > max(widths[1:], default=math.inf):
        # The spaces are inside the headings, whose single words may be known too.
        return (-1,)
    ((usual, count),) = Counter(widths).most_common(1)
    # A decimal comma that is taken for the separator makes rows wider than their headings.
    fits = top is None or 2 * sum(width > widths[0] for width in widths) < len(widths) - 1
    is_regular = usual > 1 and count > len(widths) / 2 and (grid.separator != " " or top is None)
    return (
        known,
        fits,
        known > 1 or is_regular or (known and widths[0] > 1 and grid.separator != " "),
    )


def _heading_row(rows: list[Row], layout: Layout) -> int | None:
    """The row with the most known headings; failing that, the text just above the numbers."""
    places = [place for place, row in enumerate(rows) if row][:_TITLE_ROWS]
    texts = [p for p in places if not any(map(looks_like_number, rows[p]))]
    # Of two alike, the wider: a title or a label above the table may be a known word too.
    best = max(places, key=lambda p: (layout.known_in(rows[p]), p in texts, len(rows[p])))
    if layout.known_in(rows[best]) > (best not in texts):
        return best
    data = next((place for place in places if place not in texts), None)
    return places[0] if data is None else max((p for p in texts if p < data), default=None)


def _headings(rows: list[Row], layout: Layout) -> tuple[list[str], int]:
    top = _heading_row(rows, layout)
    width = max(map(len, rows)) if top is None else len(rows[top])
    if width > limits.TABLE_COLUMNS:
        raise InputError(tr("a table may have at most {n} columns.", n=limits.TABLE_COLUMNS))
    if top is None:
        return [""] * width, 0
    headings = [text_of(cell) for cell in rows[top]]
    if layout.headings:
        headings, top = layout.headings(rows, top, layout)
        width = len(headings)
    below = [text_of(cell) for cell in rows[top + 1]] if top + 1 < len(rows) else []
    if not (below and len(below) <= width and all(_UNIT.fullmatch(c) for c in below if c)):
        return headings, top + 1
    for place, unit in enumerate(below):
        if (aside := f"({unit.strip('()[]')})") not in headings[place] and unit.strip("()[]-"):
            headings[place] += f" {aside}"
    return headings, top + 2


def text_of(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:.15g}"
