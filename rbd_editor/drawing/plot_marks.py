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
        x, above = _clearest_corner(axes, plot, level)
        axes.annotate(
            label,
            (x, y),
            (0, 2 if above else -3),
            xycoords=axes.get_yaxis_transform(),
            textcoords="offset points",
            ha="left" if x < 0.5 else "right",
            va="bottom" if above else "top",
            **text,
        )


def _clearest_corner(axes: Axes, plot: Plot, level: float) -> tuple[float, bool]:
    """At which end of a level its label is farthest from the first line, and whether above it."""
    line, to_axes = plot.lines[0], axes.transData + axes.transAxes.inverted()
    across, up = to_axes.transform(np.column_stack([line.x, line.y])).T

    def clearance(corner: tuple[float, bool]) -> float:
        x, above = corner
        heights = up[(np.abs(across - x) < 0.2) & np.isfinite(up)] - level
        middle = 0.05 if above else -0.05
        if not heights.size:
            return 1
        return float(max(heights.min() - middle, middle - heights.max(), 0))

    sides = [False] if level > 0.8 else [True] if level < 0.2 else [True, False]
    return max(((x, above) for x in (0.99, 0.01) for above in sides), key=clearance)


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
