"""Life data, plotting positions and probability paper."""

import math

import numpy as np
import pytest
from scipy import stats

import rbd_editor as rbd
from rbd_editor.lifedata.families import FAMILIES
from rbd_editor.lifedata.paper import paper_of
from rbd_editor.lifedata.positions import plotting_positions
from rbd_editor.lifedata.turnbull import steps_of
from tests.life_oracles import mixed_sample


def test_johnsons_ranks_unit_by_unit():
    generator = np.random.default_rng(0)
    data = rbd.life_data(generator.integers(1, 9, 20), generator.random(20) < 0.6, count=3)
    units = sorted(zip(data.lower.repeat(3), data.is_suspended.repeat(3), strict=True))
    ranks = [0]
    for before, (_, is_suspended) in enumerate(units):
        if not is_suspended:
            ranks.append(ranks[-1] + (61 - ranks[-1]) / (61 - before))
    points = plotting_positions(data)
    assert points.rank == pytest.approx(ranks[1:])
    assert points.unreliability == pytest.approx((np.array(ranks[1:]) - 0.3) / 60.4)


def test_huge_counts_are_thinned():
    points = plotting_positions(rbd.life_data([1, 2], count=10**9))
    assert len(points.time) < 10**6
    assert np.average(points.unreliability, weights=points.weight) == pytest.approx(0.5)


def test_inspections_are_plotted_at_the_share_found_failed():
    data = rbd.life_data([0, 10, 20, 30], "IIIS", time_upper=[10, 20, 30, None], count=[1, 3, 2, 4])
    points = plotting_positions(data)
    assert list(points.time) == [10, 20, 30]
    assert points.unreliability == pytest.approx([0.1, 0.4, 0.6])


def test_turnbull_pools_neighbours_that_are_out_of_order():
    data = rbd.life_data([1, 1, 2, 2, 3, 3], "LSLSLS", count=[3, 7, 1, 9, 6, 4])
    assert steps_of(data).unreliability == pytest.approx([0.2, 0.6])


def test_no_shift_of_mass_improves_turnbulls_estimate():
    data = mixed_sample(np.random.default_rng(1), 200)
    steps = steps_of(data)
    times = np.append((steps.start + steps.end) / 2, np.inf)
    mass = -np.diff([1, *steps.reliability, 0])

    def covers(t):
        lower, upper = data.lower[:, None], data.upper[:, None]
        return ((lower < t) & (t <= upper)) | ((lower == t) & (upper == t))

    anywhere = np.concatenate([data.upper, np.linspace(0, 300, 500)])
    gains = (data.count / (covers(times) @ mass)) @ covers(anywhere) / data.units
    assert gains.max() == pytest.approx(1, abs=1e-6)


def test_kaplan_meier():
    data = rbd.life_data([3, 5, 5, 8, 9, 12], "FFSSFS")
    expected = stats.ecdf(stats.CensoredData.right_censored(data.lower, data.is_suspended)).sf
    assert steps_of(data).reliability == pytest.approx(expected.evaluate([3, 5, 9]))


@pytest.mark.parametrize("name", FAMILIES)
def test_a_law_is_straight_on_its_paper(name):
    family = FAMILIES[name]
    law = family.law.typical(100).changed(**{"location": 7} if family.fits_threshold else {})
    paper, q = paper_of(law), np.array([1e-4, 0.1, 0.5, 0.999])
    x, y = paper.x(law.quantile(q)), paper.y(q)
    assert np.corrcoef(x, y)[0, 1] == pytest.approx(1, abs=1e-12)
    assert paper.unreliability(y) == pytest.approx(q)
    assert paper.time(x) == pytest.approx(law.quantile(q))


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        ({"time": []}, "no life data"),
        ({"time": [1, -3]}, "row 2: .*-3"),
        ({"time": [1, math.inf]}, "row 2: .*too large"),
        ({"time": ["a"]}, "list of numbers"),
        ({"time": [1, 2], "status": [0, 1]}, "F, S, I or L"),
        ({"time": [1, 2], "status": "F"}, "one entry for each"),
        ({"time": [1], "status": "I"}, "needs its end"),
        ({"time": [4], "time_upper": [2]}, "before it starts"),
        ({"time": [1], "status": "S", "time_upper": [2]}, "only an interval"),
        ({"time": [1], "count": [1.5]}, "whole number"),
    ],
)
def test_wrong_data(columns, words):
    with pytest.raises(rbd.InputError, match=words):
        rbd.life_data(**columns)
