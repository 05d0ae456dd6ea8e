"""Presents one simulated run: when the system and its blocks were up and down."""

import numpy as np

from rbd_editor.analysis.simulation_result import Simulation
from rbd_editor.common.arrays import Array
from rbd_editor.common.i18n import tr
from rbd_editor.present.quantities import quantity
from rbd_editor.present.sections import Line, Note, Plot, Section

_MOST_BLOCKS = 8
# More in one lane would merge into a solid bar.
_MOST_OUTAGES = 100


def timeline_section(result: Simulation) -> Section:
    timeline = result.timeline
    # Where not all fit, first those that were down when the system went down.
    starts = timeline.system[:_MOST_OUTAGES, 0]
    shown = sorted(
        result.blocks,
        key=lambda name: (
            not _is_down(timeline.blocks[name], starts).any(),
            not len(timeline.blocks[name]),
        ),
    )[:_MOST_BLOCKS]
    lanes = [(tr("System"), timeline.system)]
    lanes += [(b.name, timeline.blocks[name]) for name, b in result.blocks.items() if name in shown]
    end = min([result.time, *(o[_MOST_OUTAGES, 0] for _, o in lanes if len(o) > _MOST_OUTAGES)])
    first = 0.0
    if len(starts) and starts[0] > end:
        first, end = max(starts[0] - end / 2, 0), min(starts[0] + end / 2, result.time)
    edges = np.concatenate([[first, end], *(outages.ravel() for _, outages in lanes)])
    # Each time comes twice, so that an outage of no length can show between the two.
    times = np.unique(edges[(edges >= first) & (edges <= end)])
    lines = tuple(Line(name, times.repeat(2), _states(o, times, result.time)) for name, o in lanes)
    text = (
        tr("Run {n}, the first in which the system failed.", n=timeline.run)
        if timeline.run > 1
        else tr("The first run.")
    )
    notes = [text, tr("The tall bars are outages.")]
    if end - first < result.time:
        notes.append(
            tr("Only {time} of it are shown.", time=quantity(end - first, result.time_unit, 3))
        )
    if len(shown) < len(result.blocks):
        notes.append(tr("{n} of {all} blocks are shown.", n=len(shown), all=len(result.blocks)))
    plot = Plot(tr("Time ({unit})", unit=result.time_unit), tr("Up"), lines, lanes=True)
    return Section(tr("Timeline of one run"), (plot, Note(" ".join(notes))))


def _is_down(outages: Array, times: Array) -> Array:
    return (np.searchsorted(outages.ravel(), times, side="right") % 2).astype(float)


def _states(outages: Array, times: Array, last: float) -> Array:
    """1 for up and 0 for down: at each time, and just after it."""
    after = _is_down(outages, times)
    if len(outages) and times[-1] == last == outages[-1, 1]:
        after[-1] = 1
    return 1 - np.column_stack([np.maximum(after, np.isin(times, outages[:, 0])), after]).ravel()
