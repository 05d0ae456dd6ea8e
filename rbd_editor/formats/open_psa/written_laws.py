"""The expression for the probability that a law has struck by the mission time."""

import math
from xml.etree.ElementTree import Element

from rbd_editor.laws.base import Law, SimpleLaw
from rbd_editor.laws.fixed import Constant
from rbd_editor.laws.limited import Limited
from rbd_editor.laws.location_scale import ExtremeValue, Logistic, Loglogistic
from rbd_editor.laws.weibull_family import Exponential, Rayleigh, Weibull

TIME = "system-mission-time"
_LARGEST_EXPONENT = 700


def call(tag: str, *arguments: Element | float) -> Element:
    element = Element(tag)
    element.extend(a if isinstance(a, Element) else number(a) for a in arguments)
    return element


def number(value: float) -> Element:
    if not math.isfinite(value):
        raise OverflowError
    return Element("float", value=repr(float(value)))


def probability_of(law: Law, duty: float, share: float) -> Element | None:
    """With `share` of its cumulative hazard. None if the format has no formula for it."""
    if not share:
        return number(0)
    try:
        chances = [_of_cause(cause, duty, share) for cause in law.causes()]
    except ArithmeticError:
        return None
    known = [chance for chance in chances if chance is not None]
    if len(known) < len(chances):
        return None
    if len(known) == 1:
        return known[0]
    return call("sub", 1, call("mul", *(call("sub", 1, chance) for chance in known)))


def _of_cause(law: SimpleLaw, duty: float, share: float) -> Element | None:
    if (fixed := law.fixed_chances()) and share == 1:
        return number(fixed[1])
    if fixed or not duty or (isinstance(law, Exponential) and law.rate == 0):
        return number(-math.expm1(-share * float(law.cumulative_hazard(0.0))))
    p = law.parameters()
    if isinstance(law, Exponential) and not law.location:
        return call("exponential", p[0] * duty * share, Element(TIME))
    if isinstance(law, Exponential):
        return _weibull(1, 1 / (p[0] * share), law.location, duty)
    if isinstance(law, Weibull | Rayleigh):
        return _weibull(p[0], p[1] / share ** (1 / p[0]), p[2], duty)
    if isinstance(law, Constant):
        return call("ite", call("geq", _age(duty), law.value), 1, 0)
    if isinstance(law, ExtremeValue):
        return call("exponential", share, _exp(call("sub", _age(duty), p[0]), p[1]))
    if share != 1:
        return None
    if isinstance(law, Limited):
        return call("mul", law.share, _weibull(law.shape, law.scale, law.location, duty))
    if isinstance(law, Logistic):
        return call("div", 1, call("add", 1, _exp(call("sub", p[0], _age(duty)), p[1])))
    if isinstance(law, Loglogistic):
        log_age = call("log", call("max", _age(duty), 1e-300))
        return call("div", 1, call("add", 1, _exp(call("sub", p[0], log_age), p[1])))
    return None


def _age(duty: float) -> Element:
    return Element(TIME) if duty == 1 else call("mul", duty, Element(TIME))


def _exp(difference: Element, scale: float) -> Element:
    return call("exp", call("min", call("div", difference, scale), _LARGEST_EXPONENT))


def _weibull(shape: float, scale: float, location: float, duty: float) -> Element:
    # Other programs refuse a negative time shift.
    time = Element(TIME) if location >= 0 else call("add", Element(TIME), -location / duty)
    return call("Weibull", scale / duty, shape, max(location, 0) / duty, time)
