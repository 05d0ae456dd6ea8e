"""Draws a plot with matplotlib, onto any painter."""

import itertools
import threading
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from rbd_editor.common.arrays import Array, Mask
from rbd_editor.common.numbers import format_number
from rbd_editor.drawing.lanes import draw_lanes
from rbd_editor.drawing.painter_renderer import PainterRenderer
from rbd_editor.drawing.scatter import draw_scatter, label_dots
from rbd_editor.drawing.text import elided, font, width_of
from rbd_editor.drawing.theme import Theme
from rbd_editor.present.sections import Plot

_SIZE = 11
_STYLES = ("--", "-.", ":")
_MOST_DECADES = 30
# matplotlib shares fonts and caches between figures.
_one_at_a_time = threading.Lock()


@dataclass(frozen=True)
class PlotFrame:
    """Where the data were drawn, for reading values back."""

    area: QRectF
    x_range: tuple[float, float]
    y_range: tuple[float, float]
    log_x: bool
    log_y: bool

    def x_at(self, pixel: float) -> float:
        share = min(max((pixel - self.area.left()) / self.area.width(), 0), 1)
        low, high = self.x_range
        return low * (high / low) ** share if self.log_x else low + (high - low) * share

    def pixel_x(self, x: float) -> float:
        return self.area.left() + self.area.width() * _share(x, self.x_range, self.log_x)

    def pixel_y(self, y: float) -> float:
        return self.area.bottom() - self.area.height() * _share(y, self.y_range, self.log_y)


def _share(value: float, limits: tuple[float, float], logarithmic: bool) -> float:
    with np.errstate(all="ignore"):
        at, low, high = (np.log if logarithmic else np.array)([value, *limits])
        return float((at - low) / (high - low))


def paint_plot(painter: QPainter, plot: Plot, area: QRectF, theme: Theme) -> PlotFrame:
    width, height = max(area.width(), 140), max(area.height(), 80)
    with _one_at_a_time, np.errstate(all="ignore"):
        figure = Figure((width / 72, height / 72), dpi=72, frameon=False)
        axes = figure.add_axes((0, 0, 1, 1), facecolor="none")
        if plot.scatter:
            draw_scatter(axes, plot, theme)
            _draw_marks(axes, plot, theme)
        else:
            (draw_lanes if plot.lanes else _draw_data)(axes, plot, theme)
        for side, spine in axes.spines.items():
            spine.set(color=theme.soft_ink, visible=side in ("left", "bottom"))
        x_ticks = max(2, int(width / 65))
        _style(axes.xaxis, plot.x_label, plot.log_x, x_ticks, theme)
        _style(
            axes.yaxis,
            elided(plot.y_label, font(_SIZE), height),
            plot.log_y,
            max(2, int(height / 30)),
            theme,
        )
        if plot.whole_x:
            axes.xaxis.set_major_locator(MaxNLocator(max(2, int(width / 45)), integer=True))
        widest = max(width_of(_tick_text(y), font(_SIZE)) for y in (0, *axes.get_yticks()))
        left, bottom = widest + (28 if plot.y_label else 10), 36 if plot.x_label else 20
        if plot.lanes:
            left = _name_lanes(axes, plot, width / 4) + 10
        top = 15 if plot.x_mark else 7
        longest = max(width_of(_tick_text(x), font(_SIZE)) for x in (0, *axes.get_xticks()))
        across = max(width - left - max(longest / 2 + 3, 20), 20)
        data = QRectF(left, top, across, height - bottom - top)
        if not (plot.log_x or plot.whole_x) and (room := int(across / (longest + 14))) < x_ticks:
            axes.xaxis.set_major_locator(MaxNLocator(max(room, 1), steps=[1, 2, 5, 10]))
        axes.set_position(
            (left / width, bottom / height, data.width() / width, data.height() / height)
        )
        if plot.scatter:
            label_dots(axes, plot, theme, data.size())
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.translate(area.topLeft())
        figure.draw(PainterRenderer(painter, width, height))
        painter.restore()
        limits = axes.get_xlim(), axes.get_ylim()
    return PlotFrame(data.translated(area.topLeft()), *limits, plot.log_x, plot.log_y)


def _name_lanes(axes: Axes, plot: Plot, room: float) -> float:
    """Returns the width of the longest name."""
    names = [elided(line.label, font(_SIZE), room) for line in plot.lines]
    axes.set_yticks(range(len(names)), names, parse_math=False)
    axes.yaxis.set_label_text("")
    return max(width_of(name, font(_SIZE)) for name in names)


def _tick_text(value: float, _position: object = None) -> str:
    return format_number(value, 10)


def _draw_data(axes: Axes, plot: Plot, theme: Theme) -> None:
    axes.set(xscale="log" if plot.log_x else "linear", yscale="log" if plot.log_y else "linear")
    heights = [np.where(_drawable(line.y, plot.log_y), line.y, np.nan) for line in plot.lines]
    xs = np.concatenate([line.x[_drawable(line.x, plot.log_x)] for line in plot.lines])
    if xs.size and xs.min() < xs.max():
        axes.set_xlim(xs.min(), xs.max())
    others = [np.array([y for _, y, _ in plot.dots])]
    others += [plot.band.low, plot.band.high] if plot.band else []
    others = [y[_drawable(y, plot.log_y)] for y in others]
    axes.set_ylim(*_y_limits(np.concatenate([*heights, *others]), plot))
    axes.set_autoscale_on(False)
    styles = itertools.chain(["-"], itertools.cycle(_STYLES))
    drawn: list[Artist] = [
        axes.plot(line.x, y, color=colour, linestyle=style, linewidth=2 if style == "-" else 1.4)[0]
        for line, y, colour, style in zip(
            plot.lines, heights, itertools.cycle(theme.lines), styles, strict=False
        )
    ]
    if plot.whole_x:
        drawn[0].set(marker="o", markersize=5)
    labels = [line.label for line in plot.lines]
    if band := plot.band:
        low, high = (np.clip(edge, *axes.get_ylim()) for edge in (band.low, band.high))
        drawn.append(axes.fill_between(band.x, low, high, color=theme.lines[0], alpha=0.16, lw=0))
        labels.append(band.label)
    _draw_marks(axes, plot, theme)
    _draw_dots(axes, plot, theme)
    if len(drawn) > 1:
        # Labels are set afterwards: matplotlib would drop one that starts with an underscore.
        legend = axes.legend(
            drawn,
            ["-"] * len(drawn),
            fontsize=_SIZE - 1,
            labelcolor=theme.ink,
            facecolor=theme.paper,
            edgecolor=theme.grid,
            labelspacing=0.2,
        )
        for text, label in zip(legend.get_texts(), labels, strict=True):
            text.set(text=elided(label, font(_SIZE), 140), parse_math=False)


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


def _draw_marks(axes: Axes, plot: Plot, theme: Theme) -> None:
    rule: dict[str, Any] = {"color": theme.soft_ink, "linewidth": 0.9, "linestyle": ":"}
    text: dict[str, Any] = {"color": theme.soft_ink, "size": _SIZE - 1, "parse_math": False}
    if plot.x_mark and 0 < _share(plot.x_mark[0], axes.get_xlim(), plot.log_x) < 1:
        x, label = plot.x_mark
        axes.axvline(x, **rule)
        axes.text(
            x, 1.01, label, transform=axes.get_xaxis_transform(), ha="center", va="bottom", **text
        )
    if plot.y_mark and 0 < (level := _share(plot.y_mark[0], axes.get_ylim(), plot.log_y)) < 1:
        y, label = plot.y_mark
        axes.axhline(y, **rule)
        # The label goes to the end at which the curve is farther away.
        first, last = (_share(plot.lines[0].y[i], axes.get_ylim(), plot.log_y) for i in (0, -1))
        x, side = (0.01, "left") if abs(first - level) > abs(last - level) else (0.99, "right")
        edge = "top" if level > 0.8 else "bottom"
        axes.text(x, y, label, transform=axes.get_yaxis_transform(), ha=side, va=edge, **text)


def _draw_dots(axes: Axes, plot: Plot, theme: Theme) -> None:
    for x, y, label in plot.dots:
        axes.plot([x], [y], marker="o", markersize=6, color=theme.lines[1], clip_on=False)
        leftwards = _share(x, axes.get_xlim(), plot.log_x) > 0.75
        downwards = _share(y, axes.get_ylim(), plot.log_y) > 0.85
        downwards |= _line_passes_above(axes, plot, (x, y), -0.08 if leftwards else 0.08)
        axes.annotate(
            label,
            (x, y),
            (-6 if leftwards else 6, -4 if downwards else 4),
            textcoords="offset points",
            ha="right" if leftwards else "left",
            va="top" if downwards else "bottom",
            color=theme.ink,
            size=_SIZE - 1,
            parse_math=False,
        )


def _line_passes_above(axes: Axes, plot: Plot, dot: tuple[float, float], aside: float) -> bool:
    """Whether the first line would cross a label above the dot and that far to its side."""
    line, to_axes = plot.lines[0], axes.transData + axes.transAxes.inverted()
    x, y = to_axes.transform(dot)
    across, up = to_axes.transform(np.column_stack([line.x, line.y])).T
    return bool(y > 0.1 and 0.03 < np.interp(x + aside, across, up) - y < 0.15)


def _style(axis: Axis, label: str, logarithmic: bool, ticks: int, theme: Theme) -> None:
    axis.set_label_text(label, color=theme.ink, size=_SIZE, parse_math=False)
    locator = (
        LogLocator(numticks=ticks + 2) if logarithmic else MaxNLocator(ticks, steps=[1, 2, 5, 10])
    )
    axis.set_major_locator(locator)
    axis.set_minor_locator(NullLocator())
    axis.set_major_formatter(FuncFormatter(_tick_text))
    axis.set_tick_params(colors=theme.soft_ink, labelsize=_SIZE, length=0, pad=4)
    axis.grid(True, color=theme.grid, linewidth=0.6)
