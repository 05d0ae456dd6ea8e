"""A normal parameter that drifts out of its tolerance.

A unit keeps its standard score z, so its value is μ + Δμ·τ + (σ + Δσ·τ)·z: a straight line in
τ = (t/T)^p. It has never left the limits if it is within them both now and at the start. So each
limit counts with the lower of its two scores, and R cannot rise where the share within limits does.
"""

from typing import Annotated, Literal, NamedTuple, Self

import numpy as np
from pydantic import Field, model_validator
from scipy import special

from rbd_editor.common.arrays import Array, Mask
from rbd_editor.common.bisection import first_true
from rbd_editor.common.i18n import mark, tr
from rbd_editor.common.records import About, Dimension, Number, Positive
from rbd_editor.laws.base import Parameters, SimpleLaw
from rbd_editor.laws.normal_family import standard_hazard

_Value = Annotated[Number, Field(ge=-1e100, le=1e100)]
_NARROW = 1e-5


class Drift(SimpleLaw):
    kind: Literal["drift"] = "drift"
    initial_mean: Annotated[
        _Value, About(mark("Initial mean"), symbol="μ", help=mark("In the parameter's own unit."))
    ]
    initial_sd: Annotated[_Value, Field(ge=1e-100), About(mark("Initial SD"), symbol="σ")]
    lower: Annotated[
        _Value | None, About(mark("Lower limit"), symbol="L", help=mark("Empty: there is none."))
    ] = None
    upper: Annotated[
        _Value | None, About(mark("Upper limit"), symbol="U", help=mark("Empty: there is none."))
    ] = None
    mean_drift: Annotated[
        _Value,
        About(
            mark("Drift of mean"),
            symbol="Δμ",
            help=mark("How far the mean has moved at the time T. Below 0, it falls."),
        ),
    ] = 0
    sd_drift: Annotated[
        _Value,
        Field(ge=0),
        About(
            mark("Drift of SD"),
            symbol="Δσ",
            help=mark("How much the standard deviation has grown at the time T."),
        ),
    ] = 0
    period: Annotated[Positive, About(mark("Drift time"), Dimension.TIME, "T")]
    power: Annotated[
        Positive,
        About(
            mark("Power of time"),
            symbol="p",
            help=mark("The drift grows as (t/T)^p: 1 is steady, 0.5 is diffusion."),
        ),
    ] = 1

    title = mark("Parameter drift")
    formula = mark("R(t) = P(L < x < U until t)")

    @model_validator(mode="after")
    def _has_limits(self) -> Self:
        if self.lower is None and self.upper is None:
            raise ValueError(tr('give a "lower" limit, an "upper" limit, or both.'))
        if self.lower is not None and self.upper is not None and self.lower >= self.upper:
            raise ValueError(tr("the lower limit must be below the upper limit."))
        return self

    @classmethod
    def typical(cls, life: float) -> Self:
        return cls(
            initial_mean=100,
            initial_sd=0.5,
            lower=95,
            upper=105,
            mean_drift=5,
            sd_drift=0.25,
            period=life,
        )

    def spread_at(self, times: Array) -> tuple[Array, Array]:
        """The mean and the standard deviation, of all units whether failed or not."""
        progress = (times / self.period) ** self.power
        return (
            self.initial_mean + self.mean_drift * progress,
            self.initial_sd + self.sd_drift * progress,
        )

    def nearly_ended(self) -> float:
        """Where one limit sweeps away all that the other left, R ends at 0. This is just before
        that, while R still has its digits; or infinity."""
        p = self.parameters()

        def is_past(times: Array) -> Mask:
            return _scores(_progress(times, p), p)[2] > -_NARROW

        with np.errstate(all="ignore"):
            upper, lower = _limits(p)
            ends = (
                upper.closes() != lower.closes()
                or max(upper.last_score(), lower.last_score()) > -np.inf
            )
            if not (ends and is_past(np.array(np.inf))):
                return np.inf
            return float(first_true(is_past, 1, np.inf)[0]) * (1 - 1e-12)

    def parameters(self) -> Parameters:
        above = np.inf if self.upper is None else self.upper - self.initial_mean
        below = np.inf if self.lower is None else self.initial_mean - self.lower
        return (
            above,
            below,
            self.initial_sd,
            self.mean_drift,
            self.sd_drift,
            self.period,
            self.power,
        )

    @staticmethod
    def cumulative_hazard_at(t: Array, p: Parameters) -> Array:
        upper, lower, cut = _scores(_progress(t, p), p)
        q = special.ndtr(-upper) + special.ndtr(-lower)
        late = special.log_ndtr(np.minimum(upper, lower)) + np.log(-np.expm1(cut))
        return np.where(t < 0, 0, -np.where(q < 0.5, np.log1p(-q), late))

    @staticmethod
    def hazard_at(t: Array, p: Parameters) -> Array:
        period, power = p[-2:]
        progress = _progress(t, p)
        upper, lower, cut = _scores(progress, p)
        up, down = (limit.speed(progress) for limit in _limits(p))
        near, far = np.minimum(upper, lower), np.maximum(upper, lower)
        near_speed, far_speed = np.where(upper < lower, up, down), np.where(upper < lower, down, up)
        at_near = np.where(near_speed > 0, near_speed * standard_hazard(-near), 0)
        at_far = np.where(cut > -np.inf, far_speed * standard_hazard(far) * np.exp(cut), 0)
        leaving = np.where(cut < 0, (at_near + at_far) / -np.expm1(cut), np.inf)
        pace = power / period * (t / period) ** (power - 1)
        return np.where((t >= 0) & (leaving > 0), leaving * pace, 0)

    @staticmethod
    def time_at(cumulative_hazard: Array, p: Parameters) -> Array:
        target, *columns = np.broadcast_arrays(np.atleast_1d(cumulative_hazard), *p)
        upper, lower = _limits(p)
        moving = _Limit(
            *(np.where(upper.closes(), a, b) for a, b in zip(upper, lower, strict=True))
        )
        lost = special.log_ndtr(-np.where(upper.closes(), lower.margin, upper.margin) / upper.sd)
        q = -np.expm1(-target)
        late = special.ndtri_exp(np.logaddexp(-target, lost))
        score = np.where(q < 0.5, -special.ndtri(q - np.exp(lost)), late)
        score = np.maximum(score, moving.last_score())
        period, power = p[-2:]
        times = np.where(moving.closes(), period * moving.progress_at(score) ** (1 / power), np.inf)
        # Two moving limits have no closed form.
        if (hard := np.broadcast_to(upper.closes() & lower.closes(), times.shape)).any():
            own, wanted = tuple(column[hard, None] for column in columns), target[hard, None]
            times[hard] = first_true(
                lambda t: Drift.cumulative_hazard_at(t, own) >= wanted, wanted.size, np.inf, 1
            )
        times = np.where(target <= Drift.cumulative_hazard_at(np.zeros(()), p), 0, times)
        return times.reshape(np.broadcast(cumulative_hazard, *p).shape)


class _Limit(NamedTuple):
    """One limit, as the mean sees it: `drift` is towards it."""

    margin: Array
    sd: Array
    drift: Array
    growth: Array

    def closes(self) -> Mask:
        """Whether units cross it outwards. If not, they only come back, and stay failed."""
        return np.isfinite(self.margin) & (self.drift * self.sd + self.margin * self.growth > 0)

    def score(self, progress: Array) -> Array:
        # Divided through by a large progress, which may be infinite.
        old, new = np.minimum(1, 1 / progress), np.minimum(1, progress)
        now = (self.margin * old - self.drift * new) / (self.sd * old + self.growth * new)
        return np.where(self.closes(), now, self.margin / self.sd)

    def last_score(self) -> Array:
        """A growing spread keeps the units beyond drift/growth from ever arriving. Where they are
        fewer than 1e-15, they would only deny the law a mean, so the last few fail together."""
        reach = np.divide(self.drift, self.growth)
        return np.where(self.closes() & (reach > 8), -7 / 8 * reach, -np.inf)

    def speed(self, progress: Array) -> Array:
        """How fast the score falls."""
        spread = self.sd + np.where(self.growth > 0, self.growth * progress, 0)
        falling = (self.drift * self.sd + self.margin * self.growth) / spread / spread
        return np.where(self.closes(), falling, 0)

    def progress_at(self, score: Array) -> Array:
        closing = self.drift + np.where(self.growth > 0, score * self.growth, 0)
        return np.where(closing > 0, np.maximum(self.margin - score * self.sd, 0) / closing, np.inf)


def _limits(p: Parameters) -> tuple[_Limit, _Limit]:
    above, below, sd, drift, growth = p[:5]
    return _Limit(above, sd, drift, growth), _Limit(below, sd, -drift, growth)


def _progress(t: Array, p: Parameters) -> Array:
    period, power = p[-2:]
    return (np.maximum(t, 0) / period) ** power


def _scores(progress: Array, p: Parameters) -> tuple[Array, Array, Array]:
    """Each limit's; and ln of the share, of the units within the nearer, that is past the other."""
    above, below = _limits(p)
    upper, lower = above.score(progress), below.score(progress)
    near, far = np.minimum(upper, lower), np.maximum(upper, lower)
    shrunk = (above.margin + below.margin) / (above.sd + above.growth * progress)
    gap = np.where(above.closes() & below.closes(), shrunk, upper + lower)
    # Across a narrow gap the difference cancels, so the slope is taken instead.
    cut = np.where(
        np.abs(gap) < _NARROW,
        -gap * standard_hazard(gap / 2 - near),
        special.log_ndtr(-far) - special.log_ndtr(near),
    )
    cut = np.where(far == np.inf, -np.inf, np.minimum(cut, 0))
    return (
        upper,
        lower,
        np.where((upper < above.last_score()) | (lower < below.last_score()), 0, cut),
    )
