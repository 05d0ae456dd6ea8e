"""Short ways to make laws and read figures."""

import numpy as np
import pytest

from rbd_editor.analysis.lifetime import Lifetime
from rbd_editor.laws.base import chances_of
from rbd_editor.laws.weibull_family import Exponential, Weibull


def rate(value):
    return Exponential(rate=value)


def weibull(shape, scale=1000, location=0):
    return Weibull(shape=shape, scale=scale, location=location)


def chances(survival, times):
    return chances_of(survival.cumulative_hazard(np.array(times, dtype=float, ndmin=1)))


def mean_life(survival):
    return Lifetime(lambda times: np.array(chances(survival, times))).moments()[0]


def close(expected, relative):
    return pytest.approx(expected, rel=relative, abs=0)


def assert_same_life(survival, expected, times, relative):
    assert survival.cumulative_hazard(times) == close(expected.cumulative_hazard(times), relative)
    assert survival.hazard(times) == close(expected.hazard(times), 10 * relative)
