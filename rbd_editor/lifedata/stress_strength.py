"""The figures by which a designer judges a strength against a stress."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from rbd_editor.common.arrays import Array
from rbd_editor.common.errors import InputError, TooComplexError
from rbd_editor.common.i18n import tr
from rbd_editor.common.quadrature import geometric_edges, integrate
from rbd_editor.design.subjects import diagram_of, life_of, maintained_block
from rbd_editor.laws.base import Law
from rbd_editor.laws.catalogue import StressStrength
from rbd_editor.laws.fixed import Constant
from rbd_editor.laws.location_scale import Loglogistic
from rbd_editor.laws.named import resolve
from rbd_editor.laws.normal_family import Normal
from rbd_editor.model.parsing import parse
from rbd_editor.model.project import Project
from rbd_editor.model.studies.interference import StressStrengthStudy

_EDGES = np.concatenate([geometric_edges(1e-300, 1e-2), [0.1, math.log(2), 4, 16, 64, 200, 690]])


@dataclass(frozen=True)
class Spread:
    """None where the tail is too heavy for a figure to exist."""

    mean: float | None
    sd: float | None


@dataclass(frozen=True)
class Interference:
    """`reliability_index` is the margin that two normal laws would need for the same R."""

    reliability: float
    unreliability: float
    stress: Spread
    strength: Spread
    safety_margin: float | None
    safety_factor: float | None
    loading_roughness: float | None
    reliability_index: float


def stress_strength(
    stress: Law | Mapping[str, Any], strength: Law | Mapping[str, Any]
) -> Interference:
    """The chance that the strength exceeds the stress, and the margin between them.

    >>> load, capacity = ({"kind": "normal", "mean": m, "sd": s} for m, s in ((300, 40), (450, 30)))
    >>> stress_strength(load, capacity).safety_margin
    3.0
    """
    law = parse(StressStrength, {"stress": stress, "strength": strength})
    return interference_of(resolve(law, {}))


def law_of(project: Project, study: StressStrengthStudy) -> Law:
    """With its names resolved."""
    if study.life is not None:
        return project.resolve(study.life)
    if study.block is None:
        raise InputError(tr("Give a stress and a strength, or choose a block."))
    return project.resolve(
        life_of(maintained_block(project, diagram_of(project, study), study.block))
    )


def parts_of(law: Law) -> tuple[Law, Law]:
    if not isinstance(law, StressStrength):
        raise InputError(tr('The law is not of the kind "{kind}".', kind=tr(StressStrength.title)))
    assert isinstance(law.stress, Law) and isinstance(law.strength, Law)
    return law.stress, law.strength


def interference_of(law: Law) -> Interference:
    stress, strength = map(spread_of, parts_of(law))
    chances = law.fixed_chances()
    assert chances
    r, q = chances
    margin = factor = roughness = None
    if stress.mean is not None and strength.mean is not None:
        factor = strength.mean / stress.mean if stress.mean > 0 else None
        if stress.sd is not None and strength.sd is not None and (stress.sd or strength.sd):
            both = math.hypot(stress.sd, strength.sd)
            margin, roughness = (strength.mean - stress.mean) / both, stress.sd / both
    index = float(-special.ndtri(q) if q < r else special.ndtri(r))
    return Interference(r, q, stress, strength, margin, factor, roughness, index)


def spread_of(law: Law) -> Spread:
    """Over the whole line: unlike a life, a stress may be negative."""
    if isinstance(law, Normal):
        return Spread(law.mean, law.sd)
    if isinstance(law, Constant):
        return Spread(law.value, 0)
    with np.errstate(all="ignore"):
        if isinstance(law, Loglogistic) and law.sigma > 0.1:
            return _of_loglogistic(law)
        return _integrated(law)


def _of_loglogistic(law: Loglogistic) -> Spread:
    """Its tail falls so slowly that no integral could tell where the moments end."""
    median = np.exp(law.mu)
    first, second = (1 / np.sinc(k * law.sigma) if k * law.sigma < 1 else np.nan for k in (1, 2))
    return Spread(_finite(median * first), _finite(median * np.sqrt(second - first**2)))


def _integrated(law: Law) -> Spread:
    """Over the cumulative hazard, which is exponentially distributed whatever the law."""
    low, median, high = law.quantile([0.25, 0.5, 0.75])
    width = (high - low) or median
    if not 1e-9 * abs(median) < width < math.inf:
        return Spread(_finite(median) if width < math.inf else None, None)

    def weighted(hazard: Array) -> Array:
        # The root of the weight goes in first, or the square would overflow in a long tail.
        root = np.exp(-hazard / 2)
        away = (law.time_reaching(hazard) - median) / width * root
        return np.array([np.maximum(away, 0) * root, np.maximum(-away, 0) * root, away**2])

    try:
        above, below, square = integrate(weighted, _EDGES)
    except TooComplexError:
        return Spread(None, None)
    ended = weighted(_EDGES[-1:])[:, 0] < 1e-9 * np.array([above + below, 1, square])
    shift = above - below if ended[0] else np.nan
    variance = square - shift**2 if ended[2] else np.nan
    return Spread(_finite(median + width * shift), _finite(width * np.sqrt(variance)))


def _finite(value: float) -> float | None:
    return float(value) if math.isfinite(value) else None
