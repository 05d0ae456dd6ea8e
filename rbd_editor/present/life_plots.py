"""Plots of life data, with a fitted law where there is one."""

from collections.abc import Sequence

import numpy as np

from rbd_editor.common.arrays import Array
from rbd_editor.common.i18n import tr
from rbd_editor.laws.base import Law
from rbd_editor.lifedata.data import LifeData
from rbd_editor.lifedata.fitting.modes import ModeFits, mode_name
from rbd_editor.lifedata.fitting.result import Fit
from rbd_editor.lifedata.kaplan_meier import KaplanMeier
from rbd_editor.lifedata.life_table import LifeTable
from rbd_editor.lifedata.paper import Paper, paper_of
from rbd_editor.lifedata.positions import Positions, plotting_positions
from rbd_editor.present.band import bounds_label
from rbd_editor.present.observed import estimate_name, with_unit
from rbd_editor.present.sections import Band, Bars, Line, Plot, Points

_POINTS = 121
_MOST_STEPS = 600
_MOST_MODES = 6


def _ages(paper: Paper, times: Array) -> Array:
    """A little beyond the times on either side, counted from the paper's origin."""
    x = paper.x(times)
    x = x[np.isfinite(x)] if np.isfinite(x).any() else np.zeros(1)
    if paper.log_time:
        margin = 0.15 * np.ptp(x) if np.ptp(x) > 1e-4 else 0.4
        return np.exp(np.linspace(x.min() - 2 * margin, x.max() + margin, _POINTS))
    margin = 0.15 * (np.ptp(x) or x.max() or 1)
    return np.linspace(max(x.min() - margin, 0), x.max() + margin, _POINTS)


def _points(label: str, positions: Positions, paper: Paper) -> Points:
    return Points(label, positions.time - paper.origin, positions.unreliability)


def _on_paper(
    paper: Paper, unit: str, lines: Sequence[Line], points: Sequence[Points], band: Band | None
) -> Plot:
    x_label = with_unit(tr("Time − γ") if paper.origin else tr("Time"), unit)
    seen = tuple(series for series in points if len(series.x))
    return Plot(
        x_label, tr("Failed"), tuple(lines), paper.log_time, band=band, points=seen, paper=paper
    )


def probability_plot(fit: Fit, positions: Positions, unit: str) -> Plot:
    paper = paper_of(fit.law)
    ages = _ages(paper, np.append(positions.time, fit.data.last_seen))
    q = fit.unreliability(np.maximum(paper.origin + ages, 0))
    label = tr("Median ranks") if positions.is_ranked else tr("Turnbull")
    band = Band(bounds_label(fit.confidence), ages, q.low, q.high) if fit.free else None
    line = Line(tr(fit.family.title), ages, q.value)
    return _on_paper(paper, unit, [line], [_points(label, positions, paper)], band)


def modes_plot(modes: ModeFits, data: LifeData, positions: Positions, unit: str) -> Plot:
    """The modes with the most failures. Unless their paper is the same, it is Weibull paper."""
    fits = sorted(modes.fits.items(), key=lambda entry: -entry[1].data.failures)[:_MOST_MODES]
    papers = {paper_of(fit.law) for _, fit in fits}
    paper = papers.pop() if len(papers) == 1 else paper_of(modes.law)
    ages = _ages(paper, np.append(positions.time, data.last_seen))
    laws = [(tr("All modes"), modes.law), *((mode_name(mode), fit.law) for mode, fit in fits)]
    lines = [Line(name, ages, law.chances(paper.origin + ages)[1]) for name, law in laws]
    points = [_points(tr("All modes"), positions, paper)]
    points += [_points(mode_name(m), plotting_positions(fit.data), paper) for m, fit in fits]
    return _on_paper(paper, unit, lines, points, None)


def survival_plot(steps: KaplanMeier, law: Law | None, unit: str) -> Plot:
    """Where R is known only to fall between two times, the line slopes."""
    kept = np.unique(np.linspace(0, len(steps.time) - 1, min(len(steps.time), _MOST_STEPS)).round())
    places = kept.astype(int)
    corners = np.column_stack([steps.start[places], steps.time[places]]).ravel()
    x = np.concatenate([[0], corners, [steps.last_seen]])

    def stairs(values: Array, first: float) -> Array:
        return np.repeat(np.append(first, values[places]), 2)

    lines = [
        Line(estimate_name(steps), x, stairs(steps.reliability, 1), stairs(steps.unreliability, 0))
    ]
    if law:
        times = np.linspace(0, steps.last_seen, _POINTS)
        lines.append(Line(tr("Fitted law"), times, *law.chances(times)))
    band = None
    if np.isfinite(steps.low).any():
        low, high = stairs(steps.low, np.nan), stairs(steps.high, np.nan)
        band = Band(bounds_label(steps.confidence), x, low, high)
    is_high = 0.8 < steps.reliability.min(initial=1) < 1
    x_label = with_unit(tr("Time"), unit)
    return Plot(x_label, tr("Reliability R"), tuple(lines), y_limit=1, fit_y=is_high, band=band)


def rate_plots(law: Law, table: LifeTable | None, end: float, unit: str) -> list[Plot]:
    """The density over the histogram, and the hazard over that of the life table."""
    # Not from 0, where either may be infinite.
    times = np.linspace(0, table.end[-1] if table else end, _POINTS)[1:]
    figures = (
        (tr("Density f"), law.density(times), table and table.density),
        (tr("Hazard h"), law.hazard(times), table and table.hazard),
    )
    return [
        Plot(
            with_unit(tr("Time"), unit),
            with_unit(label, unit, per=True),
            (Line(tr("Fitted law"), times, curve),),
            bars=None if table is None else Bars(tr("Observed"), table.edges, np.asarray(heights)),
        )
        for label, curve, heights in figures
    ]


def hazard_plot(steps: KaplanMeier, law: Law, unit: str) -> Plot:
    """Nelson's: on these axes a Weibull law is a straight line, with its shape as the slope."""
    seen = (steps.time > 0) & np.isfinite(steps.cumulative_hazard)
    first = steps.time[seen].min(initial=steps.last_seen or 1)
    times = np.geomspace(first / 1.2, 1.2 * max(steps.last_seen, first), _POINTS)
    hazards, observed = law.cumulative_hazard(times), steps.cumulative_hazard[seen]
    # The law must not stretch the axis far beyond the points.
    near = (hazards > observed.min(initial=np.inf) / 10) | (not observed.size)
    return Plot(
        with_unit(tr("Time"), unit),
        tr("Cumulative hazard H"),
        (Line(tr("Fitted law"), times, np.where(near, hazards, np.nan)),),
        log_x=True,
        log_y=True,
        points=(Points(tr("Observed"), steps.time[seen], observed),),
    )
