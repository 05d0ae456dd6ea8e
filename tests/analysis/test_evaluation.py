import math

import numpy as np
import pytest

import rbd_editor as rbd
from rbd_editor.analysis.life import mean_residual_life
from rbd_editor.analysis.system import System
from rbd_editor.model.edits import move
from tests.builders import BRIDGE, exponential, project_of, single, vote, weibull


def near(value, rel=1e-10):
    return pytest.approx(value, rel=rel, abs=0)


def test_a_tiny_unreliability_and_its_hazard():
    result = rbd.evaluate(project_of(BRIDGE, exponential(1e-12)))
    assert (result.unreliability[0], result.hazard[0]) == (near(2e-24), near(4e-24))


def test_the_hazard_beside_a_much_weaker_timeless_block():
    project = project_of(BRIDGE, exponential(1e-20), A=0.5, B=0.5)
    # With one input left, its own output block and one of the other two must both fail.
    assert rbd.evaluate(project).density[0] == near(2 * 1e-40 * (0.25 + 0.5 * 2))


def test_hazards_survive_where_r_underflows():
    result = rbd.evaluate(project_of(BRIDGE, exponential(1)), 1000)
    assert result.reliability[0] == 0
    assert result.cumulative_hazard[0] == near(2000 - math.log(2))
    assert result.hazard[0] == near(2)


def test_a_mission_at_an_age():
    result = rbd.evaluate(single(weibull(2, 100)), [50], age=100)
    assert result.reliability[0] == near(math.exp(-1.25))
    assert result.average_failure_rate[0] == near(-math.expm1(-1.25) / 50)
    assert result.hazard[0] == near(0.03)
    assert result.density[0] == near(0.03 * math.exp(-1.25))


@pytest.mark.parametrize(("age", "time"), [(1000, 1e-12), (1e5, 1), (0, 5)])
def test_an_exponential_block_forgets_its_age(age, time):
    project = project_of("start>A>B>end", A=0.5, B=exponential(0.01))
    assert rbd.evaluate(project, time, age=age).unreliability[0] == near(-math.expm1(-time / 100))
    assert mean_residual_life(System(project), age) == near(100, 1e-8)


def test_forcing_by_id_or_name_and_from_the_file():
    pump = {"life": {"kind": "fixed", "reliability": 0.6}, "name": "Pump", "forced": "failed"}
    project = project_of("start>A,B>end", A=pump, B=0.7)
    assert rbd.evaluate(project).reliability[0] == near(0.7)
    assert rbd.evaluate(project).warnings == ('"Pump" is forced failed.',)
    assert rbd.evaluate(project, working=["Pump"]).reliability[0] == 1
    assert rbd.evaluate(project, failed="B").reliability[0] == 0


def test_a_requirement_is_not_missed_by_rounding_nor_met_by_it():
    assert rbd.evaluate(rbd.series(0.7, 0.7)).meets(0.49).all()
    assert rbd.evaluate(rbd.parallel(0.99, 0.99)).meets(0.9999).all()
    assert not rbd.evaluate(rbd.series(0.7, 0.7)).meets(0.4900000001).any()
    assert not rbd.evaluate(single(exponential(1e-20))).meets(1).any()


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"times": -1}, "time must be between"),
        ({"times": [1, np.nan]}, "NaN"),
        ({"times": "soon"}, "must be a number"),
        ({"age": 1e90}, "does not survive"),
        ({"failed": ["AA"]}, 'Did you mean "A"'),
        ({"failed": ["A"], "working": ["A"]}, "both"),
        ({"method": "truth"}, "truth-table"),
        ({"diagram": "Sistem"}, '"System"'),
    ],
)
def test_bad_arguments(options, words):
    with pytest.raises(rbd.InputError, match=words):
        rbd.evaluate(single(exponential(1)), **options)


@pytest.mark.parametrize(
    ("links", "words"),
    [
        ("start>A>end start>B", 'No link leaves "B"'),
        ("start>A>end A=B", '"B" is on no path'),
        ("start>A>end A>end", "repeated"),
        ("start>A>end A>A", "linked to itself"),
        ("start>A>end start>B>V>end", '"V" needs 2 live inputs but has only 1'),
    ],
)
def test_what_is_left_out_gets_a_warning(links, words):
    result = rbd.evaluate(project_of(links, **({"V": vote(2)} if "V" in links else {})))
    assert result.reliability[0] == 0.9
    assert any(words in warning for warning in result.warnings)


def test_a_repeated_link_is_one_input_of_a_vote():
    project = project_of("start>A,B>V>end A>V", V=vote(2))
    assert rbd.evaluate(project).reliability[0] == near(0.81)


def test_a_changed_parameter_or_place_compiles_nothing():
    first, second = project_of(BRIDGE, 0.9), project_of(BRIDGE, weibull(2, 5))
    second = second.with_diagram(move(second.diagram(), {"A": (5, 5)}))
    assert System(first).plan is System(second).plan
