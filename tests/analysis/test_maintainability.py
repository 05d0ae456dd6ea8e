import math

import numpy as np
import pytest
from scipy import optimize, stats

import rbd_editor as rbd
from tests.builders import exponential, project_of, weibull


def test_the_laws_are_mixed_by_how_often_each_is_needed():
    project = project_of(
        "start>A>B>C>end start>Loose",
        A={"life": weibull(0.5, 50), "repair": {"kind": "lognormal", "mu": 1, "sigma": 0.5}},
        B={
            "kind": "group",
            "n": 3,
            "k": 2,
            "duty": 0.5,
            "life": exponential(0.02),
            "repair": exponential(0.1),
        },
        C=exponential(1),
        Loose={"life": exponential(1), "repair": exponential(1)},
    )
    first, second = stats.lognorm(0.5, scale=math.e), stats.expon(scale=10)

    def mixed(figure, *times):
        return 0.25 * getattr(first, figure)(*times) + 0.75 * getattr(second, figure)(*times)

    times = np.array([1e-6, 3, 400])
    result = rbd.maintainability(project, times)
    assert result.maintainability == pytest.approx(mixed("cdf", times), rel=1e-12, abs=0)
    assert result.unfinished == pytest.approx(mixed("sf", times), rel=1e-12, abs=0)
    assert result.repair_rate == pytest.approx(mixed("pdf", times) / mixed("sf", times))
    assert result.mttr == pytest.approx(mixed("mean"))
    for found, share in ((result.median, 0.5), (result.max_95, 0.95)):
        assert found == pytest.approx(
            optimize.brentq(lambda t, p: mixed("cdf", t) - p, 0, 99, (share,))
        )
    assert list(result.blocks) == ["B", "A"]
    assert result.blocks["B"] == pytest.approx((0.75, 10))


def test_a_cold_spare_adds_no_repairs_and_a_hot_one_does():
    def shares(dormant):
        unit = {"life": exponential(0.1), "repair": exponential(1)}
        project = project_of("start>A>B>end", unit).model_dump(by_alias=True)
        units = [{**unit, "dormant": dormant}] * 2
        project["diagrams"][0]["blocks"] = [
            {"id": "A", "kind": "standby", "units": units},
            {"id": "B", **unit},
        ]
        return rbd.maintainability(rbd.Project.model_validate(project)).blocks["A"][0]

    found = [shares(law) for law in (None, exponential(0.05), exponential(0.1))]
    assert found == pytest.approx([1 / 2, 1.5 / 2.5, 2 / 3])


def test_fixed_and_endless_repair_times():
    def of(repair, times):
        return rbd.maintainability(
            project_of("start>A>end", {"life": exponential(1), "repair": repair}), times
        )

    result = of({"kind": "constant", "value": 4}, [3, 5])
    assert (result.mttr, result.median, result.max_95) == (4, 4, 4)
    assert result.maintainability.tolist() == [0, 1]
    assert result.repair_rate[0] == 0 and math.isnan(result.repair_rate[1])
    assert of({"kind": "loglogistic", "mu": 0, "sigma": 1}, 1).mttr is None
    assert of(exponential(2), 1e6).repair_rate == pytest.approx([2])


def test_it_needs_a_repair_law():
    with pytest.raises(rbd.InputError, match="repair law"):
        rbd.maintainability(project_of("start>A>end", exponential(1)))
