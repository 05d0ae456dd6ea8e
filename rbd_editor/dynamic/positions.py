"""A block whose running positions use up spares independently of each other.

That holds where there is one position, or the spares are alike: it then does not matter which
spare goes where, only how many are used in all. It costs a stage for each spare and each kind of
first unit. Hot units with a perfect switch need no stages: each just uses up one, by failing.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from rbd_editor.common.arrays import Array
from rbd_editor.dynamic.ageing import Ageing
from rbd_editor.dynamic.effort import Effort
from rbd_editor.dynamic.instants import Instants, distinct
from rbd_editor.dynamic.spare import Spare
from rbd_editor.dynamic.succession import FirstStage, SpareStage, Stage
from rbd_editor.dynamic.table import Functions, Table
from rbd_editor.laws.base import Law


class _Usage(NamedTuple):
    """Row j: the chance of running after j spares; of having failed if given j; that density."""

    running: Array
    failed: Array
    density: Array


def independent_positions(first: Sequence[Law], spares: Sequence[Spare], switch: float) -> Table:
    """R, Q and the density."""
    effort = Effort()
    turns: dict[Law, list[Stage]] = {law: [FirstStage(Ageing(law))] for law in first}
    for stages in turns.values():
        for spare in spares:
            stages.append(SpareStage(stages[-1], spare, switch, effort))

    def usage(stages: list[Stage], times: Instants, span: Array) -> _Usage:
        running, stuck, over, density = np.stack([s.chances(times, span) for s in stages], axis=1)
        sticking = np.zeros_like(density)
        for j, spare in enumerate(spares):
            sticking[j + 1] = (1 - switch) * density[j] * spare.at_once(spare.called(times))[1]
        return _Usage(running, over + stuck.cumsum(axis=0), density + sticking.cumsum(axis=0))

    def chances(times: Instants, span: Array) -> Array:
        usages = {law: usage(stages, times, span) for law, stages in turns.items()}
        return _together([usages[law] for law in first])

    return _tabulated(chances, [stage for stages in turns.values() for stage in stages])


def hot_units(lives: Sequence[Law], k: int) -> Table:
    """R, Q and the density, where k of these independent units must work."""
    stages = {law: FirstStage(Ageing(law)) for law in lives}

    def usage(stage: Stage, times: Instants, span: Array) -> _Usage:
        r, _, q, density = stage.chances(times, span)
        rows = np.zeros((3, len(lives) - k + 1, len(span)))
        rows[:, 0], rows[0, 1:2] = (r, q, density), q
        return _Usage(*rows)

    def chances(times: Instants, span: Array) -> Array:
        usages = {law: usage(stage, times, span) for law, stage in stages.items()}
        return _together([usages[law] for law in lives])

    return _tabulated(chances, list(stages.values()))


def _tabulated(chances: Functions, stages: Sequence[Stage]) -> Table:
    breaks = distinct(time for stage in stages for time in stage.breaks)
    return Table(chances, breaks, np.concatenate([stage.scales for stage in stages]))


def _together(positions: Sequence[_Usage]) -> Array:
    """Adds one position at a time: it has the spares that those before it have left."""
    running, failed, density = positions[0]
    for position in positions[1:]:
        running, failed, density = (
            _product(running, position.running),
            failed + _product(running, position.failed),
            _product(density, position.running) + _product(running, position.density),
        )
    return np.array([running.sum(axis=0), failed[-1], density[-1]])


def _product(first: Array, second: Array) -> Array:
    """Of two polynomials in the number of spares, up to the number that there are."""
    return np.array([(first[: j + 1] * second[j::-1]).sum(axis=0) for j in range(len(first))])
