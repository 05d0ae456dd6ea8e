"""A law from data with its uncertainty, in the one form that a tie and a system's band need."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from rbd_editor.common.arrays import Array
from rbd_editor.laws.base import Law
from rbd_editor.laws.catalogue import Competing
from rbd_editor.lifedata.fitting.modes import ModeFits
from rbd_editor.lifedata.fitting.result import Fit

_NUDGE = 1e-3
# With one or two failures, a straight line would take 1/σ below 0.
_LEAST_STEEPNESS = 0.1


@dataclass(frozen=True, eq=False)
class Estimate:
    """`laws_at` gives a law for each row of `size` independent standard normal scores."""

    law: Law
    size: int
    laws_at: Callable[[Array], Sequence[Law]]


def estimate_of(found: Fit | ModeFits) -> Estimate:
    if isinstance(found, Fit):
        return Estimate(found.law, len(found.free), _scatter(found))
    modes = [estimate_of(fit) for fit in found.fits.values()]
    ends = np.cumsum([mode.size for mode in modes])

    def laws_at(scores: Array) -> list[Law]:
        shares = zip(modes, np.split(scores, ends[:-1], axis=1), strict=True)
        causes = zip(*(mode.laws_at(own) for mode, own in shares), strict=True)
        return [Competing(parts=parts) for parts in causes]

    return Estimate(found.law, int(ends[-1]), laws_at)


def _scatter(fit: Fit) -> Callable[[Array], Sequence[Law]]:
    """Fisher bounds on R take (t − μ)/σ to be normal, so μ/σ and 1/σ must move in straight lines.

    A system of one block then has just the bounds that the fit itself has.
    """
    family, size = fit.family, len(fit.free)
    if fit.bounds_method != "fisher" or not family.standard or family.spread not in fit.free:
        return fit.laws_at

    def place(law: Law) -> Array:
        return np.array(family.mu_and_sigma({n: law.value_of(n) for n in fit.parameters}), float)

    mu, sigma = place(fit.law)
    mus, sigmas = np.transpose(
        [*map(place, fit.laws_at(_NUDGE * np.r_[np.eye(size), -np.eye(size)]))]
    )
    moved = np.column_stack([(mus - mu) / sigmas, sigma / sigmas])
    slopes = (moved[:size] - moved[size:]) / (2 * _NUDGE)
    held = {name: value for name, value in fit.parameters.items() if name not in fit.free}

    def laws_at(scores: Array) -> list[Law]:
        shifts, changes = (scores @ slopes).T
        spreads = sigma / np.maximum(1 + changes, _LEAST_STEEPNESS)
        centres = mu + shifts * spreads
        centres = np.clip(centres, -600, 600) if family.logarithmic else centres
        pairs = zip(centres, spreads, strict=True)
        return [family.law_of(family.values(*pair) | held) for pair in pairs]

    return laws_at
