"""Draws labelled dots in columns of categories, against a logarithmic axis."""

import math

import numpy as np
from matplotlib.axes import Axes

from rbd_editor.drawing.theme import Theme
from rbd_editor.present.sections import Plot

_MOST_SHADED_ROWS = 20


def draw_matrix(axes: Axes, plot: Plot, theme: Theme) -> None:
    """Category i lies about x = i. The cells darken towards the top right."""
    xs, ys = [x for x, _, _ in plot.dots], [y for _, y, _ in plot.dots]
    low = max(math.floor(math.log10(min(ys)) - 0.05), -305)
    high = min(math.ceil(math.log10(max(ys)) + 0.05), 305)
    count, rows = len(plot.categories), min(high - low, _MOST_SHADED_ROWS)
    edges = np.logspace(low, high, rows + 1)
    axes.set(yscale="log", xlim=(-0.5, count - 0.5), ylim=edges[[0, -1]], autoscale_on=False)
    for column, row in np.ndindex(count, rows):
        left, right, (bottom, top) = column - 0.5, column + 0.5, edges[row : row + 2]
        shade = 0.02 + 0.3 * ((column + 1) / count * (row + 1) / rows) ** 1.5
        corners = [left, right, right, left], [bottom, bottom, top, top]
        axes.fill(*corners, color=theme.bad, alpha=shade, lw=0)
    for column in range(1, count):
        axes.axvline(column - 0.5, color=theme.grid, linewidth=0.6)
    axes.plot(xs, ys, linestyle="", marker="o", markersize=5, color=theme.lines[0])


def name_categories(axes: Axes, plot: Plot) -> None:
    axes.set_xticks(range(len(plot.categories)), plot.categories, parse_math=False)
    axes.xaxis.grid(False)
