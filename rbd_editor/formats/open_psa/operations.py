"""The operations on numbers, and the means of the random deviates."""

import math
import operator
from collections.abc import Callable
from functools import reduce

# How many arguments it takes (None: one or more), and what it gives.
Operation = tuple[tuple[int, ...] | None, Callable[..., float]]

_OF_ONE = "acos asin atan cos cosh exp log log10 sin sinh tan tanh sqrt ceil floor"

OPERATIONS: dict[str, Operation] = {
    **{name: ((1,), getattr(math, name)) for name in _OF_ONE.split()},
    "pi": ((0,), lambda: math.pi),
    "neg": ((1,), operator.neg),
    "abs": ((1,), abs),
    "add": (None, lambda *values: sum(values)),
    "sub": (None, lambda *values: reduce(operator.sub, values)),
    "mul": (None, lambda *values: math.prod(values)),
    "div": (None, lambda *values: reduce(operator.truediv, values)),
    "mod": ((2,), math.fmod),
    "pow": ((2,), math.pow),
    "min": (None, lambda *values: min(values)),
    "max": (None, lambda *values: max(values)),
    "mean": (None, lambda *values: sum(values) / len(values)),
    "not": ((1,), operator.not_),
    "and": (None, lambda *values: all(values)),
    "or": (None, lambda *values: any(values)),
    "eq": ((2,), operator.eq),
    "df": ((2,), operator.ne),
    "lt": ((2,), operator.lt),
    "gt": ((2,), operator.gt),
    "leq": ((2,), operator.le),
    "geq": ((2,), operator.ge),
}


def _require(holds: bool) -> None:
    if not holds:
        raise ValueError


def _uniform(low: float, high: float) -> float:
    _require(low <= high)
    return (low + high) / 2


def _normal(mean: float, sd: float) -> float:
    _require(sd >= 0)
    return mean


def _lognormal(first: float, spread: float, level: float | None = None) -> float:
    """Given by its mean, error factor and confidence level, or by μ and σ of its logarithm."""
    if level is None:
        _require(spread >= 0)
        return math.exp(first + spread**2 / 2)
    _require(first > 0 and spread >= 1 and 0 < level < 1)
    return first


def _gamma(shape: float, scale: float) -> float:
    _require(shape > 0 and scale > 0)
    return shape * scale


def _beta(alpha: float, beta: float) -> float:
    _require(alpha > 0 and beta > 0)
    return alpha / (alpha + beta)


DEVIATES: dict[str, Operation] = {
    "uniform-deviate": ((2,), _uniform),
    "normal-deviate": ((2,), _normal),
    "lognormal-deviate": ((2, 3), _lognormal),
    "gamma-deviate": ((2,), _gamma),
    "beta-deviate": ((2,), _beta),
}
