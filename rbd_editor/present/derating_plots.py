"""Plots the worst stresses against their limits, in the order of their table."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from rbd_editor.common.i18n import tr
from rbd_editor.design.derating.checks import StressCheck
from rbd_editor.present.sections import Bars, Line, Plot

_MOST_PLOTTED = 12


def ratio_plot(checks: Sequence[StressCheck]) -> Plot:
    pairs = [(100 * (c.ratio or 0), 100 * (c.limit or 0)) for c in checks[:_MOST_PLOTTED]]
    plot = _plot(checks, pairs, tr("Share of the rating (%)"), tr("Applied"), tr("Limit"))
    return replace(plot, y_mark=(100, tr("rating")))


def temperature_plot(checks: Sequence[StressCheck]) -> Plot:
    pairs = [(c.margin or 0, c.limit or 0) for c in checks[:_MOST_PLOTTED]]
    return _plot(checks, pairs, tr("Margin to the rating (K)"), tr("Margin"), tr("Needed"))


def _plot(
    checks: Sequence[StressCheck], pairs: list[tuple[float, float]], axis: str, own: str, limit: str
) -> Plot:
    values, limits = (np.array(column) for column in zip(*pairs, strict=True))
    edges = np.linspace(0.5, len(pairs) + 0.5, len(pairs) + 1)
    return Plot(
        "",
        axis,
        (Line(limit, np.repeat(edges, 2)[1:-1], np.repeat(limits, 2)),),
        whole_x=True,
        bars=Bars(own, edges, values, tuple(check.offends for check in checks[: len(pairs)])),
        x_names=tuple(c.row.part for c in checks[: len(pairs)]),
    )
