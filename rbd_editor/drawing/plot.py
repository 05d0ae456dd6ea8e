"""Draws a plot with matplotlib, onto any painter."""

import threading

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import (
    FixedLocator,
    FuncFormatter,
    Locator,
    LogLocator,
    MaxNLocator,
    NullLocator,
)
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from rbd_editor.common.numbers import format_number
from rbd_editor.drawing.lanes import draw_lanes
from rbd_editor.drawing.matrix import draw_matrix, name_categories
from rbd_editor.drawing.painter_renderer import PainterRenderer
from rbd_editor.drawing.plot_frame import TEXT_SIZE, PlotFrame, Scale, y_scale
from rbd_editor.drawing.plot_marks import draw_marks
from rbd_editor.drawing.plot_series import draw_series
from rbd_editor.drawing.plot_ticks import paper_ticks, short_log_ticks
from rbd_editor.drawing.scatter import draw_scatter, label_dots
from rbd_editor.drawing.text import elided, font, width_of
from rbd_editor.drawing.theme import Theme
from rbd_editor.present.sections import Plot

# matplotlib shares fonts and caches between figures.
_one_at_a_time = threading.Lock()


def paint_plot(painter: QPainter, plot: Plot, area: QRectF, theme: Theme) -> PlotFrame:
    width, height = max(area.width(), 140), max(area.height(), 80)
    with _one_at_a_time, np.errstate(all="ignore"):
        figure = Figure((width / 72, height / 72), dpi=72, frameon=False)
        axes = figure.add_axes((0, 0, 1, 1), facecolor="none")
        if plot.categories:
            draw_matrix(axes, plot, theme)
        elif plot.scatter:
            draw_scatter(axes, plot, theme)
            draw_marks(axes, plot, theme)
        else:
            (draw_lanes if plot.lanes else draw_series)(axes, plot, theme)
        for side, spine in axes.spines.items():
            spine.set(color=theme.soft_ink, visible=side in ("left", "bottom"))
        x_ticks = max(2, int(width / 65))
        _style(axes.xaxis, plot.x_label, plot.log_x, x_ticks, theme)
        _style(
            axes.yaxis,
            elided(plot.y_label, font(TEXT_SIZE), height),
            y_scale(plot),
            max(2, int(height / 30)),
            theme,
        )
        if plot.whole_x:
            axes.xaxis.set_major_locator(MaxNLocator(max(2, int(width / 45)), integer=True))
        y_text = _per_cent if plot.paper else _tick_text
        widest = max(width_of(y_text(y), font(TEXT_SIZE)) for y in (0, *axes.get_yticks()))
        left, bottom = widest + (28 if plot.y_label else 10), 36 if plot.x_label else 20
        if plot.lanes:
            left = _name_lanes(axes, plot, width / 4) + 10
        if plot.x_names:
            bottom = round(_name_columns(axes, plot, min(0.35 * height, 110))) + 12
        top = 15 if plot.x_mark else 7
        longest = max(width_of(_tick_text(x), font(TEXT_SIZE)) for x in (0, *axes.get_xticks()))
        across = max(width - left - max(longest / 2 + 3, 20), 20)
        data = QRectF(left, top, across, height - bottom - top)
        if not (plot.log_x or plot.whole_x) and (room := int(across / (longest + 14))) < x_ticks:
            axes.xaxis.set_major_locator(MaxNLocator(max(room, 1), steps=[1, 2, 5, 10]))
        if plot.categories:
            name_categories(axes, plot)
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
    return PlotFrame(data.translated(area.topLeft()), *limits, plot.log_x, y_scale(plot))


def _name_lanes(axes: Axes, plot: Plot, room: float) -> float:
    """Returns the width of the longest name."""
    names = [elided(line.label, font(TEXT_SIZE), room) for line in plot.lines]
    axes.set_yticks(range(len(names)), names, parse_math=False)
    axes.yaxis.set_label_text("")
    return max(width_of(name, font(TEXT_SIZE)) for name in names)


def _name_columns(axes: Axes, plot: Plot, room: float) -> float:
    """Returns the length of the longest name."""
    names = [elided(name, font(TEXT_SIZE), room) for name in plot.x_names]
    axes.set_xticks(range(1, len(names) + 1), names, parse_math=False, rotation=90)
    axes.xaxis.grid(False)
    return max(width_of(name, font(TEXT_SIZE)) for name in names)


def _tick_text(value: float, _position: object = None) -> str:
    return format_number(value, 10)


def _per_cent(share: float, _position: object = None) -> str:
    return f"{format_number(100 * share, 14)}%"


def _style(axis: Axis, label: str, scale: Scale, ticks: int, theme: Theme) -> None:
    axis.set_label_text(label, color=theme.ink, size=TEXT_SIZE, parse_math=False)
    axis.set_major_locator(_locator(axis, scale, ticks))
    axis.set_minor_locator(NullLocator())
    axis.set_major_formatter(
        FuncFormatter(_tick_text if isinstance(scale, bool | np.bool_) else _per_cent)
    )
    axis.set_tick_params(colors=theme.soft_ink, labelsize=TEXT_SIZE, length=0, pad=4)
    axis.grid(True, color=theme.grid, linewidth=0.6)


def _locator(axis: Axis, scale: Scale, ticks: int) -> Locator:
    low, high = axis.get_view_interval()
    if not isinstance(scale, bool | np.bool_):
        return FixedLocator(paper_ticks((low, high), scale, 1.8 * ticks))
    if scale and (found := short_log_ticks((low, high), 1.2 * ticks)) != []:
        return FixedLocator(found) if found else LogLocator(numticks=ticks + 2)
    return MaxNLocator(ticks, steps=[1, 2, 5, 10])
