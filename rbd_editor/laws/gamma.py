"""The gamma law."""

from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field
from scipy import special

from rbd_editor.common.arrays import Array
from rbd_editor.common.i18n import mark
from rbd_editor.common.records import About, Dimension, Positive
from rbd_editor.laws.base import Parameters, SimpleLaw, chances_of


def _log_density(shape: Array, x: Array) -> Array:
    return special.xlogy(shape - 1, x) - x - special.gammaln(shape)


def _far_hazard(shape: Array, x: Array) -> Array:
    """Legendre's continued fraction, which converges in a few terms where R underflows."""
    tail = np.zeros_like(x)
    for n in range(24, 0, -1):
        tail = n * (shape - n) / (x + 2 * n + 1 - shape + tail)
    return (x + 1 - shape + tail) / x


def _standard_hazards(shape: Array, x: Array) -> tuple[Array, Array]:
    """The cumulative hazard and the hazard at scale 1."""
    shape, x = np.broadcast_arrays(shape, np.clip(x, 0, 1e300))
    r, q = special.gammaincc(shape, x), special.gammainc(shape, x)
    log_density = _log_density(shape, x)
    cumulative = np.where(q < 0.5, -np.log1p(-q), -np.log(r))
    hazard = np.asarray(np.exp(log_density + cumulative))
    if (far := (r < 1e-280) & (x > shape + 1)).any():
        hazard[far] = _far_hazard(shape[far], x[far])
        cumulative[far] = np.log(hazard[far]) - log_density[far]
    return cumulative, hazard


class Gamma(SimpleLaw):
    kind: Literal["gamma"] = "gamma"
    # Beyond this shape the density loses its precision, and a normal law serves as well.
    shape: Annotated[Positive, Field(le=1e6), About(mark("Shape"), symbol="α")]
    scale: Annotated[Positive | None, About(mark("Scale"), Dimension.TIME, "θ")] = None
    rate: Annotated[Positive | None, About(mark("Rate"), Dimension.RATE, "1/θ")] = None

    title = mark("Gamma")
    formula = "R(t) = Γ(α, t/θ) / Γ(α)"
    alternatives = ("scale", "rate")

    @classmethod
    def typical(cls, life: float) -> Self:
        return cls(shape=2, scale=life / 2)

    def _from_alternative(self) -> float:
        return 1 / self.value_of("rate" if self.scale is None else "scale")

    def parameters(self) -> Parameters:
        return self.shape, self.value_of("scale")

    @staticmethod
    def cumulative_hazard_at(t: Array, p: Parameters) -> Array:
        shape, scale = p
        return _standard_hazards(shape, t / scale)[0]

    @staticmethod
    def hazard_at(t: Array, p: Parameters) -> Array:
        shape, scale = p
        return np.where(t >= 0, _standard_hazards(shape, t / scale)[1] / scale, 0)

    @staticmethod
    def time_at(cumulative_hazard: Array, p: Parameters) -> Array:
        shape, scale = p
        r, q = chances_of(cumulative_hazard)
        return scale * np.where(
            q < 0.5, special.gammaincinv(shape, q), special.gammainccinv(shape, r)
        )
