"""The built-in probabilities. The last argument of each is the time."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from rbd_editor.common.arrays import Array
from rbd_editor.formats.open_psa.terms import LawData, Term, fixed, limited, plain

# Rounding errors add up from one test to the next.
_MOST_PERIODS = 10**9


def _line_of(time: Term, parameters: Sequence[Term]) -> tuple[float, float] | None:
    """That of the time, if it runs forward while all else stands still."""
    return time.line if time.rises and not any(term.varies for term in parameters) else None


def _check(chances: Sequence[Term] = (), positive: Sequence[Term] = (), *others: Term) -> None:
    if not (
        all(term.is_chance for term in chances)
        and all(term.value > 0 for term in positive)
        and all(term.value >= 0 for term in others)
    ):
        raise ValueError


def _exponential_law(rate: float, line: tuple[float, float]) -> LawData:
    a, b = line
    return {"kind": "exponential", "rate": rate * b, "location": -a / b or 0}


def _exponential(*arguments: Term) -> Term:
    if len(arguments) == 4:
        return _glm(*arguments)
    rate, time = arguments
    _check((), (), rate, time)
    result = plain(-math.expm1(-rate.value * time.value), arguments)
    line = _line_of(time, [rate])
    return replace(result, causes=(_exponential_law(rate.value, line),)) if line else result


def _glm(on_demand: Term, failure: Term, repair: Term, time: Term) -> Term:
    _check([on_demand], (), failure, repair, time)
    start, total = on_demand.value, failure.value + repair.value
    steady = failure.value / total if total else 1.0
    value = start * math.exp(-total * time.value) - steady * math.expm1(-total * time.value)
    result = plain(min(value, 1), [on_demand, failure, repair, time])
    result = replace(result, restored=result.restored or repair.value > 0)
    line = _line_of(time, [on_demand, failure, repair])
    # From above its steady value the probability falls, as that of no life law does.
    if not line or start > steady or start == 1:
        return result
    law = _exponential_law(total, line)
    later = limited(law, (steady - start) / (1 - start)) if repair.value else (law,)
    return replace(result, causes=(fixed(start), *later) if start else later)


def _weibull(scale: Term, shape: Term, shift: Term, time: Term) -> Term:
    _check((), [scale, shape], time)
    age = max(time.value - shift.value, 0) / scale.value
    hazard = math.exp(min(shape.value * math.log(age), 700)) if age else 0
    result = plain(-math.expm1(-hazard), [scale, shape, shift, time])
    if not (line := _line_of(time, [scale, shape, shift])):
        return result
    a, b = line
    law = {"shape": shape.value, "scale": scale.value / b, "location": (shift.value - a) / b}
    return replace(result, causes=({"kind": "weibull", **law},))


def _periodic_test(*arguments: Term) -> Term:
    """At the very moment of a test, the state just before it counts."""
    failure, *repair, interval, first, time = arguments
    _check((), [interval], failure, *repair, first, time)
    rate, period, tested_for = failure.value, interval.value, time.value - first.value
    if tested_for <= 0:
        value = -math.expm1(-rate * time.value)
    else:
        since = math.fmod(tested_for, period) or period
        value = -math.expm1(-rate * since)
        if repair:
            periods = round((tested_for - since) / period)
            if periods > _MOST_PERIODS:
                raise OverflowError
            cycle = np.linalg.matrix_power(_after_a_test(rate, repair[0].value, period), periods)
            state = _after_a_test(rate, 0, first.value)[0] @ cycle
            value = min(float(state @ _after_a_test(rate, repair[0].value, since)[:, 1]), 1)
    return replace(plain(value, arguments), restored=True)


def _after_a_test(failure: float, repair: float, time: float) -> Array:
    """From up or down at a test, to up or down later. A new failure waits for the next test."""
    slow, gap = min(failure, repair), abs(failure - repair)
    spread = -math.expm1(-gap * time) / gap if gap else time
    between = math.exp(-slow * time) * spread
    fails = -math.expm1(-failure * time)
    # This is 1 − repair · between, without the cancellation.
    down = max(fails + math.exp(-repair * time) - failure * between, 0)
    return np.array([[math.exp(-failure * time), fails], [repair * between, down]])


# By the number of arguments: the power of time in each one's unit, and the function.
BUILT_INS: dict[str, tuple[dict[int, tuple[int, ...]], Callable[..., Term]]] = {
    "exponential": ({2: (-1, 1), 4: (0, -1, -1, 1)}, _exponential),
    "GLM": ({4: (0, -1, -1, 1)}, _glm),
    "Weibull": ({4: (1, 0, 1, 1)}, _weibull),
    "periodic-test": ({4: (-1, 1, 1, 1), 5: (-1, -1, 1, 1, 1)}, _periodic_test),
}
