"""Units that never wait for anything. All their cycles are drawn at once and added up."""

import math

import numpy as np
from numpy.random import Generator

from rbd_editor.common.arrays import Array, Indices, Mask
from rbd_editor.common.budget import Budget
from rbd_editor.dynamic.simulation.draws import NEVER, Sampler, Span
from rbd_editor.dynamic.simulation.model import History, LikeUnits, Unit
from rbd_editor.dynamic.simulation.outages import Lanes
from rbd_editor.dynamic.simulation.ticks import Clock, moments_of, runs_of
from rbd_editor.dynamic.simulation.workload import MOST_EVENTS, EndlessError


def renewal_history(
    team: LikeUnits, cycles: float, runs: int, clock: Clock, generator: Generator, budget: Budget
) -> History:
    """`cycles` is about how many a unit has in a run."""
    rows, ticks, planned = _outages(team, cycles, runs, clock, generator, budget)
    units, of_run = np.divmod(rows, runs) if team.n > 1 else (None, rows)
    moments = moments_of(of_run[:, None], ticks)

    def lanes(kept: Mask | slice) -> Lanes:
        own = moments[kept].ravel()
        if units is None:
            return Lanes(own, np.array([len(own)])).strictly_rising()
        return Lanes(own, 2 * np.bincount(units[kept], minlength=team.n)).strictly_rising()

    broken = lanes(slice(None) if planned is None else ~planned)
    down = failed = team.gate.outages(broken, budget)
    replacements = np.zeros(runs)
    if planned is not None:
        replacements += np.bincount(of_run[planned], minlength=runs)
        if team.unit.duration:
            down = team.gate.outages(lanes(~planned | (ticks[:, 1] > ticks[:, 0])), budget)
    strikes = broken.moments[0::2]
    failures = np.bincount(of_run if planned is None else runs_of(strikes), minlength=runs)
    return History(down, failed, strikes, failures.astype(float), replacements)


def _outages(
    team: LikeUnits, cycles: float, runs: int, clock: Clock, generator: Generator, budget: Budget
) -> tuple[Indices, Array, Mask | None]:
    """For each, in order: its unit and run as one number, its two ticks, and if it was planned."""
    rows, now = np.arange(team.n * runs), np.zeros(team.n * runs)
    found_rows, found_ticks, found_plans = [], [], []
    # Enough for most rows. The others go on in further rounds.
    width, total = int(cycles + math.sqrt(cycles) + 1), 0
    while rows.size:
        budget.check()
        if total > 2 * MOST_EVENTS:
            raise EndlessError
        ticks, planned = _cycles(team.unit, len(rows) * width, clock, generator)
        line = ticks.reshape(len(rows), 2 * width)
        line[:, 0] += now
        np.cumsum(line, axis=1, out=line)
        begun = np.flatnonzero(ticks[:, 0] <= clock.last)
        found_rows.append(rows.take(begun // width))
        found_ticks.append(ticks.take(begun, axis=0))
        if planned is not None:
            found_plans.append(planned[begun])
        unfinished = line[:, -1] <= clock.last
        rows, now, total = rows[unfinished], line[unfinished, -1], total + width
        width = total // 2 + 1
    rows = np.concatenate(found_rows)
    order = np.argsort(rows, kind="stable")
    ticks = np.concatenate(found_ticks).take(order, axis=0)
    np.minimum(ticks, clock.never, out=ticks)
    return rows.take(order), ticks, np.concatenate(found_plans)[order] if found_plans else None


def _cycles(unit: Unit, size: int, clock: Clock, generator: Generator) -> tuple[Array, Mask | None]:
    """The time up and the time down of each, and whether it ends in a preventive replacement."""

    def draw(span: Span) -> Array:
        return clock.ticks(Sampler([span]).draw_alike(generator, size))

    ticks, planned = np.empty((size, 2)), None
    up, down = draw(unit.life), draw(unit.repair or NEVER)
    if unit.delay:
        down += draw(unit.delay)
    if unit.every:
        every = clock.ticks(np.array([unit.every], dtype=float))
        planned = up > every
        up = np.minimum(up, every)
        down = np.where(planned, draw(unit.duration) if unit.duration else 0, down)
    ticks[:, 0], ticks[:, 1] = up, down
    return ticks, planned
