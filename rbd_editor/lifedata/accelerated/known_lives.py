"""The relation through lives that are known already."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from rbd_editor.common.arrays import Array
from rbd_editor.lifedata.accelerated import cautions
from rbd_editor.lifedata.accelerated.line import LifeLine
from rbd_editor.lifedata.accelerated.result import Acceleration
from rbd_editor.lifedata.fitting.bounds import Bounded
from rbd_editor.lifedata.fitting.result import checked_times


@dataclass(frozen=True, eq=False)
class KnownLives(Acceleration):
    """From a life at each stress. The bounds are Student's, from the scatter about the line."""

    stresses: Array
    lives: Array
    line: LifeLine

    @property
    def tested(self) -> Array:
        return np.unique(self.stresses)

    def cumulative_hazard(self, times: ArrayLike) -> Bounded:
        law, t = self.law_at(self.use), checked_times(times)
        margin = float(self.line.margin(self.relation.term(self.use), self.confidence))
        if np.isnan(margin):
            return Bounded(law.cumulative_hazard(t), *np.full((2, len(t)), np.nan))
        shifts = np.array([0, -1, 1]) * min(margin, 200)
        return Bounded(*(law.cumulative_hazard(t * factor) for factor in np.exp(shifts)))

    @property
    def slope_bounds(self) -> tuple[float, float]:
        margin = float(self.line.slope_margin(self.confidence))
        return self.slope - margin, self.slope + margin

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        return tuple(cautions.about_the_line(self, self.stresses))

    def _log_life(self, terms: Array) -> Bounded:
        value, margin = self.line.log_life(terms), self.line.margin(terms, self.confidence)
        return Bounded(value, value - margin, value + margin)
