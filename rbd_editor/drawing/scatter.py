"""Draws a plot whose subject is its labelled dots, on logarithmic axes."""

import math

import numpy as np
from matplotlib.axes import Axes
from PySide6.QtCore import QPointF, QRectF, QSizeF

from rbd_editor.drawing.text import font, width_of
from rbd_editor.drawing.theme import Theme
from rbd_editor.present.sections import Plot

_SIZE = 10
_HEIGHT = 12
_DOT = 8
# From the dot to its label. All but the first get a leader line.
_DISTANCES = 4, 16, 28, 42
_DIRECTIONS = (1, 1), (-1, -1), (1, 0), (0, 1), (-1, 0), (0, -1), (1, -1), (-1, 1)


def draw_scatter(axes: Axes, plot: Plot, theme: Theme) -> None:
    """What lies below both marks is shaded."""
    xs, ys = [x for x, _, _ in plot.dots], [y for _, y, _ in plot.dots]
    left, right = _limits(xs, plot.x_mark, 0.07)
    bottom, top = _limits(ys, plot.y_mark, 0.1)
    axes.set(xscale="log", yscale="log", xlim=(left, right), ylim=(bottom, top), autoscale_on=False)
    if plot.x_mark or plot.y_mark:
        x, y = (plot.x_mark or (right,))[0], (plot.y_mark or (top,))[0]
        axes.fill([left, x, x, left], [bottom, bottom, y, y], color=theme.good, alpha=0.12, lw=0)
    for line in plot.lines:
        axes.plot(line.x, line.y, color=theme.lines[0], alpha=0.3, linewidth=0.9)
    axes.plot(xs, ys, linestyle="", marker="o", markersize=5, color=theme.lines[0])
    for x, y, _ in (dot for dot in plot.dots if dot[2] == plot.chosen):
        axes.plot([x], [y], marker="D", markersize=7, color=theme.lines[1])


def _limits(
    values: list[float], mark: tuple[float, str] | None, room: float
) -> tuple[float, float]:
    powers = np.log10([*values, *(mark or ())[:1]])
    margin = max(room * np.ptp(powers), 0.3)
    return 10 ** max(powers.min() - margin, -305), 10 ** min(powers.max() + margin, 5)


def label_dots(axes: Axes, plot: Plot, theme: Theme, size: QSizeF) -> None:
    """Each label takes the nearest place that covers no dot and no other label, if there is one."""
    to_axes = axes.transData + axes.transAxes.inverted()
    shares = to_axes.transform([dot[:2] for dot in plot.dots])
    centres = [QPointF(x * size.width(), y * size.height()) for x, y in shares]
    taken = [_around(centre, _DOT, _DOT) for centre in centres]
    area = QRectF(QPointF(), size)
    entries = zip(plot.dots, centres, strict=True)
    for (x, y, label), centre in sorted(entries, key=lambda entry: entry[0][2] != plot.chosen):
        width = width_of(label, font(_SIZE)) + 3
        places = (
            (distance, QPointF(i * (reach + width / 2), j * (reach + _HEIGHT / 2)))
            for distance in _DISTANCES
            for i, j in _DIRECTIONS
            for reach in [(distance + 0.5) / math.hypot(i, j) + 1.2]
        )
        for distance, offset in places:
            box = _around(centre + offset, width, _HEIGHT)
            if area.contains(box) and not any(map(box.intersects, taken)):
                taken.append(box)
                colour = theme.lines[1] if label == plot.chosen else theme.ink
                axes.annotate(
                    label,
                    (x, y),
                    (offset.x(), offset.y()),
                    textcoords="offset points",
                    ha="center",
                    va="center",
                    color=colour,
                    size=_SIZE,
                    parse_math=False,
                )
                if distance > _DISTANCES[0]:
                    _lead(axes, centre, box, size, theme)
                break


def _around(centre: QPointF, width: float, height: float) -> QRectF:
    return QRectF(centre.x() - width / 2, centre.y() - height / 2, width, height)


def _lead(axes: Axes, dot: QPointF, label: QRectF, size: QSizeF, theme: Theme) -> None:
    xs = np.array([dot.x(), min(max(dot.x(), label.left()), label.right())]) / size.width()
    ys = np.array([dot.y(), min(max(dot.y(), label.top()), label.bottom())]) / size.height()
    axes.plot(xs, ys, transform=axes.transAxes, color=theme.soft_ink, linewidth=0.6, zorder=1.9)
