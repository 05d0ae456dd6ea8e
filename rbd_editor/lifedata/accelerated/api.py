"""Fits a life-stress relation to test data, or to lives that are known."""

import numbers

import numpy as np
from numpy.typing import ArrayLike

from rbd_editor.common import limits
from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.lifedata.accelerated import existence, model
from rbd_editor.lifedata.accelerated.joint import AcceleratedFit
from rbd_editor.lifedata.accelerated.known_lives import KnownLives
from rbd_editor.lifedata.accelerated.line import line_through
from rbd_editor.lifedata.accelerated.relations import Relation, relation_named
from rbd_editor.lifedata.accelerated.uncertainty import Uncertainty
from rbd_editor.lifedata.data import LifeData, RowError
from rbd_editor.lifedata.families import Family
from rbd_editor.lifedata.fitting.api import check_options
from rbd_editor.lifedata.likelihood import failure_at_zero

SHAPES = 1e-3, 1e3


def alt(
    data: LifeData,
    law: str,
    relation: str,
    use: float,
    *,
    stress_unit: str = "",
    shape: float | None = None,
    confidence: float = 0.9,
    bounds: str = "fisher",
    mode: str | None = None,
    budget: Budget | None = None,
) -> AcceleratedFit:
    """Fits one law to the data of all stresses at once, and gives it at the stress `use`.

    `relation` is "arrhenius" or "inverse_power". Temperatures, `use` too, are in °C unless
    `stress_unit` or the heading of the data's table says K or °F. `shape` fixes what the stresses
    share: the Weibull shape, sigma, or the spread over the location.
    With a `mode`, other failures are suspensions.
    Raises NoFitError, which says what to do, where the data give no such law.
    """
    check_options("mle", confidence, bounds)
    if not isinstance(data, LifeData):
        raise InputError(tr("give the data as life_data(time, status, stress=…)."))
    family, link, sigma = _settings(law, relation, use, stress_unit or data.stress_unit, shape)
    data = data if mode is None else data.of_mode(mode)
    check_stresses(data.stress, link)
    existence.check_levels(data.stress, link)
    if not data.upper.all():
        # Even an exponential life could then shrink without end at that stress.
        raise failure_at_zero()
    existence.check_slope(data, link)
    terms, budget = link.term(data.stress), budget or Budget()
    if sigma is None:
        existence.check_shape(data, terms, model.shape_name(family) or "")
    budget.check()
    found = model.solve(data, family, terms, sigma)
    spread = Uncertainty(found, len(data), bounds != "fisher", confidence, budget)
    result = AcceleratedFit(
        *(family, link, float(use), confidence, found.intercept, found.slope, sigma or found.sigma),
        *(found.log_likelihood, bounds, data, spread),
    )
    result.law_at(use)
    return result


def alt_from_lives(
    stress: ArrayLike,
    life: ArrayLike,
    relation: str,
    use: float,
    *,
    law: str = "weibull",
    stress_unit: str = "",
    shape: float | None = None,
    confidence: float = 0.9,
) -> KnownLives:
    """Regresses ln life on the stress term. A `law` with a shape needs it, to be more than a life.

    >>> found = alt_from_lives([40, 60, 70], [340.24, 293.11, 208.56], "arrhenius", use=25)
    >>> round(found.activation_energy, 3)
    0.137
    """
    check_options("mle", confidence, "fisher")
    family, link, sigma = _settings(law, relation, use, stress_unit, shape)
    try:
        stresses, lives = np.array([stress, life], dtype=float).reshape(2, -1)
    except (TypeError, ValueError, OverflowError):
        raise InputError(tr("give one life for each stress, both as numbers.")) from None
    if not len(lives):
        raise InputError(tr("there are no lives. Give one at each of two stresses or more."))
    check_stresses(stresses, link)
    for place in np.flatnonzero(~((lives >= 1 / limits.TIME) & (lives <= limits.TIME)))[:1]:
        text = tr("a life must be a number above 0, not {value}.", value=f"{lives[place]:g}")
        raise RowError(text, int(place))
    existence.check_levels(stresses, link)
    line = line_through(link.term(stresses), np.log(lives))
    model.check_life(float(line.log_life(link.term(use))), link.text(use))
    return KnownLives(
        *(family, link, float(use), confidence, line.intercept, line.slope, sigma),
        *(stresses, lives, line),
    )


def check_stresses(stresses: ArrayLike, relation: Relation) -> None:
    """Raises RowError for the first row at fault."""
    values = np.asarray(stresses, dtype=float)
    if np.isnan(values).all():
        raise InputError(tr('the data have no "stress". Each row needs the one it was tested at.'))
    for place in np.flatnonzero(~relation.allows(values))[:1]:
        if np.isnan(values[place]):
            raise RowError(tr("it has no stress."), int(place))
        raise RowError(relation.objection(values[place], tr("the stress")), int(place))


def _settings(
    law: str, relation: str, use: float, unit: str, shape: float | None
) -> tuple[Family, Relation, float | None]:
    family, link = model.accelerated_family(law), relation_named(relation, unit)
    if not isinstance(use, numbers.Real):
        raise InputError(tr("{what} must be a number.", what=tr("the use stress")))
    link.check(use, tr("the use stress"))
    if shape is None:
        return family, link, family.sigma
    if not (name := model.shape_name(family)):
        raise InputError(tr("the {law} law has no shape to fix.", law=family.name))
    if not (isinstance(shape, numbers.Real) and SHAPES[0] <= shape <= SHAPES[1]):
        raise InputError(tr('"{name}" must be a number from 0.001 to 1000.', name=name))
    return family, link, float(model.shape_of(family, shape))
