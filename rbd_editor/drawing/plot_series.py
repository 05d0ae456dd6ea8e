"""Draws a plot's lines, band, bars and points, and their legend."""

import itertools
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from rbd_editor.common.arrays import Array, Mask
from rbd_editor.drawing.plot_frame import TEXT_SIZE, shares, spaced, y_scale
from rbd_editor.drawing.plot_marks import draw_dots, draw_marks
from rbd_editor.drawing.text import elided, font
from rbd_editor.drawing.theme import Theme
from rbd_editor.present.sections import Plot, Points

_STYLES = ("--", "-.", ":")
_MARKERS = "os^Dv<>"
_MOST_DECADES = 30
_MOST_IN_LEGEND = 12
# Of points that share a cell of a grid this fine, one is drawn.
_CELLS = 250


def draw_series(axes: Axes, plot: Plot, theme: Theme) -> None:
    heights = [np.where(_drawable(line.y, plot.log_y), line.y, np.nan) for line in plot.lines]
    _set_scales(axes, plot, heights)
    observed = {points.label for points in plot.points}
    styles, colours = itertools.cycle(_STYLES), itertools.cycle(theme.lines)
    # A label, with the artists that make its sample.
    entries: list[tuple[str, list[Any]]] = []
    for line, y in zip(plot.lines, heights, strict=True):
        style = next(styles) if entries and line.label not in observed else "-"
        width = 2 if style == "-" and not plot.points else 1.4
        drawn = axes.plot(line.x, y, color=next(colours), linestyle=style, linewidth=width)
        entries.append((line.label, drawn))
    if plot.whole_x and not (plot.bars and plot.bars.flagged):
        entries[0][1][0].set(marker="o", markersize=5)
    if band := plot.band:
        low, high = (np.clip(edge, *axes.get_ylim()) for edge in (band.low, band.high))
        shade = axes.fill_between(band.x, low, high, color=theme.lines[0], alpha=0.16, lw=0)
        entries.append((band.label, [shade]))
    if bars := plot.bars:
        look: dict[str, Any] = {"facecolor": theme.grid, "edgecolor": theme.soft_ink, "lw": 0.6}
        boxes = axes.bar(bars.edges[:-1], bars.heights, np.diff(bars.edges), align="edge", **look)
        axes.set_axisbelow(True)
        for box in itertools.compress(boxes, bars.flagged):
            box.set(facecolor=theme.bad, alpha=0.55)
        entries.append((bars.label, [boxes[int(np.argmin(bars.flagged or [0]))]]))
    for points, marker in zip(plot.points, itertools.cycle(_MARKERS)):
        own = next((drawn for label, drawn in entries if label == points.label), None)
        colour = own[0].get_color() if own else next(colours)
        x, y = _distinct(axes, plot, points)
        dots = axes.plot(x, y, ls="", marker=marker, ms=6 if len(x) < 100 else 3, mew=0, c=colour)
        if own:
            own += dots
        else:
            entries.append((points.label, dots))
    draw_marks(axes, plot, theme)
    draw_dots(axes, plot, theme)
    # A plot too small for the names of its axes has no room for a legend.
    if len(entries) > 1 and (plot.x_label or plot.y_label):
        _draw_legend(axes, entries[:_MOST_IN_LEGEND], theme)


def _draw_legend(axes: Axes, entries: list[tuple[str, list[Any]]], theme: Theme) -> None:
    # Labels are set afterwards: matplotlib would drop one that starts with an underscore.
    legend = axes.legend(
        [tuple(drawn) for _, drawn in entries],
        ["-"] * len(entries),
        fontsize=TEXT_SIZE - 1,
        labelcolor=theme.ink,
        facecolor=theme.paper,
        edgecolor=theme.grid,
        labelspacing=0.2,
    )
    for text, (label, _) in zip(legend.get_texts(), entries, strict=True):
        text.set(text=elided(label, font(TEXT_SIZE), 140), parse_math=False)


def _set_scales(axes: Axes, plot: Plot, heights: list[Array]) -> None:
    axes.set(xscale="log" if plot.log_x else "linear", yscale="log" if plot.log_y else "linear")
    xs = np.concatenate([line.x for line in plot.lines] + [points.x for points in plot.points])
    xs = np.append(xs, plot.bars.edges if plot.bars else ())
    if (xs := xs[_drawable(xs, plot.log_x)]).size and xs.min() < xs.max():
        axes.set_xlim(xs.min(), xs.max())
    others = [np.array([y for _, y, _ in plot.dots]), *(points.y for points in plot.points)]
    if paper := plot.paper:
        axes.set_yscale("function", functions=(lambda q: spaced(q, paper), paper.unreliability))
        axes.set_ylim(*_paper_limits(np.concatenate(others if plot.points else heights)))
    else:
        others += [plot.band.low, plot.band.high] if plot.band else []
        others += [plot.bars.heights] if plot.bars else []
        others = [y[_drawable(y, plot.log_y)] for y in others]
        axes.set_ylim(*_y_limits(np.concatenate([*heights, *others]), plot))
    axes.set_autoscale_on(False)


def _distinct(axes: Axes, plot: Plot, points: Points) -> tuple[Array, Array]:
    across = shares(points.x, axes.get_xlim(), plot.log_x)
    cells = np.round(_CELLS * (across + 1j * shares(points.y, axes.get_ylim(), y_scale(plot))))
    places = np.unique(cells, return_index=True)[1]
    places = places[np.isfinite(cells[places])]
    return points.x[places], points.y[places]


def _paper_limits(values: Array) -> tuple[float, float]:
    """From a power of ten below the points to a round share above them."""
    values = values[(values > 1e-15) & (values < 1 - 1e-12)]
    low, high = (values.min(), values.max()) if values.size else (0.5, 0.5)
    bottom = min(10 ** np.floor(np.log10(0.8 * low)), 0.01)
    if high < 0.04:
        return bottom, max(10 ** np.ceil(np.log10(2 * high)), 10 * bottom)
    return bottom, 0.5 if high < 0.3 else 1 - min(10 ** np.floor(np.log10(0.8 * (1 - high))), 0.01)


def _drawable(values: Array, logarithmic: bool) -> Mask:
    return (np.abs(values) < 1e300) & ((values > 1e-300) | (not logarithmic))


def _y_limits(values: Array, plot: Plot) -> tuple[float, float]:
    values = values[np.isfinite(values)]
    if not values.size or not values.any():
        return (0.1 if plot.log_y else 0), 1
    low, high = float(values.min()), float(values.max())
    if plot.log_y:
        top = min(high * 1.5, (plot.y_limit or np.inf) * 1.1)
        return max(min(low / 1.5, top / 10), top / 10.0**_MOST_DECADES), top
    # A curve that stays near one level is shown around that level.
    if plot.fit_y and high - low > 1e-9 * abs(high):
        return low - 0.05 * (high - low), high + 0.05 * (high - low)
    return min(0, 1.05 * low), max(0, 1.05 * high)
