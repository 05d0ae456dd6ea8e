"""Random lives and durations, for many units with unlike laws in one call."""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from rbd_editor.common.arrays import Array, Indices
from rbd_editor.common.bisection import first_true
from rbd_editor.laws.base import Law, Parameters
from rbd_editor.laws.fixed import Constant
from rbd_editor.laws.gamma import Gamma
from rbd_editor.laws.normal_family import Lognormal, Normal

_Draw = Callable[[Generator, int, Parameters], Array]
_TABLE_POINTS = 4096
# No run draws a cumulative hazard beyond this.
_MOST_HAZARD = 50


@dataclass(frozen=True, eq=False)
class Inverse:
    """A life that is known only by its cumulative hazard, as a table that ends with the run."""

    hazards: Array
    times: Array

    @classmethod
    def of(cls, cumulative_hazard: Callable[[Array], Array], until: float) -> "Inverse":
        first, last = np.minimum(cumulative_hazard(np.array([0, until])), _MOST_HAZARD)
        if last <= first:
            return cls(np.array([first]), np.zeros(1))
        hazards = np.minimum(first + (last - first) * np.geomspace(1e-12, 1, _TABLE_POINTS), last)
        times = first_true(
            lambda t: cumulative_hazard(t.ravel()).reshape(t.shape) >= hazards[:, None],
            len(hazards),
            until,
            1,
        )
        return cls(np.r_[first, hazards], np.r_[0, times])

    def time_at(self, hazards: Array, _parameters: Parameters = ()) -> Array:
        return np.interp(hazards, self.hazards, self.times, right=np.inf)


@dataclass(frozen=True)
class Span:
    """A time that has `share` of the law's cumulative hazard, and is used up `speed` as fast."""

    law: Law | Inverse
    share: float = 1
    speed: float = 1

    def causes(self) -> list[tuple[_Draw, Parameters]]:
        """The span ends with the first of them. Each has its own parameters and then the share."""
        if not self.share:
            return [(_constant, (np.inf, 1))]
        if isinstance(self.law, Inverse):
            return [(_Inverted(self.law.time_at), (self.share,))]
        return [
            (
                (self.share == 1 and _DIRECT.get(type(cause))) or _Inverted(cause.time_at),
                (*cause.parameters(), self.share),
            )
            for cause in self.law.causes()
        ]


@dataclass(frozen=True)
class _Inverted:
    time_at: Callable[[Array, Parameters], Array]

    def __call__(self, generator: Generator, size: int, p: Parameters) -> Array:
        hazards = generator.standard_exponential(size)
        if np.ndim(p[-1]) or p[-1] != 1:
            hazards /= p[-1]
        return self.time_at(hazards, p[:-1])


def _constant(generator: Generator, size: int, p: Parameters) -> Array:
    return np.zeros(size) + p[0]


def _normal(generator: Generator, size: int, p: Parameters) -> Array:
    times = generator.standard_normal(size)
    times *= p[1]
    times += p[0]
    return times


def _lognormal(generator: Generator, size: int, p: Parameters) -> Array:
    return np.exp(times := _normal(generator, size, p), out=times)


def _gamma(generator: Generator, size: int, p: Parameters) -> Array:
    return generator.standard_gamma(p[0], size) * p[1]


# Many times faster than their quantiles.
_DIRECT: dict[type, _Draw] = {
    Constant: _constant,
    Normal: _normal,
    Lognormal: _lognormal,
    Gamma: _gamma,
}
NEVER = Span(Constant(value=0), share=0)
AT_ONCE = Span(Constant(value=0))


class Sampler:
    """Causes of one kind are drawn together, whichever spans they belong to."""

    def __init__(self, spans: Sequence[Span]) -> None:
        self._speeds = np.array([span.speed for span in spans], dtype=float)
        self._only = spans[0] if len(set(spans)) == 1 else None
        layers: dict[tuple[_Draw, int], dict[int, Parameters]] = defaultdict(dict)
        for number, span in enumerate([self._only] if self._only else spans):
            seen: Counter[_Draw] = Counter()
            for draw, parameters in span.causes():
                layers[draw, seen[draw]][number] = parameters
                seen[draw] += 1
        self._layers = []
        for (draw, _), members in layers.items():
            # The column of each span in the table of parameters; −1 if it has no such cause.
            columns = np.full(len(spans), -1)
            columns[list(members)] = range(len(members))
            self._layers.append((draw, columns, np.array(list(members.values()), float).T))

    def draw(self, generator: Generator, spans: Indices) -> Array:
        """One time for each of these spans, by their numbers."""
        if self._only:
            return self._draw_alike(generator, len(spans))
        times = np.full(len(spans), np.inf)
        for draw, columns, table in self._layers:
            mine = np.flatnonzero((places := columns[spans]) >= 0)
            drawn = draw(generator, len(mine), tuple(table[:, places[mine]]))
            times[mine] = np.minimum(times[mine], drawn)
        return _at_speed(times, self._speeds[spans])

    def _draw_alike(self, generator: Generator, size: int) -> Array:
        times, *others = (draw(generator, size, tuple(p[:, 0])) for draw, _, p in self._layers)
        for other in others:
            np.minimum(times, other, out=times)
        return times if self._speeds[0] == 1 else _at_speed(times, self._speeds[:1])


def _at_speed(times: Array, speeds: Array) -> Array:
    # What has failed at age 0 has done so even if it never ages.
    return np.where(times > 0, times / speeds, 0)
