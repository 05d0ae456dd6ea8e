"""A flow of pages. Painting is put off until the number of pages is known."""

from collections.abc import Callable
from dataclasses import dataclass, field

from PySide6.QtCore import QPointF, QRectF, QSizeF
from PySide6.QtGui import QColor, QFont, QPagedPaintDevice, QPageLayout, QPainter, QPen

from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.drawing.text import elided, font, width_of
from rbd_editor.drawing.theme import LIGHT

# Lengths on a page are in these units, as they are on the canvas.
UNITS_PER_INCH = 96
_MARGIN = 68
_FOOTER = 14

Painting = Callable[[QPainter], object]


@dataclass
class Page:
    size: QSizeF
    paintings: list[Painting] = field(default_factory=list)

    @property
    def body(self) -> QRectF:
        return QRectF(QPointF(), self.size).adjusted(_MARGIN, _MARGIN, -_MARGIN, -_MARGIN - _FOOTER)


class Flow:
    """`y` is how far the current page is filled."""

    def __init__(self, portrait: QSizeF) -> None:
        self.portrait, self.landscape = portrait, False
        self.pages: list[Page] = []
        self.new_page()

    def new_page(self, landscape: bool = False) -> None:
        if self.pages and not self.pages[-1].paintings:
            self.pages.pop()
        self.pages.append(Page(self.portrait.transposed() if landscape else self.portrait))
        self.body = self.pages[-1].body
        self.y = self.body.top()

    @property
    def room(self) -> float:
        return self.body.bottom() - self.y

    def need(self, height: float) -> None:
        if height > self.room:
            self.new_page(self.landscape)

    def turn(self, landscape: bool) -> None:
        """The pages that follow lie this way."""
        if landscape != self.landscape:
            self.landscape = landscape
            self.new_page(landscape)

    def paint(self, painting: Painting) -> None:
        self.pages[-1].paintings.append(painting)

    def text(
        self, x: float, baseline: float, text: str, face: QFont, colour: str = LIGHT.ink
    ) -> None:
        def write(painter: QPainter) -> None:
            painter.setFont(face)
            painter.setPen(QColor(colour))
            painter.drawText(QPointF(x, baseline), text)

        self.paint(write)

    def fill(self, area: QRectF, colour: str) -> None:
        self.paint(lambda painter: painter.fillRect(area, QColor(colour)))

    def rule(self, colour: str = LIGHT.grid, thickness: float = 0.7) -> None:
        self.fill(QRectF(self.body.left(), self.y, self.body.width(), thickness), colour)

    def print_on(self, device: QPagedPaintDevice, footer: str) -> int:
        """Returns the number of pages."""
        pages = [page for page in self.pages if page.paintings]
        painter = QPainter()
        for number, page in enumerate(pages, 1):
            wide = page.size.width() > page.size.height()
            orientations = QPageLayout.Orientation
            device.setPageOrientation(orientations.Landscape if wide else orientations.Portrait)
            if not (painter.begin(device) if number == 1 else device.newPage()):
                raise InputError(tr("The pages could not be printed."))
            painter.resetTransform()
            painter.scale(*[device.logicalDpiX() / UNITS_PER_INCH] * 2)
            for painting in page.paintings:
                painter.save()
                painting(painter)
                painter.restore()
            _paint_footer(
                painter, page, footer, tr("Page {n} of {total}", n=number, total=len(pages))
            )
        painter.end()
        return len(pages)


def _paint_footer(painter: QPainter, page: Page, left: str, right: str) -> None:
    body, face = page.body, font(10)
    y = body.bottom() + _FOOTER + 8
    painter.setPen(QPen(QColor(LIGHT.grid), 0.7))
    painter.drawLine(QPointF(body.left(), y), QPointF(body.right(), y))
    painter.setFont(face)
    painter.setPen(QColor(LIGHT.soft_ink))
    painter.drawText(QPointF(body.left(), y + 15), elided(left, face, body.width() - 120))
    painter.drawText(QPointF(body.right() - width_of(right, face), y + 15), right)
