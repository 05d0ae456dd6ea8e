"""What is kept of a batch of runs. Its size does not depend on how many there were."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from rbd_editor.common.arrays import Array, Indices
from rbd_editor.dynamic.simulation.intervals import Spread
from rbd_editor.dynamic.simulation.model import History, Model
from rbd_editor.dynamic.simulation.outages import Outages, downtimes, places_in, sums_by_run
from rbd_editor.dynamic.simulation.ticks import ORDER_BITS, RUN_SHIFT, Moments, runs_of, ticks_of

CURVE_STEPS = 200


class Sample(NamedTuple):
    """One run: the start and end ticks of each outage of the system, and of each item."""

    run: int
    system: Moments
    items: Sequence[Moments]


@dataclass(frozen=True, eq=False)
class Tally:
    """Times are in ticks. At each point of the curves, `down` runs were down and `failed` had
    failed. Only the first batch has a `sample`."""

    figures: Mapping[str, Spread]
    down: Indices
    failed: Indices
    events: int
    sample: Sample | None

    def __add__(self, other: "Tally") -> "Tally":
        return Tally(
            {name: spread + other.figures[name] for name, spread in self.figures.items()},
            self.down + other.down,
            self.failed + other.failed,
            self.events + other.events,
            self.sample,
        )


def tally_of(
    model: Model,
    runs: int,
    system: tuple[Outages, Outages],
    items: Sequence[History],
    figures: Mapping[str, Array],
    with_sample: bool,
) -> Tally:
    """`system` is when it was down, and when failures alone would have had it down."""
    clock, (down, failed) = model.clock, system
    starts, ticks = down[0::2].copy(), np.minimum(ticks_of(down), clock.last)
    lengths = ticks[1::2] - ticks[0::2]
    breakdowns = starts if failed is down else _breakdowns(starts, failed[0::2], items)
    downtime, failures = sums_by_run(starts, lengths, runs), runs_of(breakdowns)
    repairs, replacements = (
        np.array([getattr(item, name) for item in items]).reshape(-1, runs)
        for name in ("failures", "replacements")
    )
    prices = np.array([(i.repair_cost, i.preventive_cost) for i in model.items]).reshape(-1, 2)
    costs = {
        # A product of matrices would round differently from one machine to the next.
        "repair_cost": (prices[:, :1] * repairs).sum(axis=0),
        "preventive_cost": (prices[:, 1:] * replacements).sum(axis=0),
        "downtime_cost": downtime * (model.downtime_cost / clock.rate),
    }
    found = {
        **figures,
        **costs,
        "cost": np.sum(list(costs.values()), axis=0),
        "downtime": downtime,
        "uptime": clock.last - downtime,
        "failures": np.bincount(failures, minlength=runs).astype(float),
        "unit_failures": repairs.sum(axis=0),
        "replacements": replacements.sum(axis=0),
        "item_failures": repairs,
        "item_replacements": replacements,
        "item_downtime": np.reshape([downtimes(i.down, runs, clock) for i in items], (-1, runs)),
        "item_blame": _blame(starts, lengths, items, runs),
    }
    firsts = breakdowns[np.diff(failures, prepend=-1) > 0]
    return Tally(
        {name: Spread.of(values) for name, values in found.items()},
        _by_then(down[0::2], clock.last) - _by_then(down[1::2], clock.last),
        _by_then(firsts, clock.last),
        int(2 * (repairs.sum() + replacements.sum())),
        _sample(breakdowns, down, items) if with_sample else None,
    )


def _breakdowns(starts: Moments, failed: Moments, items: Sequence[History]) -> Moments:
    """For each outage that is a failure, the moment from which it is one: its start if a unit
    fails just then, and otherwise when failed units are first enough to keep the system down."""
    instants, struck = starts >> ORDER_BITS, np.zeros(len(starts), dtype=bool)
    for item in items:
        for strikes in (np.sort(item.strikes), item.failed[0::2]):
            struck[places_in(instants, strikes >> ORDER_BITS)] = True
    moments = np.sort(np.concatenate([starts[struck], failed]))
    outage = np.searchsorted(instants, moments >> ORDER_BITS, side="right")
    return moments[np.diff(outage, prepend=-1) > 0]


def _blame(starts: Moments, lengths: Moments, items: Sequence[History], runs: int) -> Array:
    """An outage is put down to the item that began it, or in equal shares to those that did."""
    begun = [places_in(starts, item.down[0::2]) for item in items]
    sharers = np.bincount(np.concatenate([np.zeros(0, np.intp), *begun]), minlength=len(starts))
    shares = lengths / np.maximum(sharers, 1)
    return np.reshape([sums_by_run(starts[own], shares[own], runs) for own in begun], (-1, runs))


def _by_then(moments: Moments, last: int) -> Indices:
    """How many have come by each point of the curves."""
    points = -(-ticks_of(moments) * CURVE_STEPS // last)
    return np.cumsum(np.bincount(points, minlength=CURVE_STEPS + 1)[: CURVE_STEPS + 1])


def _sample(breakdowns: Moments, down: Outages, items: Sequence[History]) -> Sample:
    """The first run in which the system fails, or else the first."""
    run = int(runs_of(breakdowns[0])) if breakdowns.size else 0

    def own(outages: Outages) -> Moments:
        first, last = np.searchsorted(outages, [run << RUN_SHIFT, (run + 1) << RUN_SHIFT])
        return ticks_of(outages[first:last]).reshape(-1, 2)

    return Sample(run, own(down), [own(item.down) for item in items])
