"""The pairs of MTBF and MTTR that meet a goal, as a plot and as a table."""

import math
from collections.abc import Sequence

import numpy as np

from rbd_editor.common.i18n import tr
from rbd_editor.common.numbers import format_exactly
from rbd_editor.design.availability_goal import Goal
from rbd_editor.present.quantities import quantity
from rbd_editor.present.sections import Band, Line, Plot, Table

# Points farther apart than this would crowd into a corner of plain axes.
_WIDEST_PLAIN = 12
_MOST_ROWS = 10


def region_plot(
    goal: Goal, dots: Sequence[tuple[float, float, str]], unit: str, usual_mtbf: float
) -> Plot:
    least, greatest = goal.least_mtbf, goal.greatest_mttr
    corners = [mtbf for mtbf in (least, greatest and greatest / goal.ratio) if mtbf]
    # Every MTBF at which something happens, be it on the line or level with it.
    marks = corners + [mtbf for x, y, _ in dots for mtbf in (x, y / goal.ratio)]
    marks = np.clip(marks or [usual_mtbf or 1], 1e-150, 1e150).tolist()
    low, high = min(marks), max(marks)
    wide = high > _WIDEST_PLAIN * low
    spread = np.geomspace(low / 3, high * 3, 121) if wide else np.linspace(0, 1.5 * high, 121)
    x = np.union1d(spread, corners)
    inside = x[x >= (least or 0)]
    floor = np.full(len(inside), goal.ratio * x[0])
    ceiling = np.minimum(goal.ratio * inside, greatest or math.inf)
    return Plot(
        _with_unit(tr("MTBF"), unit),
        _with_unit(tr("MTTR"), unit),
        (Line(f"A = {format_exactly(goal.target)}", x, goal.ratio * x),),
        log_x=wide,
        log_y=wide,
        x_mark=(least, tr("least MTBF")) if least else None,
        y_mark=(greatest, tr("greatest MTTR")) if greatest else None,
        band=Band(tr("allowed"), inside, floor, ceiling),
        dots=tuple(dots),
    )


def region_table(goal: Goal, plot: Plot, unit: str) -> Table:
    """The top edge of the region, at round values across the plot."""
    x = plot.lines[0].x
    first, last = max(goal.least_mtbf or 0, x[0] or x[-1] / 30), x[-1]
    decades = range(math.floor(math.log10(first)), math.ceil(math.log10(last)) + 1)
    steps = (1, 2, 5) if last > 12 * first else (1, 1.5, 2, 3, 4, 5, 6, 8)
    values = [v for n in decades for m in steps if first < (v := float(f"{m}e{n}")) <= last]
    shown = goal.least_mtbf, *values[:: 1 + len(values) // _MOST_ROWS]
    rows = tuple((quantity(v), quantity(goal.allowed_mttr(v))) for v in shown if v)
    return Table((_with_unit(tr("MTBF"), unit), _with_unit(tr("MTTR at most"), unit)), rows, 2)


def _with_unit(text: str, unit: str) -> str:
    return f"{text} ({unit})" if unit else text
