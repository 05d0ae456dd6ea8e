"""The labelled rules and dots on a plot."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from rbd_editor.drawing.plot_frame import TEXT_SIZE, share, y_scale
from rbd_editor.drawing.theme import Theme
from rbd_editor.present.sections import Plot


def draw_marks(axes: Axes, plot: Plot, theme: Theme) -> None:
    rule: dict[str, Any] = {"color": theme.soft_ink, "linewidth": 0.9, "linestyle": ":"}
    text: dict[str, Any] = {"color": theme.soft_ink, "size": TEXT_SIZE - 1, "parse_math": False}
    if plot.x_mark and 0 < share(plot.x_mark[0], axes.get_xlim(), plot.log_x) < 1:
        x, label = plot.x_mark
        axes.axvline(x, **rule)
        axes.text(
            x, 1.01, label, transform=axes.get_xaxis_transform(), ha="center", va="bottom", **text
        )
    if plot.y_mark and 0 < (level := share(plot.y_mark[0], axes.get_ylim(), y_scale(plot))) < 1:
        y, label = plot.y_mark
        axes.axhline(y, **rule)
        # The label goes to the end at which the curve is farther away.
        first, last = (share(plot.lines[0].y[i], axes.get_ylim(), y_scale(plot)) for i in (0, -1))
        x, side = (0.01, "left") if abs(first - level) > abs(last - level) else (0.99, "right")
        edge = "top" if level > 0.8 else "bottom"
        axes.text(x, y, label, transform=axes.get_yaxis_transform(), ha=side, va=edge, **text)


def draw_dots(axes: Axes, plot: Plot, theme: Theme) -> None:
    for x, y, label in plot.dots:
        axes.plot([x], [y], marker="o", markersize=6, color=theme.lines[1], clip_on=False)
        leftwards = share(x, axes.get_xlim(), plot.log_x) > 0.75
        downwards = share(y, axes.get_ylim(), y_scale(plot)) > 0.85
        downwards |= _line_passes_above(axes, plot, (x, y), -0.08 if leftwards else 0.08)
        axes.annotate(
            label,
            (x, y),
            (-6 if leftwards else 6, -4 if downwards else 4),
            textcoords="offset points",
            ha="right" if leftwards else "left",
            va="top" if downwards else "bottom",
            color=theme.ink,
            size=TEXT_SIZE - 1,
            parse_math=False,
        )


def _line_passes_above(axes: Axes, plot: Plot, dot: tuple[float, float], aside: float) -> bool:
    """Whether the first line would cross a label above the dot and that far to its side."""
    line, to_axes = plot.lines[0], axes.transData + axes.transAxes.inverted()
    x, y = to_axes.transform(dot)
    across, up = to_axes.transform(np.column_stack([line.x, line.y])).T
    return bool(y > 0.1 and 0.03 < np.interp(x + aside, across, up) - y < 0.15)
