"""A law from data with its uncertainty, in the one form that a tie and a system's band need."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from rbd_editor.common.arrays import Array
from rbd_editor.laws.base import Law
from rbd_editor.laws.catalogue import Competing
from rbd_editor.lifedata.fitting.modes import ModeFits
from rbd_editor.lifedata.fitting.result import Fit


@dataclass(frozen=True, eq=False)
class Estimate:
    """`laws_at` gives a law for each row of `size` independent standard normal scores."""

    law: Law
    size: int
    laws_at: Callable[[Array], Sequence[Law]]


def estimate_of(found: Fit | ModeFits) -> Estimate:
    if isinstance(found, Fit):
        return Estimate(found.law, len(found.free), found.laws_at)
    fits = list(found.fits.values())
    ends = np.cumsum([len(fit.free) for fit in fits])

    def laws_at(scores: Array) -> list[Law]:
        shares = zip(fits, np.split(scores, ends[:-1], axis=1), strict=True)
        causes = zip(*(fit.laws_at(own) for fit, own in shares), strict=True)
        return [Competing(parts=parts) for parts in causes]

    return Estimate(found.law, int(ends[-1]), laws_at)
