"""Allocates to the blocks of a diagram: it keeps their ratios, and scales them to the target."""

import math
from functools import cached_property

import numpy as np

from rbd_editor.analysis.system import System
from rbd_editor.common.arrays import Array, Mask
from rbd_editor.common.bisection import first_true
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.design.allocation.applying import with_hazards
from rbd_editor.design.allocation.binding import why_unreachable
from rbd_editor.design.allocation.hazards import NOISE, hazard_of, hazards_of_q, in_series
from rbd_editor.design.allocation.parts import parts_of, rows_by_part
from rbd_editor.design.allocation.response import KEPT, Outcome, Response
from rbd_editor.design.allocation.result import Allocation, Share
from rbd_editor.design.allocation.weights import Claim, importances_of, weights_of
from rbd_editor.model.studies.allocation import AllocationStudy, Method, Traits

_LARGEST_SCALE = 1e200


class DiagramAllocator:
    """Does once what all methods need."""

    def __init__(self, system: System, study: AllocationStudy) -> None:
        self.study, self.goal = study, hazard_of(study.target)
        parts = parts_of(system.project, system.diagram.name).values()
        rows = rows_by_part(parts, study, study.inputs)
        locked = [key for key, row in rows.items() if row.locked]
        time = study.time or system.project.mission_time
        self.response = response = Response(system, time, locked)
        blank = Traits()
        self._traits: list[Traits] = [rows.get(part.key, blank) for part in response.parts]
        best = np.where(response.free, 0, response.present)
        self._floor = response.whole.at(best)
        if self._floor >= self.goal:
            reasons = [reason and tr(KEPT[reason]) for reason in response.kept]
            raise why_unreachable(response, best, self.goal, reasons)
        if not response.free.any():
            raise InputError(tr("Every block keeps its figure, so there is nothing to allocate."))
        self.is_series = self._is_series(best)

    def _is_series(self, best: Array) -> bool:
        """Whether each free block fails by itself, and the system with it."""
        response, whole = self.response, self.response.whole
        rows = (response.free & (response.copies > 0))[whole.owners]
        slopes = whole.slopes(best[:, None])[0][rows, 0]
        counts = np.bincount(whole.owners, minlength=len(best))[whole.owners[rows]]
        decisive = slopes * counts >= (
            math.exp(-self._floor) * (1 - NOISE) * response.copies[whole.owners[rows]]
        )
        return bool(decisive.all() and (whole.shares[rows] == 1).all())

    def allocate(self, method: Method) -> Allocation:
        response, study = self.response, self.study
        weights, ratios = self._ratios(method)
        if self.is_series:
            ratios /= math.fsum(ratios * response.copies)
            shared = in_series(ratios, self.goal - self._floor, study.linear)
            hazards = np.where(response.free, shared, response.present)
        else:
            hazards = self._hazards(ratios, np.array([self._scale(ratios)]))[:, 0]
        return Allocation(
            method=method,
            target=study.target,
            goal=self.goal,
            time=response.time,
            linear=study.linear,
            shares=shares_of(response, hazards, weights),
            is_series=self.is_series,
            subdiagrams=tuple(
                Share(
                    label=name, hazard=inner.at(hazards), present_hazard=inner.at(response.present)
                )
                for name, inner in self._subdiagrams.items()
            ),
            hazard=response.whole.at(hazards),
            present_hazard=response.whole.at(response.present),
            warnings=response.warnings(),
            apply=lambda: with_hazards(response, hazards, self.goal),
        )

    @cached_property
    def _subdiagrams(self) -> dict[str, Outcome]:
        return self.response.subdiagrams()

    def _ratios(self, method: Method) -> tuple[Array, Array]:
        """The weights, and the ratios of the hazards. Tied blocks get the mean of theirs."""
        response = self.response
        sharing = response.free & (response.copies > 0)
        claims = [
            Claim(response.parts[n].label, response.copies[n], response.present[n], self._traits[n])
            for n in np.flatnonzero(sharing)
        ]
        weights = np.zeros(len(sharing))
        weights[sharing] = weights_of(method, claims, self.study.factors)
        totals = np.bincount(response.groups, response.copies)[response.groups]

        def mean(values: Array) -> Array:
            sums = np.bincount(response.groups, values * response.copies)[response.groups]
            return sums / np.maximum(totals, 1)

        return mean(weights), mean(weights / importances_of(method, self._traits))

    def _hazards(self, ratios: Array, scales: Array) -> Array:
        scaled = ratios[:, None] * scales
        scaled = hazards_of_q(scaled) if self.study.linear else scaled
        return np.where(self.response.free[:, None], scaled, self.response.present[:, None])

    def _scale(self, ratios: Array) -> float:
        response = self.response

        def misses(scales: Array) -> Mask:
            return response.whole.hazard(self._hazards(ratios, scales.ravel()))[None] > self.goal

        if not misses(np.array([_LARGEST_SCALE])).any():
            raise InputError(
                tr(
                    "The target is met even if the blocks that take a share all fail, so there is "
                    "nothing to allocate."
                )
            )
        return math.nextafter(first_true(misses, 1, _LARGEST_SCALE)[0], 0)


def shares_of(
    response: Response, hazards: Array, weights: Array | None = None
) -> tuple[Share, ...]:
    present, copies = response.present.tolist(), response.copies.tolist()
    return tuple(
        Share(
            label=part.label,
            names=response.names[n],
            hazard=float(hazards[n]),
            present_hazard=present[n],
            weight=None if weights is None or response.kept[n] else float(weights[n]),
            time=response.time * part.block.__dict__.get("duty", 1),
            copies=copies[n],
            kept=response.kept[n],
            places=tuple(part.places),
        )
        for n, part in enumerate(response.parts)
    )
