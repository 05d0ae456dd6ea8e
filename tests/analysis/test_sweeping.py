import math

import pytest

import rbd_editor as rbd
from rbd_editor.analysis.sweeping import Sweeper
from rbd_editor.analysis.system import System
from rbd_editor.laws.catalogue import LAWS
from rbd_editor.model.parameters import parameters_of
from rbd_editor.model.settings import Sweep
from tests.builders import exponential, project_of, single, vote, weibull

PAIR = project_of(
    "start>A,B>end", "pump", {"mission_time": 100, "laws": {"pump": exponential(1e-3)}}
)
Q = -math.expm1(-0.1)


def test_a_block_is_varied_alone_and_a_named_law_for_all():
    alone = rbd.sweep(PAIR, "rate", [0, 0.002], block="A")
    assert alone.unreliability == pytest.approx([0, Q * -math.expm1(-0.2)])
    both = rbd.sweep(PAIR, "mean", [500], law="pump", figure="mttf")
    assert both.mttf == pytest.approx([750])


@pytest.mark.parametrize(
    ("project", "parameter", "options", "target", "expected"),
    [
        (PAIR, "rate", {"law": "pump"}, 0.9999, -math.log(0.99) / 100),
        (PAIR, "rate", {"law": "pump", "figure": "unreliability"}, 1e-30, 1e-17),
        (PAIR, "rate", {"law": "pump", "figure": "mttf"}, 3000, 5e-4),
        (PAIR, "mission_time", {}, 0.75, 1000 * math.log(2)),
        (PAIR, "duty", {"block": "A"}, 1 - Q / 2, 10 * math.log(2)),
        (project_of("start>A>B>end"), "reliability", {"block": "A"}, 0.72, 0.8),
        (single(weibull(2, 10), mission_time=5), "shape", {"block": "A"}, math.exp(-1 / 8), 3),
        (single(weibull(2, 10), mission_time=5), "location", {"block": "A"}, math.exp(-1), -5),
        (single(0.7), "n", {"block": "A"}, 0.99, 4),
        (single(0.9), "n", {"block": "A"}, 0.999, 3),
        (single(0.99), "quantity", {"block": "A"}, 0.9, 10),
        (project_of("start>A,B,C>V>end", V=vote(1)), "k", {"block": "V"}, 0.97, 2),
    ],
)
def test_solutions(project, parameter, options, target, expected):
    solution = rbd.solve(project, parameter, target, **options)
    assert solution.value == pytest.approx(expected, rel=1e-9, abs=0)
    if "figure" not in options:
        assert rbd.evaluate(solution.project).meets(target).all()


def test_one_block_as_good_as_a_pair():
    one = single(exponential(1e-3), mission_time=100)
    rate = rbd.solve(one, "rate", PAIR, block="A").value
    assert rate == pytest.approx(-math.log1p(-(Q**2)) / 100)
    assert rbd.solve(one, "mean", PAIR, block="A", figure="mttf").value == pytest.approx(1500)


def test_a_target_out_of_reach_says_so():
    solution = rbd.solve(project_of("start>A>B>end"), "reliability", 0.95, block="A")
    assert (solution.value, solution.reason) == (
        None,
        "No value of this parameter meets the target.",
    )
    assert "whatever" in rbd.solve(PAIR, "rate", 0.5, block="A").reason


@pytest.mark.parametrize("kind", LAWS.values())
def test_every_numeric_field_can_be_swept(kind):
    project = single({"life": kind.typical(100)}, mission_time=70)
    for name in parameters_of(project, project.diagram(), "A"):
        sweeper = Sweeper(System(project), Sweep(block="A", parameter=name))
        swept = sweeper.run()
        assert len(swept.values) > 3 or name == "k"
        same = sweeper.run([sweeper.present]).reliability
        assert same == pytest.approx(rbd.evaluate(project).reliability)


def test_an_unknown_parameter_is_named():
    with pytest.raises(rbd.InputError, match=r'"rat".*Did you mean "rate"'):
        rbd.sweep(PAIR, "rat", block="A")
