"""From the tally of all runs to figures with their intervals."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from rbd_editor.analysis.simulation_model import Simulated
from rbd_editor.analysis.simulation_result import (
    BlockFigures,
    Curve,
    Estimate,
    Simulation,
    StockFigures,
    Timeline,
)
from rbd_editor.common.arrays import Array
from rbd_editor.dynamic.simulation.intervals import Limits, Spread, chance_limits
from rbd_editor.dynamic.simulation.model import Team, units_of
from rbd_editor.dynamic.simulation.tally import CURVE_STEPS, Tally


def result_of(found: Simulated, tally: Tally, time: float, unit: str, seed: int) -> Simulation:
    model, figures = found.model, tally.figures
    last, runs, failed = model.clock.last, figures["failures"].runs, int(tally.failed[-1])
    tick = time / last
    # Planned outages say nothing of how long one after a failure may last.
    longest = figures["downtime"].worst(last, failed)
    down = figures["downtime"].limits(longest)
    # A system that has lost its redundancy for good fails as often as a block does.
    busiest = max(figures["item_failures"].most.max(initial=0), figures["failures"].most) + 1
    teams = [source for source in model.sources if isinstance(source, Team)]
    planned = any(unit.every for team in teams for unit, _ in units_of(team))
    used, shortages = (_estimates(_counts(figures[name])) for name in ("used", "shortages"))
    waits = _estimates(_waits(figures["spare_wait"], last), tick)
    return Simulation(
        time=time,
        time_unit=unit,
        runs=runs,
        seed=seed,
        crews=found.workload.crews,
        events=tally.events,
        reliability=_estimate(chance_limits(runs - failed, runs)),
        unreliability=_estimate(chance_limits(failed, runs)),
        mission_availability=Estimate(
            float(figures["uptime"].mean / last),
            min(float(1 - down.high / last), float(figures["uptime"].mean / last)),
            max(float(1 - down.low / last), float(figures["uptime"].mean / last)),
        ),
        mission_unavailability=Estimate(*(float(x / last) for x in down)),
        failures=_estimate(figures["failures"].limits(figures["failures"].worst(busiest))),
        downtime=Estimate(*(float(x / last * time) for x in down)),
        unit_failures=_estimate(_counts(figures["unit_failures"])),
        replacements=_estimate(_counts(figures["replacements"])) if planned else None,
        crew_wait=_estimate(_waits(figures["crew_wait"], last), tick)
        if found.workload.crews
        else None,
        stocks=dict(zip(found.stocks, map(StockFigures, used, shortages, waits), strict=True)),
        blocks=_blocks(found, tally, longest, tick),
        times=np.linspace(0, time, CURVE_STEPS + 1),
        reliability_curve=Curve(*chance_limits(runs - tally.failed, runs)),
        availability_curve=Curve(*chance_limits(runs - tally.down, runs)),
        timeline=_timeline(found, tally, time),
        warnings=found.warnings,
        **_costs(found, tally, float(longest * tick)),
    )


def _estimate(limits: Limits, scale: float = 1) -> Estimate:
    return Estimate(*(float(value * scale) for value in limits))


def _estimates(limits: Limits, scale: float = 1) -> Iterator[Estimate]:
    return map(Estimate, *((values * scale).tolist() for values in limits))


def _counts(spread: Spread) -> Limits:
    return spread.limits(spread.most + 1)


def _waits(spread: Spread, last: int) -> Limits:
    return spread.limits(spread.worst(spread.most + last))


def _costs(found: Simulated, tally: Tally, longest: float) -> dict[str, Estimate | None]:
    """A run may cost the dearest job more than any so far, and be down for the `longest` time."""
    model, figures = found.model, tally.figures
    dearest = {
        "repair_cost": max((item.repair_cost for item in model.items), default=0),
        "preventive_cost": max((item.preventive_cost for item in model.items), default=0),
    }
    worst: dict[str, ArrayLike] = {n: figures[n].most + cost for n, cost in dearest.items() if cost}
    if model.downtime_cost:
        worst["downtime_cost"] = model.downtime_cost * longest
    if worst:
        worst["cost"] = np.sum(list(worst.values()))
    return {
        name: _estimate(figures[name].limits(worst[name])) if name in worst else None
        for name in ("cost", *dearest, "downtime_cost")
    }


def _blocks(found: Simulated, tally: Tally, longest: Array, tick: float) -> dict[str, BlockFigures]:
    figures, last = tally.figures, found.model.clock.last
    own, blame, failures = (figures[f"item_{name}"] for name in ("downtime", "blame", "failures"))
    blocks = list(
        map(
            BlockFigures,
            (part.block.label for part in found.parts),
            _estimates(own.limits(own.worst(last, failures.nonzero)), tick),
            _estimates(
                blame.limits(blame.worst(longest, np.minimum(blame.nonzero, failures.nonzero))),
                tick,
            ),
            _estimates(_counts(failures)),
            _estimates(_counts(figures["item_replacements"])),
            found.drawn,
        )
    )
    ranking = np.lexsort((-own.mean, -blame.mean)).tolist()
    return {
        found.parts[row].block.id: blocks[row]
        for row in ranking
        if found.parts[row].forced != "working"
    }


def _timeline(found: Simulated, tally: Tally, time: float) -> Timeline:
    sample = tally.sample
    assert sample
    system, *blocks = (
        np.minimum(ticks / found.model.clock.rate, time) for ticks in (sample.system, *sample.items)
    )
    ids = (part.block.id for part in found.parts)
    return Timeline(sample.run + 1, system, dict(zip(ids, blocks, strict=True)))
