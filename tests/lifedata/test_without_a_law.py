"""Kaplan–Meier and the life table."""

import numpy as np
import pytest
from scipy import stats

import rbd_editor as rbd


@pytest.mark.filterwarnings("ignore:The confidence interval is undefined")
def test_kaplan_meier_agrees_with_scipy_on_tied_and_suspended_units():
    generator = np.random.default_rng(4)
    times, failed = generator.integers(1, 25, 80).astype(float), generator.random(80) < 0.6
    times[0], failed[0] = 30, False
    steps = rbd.kaplan_meier(rbd.life_data(times, failed), 0.8)
    other = stats.ecdf(stats.CensoredData.right_censored(times, ~failed)).sf
    bounds = other.confidence_interval(0.8, method="log-log")
    assert steps.reliability == pytest.approx(other.evaluate(steps.time), rel=1e-12)
    assert steps.low == pytest.approx(bounds.low.evaluate(steps.time), rel=1e-10)
    assert steps.high == pytest.approx(bounds.high.evaluate(steps.time), rel=1e-10)
    assert steps.at_risk.tolist() == [(times >= time).sum() for time in steps.time]


def test_kaplan_meier_at_its_ends():
    steps = rbd.kaplan_meier([1, 2, 3, 4])
    assert (steps.median, steps.reliability[-1]) == (2, 0) and np.isnan(steps.low[-1])
    assert steps.cumulative_hazard[-1] == pytest.approx(1 / 4 + 1 / 3 + 1 / 2 + 1)
    rare = rbd.kaplan_meier(rbd.life_data([1, 2], "FS", count=[1, 10**9 - 1]))
    assert rare.unreliability == pytest.approx([1e-9], rel=1e-14, abs=0) and rare.median is None
    assert not rbd.kaplan_meier(rbd.life_data([5], "S")).time.size


def test_a_life_table_from_counts():
    data = rbd.life_data(
        [0, 100, 200, 400], "IIIS", time_upper=[100, 200, 400, np.nan], count=[10, 18, 36, 36]
    )
    table = rbd.life_table(data)
    assert table.entering.tolist() == [100, 90, 72]
    assert table.reliability == pytest.approx([0.9, 0.72, 0.36])
    assert table.density == pytest.approx([1e-3, 1.8e-3, 1.8e-3])
    assert table.hazard == pytest.approx([1e-3, 2e-3, 2.5e-3])
    assert rbd.kaplan_meier(data).reliability == pytest.approx(table.reliability, rel=1e-6)
    assert rbd.life_table(data, 200).failures.tolist() == [28, 36]
    with pytest.raises(rbd.InputError, match="either side of 150"):
        rbd.life_table(data, 150)


@pytest.mark.parametrize("unit", [1, 0.1, 1 / 24, 1e-12])
def test_a_time_on_an_edge_belongs_to_the_interval_that_ends_there(unit):
    table = rbd.life_table(rbd.life_data(unit * np.array([0, 1, 1.5, 3, 3]), "FFSFS"), unit)
    assert table.failures.tolist() == [2, 0, 1]
    assert table.at_risk.tolist() == [5, 2.5, 2]


@pytest.mark.parametrize("width", [0, -1, float("nan"), 1e-300, "wide"])
def test_a_bad_width_is_refused(width):
    with pytest.raises(rbd.InputError, match="interval"):
        rbd.life_table([1, 1e50], width)
