"""The diagram on paper: in the text if it can be read there, else across a page, else in tiles."""

import functools
import itertools
import math

from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from rbd_editor.common.i18n import tr
from rbd_editor.drawing.snapshot import Snapshot
from rbd_editor.drawing.text import centred, font
from rbd_editor.drawing.theme import LIGHT
from rbd_editor.present.sections import Note
from rbd_editor.report.pages import Flow, Page
from rbd_editor.report.sections import add_heading, add_note

# At this scale a block's name is set in about 5 points.
_LEGIBLE = 0.52
_TILE_SCALE = 0.62
# Wider than a block, so that every block is whole on some sheet.
_OVERLAP = 140
_HEADING = 62
MOST_TILES = 200


def add_diagram(flow: Flow, snapshot: Snapshot, title: str, legible: float = _LEGIBLE) -> None:
    size = snapshot.area.size()
    upright, across = (
        Page(s).body.size() - QSizeF(0, _HEADING)
        for s in (flow.portrait, flow.portrait.transposed())
    )
    here = QSizeF(flow.body.width(), flow.room - _HEADING)
    choices = [(here, None), (upright, False), (across, True)]
    for room, landscape in choices:
        if _scale(size, room) >= min(max(legible, 0.85 * _scale(size, upright)), 0.7):
            if landscape is not None:
                flow.new_page(landscape)
            add_heading(flow, title, 0)
            _add_picture(flow, snapshot, room)
            if landscape:
                flow.new_page()
            return
    _add_tiled(flow, snapshot, title, upright, across)


def _scale(size: QSizeF, room: QSizeF) -> float:
    return min(room.width() / size.width(), room.height() / size.height(), 1)


def _add_picture(flow: Flow, snapshot: Snapshot, room: QSizeF) -> QRectF:
    size = snapshot.area.size() * _scale(snapshot.area.size(), room)
    target = QRectF(QPointF(flow.body.center().x() - size.width() / 2, flow.y + 6), size)
    flow.paint(lambda painter: snapshot.paint(painter, target))
    flow.y = target.bottom() + 6
    return target


def _add_tiled(flow: Flow, snapshot: Snapshot, title: str, upright: QSizeF, across: QSizeF) -> None:
    landscape = snapshot.area.width() > snapshot.area.height()
    sheet = across if landscape else upright
    tiles = _tiles(snapshot, sheet / _TILE_SCALE)
    overview = QSizeF(upright.width(), upright.height() - 80)
    add_heading(flow, title, 70 + snapshot.area.height() * _scale(snapshot.area.size(), overview))
    if not tiles:
        add_note(
            flow,
            Note(
                tr(
                    "The diagram would take more than {n} parts, so only an overview is given.",
                    n=MOST_TILES,
                )
            ),
        )
    else:
        add_note(
            flow,
            Note(
                tr(
                    "An overview. The {n} numbered parts follow, and overlap a little.",
                    n=len(tiles),
                )
            ),
        )
    flow.y += 14
    target = _add_picture(flow, snapshot, overview)
    flow.paint(
        functools.partial(_paint_tile_outlines, tiles=tiles, area=snapshot.area, target=target)
    )
    for number, tile in enumerate(tiles, 1):
        size = tile.size() * _TILE_SCALE
        # The parts of a long, low diagram share pages, one under the other.
        if number == 1 or size.height() + _HEADING > flow.room:
            flow.new_page(landscape)
        add_heading(
            flow, tr("{title}, part {n} of {total}", title=title, n=number, total=len(tiles)), 0
        )
        place = QRectF(QPointF(flow.body.left(), flow.y + 6), size)
        flow.paint(functools.partial(snapshot.paint, target=place, part=tile))
        flow.y = place.bottom()
    if tiles:
        flow.new_page()


def _tiles(snapshot: Snapshot, size: QSizeF) -> list[QRectF]:
    """The sheets that have something on them, row by row; none if there would be too many."""
    area = snapshot.area
    step = size - QSizeF(_OVERLAP, _OVERLAP)
    columns = max(1, math.ceil((area.width() - _OVERLAP) / step.width()))
    rows = max(1, math.ceil((area.height() - _OVERLAP) / step.height()))
    if columns * rows > 50 * MOST_TILES:
        return []
    tiles = [
        QRectF(area.topLeft() + QPointF(column * step.width(), row * step.height()), size) & area
        for row in range(rows)
        for column in range(columns)
    ]
    used = (
        t for t in tiles if snapshot.scene.items(t, Qt.ItemSelectionMode.IntersectsItemBoundingRect)
    )
    tiles = list(itertools.islice(used, MOST_TILES + 1))
    return tiles if len(tiles) <= MOST_TILES else []


def _paint_tile_outlines(
    painter: QPainter, tiles: list[QRectF], area: QRectF, target: QRectF
) -> None:
    scale = target.width() / area.width()
    painter.setPen(QPen(QColor(LIGHT.accent), 0.6, Qt.PenStyle.DashLine))
    for number, tile in enumerate(tiles, 1):
        outline = QRectF(
            target.topLeft() + (tile.topLeft() - area.topLeft()) * scale, tile.size() * scale
        )
        painter.drawRect(outline)
        # Where the sheets are too small to number each one, every so many is.
        if (number - 1) % math.ceil(24 / (tiles[0].width() * scale)) == 0:
            face = font(11, bold=True)
            painter.setFont(face)
            y = outline.top() + (12 if outline.height() > 120 else -8)
            painter.drawText(centred(str(number), face, outline.center().x(), y), str(number))
