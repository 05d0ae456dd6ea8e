import itertools
import math
from fractions import Fraction

import pytest

import rbd_editor as rbd
from rbd_editor.model.studies.choosing import VotingStudy
from rbd_editor.present.plain_text import as_lines
from rbd_editor.present.studies import findings_of
from tests.builders import exponential, project_of, single


def chance_that(holds, n, q):
    q = Fraction(repr(q))
    states = itertools.product((0, 1), repeat=n)
    return float(sum(math.prod(q if s else 1 - q for s in st) for st in states if holds(sum(st))))


@pytest.mark.parametrize(("d", "s"), [(0.01, 0.2), (1e-12, 1e-40), (0.0, 1.0), (0.999999, 0.5)])
def test_every_figure_is_the_sum_over_states_to_the_last_bit(d, s):
    designs = rbd.voting(d, s, up_to=5).designs
    assert len(designs) == 15
    for v in designs.values():
        assert v.dangerous == chance_that(lambda failed, v=v: v.n - failed < v.m, v.n, d)
        assert v.safe == chance_that(lambda calling, v=v: calling >= v.m, v.n, s)


@pytest.mark.parametrize("beta", [1e-9, 0.1, 1])
@pytest.mark.parametrize("q", [0.3, 1e-14, 1e-100, 1])
def test_common_cause_agrees_with_the_engine(q, beta):
    life = {"kind": "fixed", "unreliability": q}
    for v in rbd.voting(q, q, beta=beta).designs.values():
        for figure, k in ((v.dangerous, v.m), (v.safe, v.n - v.m + 1)):
            group = rbd.series(rbd.group("G", life, k, v.n, beta=beta))
            assert figure == pytest.approx(rbd.evaluate(group).unreliability[0], rel=1e-12, abs=0)


def test_the_rare_event_forms():
    vote = rbd.voting(0.01, 0.02, beta=0.1).designs["2/4"]
    assert vote.rare_dangerous == pytest.approx(4 * 0.009**3 + 0.001, rel=1e-14)
    assert vote.rare_safe == pytest.approx(6 * 0.018**2 + 0.002, rel=1e-14)


def test_a_design_on_a_limit_is_not_within_it():
    for digits in range(1, 100):
        q, square = digits / 1000, float(Fraction(digits, 1000) ** 2)
        assert rbd.voting(q, q, max_dangerous=square).best.name == "1/3"
        assert rbd.voting(q, q, max_dangerous=math.nextafter(square, 1)).best.name == "1/2"
        assert rbd.voting(q, q, beta=0.3, max_safe=q).best.name == "2/2"


@pytest.mark.parametrize(
    ("inputs", "text"),
    [
        ({}, "Give a limit"),
        ({"max_dangerous": 1e-9}, "Try more channels"),
        ({"max_dangerous": 1e-4, "beta": 0.1}, "common cause alone"),
    ],
)
def test_it_says_why_it_picks_none(inputs, text):
    findings = findings_of(single(0.9), VotingStudy(name="V", dangerous=0.01, **inputs))
    assert not findings.proposal and text in " ".join(as_lines(findings.sections))


def test_the_block_becomes_the_group_with_that_figure():
    sensor = {"life": exponential(2e-5), "duty": 0.5, "name": "Sensor"}
    project = project_of("start>A>end", settings={"mission_time": 1000}, A=sensor)
    limits = {"beta": 0.002, "max_dangerous": 1e-4, "max_safe": 0.01}
    study = VotingStudy(name="V", diagram="System", block="A", **limits)
    applied = findings_of(project, study).proposal.apply(project)
    best = rbd.voting(-math.expm1(-0.01), 0.01, **limits).best
    assert applied.diagram().blocks[0].k_and_n() == (best.m, best.n) == (2, 4)
    assert rbd.evaluate(applied).unreliability[0] == pytest.approx(best.dangerous, rel=1e-12)
    assert findings_of(applied, study).proposal.apply(applied) == applied


@pytest.mark.parametrize(
    "wrong", [{"dangerous": 1.5}, {"safe": math.nan}, {"beta": -1}, {"up_to": 101}, {"max_safe": 2}]
)
def test_refusals(wrong):
    with pytest.raises(rbd.InputError, match="must"):
        rbd.voting(**{"dangerous": 0.1, "safe": 0.1} | wrong)
