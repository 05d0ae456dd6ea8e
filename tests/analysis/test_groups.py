import itertools
import math

import mpmath as mp
import pytest

import rbd_editor as rbd
from tests.builders import exponential, single

TIMES = [1e-9, 0.3, 2, 900]


def group(k, n, **options):
    return single({"kind": "group", "k": k, "n": n, "life": exponential(1), **options})


def works(states, k, rule, circular):
    if rule == "k_of_n":
        return states.count("1") >= k
    row = states + states[: k - 1] * circular
    return "1" * k in row if rule == "consecutive_good" else "0" * k not in row


@pytest.mark.parametrize("rule", ["k_of_n", "consecutive_good", "consecutive_failed"])
@pytest.mark.parametrize("circular", [False, True])
@pytest.mark.parametrize("beta", [0, 0.125, 1])
def test_every_rule_against_enumeration(rule, circular, beta):
    for k, n in ((1, 1), (1, 3), (2, 2), (2, 5), (3, 7), (4, 5)):
        rows = ["".join(states) for states in itertools.product("01", repeat=n)]
        ups = [states.count("1") for states in rows if works(states, k, rule, circular)]

        def cumulative_hazard(t, n=n, ups=ups):
            r = mp.exp(-(1 - beta) * t)
            return beta * t - mp.log(sum(r**up * (1 - r) ** (n - up) for up in ups))

        result = rbd.evaluate(group(k, n, rule=rule, circular=circular, beta=beta), TIMES)
        with mp.workdps(120):
            expected = [float(cumulative_hazard(mp.mpf(t))) for t in TIMES]
            hazards = [float(mp.diff(cumulative_hazard, mp.mpf(t))) for t in TIMES]
        assert result.cumulative_hazard == pytest.approx(expected, rel=1e-10, abs=0)
        assert result.hazard == pytest.approx(hazards, rel=1e-9, abs=0)


def test_a_long_pipeline():
    q = -math.expm1(-0.01)
    chances = [1.0, 1.0]
    for _ in range(999):
        chances.append((1 - q) * chances[-1] + q * (1 - q) * chances[-2])
    pipeline = group(2, 1000, rule="consecutive_failed")
    assert rbd.evaluate(pipeline, 0.01).reliability[0] == pytest.approx(chances[-1], rel=1e-11)
    with pytest.raises(ValueError, match="at most 124 units"):
        group(40, 1000, rule="consecutive_failed", circular=True)


def test_the_mttf_of_a_pair_with_a_common_cause():
    pair = group(1, 2, beta=0.2)
    assert rbd.life(pair).mttf == pytest.approx(2 - 1 / 1.8)
    assert "MTTF =" not in str(rbd.explain(pair))


def test_beta_is_recovered_from_single_and_pair_tests():
    pair = rbd.evaluate(group(1, 2, beta=0.2), 0.1).reliability[0]
    assert rbd.estimate_beta(math.exp(-0.1), pair) == pytest.approx(0.2)
    assert (rbd.estimate_beta(0.9, 0.99), rbd.estimate_beta(0.9, 0.9)) == pytest.approx((0, 1))
    with pytest.raises(rbd.InputError, match=r"between 0\.9 .* and 0\.99"):
        rbd.estimate_beta(0.9, 0.999)


def test_solving_knows_which_way_a_count_helps():
    pipeline = group(2, 4, rule="consecutive_failed").replaced(mission_time=math.log(2))
    assert rbd.solve(pipeline, "k", 0.8, block="A").value == 3
    assert rbd.solve(pipeline, "n", 0.4, block="A").value == 5
