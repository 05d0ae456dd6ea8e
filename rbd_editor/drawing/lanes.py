"""Draws the lines of a plot as lanes: a thin rule while up, and a tall bar while down."""

import numpy as np
from matplotlib.axes import Axes

from rbd_editor.drawing.theme import Theme
from rbd_editor.present.sections import Plot

_BAR = 0.62


def draw_lanes(axes: Axes, plot: Plot, theme: Theme) -> None:
    """Lane i lies at the height i, and the first is on top."""
    axes.set(xlim=plot.lines[0].x[[0, -1]], ylim=(len(plot.lines) - 0.5, -0.5), autoscale_on=False)
    for lane, line in enumerate(plot.lines):
        axes.plot(line.x[[0, -1]], [lane, lane], color=theme.lines[0], linewidth=1.2)
        changes = np.flatnonzero(np.diff(np.r_[1, line.y, 1]))
        colour = theme.ink if lane else theme.bad
        for start, end in line.x[np.minimum(changes, len(line.x) - 1)].reshape(-1, 2):
            low, high = lane - _BAR / 2, lane + _BAR / 2
            # The outline keeps the shortest outage visible.
            axes.fill(
                [start, end, end, start], [low, low, high, high], color=colour, lw=0.8, zorder=3
            )
