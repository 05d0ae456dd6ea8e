"""Expressions and common-cause groups of Open-PSA, by the specification's formulas and by SCRAM."""

import math

import numpy as np
import pytest
from scipy.linalg import expm

import rbd_editor as rbd
from rbd_editor.model.named_laws import map_laws
from tests.exchange.files import (
    gate,
    group,
    model,
    needs_scram,
    one_event,
    parameter,
    q_of,
    read,
    refusal,
    scram,
)


def glm(gamma, rate, repair, t):
    total = rate + repair
    return rate / total - (rate - gamma * total) / total * math.exp(-total * t)


def inspected(rate, repair, interval, first, t):
    """Up, failed unseen and in repair, test by test."""
    moves = np.array([[-rate, rate, 0], [0, 0, 0], [repair, 0, -repair]])
    state, now = np.array([1.0, 0, 0]), 0
    for test in np.arange(first, t, interval):
        up, unseen, mending = state @ expm(moves * (test - now))
        state, now = np.array([up, 0, unseen + mending]), test
    return (state @ expm(moves * (t - now)))[1:].sum()


FOLLOWED = {
    "exponential(1e-4 t)": lambda t: -math.expm1(-1e-4 * t),
    "exponential(1e-4 mul(0.25 t))": lambda t: -math.expm1(-0.25e-4 * t),
    "exponential(1e-4 add(t 500))": lambda t: -math.expm1(-1e-4 * (t + 500)),
    "exponential(1e-4 div(t 4))": lambda t: -math.expm1(-0.25e-4 * t),
    "exponential(1e-4 24)": lambda t: -math.expm1(-24e-4),
    "sub(1 exp(mul(neg(1e-4) t)))": lambda t: -math.expm1(-1e-4 * t),
    "sub(1 mul(0.99 exp(neg(mul(t 1e-4)))))": lambda t: 1 - 0.99 * math.exp(-1e-4 * t),
    "mul(0.2 exponential(1e-3 t))": lambda t: -0.2 * math.expm1(-1e-3 * t),
    "div(Weibull(900 2 0 t) 4)": lambda t: -math.expm1(-((t / 900) ** 2)) / 4,
    "Weibull(2000 1.5 100 t)": lambda t: -math.expm1(-((max(t - 100, 0) / 2000) ** 1.5)),
    "Weibull(2000 1.5 100 mul(t 2))": lambda t: -math.expm1(-((max(2 * t - 100, 0) / 2000) ** 1.5)),
    "GLM(0 1e-3 0.01 t)": lambda t: glm(0, 1e-3, 0.01, t),
    "GLM(0.02 1e-3 0.01 t)": lambda t: glm(0.02, 1e-3, 0.01, t),
    "GLM(0.02 1e-3 0 t)": lambda t: glm(0.02, 1e-3, 0, t),
    "ite(gt(2 1) exponential(1e-4 t) 0.5)": lambda t: -math.expm1(-1e-4 * t),
    "exponential(lognormal-deviate(1e-4 3 0.95) t)": lambda t: -math.expm1(-1e-4 * t),
}
FROZEN = {
    "GLM(0.5 1e-3 0.002 t)": lambda t: glm(0.5, 1e-3, 0.002, t),
    "mul(1e-5 t)": lambda t: 1e-5 * t,
    "exp(mul(-1e-4 t))": lambda t: math.exp(-1e-4 * t),
    "exponential(mul(1e-7 t) t)": lambda t: -math.expm1(-1e-7 * t * t),
    "ite(lt(t 100) 0.1 0.2)": lambda t: 0.1 if t < 100 else 0.2,
    "ite(lt(t 100) 0 exponential(1e-4 t))": lambda t: 0 if t < 100 else -math.expm1(-1e-4 * t),
    "periodic-test(1e-4 300 100 t)": lambda t: (
        -math.expm1(-1e-4 * (t if t <= 100 else (t - 100) % 300 or 300))
    ),
    "periodic-test(1e-3 0.02 300 100 t)": lambda t: inspected(1e-3, 0.02, 300, 100, t),
    "periodic-test(1e-3 1e-3 300 100 t)": lambda t: inspected(1e-3, 1e-3, 300, 100, t),
}
NUMBERS = {
    "div(add(1 2 3) sub(100 30 10) 2)": 0.05,
    "div(pi() 4)": math.pi / 4,
    "mul(abs(neg(0.5)) pow(0.5 2) sqrt(0.25))": 0.0625,
    "mean(min(0.3 0.1 0.2) max(0.3 0.1))": 0.2,
    "div(mod(7 4) add(ceil(4.2) floor(5.9)))": 0.3,
    "mul(sin(1) cos(1) tan(0.5) tanh(1))": math.sin(2) / 2 * math.tan(0.5) * math.tanh(1),
    "div(sinh(1) cosh(1))": math.tanh(1),
    "div(add(asin(0.3) acos(0.3)) mul(8 atan(1)))": 0.25,
    "div(log10(100) log(exp(8)))": 0.25,
    "ite(and(leq(1 1) geq(2 1) df(1 2) not(eq(1 2)) or(0 bool[value=true]())) 0.1 0.2)": 0.1,
    "switch(case(lt(2 1) 0.1) case(gt(2 1) 0.2) case(eq(1 1) 0.3) 0.4)": 0.2,
    "switch(case(lt(2 1) 0.1) 0.4)": 0.4,
    "uniform-deviate(0.1 0.2)": 0.15,
    "normal-deviate(0.1 0.01)": 0.1,
    "lognormal-deviate(-7 0.5)": math.exp(-7 + 0.125),
    "gamma-deviate(2 0.01)": 0.02,
    "beta-deviate(2 98)": 0.02,
}
TIMES = (40, 1000, 1234.5)


@pytest.mark.parametrize("chance", FOLLOWED)
def test_what_a_law_can_follow_holds_at_every_time(chance):
    imported = read(one_event(chance), time=700)
    assert not imported.tied_to_time
    assert [q_of(imported, t) for t in TIMES] == pytest.approx(
        list(map(FOLLOWED[chance], TIMES)), rel=1e-12
    )


@pytest.mark.parametrize("chance", FROZEN)
def test_anything_else_is_fixed_at_the_mission_time_and_the_project_says_so(chance):
    for time in TIMES:
        imported = read(one_event(chance), time=time)
        assert q_of(imported) == pytest.approx(FROZEN[chance](time), rel=1e-11)
        assert imported.tied_to_time
        assert f'"A" through time, so it is fixed at its value for {time} h' in imported.notes[0]
        assert imported.notes[0] in imported.project.description


def test_a_saved_probability_for_one_time_warns_until_it_is_replaced(tmp_path):
    rbd.save(read(one_event(next(iter(FROZEN))), time=720).project, tmp_path / "a.rbd")
    project = rbd.with_time_unit(rbd.load(tmp_path / "a.rbd"), "d")
    (warning,) = rbd.evaluate(project, [5]).warnings
    assert '"A" was worked out for 30 d. Figures at other times' in warning
    (warning,) = rbd.evaluate(project.changed(mission_time=5)).warnings
    assert "the figures of this mission do not hold" in warning
    typed = map_laws(project, lambda law: law.with_value("unreliability", 0.1))
    assert not rbd.evaluate(typed).warnings


@pytest.mark.parametrize("chance", NUMBERS)
def test_operations_and_the_means_of_deviates(chance):
    imported = read(one_event(chance))
    assert q_of(imported) == pytest.approx(NUMBERS[chance], rel=1e-12)
    assert any("taken at its mean" in note for note in imported.notes) == ("deviate" in chance)


def test_a_branch_that_is_not_taken_need_have_no_value():
    text = one_event("ite(eq(mu 0) 0.5 ratio)", parameter("mu", 0), parameter("ratio", "div(1 mu)"))
    assert q_of(read(text)) == 0.5


def test_a_tiny_probability_keeps_its_digits():
    imported = read(one_event("sub(1 exp(mul(-1e-20 t)))"), time=10)
    assert q_of(imported) == pytest.approx(1e-19, rel=1e-14, abs=0)


def test_a_year_is_assumed_and_repair_is_pointed_out():
    imported = read(one_event("GLM(0 1e-3 0.1 t)"))
    assert imported.project.mission_time == 8760
    assert "8760 h (a year) is assumed" in imported.notes[0]
    assert "Q is therefore the unavailability" in imported.project.description


@pytest.mark.parametrize(
    ("chance", "value", "unit", "hazard", "said"),
    [
        ("exponential(p t)", 1e-4, "hours-1", 0.876, ""),
        ("exponential(p t)", 0.5, "years-1", 0.5, "Converted"),
        ("exponential(p t)", "lognormal-deviate(2000 3 0.95)", "fit", 2e-6 * 8760, "Converted"),
        ("exponential(p system-mission-time[unit=years]())", 0.5, "years-1", 0.5, ""),
        ("exponential(p system-mission-time[unit=years]())", 1e-4, "hours-1", 0.876, "Converted"),
        ("Weibull(p 2 0 t)", 4, "years", 1 / 16, "Converted"),
        ("exponential(div(p 8760) t)", 0.5, "years-1", 0.5, "Not in hours"),
        ("exponential(p div(t 8760))", 0.5, "years-1", 0.5, "Not in hours"),
        ("exponential(p 2)", 0.5, "years-1", 1, "Not in hours"),
    ],
)
def test_stated_units_are_converted_unless_the_author_may_have(chance, value, unit, hazard, said):
    imported = read(one_event(chance, parameter("p", value, unit)), time=8760)
    assert q_of(imported) == pytest.approx(-math.expm1(-hazard), rel=1e-12)
    notes = [note for note in imported.notes if '"p"' in note]
    assert [note[: len(said)] for note in notes] == [said] * bool(said)


@pytest.mark.parametrize(
    ("chance", "said"),
    [
        ("1.5", 'line 4: "A": a probability lies between 0 and 1, and 1.5 does not'),
        ("0,5", 'value must be a number such as 1.5e-6, not "0,5"'),
        ("float[value=NaN]()", "must be a number"),
        ("div(1 0)", "<div> has no value for the arguments 1, 0"),
        ("exp(1000)", "<exp> has no value"),
        ("exponential(-1 t)", "<exponential> has no value for the arguments -1, 8760"),
        ("exponential(1)", "must be 2 or 4, not 1"),
        ("Weibull(0 1 0 t)", "<Weibull> has no value"),
        (
            "periodic-test(1 1 1 1 1 0 1 1 1 0 t)",
            "<periodic-test> with 11 arguments is not supported",
        ),
        ("histogram(0 bin(1 1))", "<histogram> is not supported"),
        ("extern-function[name=f]()", '<extern-function> "f" is not supported'),
        (
            "ite(1 0.1 test-initiating-event[name=I]())",
            '<test-initiating-event> "I" is not supported',
        ),
        ("switch(0.1 0.2)", "<float> stands where <case> should"),
        ("lamda", '<parameter> "lamda" is not defined'),
        ("parameter[name=lambda][unit=fit]()", "is in hours-1, not in fit"),
    ],
)
def test_a_fault_is_named_with_its_line(chance, said):
    assert said in refusal(one_event(chance, parameter("lambda", 0.1, "hours-1")))


def test_a_loop_of_parameters_is_refused():
    assert "depends on itself" in refusal(one_event(0.1, parameter("p", "q"), parameter("q", "p")))


# The probability of one event of 1, 2 and 3 members, over that of a member.
GROUPS = {
    ("beta-factor", "factor[level=3](0.2)"): (0.8, 0, 0.2),
    ("MGL", "factor[level=2](0.2) factor[level=3](0.3)"): (0.8, 0.2 * 0.7 / 2, 0.2 * 0.3),
    ("MGL", "factor[level=2](0.2)"): (0.8, 0.1, 0),
    ("alpha-factor", "factor(0.9) factor(0.06) factor(0.04)"): (
        0.9 / 1.14,
        0.06 / 1.14,
        0.12 / 1.14,
    ),
    ("phi-factor", "factor[level=1](0.7) factor[level=2](0.2) factor[level=3](0.1)"): (
        0.7,
        0.2,
        0.1,
    ),
}


def two_of_three(kind, factors, chance="exponential(1e-3 t)"):
    return model(gate("Top", "atleast[min=2](A B C)"), group(kind, "ABC", chance, factors))


@pytest.mark.parametrize(("kind", "factors"), GROUPS)
def test_a_group_splits_the_probability_at_every_time(kind, factors):
    imported = read(two_of_three(kind, factors))
    for time in TIMES:
        one, two, three = (-share * math.expm1(-1e-3 * time) for share in GROUPS[kind, factors])
        works = (1 - two) ** 3 * (1 - three) * ((1 - one) ** 3 + 3 * one * (1 - one) ** 2)
        assert q_of(imported, time) == pytest.approx(1 - works, rel=1e-11)


def test_a_member_stands_for_its_own_failure_and_the_group_for_the_common_one():
    text = model(gate("Top", "and(A B)"), group("beta-factor", "AB", 0.1, "factor(0.2)", "Pumps"))
    declared = text.replace("<define-CCF", '<define-basic-event name="A"/><define-CCF')
    for tree in (read(content).project.diagram() for content in (text, declared)):
        chances = {one.id: one.life.unreliability for one in tree.events}
        assert chances == pytest.approx({"A": 0.08, "B": 0.08, "Pumps": 0.02})


@pytest.mark.parametrize(
    ("definition", "said"),
    [
        (group("binomial", "AB", 0.1, "factor(0.1)"), 'model "binomial" is not supported'),
        (group("MGL", "A", 0.1, "factor(0.1)"), "two members or more"),
        (group("MGL", "ABA", 0.1, "factor(0.1)"), '"A" is already defined'),
        (group("MGL", "ABC", 0.1, "factor[level=3](0.1)"), "level 2 is missing"),
        (group("MGL", "AB", 0.1, "factor(0.1) factor(0.1)"), "each level from 2 to 2"),
        (group("MGL", "AB", 0.1, "factor(1.1)"), "between 0 and 1"),
        (group("phi-factor", "AB", 0.1, "factor(0.5) factor(0.1)"), "add up to 1, not 0.6"),
        (group("alpha-factor", "AB", 0.1, "factor(0) factor(0)"), "all 0"),
        (
            group("MGL", "ABCDEFHIJKLMNOPQRSUV", 0.1, "factor(0.1) " * 19),
            "limit of 10000 common-cause",
        ),
    ],
)
def test_a_faulty_group_is_refused(definition, said):
    assert said in refusal(model(gate("Top", "A"), definition))


@needs_scram
def test_scram_reads_the_same_probabilities(tmp_path):
    # SCRAM takes no account of the argument when it checks the range of such a function.
    chances = [chance for chance in (*FOLLOWED, *FROZEN, *NUMBERS) if "sin(" not in chance]
    for text in [*map(one_event, chances), *(two_of_three(*given) for given in GROUPS)]:
        (path := tmp_path / "model.xml").write_text(text)
        assert q_of(read(text, time=1234.5)) == pytest.approx(scram(path, 1234.5), rel=1e-5), text
