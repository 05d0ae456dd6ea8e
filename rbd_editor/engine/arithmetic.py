"""The two ways to hold a probability.

A plan only adds and multiplies, so the same code runs on logarithms, for the times at which R is
too small for a float.
"""

from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class Arithmetic:
    add: np.ufunc
    multiply: np.ufunc
    zero: float
    one: float


PLAIN = Arithmetic(np.add, np.multiply, 0.0, 1.0)
LOGARITHMIC = Arithmetic(np.logaddexp, np.add, -np.inf, 0.0)
