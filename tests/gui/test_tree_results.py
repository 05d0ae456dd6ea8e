"""The panels on a fault tree, and opening each form of a system as the other."""

import rbd_editor as rbd
from rbd_editor.model.fault_tree import FaultTree
from tests.builders import BRIDGE, project_of
from tests.gui.user import wait_until
from tests.trees.forest import timed, tree_project


def test_a_diagram_opens_as_its_tree_and_back(user):
    user.open(project_of(BRIDGE))
    before = user.document.project
    user.menu("Diagram", "Open as a Fault Tree")
    wait_until(lambda: isinstance(user.diagram, FaultTree))
    assert "Top event probability Q" in user.results() and "0.02152" in user.results()
    user.menu("Diagram", "Open as a Block Diagram")
    wait_until(lambda: len(user.document.project.diagrams) == 3)
    assert "0.97848" in user.results() and "Top event" not in user.results()
    user.activate()
    user.press("Ctrl+Z", "Ctrl+Z")
    assert user.document.project == before


def test_a_tree_with_xor_says_what_its_figures_mean(user):
    user.open(tree_project("Top=xor:A,B", timed(1)))
    assert "is not coherent" in user.results() and "Hazard h" not in user.results()
    figure = user.docks.curves.figure
    assert [figure.itemData(row) for row in range(figure.count())] == [
        "unreliability",
        "reliability",
    ]
    user.menu("Diagram", "Open as a Block Diagram")
    wait_until(lambda: "No block diagram can show that" in user.window.status.remark.text())
    assert len(user.document.project.diagrams) == 1


def test_the_report_of_a_tree(qapp, tmp_path):
    from pypdf import PdfReader

    for text, said in (("Top=and:A,B", "Q(Top) = Q(A)"), ("Top=xor:A,B", "do not describe it")):
        rbd.write_report(tree_project(text, timed(1)), path := tmp_path / "tree.pdf")
        printed = " ".join(" ".join(p.extract_text() for p in PdfReader(path).pages).split())
        assert "Gates and events" in printed and said in printed
