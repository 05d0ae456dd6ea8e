"""The working of a fault tree, and the figure of each gate."""

import random
import re

import pytest

import rbd_editor as rbd
from rbd_editor.analysis import gate_chances as gates
from rbd_editor.analysis.system import System
from rbd_editor.analysis.tree_working import work_out_tree
from rbd_editor.analysis.working import work_out
from rbd_editor.present.tree_working import top_formula
from tests.mixtures import Table, small_projects
from tests.trees.forest import ANY, random_trees, timed, tree_project


def value_of(working):
    """The printed formula, worked out by Python."""
    chances = {leaf.name: leaf.chances[1] for leaf in working.leaves}
    text = re.sub(r"Q\(([^()]*)\)", lambda name: repr(chances[name[1]]), top_formula(working)[4:])
    return eval(text.replace("·", "*").replace("−", "-"))


def test_the_working_and_each_gate_agree_with_brute_force():
    for project in random_trees(random.Random(6), 30, ANY):
        system, tree = System(project), project.diagram()
        found = gates.gate_chances(system, 1)
        for gate in tree.gates:
            table = Table(project.with_diagram(tree.replaced(top=gate.id)))
            assert found[gate.id] == pytest.approx((table.total(True), table.total(False)))
        for pivot in (None, *(leaf.id for leaf in system.drawn[:1])):
            working = work_out_tree(system, 1, pivot)
            assert (working.result.q, value_of(working)) == pytest.approx([found[tree.top][1]] * 2)
            assert "The top event: " in str(rbd.explain(project, pivot=pivot))


def test_diagrams_and_trees_are_worked_out_inside_each_other():
    for project in small_projects(random.Random(7), 15, most=7):
        q = Table(project).total(False)
        assert work_out_tree(System(rbd.to_fault_tree(project)), 1).result.q == pytest.approx(q)
        if working := work_out(System(rbd.to_fault_tree(project, "D1")), 1):
            assert working.result.q == pytest.approx(q)


def test_a_repeated_event_is_taken_in_its_two_cases():
    explained = rbd.explain(tree_project("Top=or:G,H G=and:A,B H=and:A,C"))
    lines = str(explained).splitlines()
    assert "Its inputs have A in common, so take the two cases of that." in lines
    assert "If A has occurred: B OR C" in lines
    assert "= 0.1 · 0.19 = 0.019" in lines
    assert explained.formula == "Q = Q(A) · (1 − (1 − Q(B)) · (1 − Q(C)))"
    assert explained.latex.startswith(r"Q = Q_{\text{A}} \cdot")


def test_the_mttf_in_closed_form():
    text = str(rbd.explain(tree_project("Top=and:A,B", timed(0.001))))
    assert "MTTF = 2/λ − 1/(2λ) = (3/2)/λ = 1500" in text


def ladder(size):
    steps = [f"G{i}=and:E{i},E{i + 1}" for i in range(size)]
    return tree_project(" ".join([f"Top=or:{','.join(s.split('=')[0] for s in steps)}", *steps]))


def test_a_large_tree_is_listed_gate_by_gate():
    explained = rbd.explain(ladder(100))
    assert explained.formula is None
    assert "G7\t\tAND\tE7, E8\t0.01" in str(explained).splitlines()


def test_an_unfinished_gate_spoils_only_those_above_it():
    system = System(tree_project("Top=or:G,H G=and:A,B H=and:"))
    assert gates.gate_chances(system, 1) == {"G": pytest.approx((0.99, 0.01))}
