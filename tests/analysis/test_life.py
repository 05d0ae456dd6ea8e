import math

import pytest

import rbd_editor as rbd
from tests.builders import BRIDGE, exponential, fixed, project_of, single, weibull


def near(value, rel=1e-8):
    return pytest.approx(value, rel=rel, abs=0)


@pytest.mark.parametrize("scale", [1e-9, 1, 1e12])
@pytest.mark.parametrize("shape", [0.1, 0.5, 1, 3.5, 200])
def test_weibull_at_any_scale(shape, scale):
    life = rbd.life(single(weibull(shape, scale)), [0.999999999])
    first, second = math.gamma(1 + 1 / shape), math.gamma(1 + 2 / shape)
    assert life.mttf == near(scale * first)
    assert life.sd == near(scale * math.sqrt(second - first**2))
    assert life.median == near(scale * math.log(2) ** (1 / shape))
    assert life.characteristic_life == near(scale)
    assert life.lives[0].time == near(scale * (-math.log1p(-1e-9)) ** (1 / shape))


def test_a_very_sharp_life_keeps_its_deviation():
    life = rbd.life(single({"kind": "normal", "mean": 1e9, "sd": 10}))
    assert (life.mttf, life.sd) == (near(1e9), near(10, 1e-6))


def test_a_heavy_lognormal_tail():
    life = rbd.life(single({"kind": "lognormal", "mu": 0, "sigma": 6}))
    assert (life.mttf, life.sd) == (near(math.exp(18)), near(math.exp(36)))


@pytest.mark.parametrize(("sigma", "moments"), [(0.49, 2), (0.5, 1), (0.99, 1), (1, 0), (3, 0)])
def test_power_tails_converge_or_are_absent(sigma, moments):
    life = rbd.life(single({"kind": "loglogistic", "mu": 0, "sigma": sigma}))
    first, second = (n * math.pi * sigma / math.sin(n * math.pi * sigma) for n in (1, 2))
    assert life.mttf == (near(first) if moments else None)
    assert life.sd == (near(math.sqrt(second - first**2)) if moments == 2 else None)
    assert moments == 2 or "diverges" in life.reasons["sd"]


def test_two_divergent_blocks_in_series_have_a_mean():
    law = {"kind": "loglogistic", "mu": 0, "sigma": 1}
    assert rbd.life(project_of("start>A>B>end", law)).mttf == near(1)


def test_the_bridge_of_exponentials():
    project = project_of("start>A>J>D>end start>B>K>E>end J=C=K", exponential(1), J=1, K=1)
    assert rbd.life(project).mttf == near(49 / 60)


def test_steps_in_the_curve():
    constant = {"kind": "constant", "value": 100}
    alone = rbd.life(single(constant), until=250)
    assert (alone.mttf, alone.sd, alone.b10) == (near(100), 0, 100)
    assert alone.mean_mission_duration == near(100)
    backed_up = rbd.life(project_of("start>A,B>end", A=constant, B=exponential(0.01)))
    assert backed_up.mttf == near(100 + 100 / math.e)


def test_a_rare_survivor_with_a_long_life_dominates_the_mean():
    project = project_of(
        "start>A>end start>B>C>end", A=exponential(1), B=1e-9, C=exponential(1e-15)
    )
    assert rbd.life(project).mttf == near(1 + 1e6)


@pytest.mark.parametrize("start", [0.8, 0.3, 1e-30])
def test_a_system_that_may_be_failed_from_the_start(start):
    life = rbd.life(project_of("start>A>B>end", A=start, B=exponential(1)))
    assert (life.mttf, life.sd) == (near(start), near(math.sqrt(2 * start - start**2)))
    assert life.b10 is None
    assert "starts at" in life.reasons["b10"]


def test_figures_that_do_not_exist_have_reasons():
    timeless = rbd.life(project_of(BRIDGE, 0.95), until=10)
    assert (timeless.mttf, timeless.median, timeless.b10) == (None, None, None)
    assert timeless.mean_mission_duration == near(9.94780625)
    floored = rbd.life(project_of("start>A,B>end", A=fixed(0.6), B=exponential(1)))
    assert floored.b10 == near(-math.log(0.75))
    assert floored.reasons["mttf"] == floored.reasons["median"] == "R never falls below 0.6."


@pytest.mark.parametrize("until", [0, 1e-12, 3, 1e40])
def test_mean_mission_duration(until):
    life = rbd.life(single(exponential(0.5)), until=until)
    assert life.mean_mission_duration == near(-2 * math.expm1(-until / 2))
