"""A fault tree on paper: whole if it can be read so, else in parts that are joined by transfers."""

import functools
import itertools
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, QSizeF
from PySide6.QtGui import QPainter

from rbd_editor.common.i18n import mark, tr
from rbd_editor.drawing.annotations import LEGEND_SIZE, Annotations, paint_legend
from rbd_editor.drawing.nodes import Look
from rbd_editor.drawing.scene import DiagramScene
from rbd_editor.drawing.snapshot import Snapshot
from rbd_editor.drawing.theme import LIGHT
from rbd_editor.drawing.tree_items import Marks, TreeItem
from rbd_editor.drawing.tree_stage import TreeStage, marks_of
from rbd_editor.layout.fault_tree import drawing_of, parts_of
from rbd_editor.layout.geometry import Box, Size
from rbd_editor.layout.tree_shape import HEIGHT, WIDTH, Role, Spot, shift
from rbd_editor.model.fault_tree import FaultTree
from rbd_editor.model.tree_edits import with_collapsed
from rbd_editor.present.sections import Note, Tone
from rbd_editor.report.diagram_pages import add_diagram
from rbd_editor.report.pages import Flow, Page
from rbd_editor.report.sections import add_heading, add_note

# At this scale a name is set in 7 points, and a figure in 6.5.
SCALE = 0.72
MOST_PAGES = 400
# In the units of a page: a little over 5 points.
_SMALLEST_NAME = 7
# What fits across a page at `SCALE` does at this scale with its margins and legend.
_ALWAYS_FITS = 0.62
_HEADING = 62
_GAP = 34
_STILL_FILLED = 20
_MARGIN = 12
_MOST_DRAWN_WHOLE = 300
_HOW_TO_READ = mark(
    "The tree follows in parts. A numbered triangle under a box is a transfer: that gate has its "
    "inputs on the page named, where the same number stands beside it. The figure by a symbol is "
    "its probability at the mission time, and ×n marks an event that feeds n gates."
)


class Sheet(NamedTuple):
    heads: list[Spot]
    # What its parts take, as boxes on the sheet.
    areas: list[Box]


def add_tree(flow: Flow, tree: FaultTree, annotations: Annotations, title: str) -> None:
    """Paper cannot be expanded, so nothing is collapsed."""
    whole = with_collapsed(tree, {gate.id: False for gate in tree.gates})
    room = Page(flow.portrait.transposed()).body.size() - QSizeF(0, _HEADING)
    # A note's place means nothing once the tree is drawn another way.
    notes = () if whole == tree else tree.notes
    if _fits_a_page(whole, room / SCALE):
        snapshot = Snapshot(whole.replaced(notes=()) if notes else whole, annotations)
        items = (item for item in snapshot.scene.nodes.values() if isinstance(item, TreeItem))
        smallest = min((item.name_lines()[0].pixelSize() for item in items), default=13)
        add_diagram(flow, snapshot, title, min(_SMALLEST_NAME / smallest, _ALWAYS_FITS))
    else:
        notes = tree.notes
        _add_parts(flow, whole, annotations, title, room / SCALE)
    for note in notes:
        add_note(flow, Note(note.text))


def _fits_a_page(tree: FaultTree, room: QSizeF) -> bool:
    if len(tree.links) + len(tree.blocks) > _MOST_DRAWN_WHOLE:
        return False
    spots = [spot for head in drawing_of(tree) for spot in head.walk()]
    centres = [(spot.x, spot.y) for spot in spots] + [(note.x, note.y) for note in tree.notes]
    area = Box.enclosing([Box.around(at, (WIDTH, HEIGHT)) for at in centres or [(0, 0)]])
    return area.right - area.left <= room.width() and area.bottom - area.top <= room.height()


def _add_parts(
    flow: Flow, tree: FaultTree, annotations: Annotations, title: str, room: QSizeF
) -> None:
    sheets = list(itertools.islice(sheets_of(tree, room), MOST_PAGES + 1))
    pages = sheets[:MOST_PAGES]
    add_heading(flow, title, 60)
    add_note(flow, Note(tr(_HOW_TO_READ)))
    if len(sheets) > MOST_PAGES:
        text = tr("The tree would take more than {n} pages. The rest is left out.", n=MOST_PAGES)
        add_note(flow, Note(text, Tone.WARNING))
    if scale := annotations.scale:
        flow.need(LEGEND_SIZE.height())
        corner = QPointF(flow.body.left(), flow.y + 4)
        flow.paint(functools.partial(paint_legend, corner=corner, scale=scale, theme=LIGHT))
    marks = marks_on_paper(tree, pages, len(flow.pages) + 1)
    for number, sheet in enumerate(pages, 1):
        flow.new_page(landscape=True)
        heading = tr("{title}, part {n} of {total}", title=title, n=number, total=len(pages))
        add_heading(flow, heading, 0)
        own = {spot: marks[spot] for head in sheet.heads for spot in head.walk()}
        area = Box.enclosing(sheet.areas).grown(_MARGIN)
        part = QRectF(QPointF(area.left, area.top), QPointF(area.right, area.bottom))
        target = QRectF(QPointF(0, flow.y + 4), part.size() * SCALE)
        target.moveLeft(flow.body.center().x() - target.width() / 2)
        flow.paint(functools.partial(_paint, tree, own, annotations, part, target))
    flow.new_page()


def sheets_of(tree: FaultTree, room: QSizeF) -> Iterator[Sheet]:
    """Each part goes on the first of the last few sheets that has room. The top has its own."""
    inside = room.width() - 2 * _MARGIN, room.height() - 2 * _MARGIN
    sheets: list[Sheet] = []
    for head, area in parts_of(tree, inside):
        size = area.right - area.left, area.bottom - area.top
        offers = ((s, _free_place(s, size, inside)) for s in sheets if s.heads[0].id != tree.top)
        sheet, box = next(((s, b) for s, b in offers if b), (Sheet([], []), Box(0, 0, *size)))
        sheets += [] if sheet.heads else [sheet]
        shift(head, box.left - area.left, box.top - area.top)
        sheet.heads.append(head)
        sheet.areas.append(box)
        if len(sheets) > _STILL_FILLED:
            yield sheets.pop(0)
    yield from sheets


def _free_place(sheet: Sheet, size: Size, room: Size) -> Box | None:
    """As high as it can be, and then as far left."""
    xs = sorted({0.0, *(box.right + _GAP for box in sheet.areas)})
    ys = sorted({0.0, *(box.bottom + _GAP for box in sheet.areas)})
    boxes = (Box(x, y, x + size[0], y + size[1]) for y in ys for x in xs)
    inside = (box for box in boxes if box.right <= room[0] and box.bottom <= room[1])
    return next((b for b in inside if not any(map(b.grown(_GAP - 1).overlaps, sheet.areas))), None)


def marks_on_paper(tree: FaultTree, sheets: list[Sheet], first_page: int) -> dict[Spot, Marks]:
    """Each end of a transfer names the pages of the other."""
    page_of = {
        spot: page
        for page, sheet in enumerate(sheets, first_page)
        for head in sheet.heads
        for spot in head.walk()
    }
    marks = marks_of(tree, list(page_of))
    developed, transfers = defaultdict[str, list[int]](list), defaultdict[str, list[int]](list)
    for spot, page in page_of.items():
        if spot.role is Role.TRANSFER or spot.inputs:
            (developed if spot.inputs else transfers)[spot.id].append(page)
    drawn = defaultdict[str, int](int)
    for spot, own in marks.items():
        if spot.role is Role.TRANSFER:
            marks[spot] = own._replace(pages=_pages_text(developed[spot.id]) or tr("left out"))
        elif spot.inputs:
            first, drawn[spot.id] = drawn[spot.id] + 1, drawn[spot.id] + len(spot.inputs)
            some = tr("inputs {a}–{b} of {n}", a=first, b=drawn[spot.id], n=own.inputs)
            marks[spot] = own._replace(
                pages=_pages_text(transfers[spot.id]),
                remark=some if len(spot.inputs) < own.inputs else "",
            )
    return marks


def _pages_text(pages: list[int]) -> str:
    """Two, or the first of more: there is room for no others."""
    pages = sorted(set(pages))
    listed = f"{pages[0]}…" if len(pages) > 2 else ", ".join(map(str, pages))
    return tr("p. {pages}", pages=listed) if pages else ""


def _paint(
    tree: FaultTree,
    marks: dict[Spot, Marks],
    annotations: Annotations,
    part: QRectF,
    target: QRectF,
    painter: QPainter,
) -> None:
    scene = DiagramScene(Look(LIGHT))
    scene.annotations = annotations
    TreeStage(scene, tree).show_spots(marks)
    scene.setSceneRect(part)
    painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.TextAntialiasing)
    scene.render(painter, target, part)
