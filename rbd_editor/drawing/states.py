"""The graphics items of a Markov diagram."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from rbd_editor.common.i18n import tr
from rbd_editor.common.numbers import format_number
from rbd_editor.drawing.blocks import EquipmentItem
from rbd_editor.drawing.links import LinkItem, arrowhead
from rbd_editor.drawing.nodes import SMALLEST_ZOOM_WITH_TEXT, write
from rbd_editor.drawing.text import elided, font, width_of
from rbd_editor.layout.arcs import MIDDLE, ArcRouter, depth_in
from rbd_editor.layout.geometry import Box, size_of
from rbd_editor.model.blocks import Block
from rbd_editor.model.markov import State, Transition
from rbd_editor.present.states import chance_text

_WIDEST_LABEL = 130


class StateItem(EquipmentItem):
    """A down state has a double outline, and one that the chain may start in has an arrow."""

    block: State
    name_margin = 22

    def show_block(self, block: Block) -> None:
        super().show_block(block)
        self.resize(*size_of(block), margin=(44, 24))

    def figure_text(self) -> str:
        return chance_text(*self.status.chances, digits=4) if self.status.chances else ""

    def distant_colour(self) -> str:
        is_plain = self.block.up or self.isSelected()
        return super().distant_colour() if is_plain else self.look.theme.bad

    def ports(self) -> dict[bool, QPointF]:
        return {True: QPointF(self.body.right(), 0)}

    def port_at(self, offset: QPointF, reach: float) -> bool | None:
        """A transition can be drawn from anywhere on the rim."""
        box = Box.around((0, 0), (self.body.width(), self.body.height()))
        depth = depth_in(box, np.array([offset.toTuple()]))[0]
        return True if -reach / 2 <= depth <= min(reach, 10) else super().port_at(offset, reach)

    def paint_body(self, painter: QPainter) -> None:
        theme, pen, radius = self.look.theme, self.outline(), self.body.height() / 2
        if not (self.block.up or self.isSelected()):
            pen.setColor(QColor(theme.bad))
        painter.setPen(pen)
        painter.setBrush(self.fill())
        painter.drawRoundedRect(self.body, radius, radius)
        if not self.block.up:
            tint = QColor(theme.bad)
            tint.setAlpha(28)
            painter.setPen(QPen(QColor(theme.bad), 1))
            painter.setBrush(tint)
            inner = self.body.adjusted(3.5, 3.5, -3.5, -3.5)
            painter.drawRoundedRect(inner, radius - 3.5, radius - 3.5)
        if self.status.initial:
            tip, tail = (self.body.left(), 0), (self.body.left() - 32, 0)
            painter.setPen(QPen(QColor(theme.line), 1.3))
            painter.setBrush(QColor(theme.line))
            painter.drawLine(QPointF(*tail), QPointF(*tip))
            painter.setPen(Qt.PenStyle.NoPen)
            painter.drawEllipse(QPointF(*tail), 4, 4)
            painter.drawPolygon(arrowhead(tip, tail))

    def paint_text(self, painter: QPainter) -> None:
        super().paint_text(painter)
        if 0 < self.status.initial < 1:
            text = format_number(self.status.initial, 2)
            write(painter, text, font(10), self.look.theme.soft_ink, self.body.left() - 22, -12)

    def badges(self) -> tuple[str, str]:
        return "" if self.block.up else tr("down"), ""


class TransitionItem(LinkItem):
    """Stands for all the transitions from one state to another."""

    has_values = True
    label = ""
    # The point of the route that carries the label.
    spot = MIDDLE

    def follow(self, router: ArcRouter) -> None:
        self.prepareGeometryChange()
        self.spot = router.spots.get(self.ends, MIDDLE)

    def show_values(self, links: Sequence[Transition]) -> None:
        rate = format_number(math.fsum(each.rate for each in links), 4)
        names = " + ".join(each.name for each in links if each.name)
        self.prepareGeometryChange()
        self.label = f"{elided(names, font(11), _WIDEST_LABEL)} = {rate}" if names else rate

    def label_area(self) -> QRectF:
        x, y = self.route[self.spot]
        width = width_of(self.label, font(11)) + 8
        return QRectF(x - width / 2, y - 8, width, 16)

    def boundingRect(self) -> QRectF:
        return super().boundingRect() | self.label_area()

    def paint(self, painter: QPainter, option: Any, widget: Any = None) -> None:
        super().paint(painter, option, widget)
        if widget is None or painter.worldTransform().m11() >= SMALLEST_ZOOM_WITH_TEXT:
            theme, area = self.look.theme, self.label_area()
            painter.setBrush(QColor(theme.paper))
            painter.drawRoundedRect(area, 4, 4)
            colour = theme.accent if self.isSelected() else theme.ink
            write(painter, self.label, font(11), colour, area.center().x(), area.center().y())
