"""The plots of an accelerated test."""

import numpy as np

from rbd_editor.common.arrays import Array
from rbd_editor.common.i18n import tr
from rbd_editor.common.units import BOLTZMANN
from rbd_editor.laws.weibull_family import Weibull
from rbd_editor.lifedata.accelerated.joint import AcceleratedFit
from rbd_editor.lifedata.accelerated.known_lives import KnownLives
from rbd_editor.lifedata.accelerated.result import Acceleration
from rbd_editor.lifedata.paper import paper_of
from rbd_editor.lifedata.positions import plotting_positions
from rbd_editor.present.accelerated_tables import life_title
from rbd_editor.present.quantities import percent, with_unit
from rbd_editor.present.sections import Band, Line, Plot, Points

_MARGIN = 0.06


def life_stress_plot(result: Acceleration, unit: str) -> Plot:
    """On the axes that make the relation straight."""
    relation = result.relation

    def across(stress: Array) -> Array:
        return 1000 * BOLTZMANN * relation.term(stress) if relation.is_thermal else stress

    ends = relation.term(np.append(result.tested, result.use))
    margin = _MARGIN * np.ptp(ends)
    first = max(ends.min() - margin, ends.min() / 2) if relation.is_thermal else ends.min() - margin
    stresses = relation.stress(np.linspace(first, ends.max() + margin, 41))
    stresses = stresses[relation.allows(stresses)][:: 1 if relation.is_thermal else -1]
    x, life = across(stresses), result.life(stresses)
    lines, points = [Line(life_title(result.family), x, life.value)], []
    if isinstance(result, AcceleratedFit):
        b10 = result.at_use.b_life(10).value / result.life(result.use).value
        lines += [Line(tr("B10 life"), x, life.value * b10)] * bool(b10[0] > 0)
        if result.staged:
            lines.append(Line(tr("Staged"), x, result.staged.line.life(relation.term(stresses))))
        data = result.data
        for label, rows, times in (
            (tr("Failed"), data.is_exact, data.upper),
            (tr("Failed by"), data.is_interval, data.upper),
            (tr("Suspended"), data.is_suspended & (data.lower > 0), data.lower),
        ):
            points += [Points(label, across(data.stress[rows]), times[rows])] * bool(rows.any())
    elif isinstance(result, KnownLives):
        points.append(Points(tr("Given"), across(result.stresses), result.lives))
    band = Band(tr("{level} bounds", level=percent(result.confidence)), x, life.low, life.high)
    return Plot(
        "1000/T (1/K)" if relation.is_thermal else with_unit(tr("Stress"), relation.unit),
        with_unit(tr("Life"), unit),
        tuple(lines),
        log_x=not relation.is_thermal,
        log_y=True,
        x_mark=(float(across(np.array(result.use))), _use_label(result)),
        band=None if np.isnan(life.low).all() else band,
        points=tuple(points),
        tall=True,
    )


def probability_plot(result: AcceleratedFit, unit: str) -> Plot:
    """The line at the use stress comes first, so that the band has its colour."""
    family, relation, law = result.family, result.relation, result.law
    # The lines of all stresses are parallel only on a logarithmic time axis.
    paper = paper_of(law if family.spread else Weibull(shape=1, scale=1))
    points = []
    for level in result.levels:
        if level.data.failures:
            found = plotting_positions(level.data)
            points.append(Points(relation.text(level.stress), found.time, found.unreliability))
    seen = np.concatenate([p.x for p in points] + [law.time_reaching(np.array([0.01, 2.3]))])
    seen = seen[(seen > 0) & np.isfinite(seen)]
    if paper.log_time:
        times = np.geomspace(seen.min() / 2, seen.max() * 2, 161)
    else:
        times = np.linspace(0, 1.1 * seen.max(), 161)
    use, ratio = result.at_use.unreliability(times), result.acceleration_factor(result.tested)
    lines = [Line(_use_label(result), times, use.value)]
    with np.errstate(over="ignore"):
        lines += [
            Line(relation.text(stress), times, law.chances(np.minimum(times * factor, 1e300))[1])
            for stress, factor in zip(result.tested, ratio.value, strict=True)
        ]
    return Plot(
        with_unit(tr("Time"), unit),
        tr("Failed"),
        tuple(lines),
        log_x=paper.log_time,
        band=Band(tr("{level} bounds", level=percent(result.confidence)), times, use.low, use.high),
        points=tuple(points),
        paper=paper,
    )


def _use_label(result: Acceleration) -> str:
    return tr("Use, {stress}", stress=result.relation.text(result.use))
