"""Fits every law, and ranks them."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from numpy.typing import ArrayLike

from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.lifedata.data import LifeData, life_data
from rbd_editor.lifedata.families import FAMILIES, NoFitError, family_named
from rbd_editor.lifedata.fitting.api import check_options, fit
from rbd_editor.lifedata.fitting.no_failure import no_failure_error
from rbd_editor.lifedata.fitting.result import Fit

# Laws whose AICc differ by less are about equally supported.
_CLOSE = 2
_FEW_FAILURES = 5


@dataclass(frozen=True, eq=False)
class Ranking:
    """`fits` are in order of AICc, best first. `refused` says why each other law has no fit."""

    fits: tuple[Fit, ...]
    refused: dict[str, str]

    @property
    def best(self) -> Fit:
        return self.fits[0]

    @property
    def warnings(self) -> tuple[str, ...]:
        least = self.best.aicc
        if least is None or self.best.data.failures < _FEW_FAILURES:
            doubt = tr("There are too few failures to tell the laws apart.")
        elif (close := sum(_order(fit) < (-math.inf, least + _CLOSE) for fit in self.fits)) > 1:
            doubt = tr("The data cannot tell the first {n} laws apart.", n=close)
        else:
            return ()
        advice = tr("Choose by what is known of the failures: beyond the data, laws differ widely.")
        return (f"{doubt} {advice}",)


def rank_laws(
    data: LifeData | ArrayLike,
    method: str = "mle",
    confidence: float = 0.9,
    *,
    laws: Iterable[str] | None = None,
    bounds: str = "fisher",
    mode: str | None = None,
    budget: Budget | None = None,
) -> Ranking:
    """Fits all the laws, or those named. Laws with too few units for an AICc come last."""
    data = data if isinstance(data, LifeData) else life_data(data)
    check_options(method, confidence, bounds)
    data, budget = data if mode is None else data.of_mode(mode), budget or Budget()
    if not (names := [family_named(name).name for name in (FAMILIES if laws is None else laws)]):
        raise InputError(tr("name at least one law."))
    if not data.failures:
        raise no_failure_error()
    fits, refused = [], {}
    for done, name in enumerate(names):
        budget.check(done / len(names))
        try:
            fits.append(fit(data, name, method, None, confidence, bounds=bounds, budget=budget))
        except NoFitError as error:
            refused[name] = str(error)
    if not fits:
        raise NoFitError(refused[names[0]])
    return Ranking(tuple(sorted(fits, key=_order)), refused)


def _order(found: Fit) -> tuple[float, float]:
    if found.aicc is None:
        return len(found.free), -found.log_likelihood
    # Rounded, so that laws which fit alike keep their order in any unit of time.
    return -math.inf, round(found.aicc, 7)
