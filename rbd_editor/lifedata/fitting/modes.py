"""Fits each failure mode alone, and joins the fits as competing causes."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from rbd_editor.common import limits
from rbd_editor.common.arrays import Array
from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import InputError, with_suggestion
from rbd_editor.common.i18n import tr
from rbd_editor.laws.base import Law
from rbd_editor.laws.catalogue import Competing
from rbd_editor.lifedata.data import LifeData
from rbd_editor.lifedata.families import NoFitError
from rbd_editor.lifedata.fitting.api import fit
from rbd_editor.lifedata.fitting.no_failure import no_failure_error
from rbd_editor.lifedata.fitting.ranking import rank_laws
from rbd_editor.lifedata.fitting.result import Fit, checked_times, hazards_at


@dataclass(frozen=True, eq=False)
class ModeFits:
    """A fit for each mode. The modes are taken to be independent, and so are their fits."""

    fits: dict[str, Fit]

    @cached_property
    def law(self) -> Law:
        return _joined([found.law for found in self.fits.values()])

    @property
    def log_likelihood(self) -> float:
        """Of the times and their modes, so it cannot be compared with that of a single law."""
        return sum(found.log_likelihood for found in self.fits.values())

    def cumulative_hazard(self, times: ArrayLike) -> Array:
        return self.law.cumulative_hazard(checked_times(times))

    def b_life(self, percent: ArrayLike) -> Array:
        return np.maximum(self.law.time_reaching(hazards_at(percent)), 0)

    def draws(self, count: int, seed: int | np.random.Generator = 0) -> list[Law]:
        generator = np.random.default_rng(seed)
        drawn = [found.draws(count, generator) for found in self.fits.values()]
        return [_joined(list(parts)) for parts in zip(*drawn, strict=True)]


def _joined(parts: list[Law]) -> Law:
    return Competing(parts=tuple(parts)) if len(parts) > 1 else parts[0]


def mode_name(mode: str) -> str:
    return mode or tr("(no mode)")


def fit_modes(
    data: LifeData,
    law: str | Mapping[str, str] | None = "weibull",
    method: str = "mle",
    fixed: Mapping[str, float] | None = None,
    confidence: float = 0.9,
    *,
    bounds: str = "fisher",
    budget: Budget | None = None,
) -> ModeFits:
    """`law` is that of all modes, or of each by name. A mode without one gets its best."""
    if not data.failures:
        raise no_failure_error()
    if len(data.modes) > limits.FAILURE_MODES:
        raise InputError(tr("there may be at most {n} failure modes.", n=limits.FAILURE_MODES))
    laws = law if isinstance(law, Mapping) else dict.fromkeys(data.modes, law)
    for mode in laws.keys() - set(data.modes):
        message = tr('no failure has the mode "{name}".', name=mode)
        raise InputError(with_suggestion(message, mode, data.modes))
    fits = {}
    for mode in data.modes:
        own, name = data.of_mode(mode), laws.get(mode)
        if fixed and not name:
            raise InputError(tr("to fix a parameter, choose a law."))
        try:
            if name:
                fits[mode] = fit(own, name, method, fixed, confidence, bounds=bounds, budget=budget)
            else:
                fits[mode] = rank_laws(own, method, confidence, bounds=bounds, budget=budget).best
        except NoFitError as error:
            raise NoFitError(f"{tr('mode {name}', name=mode_name(mode))}: {error}") from None
    return ModeFits(fits)
