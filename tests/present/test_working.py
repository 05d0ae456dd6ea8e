import itertools
import math
import random
import re

import pytest

import rbd_editor as rbd
from rbd_editor.analysis.approximations import approximations_of
from rbd_editor.analysis.closed_form import closed_form
from rbd_editor.analysis.system import System
from rbd_editor.analysis.working import work_out
from rbd_editor.engine.compiler import Structure
from tests.builders import BRIDGE, exponential, mesh, project_from_graph, project_of
from tests.oracles import random_graph, random_nested_graph


def value_of(formula, r):
    code = re.sub(r"R\(\w+\)", str(r), formula.removeprefix("R = "))
    return eval(code.replace("·", "*").replace("−", "-"), {"__builtins__": {}})


@pytest.mark.parametrize("seed", range(6))
def test_the_working_its_formula_and_its_bounds_agree_with_the_engine(seed):
    rng, followed = random.Random(seed), 0
    for _ in range(40):
        graph = rng.choice([random_graph, random_nested_graph])(rng, rng.randint(1, 8))
        if not Structure(graph, "start", "end").connected:
            continue
        project = project_from_graph(graph, exponential(0.25))
        system, exact = System(project), rbd.evaluate(project)
        pivot = rng.choice([None, *(block.id for block in system.blocks)])
        if not (working := work_out(system, 1, pivot)):
            continue
        followed += 1
        assert (working.result.r, working.result.q) == pytest.approx(
            (exact.reliability[0], exact.unreliability[0])
        )
        formula = rbd.explain(project, pivot=pivot).formula
        assert "atleast" in formula or value_of(formula, math.exp(-0.25)) == pytest.approx(
            exact.reliability[0]
        )
        form, mttf = closed_form(system, working.result), rbd.life(project).mttf
        assert (form and float(form.value())) == (mttf and pytest.approx(mttf))
        found = approximations_of(system, 1)
        ordered = [found.lower, found.exact, found.upper, found.rare_event, found.rare_event_linear]
        assert all(a <= b * (1 + 1e-12) for a, b in itertools.pairwise(ordered))
    assert followed > 20


def test_the_bridge_as_a_textbook_has_it():
    text = str(rbd.explain(project_of(BRIDGE, exponential(1e-3), {"mission_time": 100})))
    assert "Decompose on C. If it works: A -> D; A -> E; B -> D; B -> E" in text
    assert "MTTF = 2/(2λ) + 2/(3λ) − 5/(4λ) + 2/(5λ) = (49/60)/λ = 816.667\u00a0h" in text
    assert "The same, with λt for q\t0.022\t" in text
    assert f"1\t1\t1\t1\t1\t1\t{math.exp(-0.5):.6f}" in text


def test_unlike_rates_and_a_group():
    group = {"kind": "group", "n": 2, "k": 1, "life": exponential(1)}
    text = str(rbd.explain(project_of("start>A>B>end", A=group, B=exponential(3))))
    assert "MTTF = 2/(λ1 + λ2) − 1/(2λ1 + λ2) = 0.3\u00a0h\nwhere λ1 = 1 /h, λ2 = 3 /h" in text


def test_names_are_escaped_for_latex():
    project = project_of("start>A>end", A={"name": "50% a_b\\", "life": exponential(1)})
    assert rbd.explain(project).latex == r"R = R_{\text{50\% a\_b\textbackslash{}}}"


def test_a_large_case_is_summarised():
    explanation = rbd.explain(project_of(mesh(6)))
    assert explanation.formula is None
    assert len(str(explanation).splitlines()) < 25


def test_a_chosen_pivot_is_used_where_no_decomposition_is_needed():
    a, b, c = (rbd.block(name, rbd.law("fixed", reliability=0.9)) for name in "ABC")
    project = rbd.series(rbd.parallel(a, b), c)
    assert "Decompose" not in str(rbd.explain(project))
    text = str(rbd.explain(project, pivot="A"))
    assert "Decompose on A." in text and "= 0.891" in text
