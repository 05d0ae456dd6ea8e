"""Plots availability over time."""

import contextlib

import numpy as np

from rbd_editor.analysis.needs_simulation import NoChainError
from rbd_editor.analysis.nets.unasked import unasked_simulation
from rbd_editor.analysis.repair_model import RepairModel, repair_model_of
from rbd_editor.analysis.system import System
from rbd_editor.common import limits
from rbd_editor.common.arrays import Array
from rbd_editor.common.errors import TooComplexError
from rbd_editor.common.i18n import mark, tr
from rbd_editor.present.sections import Band, Line, Plot

AVAILABILITY_PLOTS = {
    "availability": mark("Availability A"),
    "unavailability": mark("Unavailability 1 − A"),
}
_POINTS = 201
_MOST_DOUBLINGS = 20
_MOST_EXTRA_POINTS = 1200


def availability_plot(
    system: System, kind: str, end: float | None = None, log_x: bool = False, log_y: bool = False
) -> Plot:
    """`kind` is one of AVAILABILITY_PLOTS. May raise NeedsSimulationError."""
    try:
        return _exact_plot(system, kind, end, log_x, log_y)
    except NoChainError:
        return _simulated_plot(system, kind, end or system.project.mission_time, log_x, log_y)


def _simulated_plot(system: System, kind: str, end: float, log_x: bool, log_y: bool) -> Plot:
    run, first = unasked_simulation(system, end), int(log_x)
    times, curve = run.times[first:], run.availability_curve
    value, low, high = (values[first:] for values in (curve.value, curve.low, curve.high))
    if side := kind != "availability":
        value, low, high = 1 - value, 1 - high, 1 - low
    return Plot(
        tr("Time ({unit})", unit=run.time_unit),
        tr(AVAILABILITY_PLOTS[kind]),
        (Line(tr("Simulated"), times, value),),
        log_x,
        log_y,
        y_limit=1,
        fit_y=not side,
        band=Band(tr("95% interval"), times, low, high),
    )


def _exact_plot(system: System, kind: str, end: float | None, log_x: bool, log_y: bool) -> Plot:
    model, project = repair_model_of(system), system.project
    end = end or _natural_end(model, project.mission_time)
    times = _times(model, end, project.mission_time, log_x)
    up, down = model.method.chances(times)
    side = kind != "availability"
    y_mark = None
    with contextlib.suppress(TooComplexError):
        steady = model.method.steady()
        # A limit that is far off would flatten the curve.
        if 0 < steady.down < 10 * down.max() and steady.up > 0:
            y_mark = (steady[side], tr("long run"))
    name = tr("System") if model.exact else tr("Estimate")
    return Plot(
        tr("Time ({unit})", unit=project.time_unit),
        tr(AVAILABILITY_PLOTS[kind]),
        (Line(name, times, down) if side else Line(name, times, up, down),),
        log_x,
        log_y,
        y_limit=1,
        fit_y=not side and 0.5 < up.min() < 1,
        x_mark=(project.mission_time, tr("mission")),
        y_mark=y_mark,
    )


def _natural_end(model: RepairModel, mission: float) -> float:
    """A time that shows the mission, and the fall of A to its steady value."""
    end = 1.25 * mission or 1
    with contextlib.suppress(TooComplexError):
        start, steady = model.method.chances(np.zeros(1))[1, 0], model.method.steady().down
        reached = 0.0
        for doubled in range(_MOST_DOUBLINGS if steady > start else 0):
            half = end * 2**doubled / 2
            edges = model.method.edges(half)
            times = np.append(
                np.linspace(reached, half, 9), edges[(edges > reached) & (edges < half)]
            )
            reached = half
            if (model.method.chances(times)[1] - start > 0.9 * (steady - start)).any():
                end *= 2**doubled
                break
    return min(float(f"{end:.2g}"), limits.TIME)


def _times(model: RepairModel, end: float, mission: float, logarithmic: bool) -> Array:
    """Evenly spread, with more where the curve moves quickly."""
    edges = np.append(model.method.edges(end), [0, end])
    edges = np.unique(edges[edges <= end])
    steps = min(_MOST_EXTRA_POINTS // len(edges), 6) or 1
    extra = (edges[:-1, None] + np.diff(edges)[:, None] * np.arange(steps) / steps).ravel()
    if logarithmic:
        even = np.geomspace(min(end / 1e4, mission / 10 or end), end, _POINTS)
    else:
        even = np.linspace(0, end, _POINTS)
    times = np.unique(np.concatenate([even, extra, [mission]]))
    return times[(times >= even[0]) & (times <= end)]
