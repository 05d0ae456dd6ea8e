"""What an analysis adds to the drawing: figures on the blocks, live paths, and colours."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
from PySide6.QtCore import QPointF, QRectF, QSizeF
from PySide6.QtGui import QColor, QLinearGradient, QPainter

from rbd_editor.analysis.system import System
from rbd_editor.analysis.what_if import live_nodes
from rbd_editor.common.i18n import tr
from rbd_editor.common.numbers import format_number
from rbd_editor.drawing.nodes import Status
from rbd_editor.drawing.text import font, width_of
from rbd_editor.drawing.theme import Theme
from rbd_editor.present.blocks import block_chances

# One hue that only darkens, so that it reads the same in grey and to every eye.
_RAMP = np.array([(255, 245, 235), (253, 174, 107), (217, 72, 1), (127, 39, 4)])
LEGEND_SIZE = QSizeF(176, 54)


@dataclass(frozen=True)
class Annotations:
    statuses: Mapping[str, Status] = field(default_factory=dict)
    # In a what-if, the nodes that still carry the signal.
    live: set[str] | None = None
    # When blocks are coloured, the powers of ten of Q at the two ends of the scale.
    scale: tuple[int, int] | None = None
    forced: int = 0


def annotate(system: System, time: float, what_if: bool = False) -> Annotations:
    chances = block_chances(system, time)
    connected = system.structure.connected
    # While nothing reaches the end, every block is unused; marking them all would say nothing.
    unused = set(system.structure.unused if connected else ())
    live = live_nodes(system) if connected and (what_if or system.forced) else None
    free = {block: q for block, (_, q) in chances.items() if block not in system.forced}
    scale = _scale(list(free.values())) if system.project.colouring == "unreliability" else None
    statuses = {
        block.id: Status(
            chances.get(block.id),
            system.forced.get(block.id),
            unused=block.id in unused,
            dead=live is not None and block.id not in live,
            fill=_shade(free[block.id], scale) if scale and block.id in free else "",
        )
        for block in system.diagram.blocks
    }
    return Annotations(statuses, live, scale, len(system.forced))


def _scale(chances: list[float]) -> tuple[int, int]:
    powers = [math.log10(q) for q in chances if q > 0] or [0]
    high = math.ceil(max(powers))
    return max(min(math.floor(min(powers)), high - 1), high - 12), high


def _shade(q: float, scale: tuple[int, int]) -> str:
    stops = np.linspace(*scale, len(_RAMP))
    red, green, blue = (round(np.interp(math.log10(q or 1e-300), stops, c)) for c in _RAMP.T)
    return f"#{red:02x}{green:02x}{blue:02x}"


def paint_legend(painter: QPainter, corner: QPointF, scale: tuple[int, int], theme: Theme) -> None:
    frame = QRectF(corner, LEGEND_SIZE)
    painter.setPen(QColor(theme.grid))
    painter.setBrush(QColor(theme.paper))
    painter.drawRoundedRect(frame, 4, 4)
    bar = frame.adjusted(10, 22, -10, -22)
    gradient = QLinearGradient(bar.topLeft(), bar.topRight())
    for number, colour in enumerate(_RAMP.tolist()):
        gradient.setColorAt(number / (len(_RAMP) - 1), QColor(*colour))
    painter.setBrush(gradient)
    painter.drawRect(bar)
    painter.setFont(font(11))
    painter.setPen(QColor(theme.ink))
    painter.drawText(bar.topLeft() + QPointF(0, -6), tr("Unreliability Q (log scale)"))
    low, high = (format_number(10.0**power) for power in scale)
    painter.drawText(bar.bottomLeft() + QPointF(0, 14), low)
    painter.drawText(bar.bottomRight() + QPointF(-width_of(high, font(11)), 14), high)
