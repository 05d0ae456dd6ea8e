"""Pictures a drifting parameter against its limits."""

from dataclasses import replace

import numpy as np

from rbd_editor.analysis.system import System
from rbd_editor.common.i18n import tr
from rbd_editor.laws.drift import Drift
from rbd_editor.model.law_holders import laws_of
from rbd_editor.present.quantities import with_unit
from rbd_editor.present.sections import Band, Item, Line, Note, Plot, Section

_MOST_PICTURED = 6


def drift_plot(law: Drift, mission_time: float, time_unit: str) -> Plot:
    """Up to the median life, where that is in sight."""
    span = max(mission_time, law.period)
    median = float(law.quantile([0.5])[0])
    end = 1.1 * max(median, mission_time) if 0 < median < 20 * span else 2 * span
    times = np.linspace(0, end, 121)
    with np.errstate(all="ignore"):
        mean, sd = law.spread_at(times)
        band = Band(tr("Mean ± 3σ"), times, mean - 3 * sd, mean + 3 * sd)
    limits = (
        Line(label, times, np.full(times.shape, limit))
        for label, limit in ((tr("Upper limit"), law.upper), (tr("Lower limit"), law.lower))
        if limit is not None
    )
    return Plot(
        with_unit(tr("Time"), time_unit),
        tr("Parameter"),
        (Line(tr("Mean"), times, mean), *limits),
        fit_y=True,
        x_mark=(mission_time, tr("mission")),
        band=band,
    )


def drift_sections(system: System) -> list[Section]:
    """For the report: each drift law in use, under the first block that has it."""
    project, users = system.project, dict[Drift, tuple[str, float]]()
    for block in (project.seen(b) for copy in system.nest.top.family() for b in copy.blocks):
        for law in map(project.resolve, laws_of(block)):
            for drift in (cause for cause in law.causes() if isinstance(cause, Drift)):
                users.setdefault(drift, (block.label, getattr(block, "duty", 1)))
    if not users:
        return []
    items: list[Item] = [
        Note(
            tr(
                "Each unit keeps its rank within the normal spread, and has failed for good once "
                "it has been outside a limit. The time is the unit's running time."
            )
        )
    ]
    for law, (name, duty) in list(users.items())[:_MOST_PICTURED]:
        plot = drift_plot(law, duty * project.mission_time, project.time_unit)
        items.append(replace(plot, y_label=name))
    if len(users) > _MOST_PICTURED:
        items.append(Note(tr("Only the first {n} are pictured.", n=_MOST_PICTURED)))
    return [Section(tr("Parameter drift"), tuple(items))]
