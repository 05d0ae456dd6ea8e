"""Compares simulated figures with true ones, to about four and a half standard errors."""

import numpy as np

WIDER = 2.3


def assert_near(estimate, true, slack=0.0):
    low, high = (
        estimate.value + WIDER * (x - estimate.value) for x in (estimate.low, estimate.high)
    )
    assert np.all((low - slack <= true) & (true <= high + slack)), (estimate, true)


def assert_curve_near(curve, true, step=1):
    shown = type(curve)(curve.value[::step], curve.low[::step], curve.high[::step])
    assert_near(shown, true, slack=1e-9)
