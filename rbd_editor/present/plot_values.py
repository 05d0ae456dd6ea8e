"""A plot's numbers: those at one place, for a read-out, and all of them, for a table."""

import itertools
import math
from typing import NamedTuple

import numpy as np

from rbd_editor.common.arrays import Array
from rbd_editor.common.i18n import tr
from rbd_editor.present.quantities import quantity
from rbd_editor.present.sections import Plot, Points
from rbd_editor.present.table_values import NEAR_ONE


class Reading(NamedTuple):
    label: str
    text: str
    y: float = math.nan
    # The place of its line in the plot.
    line: int | None = None


def _text(plot: Plot, y: float) -> str:
    return f"{quantity(100 * y)}%" if plot.paper and math.isfinite(y) else quantity(y)


def at_observation(plot: Plot, points: Points, place: int) -> tuple[float, list[Reading]]:
    return float(points.x[place]), [Reading(points.label, _text(plot, points.y[place]))]


def at_point(plot: Plot, point: int) -> tuple[float, list[Reading]]:
    """At a point of the first line. A line with other points has no exact value there."""
    xs, readings = plot.lines[0].x, []
    for place, line in enumerate(plot.lines):
        if np.array_equal(line.x, xs):
            text = _text(plot, line.y[point]) if plot.paper else line.text_at(point)
            readings.append(Reading(line.label, text, line.y[point], place))
    if plot.band and np.array_equal(plot.band.x, xs):
        low, high = (_text(plot, edge[point]) for edge in (plot.band.low, plot.band.high))
        readings.append(Reading(plot.band.label, f"{low} – {high}"))
    return float(xs[point]), readings


def plot_table(plot: Plot) -> list[list[str | float | None]]:
    """Under headings. A series with other x than the one before it has its own column of them."""
    series = []
    for line in plot.lines:
        series.append((line.label, line.x, line.y))
        if (q := line.complement) is not None and ((q > 0) & (q < NEAR_ONE)).any():
            series.append((f"1 − {line.label}", line.x, q))
    if band := plot.band:
        series.append((tr("{name}, low", name=band.label), band.x, band.low))
        series.append((tr("{name}, high", name=band.label), band.x, band.high))
    series += [(points.label, points.x, points.y) for points in plot.points]
    if plot.bars:
        # Named bars stand at 1, 2 and so on.
        places = plot.bars.edges[:-1] + 0.5 if plot.x_names else plot.bars.edges
        series.append((plot.bars.label, places, plot.bars.heights))
    columns: list[list[str | float]] = [[tr("Name"), *plot.x_names]] if plot.x_names else []
    last: Array | None = None
    for label, x, y in series:
        if last is None or not np.array_equal(x, last):
            columns.append([plot.x_label, *x.tolist()])
        columns.append([f"{label}: {plot.y_label}", *y.tolist()])
        last = x
    if plot.dots:
        xs, ys, labels = zip(*plot.dots, strict=True)
        columns += [[tr("Point"), *labels], [plot.x_label, *xs], [plot.y_label, *ys]]
    return [list(row) for row in itertools.zip_longest(*columns)]
