import numpy as np
import pytest
from scipy import optimize, stats

import rbd_editor as rbd
from rbd_editor.model.studies.life_data import LifeDataStudy
from tests.builders import exponential, project_of

PUMPS, VALVES = [310, 480, 620, 750, 900, [1000, "S", 3]], [900, 2500, [3000, "S", 6]]


def plant(links, blocks, **studies):
    """Each study has the name of its law."""
    settings = {"mission_time": 500, "laws": dict.fromkeys(studies, exponential(1))}
    project = project_of(links, settings=settings, **{b: {"life": n} for b, n in blocks.items()})
    tied = (LifeDataStudy(name=name, tied_law=name, **inputs) for name, inputs in studies.items())
    return rbd.refit(project.changed(studies=tuple(tied)))


def by_ratio(data, law="weibull"):
    return {"data": data, "law": law, "bounds": "likelihood_ratio"}


def test_blocks_that_share_a_law_move_together():
    times = np.linspace(50, 1500, 30)
    data = rbd.life_data([310, 480, 620, 750, 900, 1000], "FFFFFS", count=[1] * 5 + [3])
    one = rbd.fit(data, bounds="likelihood_ratio").unreliability(times)
    links = "start>A>end start>B>end"
    shared = rbd.confidence_band(plant(links, {"A": "p", "B": "p"}, p=by_ratio(PUMPS)), times)
    assert shared.unreliability_bounds == pytest.approx(
        np.array([one.low, one.high]) ** 2, rel=0.03
    )
    apart = plant(links, {"A": "p", "B": "q"}, p=by_ratio(PUMPS), q=by_ratio(PUMPS))
    widths = (
        np.ptp(b.reliability_bounds, axis=0) for b in (shared, rbd.confidence_band(apart, times))
    )
    assert (next(widths) > next(widths)).all()


@pytest.mark.parametrize(
    ("law", "fixed"),
    [
        ("weibull", {}),
        ("weibull", {"scale": 900, "location": 50}),
        ("normal", {}),
        ("rayleigh", {}),
    ],
)
def test_one_block_has_the_fisher_bounds_of_its_fit(law, fixed):
    data = rbd.life_data([310, 480, 620, 750, 900, 1000], "FFFFFS", count=[1] * 5 + [3])
    own = rbd.fit(data, law, fixed=fixed).unreliability([100, 500, 1500])
    project = plant("start>A>end", {"A": "p"}, p={"data": PUMPS, "law": law, "fixed": fixed})
    bounds = rbd.confidence_band(project, [100, 500, 1500]).unreliability_bounds
    assert bounds == pytest.approx(np.array([own.low, own.high]), rel=5e-3)


def test_it_is_the_likelihood_ratio_bound_of_the_system():
    studies = {"p": by_ratio(PUMPS, "exponential"), "v": by_ratio(VALVES, "exponential")}
    project = plant("start>A>C>end start>B>C", {"A": "p", "B": "p", "C": "v"}, **studies)
    failures, exposure = np.array([5, 2]), np.array([6060, 21400])

    def reliability(logs):
        pump, valve = np.exp(-500 * failures / exposure * np.exp(logs))
        return pump * (2 - pump) * valve

    def room(logs):
        return stats.chi2.ppf(0.9, 1) - 2 * failures @ (np.expm1(logs) - logs)

    extremes = [
        sign
        * optimize.minimize(
            lambda x, sign=sign: sign * reliability(x),
            [0.0, 0.0],
            constraints={"type": "ineq", "fun": room},
            tol=1e-12,
        ).fun
        for sign in (1, -1)
    ]
    assert rbd.confidence_band(project).reliability_bounds[:, 0] == pytest.approx(
        extremes, abs=1e-4
    )


def test_it_holds_the_true_value_about_as_often_as_it_says():
    generator, misses, runs = np.random.default_rng(7), np.zeros(2), 200
    pump = np.exp(-((500 / 1000) ** 2))
    true = pump * (2 - pump) * np.exp(-500 / 8000)
    for _ in range(runs):
        pumps = [t if t < 1200 else [1200, "S"] for t in 1000 * generator.weibull(2, 30)]
        valves = {"data": list(generator.exponential(8000, 20)), "law": "exponential"}
        blocks = {"A": "p", "B": "p", "C": "v"}
        project = plant("start>A>C>end start>B>C", blocks, p={"data": pumps}, v=valves)
        low, high = rbd.confidence_band(project).reliability_bounds[:, 0]
        misses += true < low, true > high
    assert 0.85 < 1 - misses.sum() / runs < 0.95 and misses.max() / runs < 0.09


def test_a_tiny_unreliability_keeps_its_digits():
    project = plant(
        "start>A>end start>B>end", {"A": "p", "B": "p"}, p=by_ratio(PUMPS, "exponential")
    )
    small, large = rbd.confidence_band(project, [1e-9, 1e-6]).unreliability_bounds.T
    assert small * 1e6 == pytest.approx(large, rel=1e-6, abs=0) and 0 < small[0] < small[1] < 1e-23


def test_a_law_that_the_diagram_does_not_use_gives_none():
    with pytest.raises(rbd.InputError, match="tied to data"):
        rbd.confidence_band(plant("start>A>end", {"A": exponential(1)}, p={"data": PUMPS}))
