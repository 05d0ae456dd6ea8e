"""How many spares cover the failures of a time, with a given confidence.

Failures are taken to come at a constant rate, so that their number follows the Poisson law.
"""

import bisect
import math
from dataclasses import dataclass, replace

from rbd_editor.analysis.arguments import (
    checked_count,
    checked_probabilities,
    checked_time,
)
from rbd_editor.common import limits
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.common.numbers import complement, format_number
from rbd_editor.design.poisson import poisson_tails
from rbd_editor.design.subjects import (
    Maintained,
    copies_of,
    diagram_of,
    has_common_cause,
    is_timeless,
    lifetime_of_law,
    maintained_block,
    with_maintenance,
)
from rbd_editor.laws.base import Law
from rbd_editor.laws.weibull_family import Exponential
from rbd_editor.model.blocks import LoadSharing, Shared, Standby
from rbd_editor.model.copying import free_labels
from rbd_editor.model.diagram import Diagram
from rbd_editor.model.maintenance import Stock
from rbd_editor.model.project import Project
from rbd_editor.model.studies.planning import SparesStudy

# Beyond it, a float no longer tells one count from the next.
_GREATEST_MEAN = 1e15
_MOST_ROWS = 24


@dataclass(frozen=True)
class StockLevel:
    """The chances of exactly `spares` failures, of at most so many, and of more."""

    spares: int
    exactly: float
    probability: float
    shortage: float


@dataclass(frozen=True)
class Spares:
    """`probability` is the chance that `spares` are enough, and `shortage` that they are not."""

    spares: int
    probability: float
    shortage: float
    expected_failures: float
    rate: float
    units: int
    time: float
    confidence: float
    table: tuple[StockLevel, ...]
    warnings: tuple[str, ...] = ()


def spares(rate: float, units: int, time: float, confidence: float) -> Spares:
    """The least stock that, with this confidence, covers the failures of `units` over `time`."""
    rate, time = checked_time(rate, tr("The rate")), checked_time(time, tr("The time"))
    units = checked_count(units, tr("The number of units"), 0, 10**15)
    if len(levels := checked_probabilities(confidence, tr("The confidence"))) != 1:
        raise InputError(tr("{name} must be one number.", name=tr("The confidence")))
    confidence, mean = float(levels[0]), units * rate * time
    if mean > _GREATEST_MEAN:
        message = tr(
            "{mean} failures are expected, and at most {most} can be counted.",
            mean=format_number(mean, 3),
            most=format_number(_GREATEST_MEAN),
        )
        raise InputError(message)
    best = _level(_least_stock(mean, confidence), mean)
    table = tuple(_level(count, mean) for count in _counts_to_show(mean, best.spares))
    return Spares(
        best.spares, best.probability, best.shortage, mean, rate, units, time, confidence, table
    )


def _least_stock(mean: float, confidence: float) -> int:
    risk = complement(confidence)

    def is_enough(count: int) -> bool:
        enough, short = poisson_tails(count, mean)
        return short <= risk if confidence > 0.5 else enough >= confidence

    return bisect.bisect_left(range(int(mean + 12 * math.sqrt(mean)) + 60), True, key=is_enough)


def _level(count: int, mean: float) -> StockLevel:
    (enough, short), before = poisson_tails(count, mean), poisson_tails(count - 1, mean)
    exactly = enough - before[0] if enough < 0.5 else before[1] - short
    return StockLevel(count, exactly, enough, short)


def _counts_to_show(mean: float, best: int) -> range:
    """Evenly spaced, with `best` among them."""
    first = max(0, min(best - 2, _least_stock(mean, 0.001))) if best > 15 else 0
    last = max(best + 2, _least_stock(mean, 0.999))
    step = math.ceil((last - first) / _MOST_ROWS)
    return range(best - (best - first) // step * step, last + step, step)


def spares_for(project: Project, study: SparesStudy) -> Spares:
    time = project.mission_time if study.time is None else study.time
    if study.block is None:
        if study.rate is None:
            raise InputError(tr("Give a failure rate, or choose a block."))
        return spares(study.rate, study.units or 1, time, study.confidence)
    block = maintained_block(project, diagram := diagram_of(project, study), study.block)
    rate, units = demand_of(project, block)
    # Every copy of a subdiagram draws on the one stock.
    if not isinstance(diagram.pick([block.id])[0], Shared):
        units *= copies_of(project, diagram)
    result = spares(rate, study.units or units, time, study.confidence)
    return replace(result, warnings=_caveats(project, diagram, block))


def demand_of(project: Project, block: Maintained) -> tuple[float, int]:
    """The long-run rate of one unit, and how many units can fail at a time."""
    duty = 1 if isinstance(block, Standby) else block.duty
    rate = max(_long_run_rate(law, duty, block.label) for law in _lives(project, block))
    if not isinstance(block, Standby):
        return rate, block.k_and_n()[1]
    return rate, len(block.units) if any(unit.dormant for unit in block.units) else block.k


def _lives(project: Project, block: Maintained) -> list[Law]:
    if not isinstance(block, Standby):
        return [project.resolve(block.life)]
    laws = (law for unit in block.units for law in (unit.life, unit.dormant) if law)
    return list(dict.fromkeys(map(project.resolve, laws)))


def _long_run_rate(law: Law, duty: float, name: str) -> float:
    if isinstance(law, Exponential):
        return duty * law.value_of("rate")
    if is_timeless(lifetime := lifetime_of_law(law)):
        raise InputError(tr('"{name}" does not fail with time, so it has no rate.', name=name))
    if not 0 < (mean := lifetime.moments()[0]) < math.inf:
        raise InputError(tr('"{name}" has no MTTF, so it has no rate.', name=name))
    return duty / mean


def _caveats(project: Project, diagram: Diagram, block: Maintained) -> tuple[str, ...]:
    lives = _lives(project, block)
    caveats = {
        tr(
            "The block's failure rate is not constant, and 1/MTTF stands in for it. New units "
            "that wear out need fewer spares; units with early failures need more."
        ): not all(isinstance(law, Exponential) for law in lives),
        tr("Each unit is given the highest of the block's rates."): len(lives) > 1,
        tr("Failures from a common cause come together, and need more spares than this."): (
            has_common_cause(diagram, block)
        ),
        tr("The faster ageing of units that carry more load is not counted."): (
            isinstance(block, LoadSharing)
        ),
        tr("Preventive replacements take spares too, and are not counted."): (
            block.maintenance and block.maintenance.every
        ),
    }
    return tuple(text for text, holds in caveats.items() if holds)


def with_spares(project: Project, diagram: str, block: str, count: int) -> Project:
    """Stock the block. If others draw on its stock too, they keep that and it gets its own."""
    if count > limits.SPARES:
        raise InputError(tr("A stock holds at most {n} spares.", n=limits.SPARES))
    seen = maintained_block(project, project.diagram(diagram), block)
    name = seen.maintenance.stock if seen.maintenance else None
    stock = project.stocks[name].replaced(spares=count) if name else Stock(spares=count)
    upkeeps = (holder.__dict__.get("maintenance") for holder in project.law_holders())
    if name is None or sum(upkeep.stock == name for upkeep in upkeeps if upkeep) > 1:
        name = free_labels(project.stocks).claim(seen.label)
    project = project.replaced(stocks=project.stocks | {name: stock})
    return with_maintenance(project, diagram, block, stock=name)
