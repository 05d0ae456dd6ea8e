"""Minimal cut sets and path sets: counted in full, and listed from the most probable down."""

import itertools
import math
from dataclasses import dataclass

import numpy as np

from rbd_editor.analysis.arguments import checked_count, checked_time
from rbd_editor.analysis.system import System
from rbd_editor.common.i18n import tr
from rbd_editor.engine.minimal_sets import minimal_sets

MOST_LISTED = 100_000


@dataclass(frozen=True)
class MinimalSets:
    """`count` is of all the sets up to `max_order`, however few are listed in `sets`.

    A set's probability is that of all its blocks being failed (cut) or working (path) at `time`.
    Its share is of the sum over all minimal sets of any order; NaN if that is 0. `alone` are the
    blocks that are a set by themselves: among cut sets, the single points of failure.
    """

    cuts: bool
    time: float
    max_order: int | None
    count: int
    sets: tuple[tuple[str, ...], ...]
    probabilities: tuple[float, ...]
    shares: tuple[float, ...]
    log_total: float
    alone: tuple[str, ...]


def minimal_sets_of(
    system: System,
    cuts: bool,
    time: float | None = None,
    max_order: int | None = None,
    limit: int = 50,
) -> MinimalSets:
    time = checked_time(system.project.mission_time if time is None else time, tr("The time"))
    limit = checked_count(limit, tr("The limit"), 0, MOST_LISTED)
    system.require_coherent(tr("So minimal cut and path sets do not describe it."))
    chances = system.lives.chances(np.array([time]))[cuts][:, 0].tolist()
    family = whole = minimal_sets(system.plan, cuts, system.budget)
    if max_order is not None:
        max_order = checked_count(max_order, tr("The order"), 1, 10**9)
        family = whole.up_to_order(max_order)
    listed = list(itertools.islice(family.ranked(chances), limit))
    log_total = whole.log_total(chances)
    with np.errstate(divide="ignore", invalid="ignore"):
        logs = np.log(chances)
        shares = np.exp(np.array([logs[rows].sum() for rows in listed]) - log_total)
    ids = [block.id for block in system.blocks]
    return MinimalSets(
        cuts,
        time,
        max_order,
        family.count(),
        tuple(tuple(ids[row] for row in rows) for rows in listed),
        tuple(float(math.prod(chances[row] for row in rows)) for rows in listed),
        tuple(shares.tolist()),
        log_total,
        tuple(ids[row] for rows in family.up_to_order(1).ranked(chances) for row in rows),
    )
