"""Carries the uncertainty of tied laws through a diagram.

Each fit maps independent standard normal scores to a law. The bounds are the least and greatest R
of the system over all scores at the distance z from 0, where z is the normal quantile of the
confidence. For fits with likelihood-ratio bounds, that is the likelihood-ratio bound on the
system's R; for one block with Fisher bounds, it is the fit's own. Nothing is random.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from rbd_editor.analysis.evaluation import evaluate_system
from rbd_editor.analysis.system import System
from rbd_editor.analysis.tied_laws import LIFE_KEYS, sources_of, stale_text
from rbd_editor.common.arrays import Array
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.laws.base import chances_of
from rbd_editor.lifedata.estimate import Estimate
from rbd_editor.lifedata.fitting.api import check_options
from rbd_editor.lifedata.ties import study_estimate
from rbd_editor.model.project import Project

# Up to so many times get a search of their own. On a curve, only the mission time does.
_MOST_SEARCHED = 8
_MOST_DIRECTIONS = 32
# Directions closer than this, in radians, give bounds that differ by a thousandth of the band.
_CLOSE = 0.1
_NUDGE = 0.01
_ROUNDS = 8


@dataclass(frozen=True, eq=False)
class SystemBand:
    """Two-sided bounds at each time alone. Each has two rows: low and high.

    `studies` gives the study of each law whose uncertainty is in it.
    """

    times: Array
    reliability: Array
    unreliability: Array
    reliability_bounds: Array
    unreliability_bounds: Array
    confidence: float
    studies: dict[str, str]


def confidence_band(
    project: Project,
    times: ArrayLike | None = None,
    confidence: float | None = None,
    *,
    diagram: str | None = None,
) -> SystemBand:
    """Bounds on the system's R, from the data that its tied laws were fitted to.

    Without a `confidence`, it is the highest of their studies.
    """
    return band_of(System(project, diagram), times, confidence)


def band_of(
    system: System,
    times: ArrayLike | None = None,
    confidence: float | None = None,
    age: float | None = None,
) -> SystemBand:
    """Raises InputError where no life law is tied, or one is out of date."""
    project = system.project
    if not (sources := sources_of(project, system.diagram, LIFE_KEYS)):
        raise InputError(tr("No life law here is tied to data, so there are no bounds."))
    system.require_coherent(tr("So no bounds from the data are given."))
    if system.simulated:
        raise InputError(tr("A net in it is simulated, so no bounds from the data are given."))
    if confidence is None:
        confidence = max(study.confidence for study in sources.values())
    check_options("mle", confidence, "fisher")
    for text in filter(None, (stale_text(project, study) for study in sources.values())):
        raise InputError(text)
    result = evaluate_system(system, times, age)
    estimates = {n: study_estimate(project, study, system.budget) for n, study in sources.items()}
    search = _Search(system, estimates, result.times, age, -special.ndtri((1 - confidence) / 2))
    search.run()
    with np.errstate(over="ignore"):
        hazards = np.vstack([*search.found, result.cumulative_hazard])
    r, q = chances_of(np.array([np.fmin.reduce(hazards), np.fmax.reduce(hazards)]))
    studies = {name: study.name for name, study in sources.items()}
    return SystemBand(
        result.times, result.reliability, result.unreliability, r[::-1], q, confidence, studies
    )


class _Search:
    """`found` collects H at all times, for every point that was tried on the sphere."""

    def __init__(
        self,
        system: System,
        estimates: Mapping[str, Estimate],
        times: Array,
        age: float | None,
        radius: float,
    ) -> None:
        self.system, self.times, self.age, self.radius = system, times, age, radius
        self.estimates = {name: estimate for name, estimate in estimates.items() if estimate.size}
        self.size = sum(estimate.size for estimate in estimates.values())
        self.found: list[Array] = []
        self._directions: list[Array] = []

    def run(self) -> None:
        if not self.size:
            return
        ahead, behind = np.split(self._try(np.vstack([np.eye(self.size), -np.eye(self.size)])), 2)
        if self.size == 1:
            return
        kept = np.empty((0, self.size))
        slopes = _unit((_logs(ahead) - _logs(behind)).T)
        for slope in slopes[slopes.any(axis=1)]:
            if not (kept @ slope > np.cos(_CLOSE)).any():
                kept = np.vstack([kept, slope])
        if len(kept := kept[:: len(kept) // _MOST_DIRECTIONS + 1]):
            self._try(np.vstack([kept, -kept]))
        few = len(self.times) <= _MOST_SEARCHED
        for point in np.flatnonzero(few | (self.times == self.system.project.mission_time)):
            for side in (-1, 1):
                self._climb(int(point), side)

    def _climb(self, point: int, side: int) -> None:
        """At the extreme, the slope of ln H points straight out of the sphere."""
        heights = side * _logs(np.array(self.found)[:, point])
        here, height = self._directions[int(heights.argmax())], heights.max()
        for _ in range(_ROUNDS):
            nudged = self._hazards(self.radius * here + _NUDGE * np.eye(self.size))
            slope = _unit(side * _logs(nudged[:, point]) - height)
            if not slope.any() or slope @ here > np.cos(_CLOSE / 5):
                return
            for share in (1, 0.5, 0.2):
                there = _unit(here + share * (slope - here))
                if (reached := side * _logs(self._try(there[None])[0, point])) > height:
                    here, height = there, reached
                    break
            else:
                return

    def _try(self, directions: Array) -> Array:
        hazards = self._hazards(self.radius * directions)
        self.found += list(hazards)
        self._directions += list(directions)
        return hazards

    def _hazards(self, scores: Array) -> Array:
        ends = np.cumsum([estimate.size for estimate in self.estimates.values()])
        columns = []
        for estimate, own in zip(
            self.estimates.values(), np.split(scores, ends[:-1], 1), strict=True
        ):
            distinct, places = np.unique(own, axis=0, return_inverse=True)
            laws = estimate.laws_at(distinct)
            columns.append([laws[place] for place in places.ravel().tolist()])
        project, rows = self.system.project, []
        for drawn in zip(*columns, strict=True):
            self.system.budget.check()
            named = project.laws | dict(zip(self.estimates, drawn, strict=True))
            other = self.system.for_project(project.replaced(laws=named, studies=()))
            if self.age is None:
                rows.append(other.cumulative_hazard(self.times))
            else:
                h = other.cumulative_hazard(self.age + np.append(0, self.times))
                rows.append(np.maximum(h[1:] - h[0], 0) if h[0] < np.inf else h[1:])
        return np.array(rows)


def _logs(hazards: Array) -> Array:
    return np.log(np.clip(np.nan_to_num(hazards), 1e-300, 1e300))


def _unit(vectors: Array) -> Array:
    lengths = np.linalg.norm(vectors, axis=-1, keepdims=True)
    return vectors / np.where(lengths > 0, lengths, 1)
