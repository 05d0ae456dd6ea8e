"""The mean lives of the fitted laws in closed form, for arrays of parameters."""

import math

import numpy as np
from scipy import special

from rbd_editor.common.arrays import Array
from rbd_editor.lifedata.families import Family, Values


def mean_life(family: Family, values: Values) -> Array:
    """∫R dt from 0, as for a block: a unit that the law fails before time 0 has the life 0."""
    first, second, *rest = family.formula_parameters(values)
    match family.law.model_fields["kind"].default:
        case "exponential":
            return np.where(second < 0, np.exp(first * second) / first, second + 1 / first)
        case "weibull" | "rayleigh":
            spent = special.gammaincc(1 / first, (np.maximum(-rest[0], 0) / second) ** first)
            return np.maximum(rest[0], 0) + second * special.gamma(1 + 1 / first) * spent
        case "gamma":
            return first * second
        case "lognormal":
            return np.exp(first + second**2 / 2)
        case "loglogistic":
            return np.where(second < 1, np.exp(first) / np.sinc(second), np.inf)
        case "normal":
            z = first / second
            return second * (z * special.ndtr(z) + np.exp(-z * z / 2) / math.sqrt(2 * math.pi))
        case "logistic":
            return second * np.logaddexp(0, first / second)
    z = first / second
    return np.where(z > 40, first - np.euler_gamma * second, second * special.exp1(np.exp(-z)))
