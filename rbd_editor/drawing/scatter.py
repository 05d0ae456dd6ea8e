"""Draws a plot whose subject is its labelled dots, on logarithmic axes."""

import itertools
import math
from collections.abc import Iterator

import numpy as np
from matplotlib.axes import Axes
from PySide6.QtCore import QLineF, QPointF, QRectF, QSizeF

from rbd_editor.drawing.text import font, width_of
from rbd_editor.drawing.theme import Theme
from rbd_editor.present.sections import Plot

_SIZE = 10
_HEIGHT = 12
_DOT = 8
# From the dot to its label. All but the first get a leader line.
_DISTANCES = 4, 16, 28, 42
_DIRECTIONS = (1, 1), (1, 0), (0, 1), (-1, 0), (0, -1), (-1, -1), (1, -1), (-1, 1)


def draw_scatter(axes: Axes, plot: Plot, theme: Theme) -> None:
    """What lies below both marks is shaded."""
    xs, ys = [x for x, _, _ in plot.dots], [y for _, y, _ in plot.dots]
    left, right = _limits(xs, plot.x_mark, 0.07)
    bottom, top = _limits(ys, plot.y_mark, 0.1)
    axes.set(xscale="log", yscale="log", xlim=(left, right), ylim=(bottom, top), autoscale_on=False)
    if plot.x_mark or plot.y_mark:
        x, y = (plot.x_mark or (right,))[0], (plot.y_mark or (top,))[0]
        axes.fill([left, x, x, left], [bottom, bottom, y, y], color=theme.good, alpha=0.12, lw=0)
    for line in (line for line in plot.lines if len(line.x) > 1):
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
    """Each label takes the nearest place that is free and cannot be mistaken, if there is one."""
    to_axes = axes.transData + axes.transAxes.inverted()

    def point(x: float, y: float) -> QPointF:
        across, up = to_axes.transform((x, y))
        return QPointF(across * size.width(), up * size.height())

    centres = [point(x, y) for x, y, _ in plot.dots]
    taken = [_around(centre, _DOT, _DOT) for centre in centres]
    if plot.x_mark:
        taken.append(QRectF(point(plot.x_mark[0], 1).x(), 0, 0.1, size.height()))
    if plot.y_mark:
        taken.append(QRectF(0, point(1, plot.y_mark[0]).y(), size.width(), 0.1))
    area, leaders = QRectF(QPointF(), size), list[QPointF]()
    entries = zip(plot.dots, centres, strict=True)
    for (x, y, label), centre in sorted(entries, key=lambda entry: entry[0][2] != plot.chosen):
        others = [other for other in centres if other is not centre]
        for box, is_far in _places(centre, width_of(label, font(_SIZE)) + 3):
            tip = _nearest(box, centre)
            leader = [centre + (tip - centre) * (step / 10) for step in range(1, 10)] * is_far
            if (
                not area.contains(box)
                or any(map(box.intersects, taken))
                or any(map(box.contains, leaders))
                or any(other.contains(p) for other in taken[len(centres) :] for p in leader)
                or any(_gap(box, other) < min(_gap(box, centre) + 3, 10) for other in others)
            ):
                continue
            taken.append(box)
            leaders += leader
            axes.annotate(
                label,
                (x, y),
                (box.center().x() - centre.x(), box.center().y() - centre.y()),
                textcoords="offset points",
                ha="center",
                va="center",
                color=theme.lines[1] if label == plot.chosen else theme.ink,
                size=_SIZE,
                parse_math=False,
            )
            if is_far:
                ends = [(p.x() / size.width(), p.y() / size.height()) for p in (centre, tip)]
                axes.plot(*np.array(ends).T, transform=axes.transAxes, color=theme.ink, lw=0.6)
            break


def _places(dot: QPointF, width: float) -> Iterator[tuple[QRectF, bool]]:
    """Each with whether it is so far that it needs a leader line."""
    for distance, (i, j) in itertools.product(_DISTANCES, _DIRECTIONS):
        reach = (distance + 0.5) / math.hypot(i, j) + 1.2
        offset = QPointF(i * (reach + width / 2), j * (reach + _HEIGHT / 2))
        yield _around(dot + offset, width, _HEIGHT), distance > _DISTANCES[0]


def _around(centre: QPointF, width: float, height: float) -> QRectF:
    return QRectF(centre.x() - width / 2, centre.y() - height / 2, width, height)


def _nearest(box: QRectF, point: QPointF) -> QPointF:
    x = min(max(point.x(), box.left()), box.right())
    return QPointF(x, min(max(point.y(), box.top()), box.bottom()))


def _gap(box: QRectF, point: QPointF) -> float:
    return QLineF(point, _nearest(box, point)).length()
