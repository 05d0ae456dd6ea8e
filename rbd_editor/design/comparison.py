"""Compares designs: their figures side by side, and which is the best when."""

import itertools
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from rbd_editor.analysis.arguments import checked_time
from rbd_editor.analysis.availability import steady_of
from rbd_editor.analysis.evaluation import warnings_about
from rbd_editor.analysis.life import lifetime_of
from rbd_editor.analysis.repairables import has_repair
from rbd_editor.analysis.system import System
from rbd_editor.common.errors import InputError, RbdError, TooComplexError
from rbd_editor.common.i18n import tr
from rbd_editor.design.candidates import candidates_given, check_design_count
from rbd_editor.design.crossings import Curve, Rivalry, rivalries
from rbd_editor.model.project import Project

# Curves that all meet in one point do so at times that differ by rounding.
_SAME_TIME = 1e-9


@dataclass(frozen=True)
class Design:
    """A figure that does not exist is None. The availability is the steady, inherent one."""

    reliability: float
    unreliability: float
    mttf: float | None
    b10: float | None
    availability: float | None
    unavailability: float | None
    exact: bool


@dataclass(frozen=True)
class Crossing:
    """`before` is the better of the two until `time`, and `after` from then on."""

    time: float
    before: str
    after: str
    reliability: float
    unreliability: float
    exact: bool


@dataclass(frozen=True)
class Span:
    """`best` has several names where they cannot be told apart. The last span ends at infinity."""

    start: float
    end: float
    best: tuple[str, ...]


@dataclass(frozen=True)
class Comparison:
    """`designs` and `best` are for the mission `time`."""

    time: float
    time_unit: str
    designs: Mapping[str, Design]
    best: tuple[str, ...]
    crossings: tuple[Crossing, ...]
    spans: tuple[Span, ...]
    warnings: tuple[str, ...]


def compare(
    designs: Project | Iterable[Project] | Mapping[str, Project],
    time: float | None = None,
    *,
    diagrams: Iterable[str] = (),
) -> Comparison:
    """The systems of several projects; or one project's baseline and all its diagrams that are
    not inside another. `diagrams` names others. Times are in the first project's unit."""
    return comparison_of(candidates_given(designs, diagrams), time)


def comparison_of(systems: Mapping[str, System], time: float | None = None) -> Comparison:
    check_design_count(len(systems))
    names, first = list(systems), next(iter(systems.values())).project
    missions = [system.project.mission_time for system in systems.values()]
    if time is None and not all(math.isclose(t, missions[0], rel_tol=1e-9) for t in missions):
        raise InputError(tr("The designs have different mission times. Give a time."))
    time = checked_time(first.mission_time if time is None else time, tr("The time"))
    warnings: list[str] = []
    designs = {name: _design(name, system, time, warnings) for name, system in systems.items()}
    curves = [Curve(system) for system in systems.values()]
    if len({curve.has_markov for curve in curves}) > 1:
        warnings.append(tr("R counts the repairs in a Markov diagram or a net, but not a block's."))
    if not all(system.exact for system in systems.values()):
        warnings.append(
            tr(
                "An estimate counts as better or worse only where its bounds say so. Its crossings "
                "are estimates too, and those within the bounds are not found."
            )
        )
    _, least, most = np.hstack([curve.with_bounds(np.array([time])) for curve in curves])
    pairs = rivalries(curves)
    crossings = []
    for (a, b), rivalry in pairs.items():
        exact = curves[a].system.exact and curves[b].system.exact
        for when in rivalry.times:
            after, before = (a, b) if rivalry.lead_after(when) > 0 else (b, a)
            r, q = curves[after].system.chances(np.array([when]))[:, 0].tolist()
            crossings.append(Crossing(when, names[before], names[after], r, q, exact))
    return Comparison(
        time,
        first.time_unit,
        designs,
        tuple(itertools.compress(names, least <= most.min())),
        tuple(sorted(crossings, key=lambda crossing: crossing.time)),
        _spans(names, pairs),
        tuple(warnings),
    )


def _design(name: str, system: System, time: float, warnings: list[str]) -> Design:
    try:
        system.require_coherent(tr("So it has no life to compare. Pin a baseline to compare Q."))
        if system.horizon < math.inf:
            raise TooComplexError(
                tr("Its net seldom fails, and is not simulated long enough to compare whole lives.")
            )
        r, q = system.chances(np.array([time]))[:, 0].tolist()
        lifetime = lifetime_of(system)
        lives = lifetime.moments()[0], float(lifetime.times_at(np.array([0.9]))[0])
    except RbdError as error:
        raise type(error)(f"{name}: {error}") from None
    warnings += [f"{name}: {text}" for text in warnings_about(system)]
    mttf, b10 = (life if math.isfinite(life) else None for life in lives)
    up, down, exact = None, None, system.exact
    try:
        if has_repair(system):
            steady = steady_of(system)
            up, down = steady.availability, steady.unavailability
            exact &= steady.unavailability_bounds is None
    except RbdError as error:
        warnings.append(tr("{name} has no availability here. {why}", name=name, why=str(error)))
    return Design(r, q, mttf, b10, up, down, exact)


def _spans(names: Sequence[str], pairs: Mapping[tuple[int, int], Rivalry]) -> tuple[Span, ...]:
    times = [0.0, *sorted(time for rivalry in pairs.values() for time in rivalry.times), math.inf]
    starts: list[tuple[float, tuple[str, ...]]] = []
    for start, end in itertools.pairwise(times):
        if end <= start * (1 + _SAME_TIME):
            continue
        losses = np.zeros(len(names))
        for (a, b), rivalry in pairs.items():
            if lead := rivalry.lead_after(start):
                losses[b if lead > 0 else a] += 1
        best = tuple(itertools.compress(names, losses == losses.min()))
        if not starts or starts[-1][1] != best:
            starts.append((start, best))
    ends = [start for start, _ in starts[1:]] + [math.inf]
    return tuple(Span(start, end, best) for (start, best), end in zip(starts, ends, strict=True))
