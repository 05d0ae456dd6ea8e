"""Puts sections into a flow of pages."""

import functools
import itertools

from PySide6.QtCore import QPointF, QRectF

from rbd_editor.drawing.plot import paint_plot
from rbd_editor.drawing.snapshot import snapshot_of
from rbd_editor.drawing.text import font, width_of, wrapped
from rbd_editor.drawing.theme import LIGHT
from rbd_editor.present.sections import Figures, Item, Note, Picture, Plot, Section, Table, Tone
from rbd_editor.report.pages import Flow
from rbd_editor.report.tables import add_table

_LINE = 17
_ROW = 21
_PLOT_HEIGHT = 178
_SCATTER_HEIGHT = 300


def add_heading(flow: Flow, title: str, keep_with: float) -> None:
    flow.need(keep_with + 50)
    flow.y += 30 if flow.y > flow.body.top() else 12
    flow.text(
        flow.body.left(),
        flow.y,
        wrapped(title, font(15, True), flow.body.width(), 1)[0],
        font(15, bold=True),
    )
    flow.y += 6
    flow.rule(LIGHT.accent, 1.2)
    flow.y += 8


def add_section(flow: Flow, section: Section) -> None:
    flow.turn(section.landscape)
    # A heading and the few notes under it stay with what they introduce.
    notes = len(list(itertools.takewhile(lambda item: isinstance(item, Note), section.items[:3])))
    add_heading(flow, section.title, sum(map(_least_height, section.items[: max(2, notes + 1)])))
    for is_plot, items in itertools.groupby(section.items, lambda item: isinstance(item, Plot)):
        if is_plot:
            _add_plots(flow, [item for item in items if isinstance(item, Plot)])
            continue
        for item in items:
            if isinstance(item, Note):
                add_note(flow, item)
            elif isinstance(item, Figures):
                _add_figures(flow, item)
            elif isinstance(item, Table):
                add_table(flow, item)
            elif isinstance(item, Picture):
                _add_picture(flow, item)


def _add_picture(flow: Flow, picture: Picture) -> None:
    snapshot = snapshot_of(picture)
    whole = snapshot.area.size()
    size = whole * min(0.6, flow.body.width() / whole.width(), 300 / whole.height())
    flow.need(size.height() + 2 * _LINE)
    add_note(flow, Note(picture.caption))
    flow.paint(
        functools.partial(snapshot.paint, target=QRectF(QPointF(flow.body.left(), flow.y), size))
    )
    flow.y += size.height() + 4


def _least_height(item: Item) -> float:
    if isinstance(item, Figures):
        return _ROW * min(len(item.rows), 12)
    if isinstance(item, Plot):
        return _SCATTER_HEIGHT if item.is_tall else _PLOT_HEIGHT
    return {Table: 80, Picture: 170}.get(type(item), 2 * _LINE)


def add_note(flow: Flow, note: Note) -> None:
    marked, verdict = note.tone is not Tone.PLAIN, note.tone in (Tone.GOOD, Tone.BAD)
    face, pad = font(13 if verdict else 11, bold=verdict), 8 if verdict else 2
    indent = 14 if marked else 0
    lines = wrapped(note.text, face, flow.body.width() - 2 * indent)
    flow.need(_LINE * min(len(lines), 4))
    for number, line in enumerate(lines):
        above, below = pad * (number == 0), pad * (number == len(lines) - 1)
        flow.need(height := _LINE + above + below)
        if marked:
            flow.fill(QRectF(flow.body.left(), flow.y, flow.body.width(), height), LIGHT.panel)
            flow.fill(QRectF(flow.body.left(), flow.y, 4, height), LIGHT.colour_of(note.tone))
        colour = LIGHT.colour_of(note.tone) if verdict else LIGHT.ink
        flow.text(flow.body.left() + indent, flow.y + above + 13, line, face, colour)
        flow.y += height
    flow.y += 6 if verdict else 3


def _add_figures(flow: Flow, figures: Figures) -> None:
    left = flow.body.left()
    column = left + max(200, *(width_of(f.label, font(12)) + 24 for f in figures.rows))
    for figure in figures.rows:
        face = font(14 if figure.headline else 12, bold=figure.headline)
        flow.need(_ROW + 4)
        flow.y += _ROW + 3 * figure.headline
        flow.text(left, flow.y - 6, figure.label, font(12), LIGHT.soft_ink)
        flow.text(column, flow.y - 6, figure.value, face)
        after = column + width_of(figure.value, face) + 12
        flow.text(after, flow.y - 6, figure.note, font(11), LIGHT.soft_ink)
    flow.y += 4


def _add_plots(flow: Flow, plots: list[Plot]) -> None:
    """Two in a row; with an odd number, the first has a row to itself."""
    first = len(plots) % 2
    for row in filter(
        None, [plots[:first], *(plots[i : i + 2] for i in range(first, len(plots), 2))]
    ):
        height = _SCATTER_HEIGHT if any(plot.is_tall for plot in row) else _PLOT_HEIGHT
        flow.need(height)
        width = flow.body.width() / len(row)
        for number, plot in enumerate(row):
            area = QRectF(flow.body.left() + number * width, flow.y, width, height)
            flow.paint(functools.partial(paint_plot, plot=plot, area=area, theme=LIGHT))
        flow.y += height + 8
