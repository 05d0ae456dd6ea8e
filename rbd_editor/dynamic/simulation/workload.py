"""How a model is run: what must go event by event, how many events to expect, and in what batches.

All this depends on the model alone, so a seed gives one result however the batches are shared out.
"""

import functools
import math
from dataclasses import dataclass

import networkx as nx
import numpy as np
from scipy import sparse
from scipy.sparse import linalg

from rbd_editor.common.arrays import Array
from rbd_editor.dynamic.markov.chain import Chain
from rbd_editor.dynamic.petri.runs import firings_by, size_of
from rbd_editor.dynamic.petri.timed import TimedNet
from rbd_editor.dynamic.simulation.draws import NEVER, Inverse, Span
from rbd_editor.dynamic.simulation.model import LikeUnits, Model, Source, Team, Unit, units_of
from rbd_editor.dynamic.simulation.ticks import MOST_RUNS_A_BATCH, Clock

# In one run: of all events, of those that are taken one by one, and of the units that have such.
MOST_EVENTS = 5_000_000
MOST_STEPS = 200_000
MOST_COUPLED_UNITS = 20_000
_EVENTS_A_BATCH = 500_000
# A step costs much the same for one run as for hundreds, so such batches are larger.
_EVENTS_A_STEPPED_BATCH = 6_000_000
_MOST_STATES_SOLVED = 2000
# Rough costs in seconds, to tell whether other processes are worth starting.
_AN_EVENT, _A_STEPPED_EVENT, _A_SOURCE, _A_STEP = 1e-7, 3e-7, 1e-4, 1.5e-4
_A_NUMBER_OF_A_NET = 4e-9
_FEW_TICKS = 100
_HAZARDS = np.geomspace(1e-9, 40, 400)


class EndlessError(Exception):
    """A run has gone far past the events that were expected of it, and past the limit."""


def check_steps(steps: int, events: int) -> None:
    """Of a batch. Steps also go to delays and deliveries, which no limit counts."""
    if steps > 4 * MOST_STEPS or events > 20 * _EVENTS_A_STEPPED_BATCH:
        raise EndlessError


@dataclass(frozen=True)
class Workload:
    """`events` are those of each source in a run. Each of `shops` lists sources that are stepped
    together. `crews` is None where no job can have to wait."""

    events: tuple[float, ...]
    shops: tuple[tuple[int, ...], ...]
    crews: int | None
    steps: float
    units: int
    coupled_units: int
    runs_a_batch: int
    seconds_a_run: float


def workload_of(model: Model) -> Workload:
    time = model.clock.last / model.clock.rate
    teams = {i: team for i, team in enumerate(model.sources) if isinstance(team, Team)}
    wanted = sum(n for team in teams.values() for unit, n in units_of(team) if unit.needs_crew)
    crews = model.crews if model.crews and model.crews < wanted else None
    with np.errstate(all="ignore"):
        events = [_events(source, time, crews) for source in model.sources]
    shops = _shops(teams, crews)
    steps = sum(events[i] for shop in shops for i in shop)
    steps += sum(events[i] for i in range(len(events)) if i not in teams)
    sizes = {i: sum(n for _, n in units_of(team)) for i, team in teams.items()}
    room = sum(events) + 2 * sum(sizes.values()) + 2 * len(model.items) + 1
    # Many sources cost many calls, which only a larger batch makes up for.
    most = min(_EVENTS_A_BATCH + 5000 * len(events), _EVENTS_A_STEPPED_BATCH)
    runs = int((_EVENTS_A_STEPPED_BATCH if steps > room / 100 else most) / room)
    runs = min(max(runs, 1), MOST_RUNS_A_BATCH)
    seconds = _AN_EVENT * room + _A_STEPPED_EVENT * steps
    seconds += (_A_SOURCE * len(events) + _A_STEP * steps) / runs
    for source, count in zip(model.sources, events, strict=True):
        seconds += (
            _A_NUMBER_OF_A_NET * size_of(source) * (count + 1)
            if isinstance(source, TimedNet)
            else 0
        )
    coupled = sum(sizes[i] for shop in shops for i in shop)
    return Workload(tuple(events), shops, crews, steps, sum(sizes.values()), coupled, runs, seconds)


def is_too_brief(source: Source, clock: Clock) -> bool:
    """Whether its repairs take some time, yet so few ticks that rounding them shows."""
    time = clock.last / clock.rate
    if isinstance(source, Chain):
        return bool(source.leaving[~source.up].max(initial=0) * _FEW_TICKS > clock.rate)
    with np.errstate(all="ignore"):
        if isinstance(source, TimedNet):
            means = [_mean(Span(delay), time) for delay in source.delays if delay]
        else:
            means = [_mean(unit.repair, time) for unit, _ in units_of(source)]
    return any(0 < mean * clock.rate < _FEW_TICKS for mean in means)


def _shops(teams: dict[int, Team], crews: int | None) -> tuple[tuple[int, ...], ...]:
    ties = nx.Graph()
    for number, team in teams.items():
        if not isinstance(team, LikeUnits) or team.exponent:
            ties.add_node(number)
        for unit, _ in units_of(team):
            if unit.every and not unit.by_age:
                ties.add_node(number)
            if crews and unit.needs_crew:
                ties.add_edge(number, "crews")
            if unit.stock is not None:
                ties.add_edge(number, ("stock", unit.stock))
    shops = (sorted(i for i in tied if i in teams) for tied in nx.connected_components(ties))
    return tuple(sorted(map(tuple, shops)))


def _events(team: Source, time: float, crews: int | None) -> float:
    if not isinstance(team, Team):
        return _jumps(team, time) if isinstance(team, Chain) else firings_by(team, time)
    if not isinstance(team, LikeUnits):
        counts = [_events_of_unit(unit, time) for unit in team.units]
        # A cold spare has no event while it waits.
        if not any(unit.dormant or unit.every for unit in team.units):
            return min(sum(counts), team.k * max(counts) + 2 * len(counts))
        return sum(counts)
    events = team.n * _events_of_unit(team.unit, time)
    if team.exponent and team.unit.repair:
        events = max(events, _events_under_load(team, time))
    if crews and team.unit.repair and not team.unit.every:
        repairs = crews * time / max(_mean(team.unit.repair, time), 1e-300)
        return min(events, 3 * (team.n + repairs))
    return events


def _events_under_load(team: LikeUnits, time: float) -> float:
    """As if its laws were exponential. The last units left may fail as fast as they come back."""
    unit, n, brief = team.unit, team.n, time * 1e-30
    failure = _chance_by(unit.life, time) / max(_mean(unit.life, time), brief)
    repair = 1 / max(_mean(unit.repair, time) + _mean(unit.delay, time), brief)
    failed = np.arange(n)
    rates = failure * (n - failed) * (n / (n - failed)) ** team.exponent, repair * (failed + 1)
    states = np.arange(n + 1)
    ends = np.r_[failed, failed + 1], np.r_[failed + 1, failed]
    return _jumps(Chain.of(*ends, np.concatenate(rates), states >= 0, states == 0), time)


@functools.lru_cache(maxsize=1024)
def _events_of_unit(unit: Unit, time: float) -> float:
    until = min(unit.every or time, time)
    lives = [unit.life, unit.dormant] if unit.dormant else [unit.life]
    up = min(_mean(life, until) for life in lives)
    fails = max(_chance_by(life, until) for life in lives)
    if until == time and not unit.repair:
        return 2 * fails
    down = fails * (_mean(unit.repair or NEVER, time) + _mean(unit.delay, time))
    if until < time:
        down += (1 - fails) * _mean(unit.duration, time)
    cycles = time / (up + down) if up + down else math.inf
    if until == time:
        # Most units of a short run never fail, and a life that outlasts it is the last.
        cycles = min(cycles, fails / max(1 - fails, 1e-300))
    return 2 * cycles


@functools.cache
def _weights() -> Array:
    return -np.diff(np.r_[1, np.exp(-np.sqrt(_HAZARDS[1:] * _HAZARDS[:-1])), 0])


def _chance_by(span: Span, time: float) -> float:
    return float(_weights()[_quantiles(span) <= time].sum())


@functools.lru_cache(maxsize=16)
def _quantiles(span: Span) -> Array:
    if not span.share:
        return np.full(len(_HAZARDS), np.inf)
    law, hazards = span.law, _HAZARDS / span.share
    times = law.time_at(hazards) if isinstance(law, Inverse) else law.time_reaching(hazards)
    return np.where(times > 0, times / span.speed, 0)


@functools.lru_cache(maxsize=1024)
def _mean(span: Span | None, until: float) -> float:
    """Of the span cut off at `until`, roughly."""
    return float(_weights() @ np.minimum(_quantiles(span), until)) if span else 0


def _jumps(chain: Chain, time: float) -> float:
    """Over a run whose length is exponential with this mean, which takes one linear system."""
    leaving = chain.leaving
    most = float(leaving.max()) * time
    if len(chain) > _MOST_STATES_SOLVED or most < 10:
        return min(most, MOST_STEPS / 20)
    # The chance of ending at a visit is kept above the rounding, or the system would be singular.
    visits = sparse.diags_array(1 / (leaving * (1 + 1e-12) + 1 / time)) @ chain.rates
    staying = sparse.csc_array(sparse.eye_array(len(chain)) - visits.T)
    return max(float(np.sum(linalg.spsolve(staying, chain.initial))) - 1, 0)
