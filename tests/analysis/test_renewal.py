"""One unit with any life and repair law."""

import mpmath
import numpy as np
import pytest
from scipy import stats

import rbd_editor as rbd
from tests.builders import exponential, fixed, project_of, weibull
from tests.repair_oracles import (
    Brute,
    agrees,
    down_by_inversion,
    outages_by_sampling,
    time_all_down,
)


def unit(life, repair, **keys):
    return project_of("start>A>end", A={"life": life, "repair": repair, **keys})


def gamma(shape, scale):
    return {"kind": "gamma", "shape": shape, "scale": scale}


def constant(value):
    return {"kind": "constant", "value": value}


def close(expected, rel=1e-6):
    return pytest.approx(expected, rel=rel, abs=0)


def gamma_transform(shape, scale):
    return lambda s: (1 + s * scale) ** -mpmath.mpf(shape)


@pytest.mark.parametrize(
    ("life", "repair"),
    [
        ((0.3, 1000), (2.5, 4)),
        ((3.5, 300), (0.4, 1e-3)),
        ((40, 25), (3, 5)),
        ((2, 1), (1.5, 500)),
    ],
)
def test_gamma_laws_against_laplace_inversion(life, repair):
    times = [1e-3, 900, 4000] if life[0] < 10 else [600, 4000]
    result = rbd.availability(unit(gamma(*life), gamma(*repair)), times)
    transforms = gamma_transform(*life), gamma_transform(*repair)
    assert result.unavailability == close([down_by_inversion(*transforms, t) for t in times])
    mean = down_by_inversion(*transforms, times[-1], averaged=True)
    assert result.mission_unavailability[-1] == close(mean)


def test_a_weibull_life_with_an_infinite_density_against_laplace_inversion():
    def life(s):
        x = 1 / (2 * mpmath.sqrt(100 * s))
        return mpmath.sqrt(mpmath.pi) * x * mpmath.exp(x * x) * mpmath.erfc(x)

    times = [1e-9, 30, 1e4]
    result = rbd.availability(unit(weibull(0.5, 100), exponential(0.2)), times)
    expected = [down_by_inversion(life, gamma_transform(1, 5), t) for t in times]
    assert result.unavailability == close(expected)


def test_erlang_laws_against_their_chain_of_phases():
    chain = Brute(0, lambda phase: [(0.05 if phase < 5 else 0.5, (phase + 1) % 8)], lambda p: p < 5)
    result = rbd.availability(unit(gamma(5, 20), gamma(3, 2)), [50, 333, 5e5], since=20)
    assert result.unavailability == close([chain.down(t) for t in result.times])
    assert result.mission_unavailability == close([chain.mean_down(20, t) for t in result.times])
    assert result.inherent.failure_frequency == close(chain.frequency, 1e-12)


@pytest.mark.parametrize("location", [0, 7])
def test_a_fixed_repair_time_against_the_poisson_sum(location):
    times, repairs = np.array([9.5, 17.1, 25, 90, 1000]), np.arange(200)[:, None]
    # Down after n repairs if life n + 1 has ended, and did so within the last 10.
    ageing = times - 10 * repairs - location * (repairs + 1)
    ended = [stats.gamma.cdf(t, repairs + 1, scale=20) for t in (ageing, ageing - 10)]
    life = {"kind": "exponential", "rate": 0.05, "location": location}
    result = rbd.availability(unit(life, constant(10)), times)
    assert result.unavailability == close((ended[0] - ended[1]).sum(axis=0))


@pytest.mark.parametrize(("sd", "cycles"), [(20, 3), (2, 10), (20, 40), (2, 3000)])
def test_sharp_normal_laws_against_their_sums(sd, cycles):
    times, n = 1050 * cycles + np.array([-60, -25, 0, 3 * sd]), np.arange(1, 2 * cycles)[:, None]
    failed = stats.norm.cdf(times, 1050 * n - 50, np.sqrt(n * sd**2 + (n - 1) * 9))
    mended = stats.norm.cdf(times, 1050 * n, np.sqrt(n * (sd**2 + 9)))
    life, repair = ({"kind": "normal", "mean": m, "sd": s} for m, s in ((1000, sd), (50, 3)))
    result = rbd.availability(unit(life, repair), times)
    assert result.unavailability == pytest.approx((failed - mended).sum(axis=0), abs=1e-8)

    def area(mean, variance):
        z = (times[-1] - mean) / np.sqrt(variance)
        return (np.sqrt(variance) * (z * stats.norm.cdf(z) + stats.norm.pdf(z))).sum()

    down = area(1050 * n - 50, n * sd**2 + (n - 1) * 9) - area(1050 * n, n * (sd**2 + 9))
    assert result.mission_unavailability[-1] == close(down / times[-1])


def test_a_fixed_life_and_repair_take_turns():
    result = rbd.availability(unit(constant(9), constant(1)), [8.9, 9, 10, 1009.5])
    assert result.availability.tolist() == [1, 0, 1, 0]
    assert result.mission_unavailability[2:] == close([0.1, 100.5 / 1009.5])
    assert result.steady == close(0.9)


def test_two_clockwork_units_are_not_taken_for_independent():
    block = {"life": constant(9), "repair": constant(1)}
    result = rbd.availability(project_of("start>A,B>end", A=block, B=block), 100)
    assert result.inherent is None and "in step" in result.reasons["inherent"]
    assert result.mission_unavailability == close([0.1])


@pytest.mark.parametrize(
    ("life", "repair"),
    [
        ({"kind": "normal", "mean": 60, "sd": 60}, {"kind": "normal", "mean": 8, "sd": 10}),
        (
            {"kind": "loglogistic", "mu": 4, "sigma": 1.5},
            {"kind": "lognormal", "mu": 2, "sigma": 1},
        ),
        (
            {"kind": "competing", "parts": [weibull(0.5, 500), constant(90), fixed(0.9)]},
            gamma(2, 5),
        ),
        ({**weibull(0.6, 40), "location": 25}, {"kind": "loglogistic", "mu": 1, "sigma": 1.2}),
    ],
)
def test_awkward_laws_against_sampling(life, repair):
    project = unit(life, repair)
    block, result = project.diagram().blocks[0], rbd.availability(project, 200, since=50)
    starts, ends = outages_by_sampling(
        np.random.default_rng(1), 50_000, 200, block.life.sample, block.repair.sample
    )
    assert agrees(((starts <= 200) & (ends > 200)).any(axis=1), result.unavailability[0])
    down = (ends.clip(50, 200) - starts.clip(50, 200)).sum(axis=1) / 150
    assert agrees(down, result.mission_unavailability[0])


def test_the_mean_is_of_the_product_and_not_a_product_of_means():
    block = {"life": weibull(12, 100), "repair": gamma(4, 2)}
    project = project_of("start>A,B>end", A=block, B=block)
    laws, rng = project.diagram().blocks[0], np.random.default_rng(2)
    units = [
        outages_by_sampling(rng, 20_000, 350, laws.life.sample, laws.repair.sample) for _ in "AB"
    ]
    result = rbd.availability(project, 350)
    assert agrees(time_all_down(units, 0, 350), result.mission_unavailability[0])


def test_duty_slows_the_ageing_and_not_the_repair():
    part_time = rbd.availability(unit(weibull(2, 100), gamma(2, 3), duty=0.25), [300, 900])
    longer = rbd.availability(unit(weibull(2, 400), gamma(2, 3)), [300, 900])
    assert part_time.unavailability == close(longer.unavailability)
    assert part_time.inherent.mtbf == close(200 * np.sqrt(np.pi) + 6)


def test_infinite_means():
    endless = {"kind": "loglogistic", "mu": 2, "sigma": 1.5}
    assert rbd.availability(unit(endless, exponential(1))).steady == 1
    assert rbd.availability(unit(exponential(1), endless)).steady == 0
    result = rbd.availability(unit(endless, endless), 50)
    assert result.steady is None and "never settles" in result.reasons["inherent"]
    assert 0.3 < result.availability[0] < 0.7


def test_the_ends_of_time():
    result = rbd.availability(unit(weibull(2, 100), gamma(2, 3)), [0, 1e-12, 1e100])
    assert result.unavailability == close([0, 1e-28, result.inherent.unavailability])
    assert result.mission_unavailability == close([0, 1e-28 / 3, result.inherent.unavailability])
