import pytest
from PySide6.QtWidgets import QApplication

import rbd_editor as rbd
from rbd_editor.model.edits import replace_blocks
from rbd_editor.model.subdiagrams import remove_diagram
from tests.builders import exponential, project_of
from tests.gui.test_studies import found
from tests.gui.test_tables import click


def add(user):
    user.command("Redundancy optimisation")
    user.activate()
    return user.space.study_page


def set_limit(user, page, text):
    click(user.field("Resources", page), 0, 1)
    user.type(text)
    user.press("Return")


def test_a_blank_project_gets_a_sample_that_is_drawn_in_one_step(user):
    page = add(user)
    assert "Proven optimal" in found(page)
    set_limit(user, page, "5")
    assert 'The limit on "Cost" is 5, and at least 13 is needed' in found(page)
    set_limit(user, page, "15")
    assert "0.799425" in found(page)
    before = user.document.project
    user.push("Apply", page)
    assert rbd.evaluate(user.document.project).reliability == pytest.approx([0.99 * 0.95 * 0.85])
    found(page)
    assert not page.apply.isEnabled()
    user.press("Ctrl+Z")
    assert user.document.project == before


def test_blocks_of_the_diagram_get_units_for_a_target(user):
    user.open(project_of("start>A>B>end", A=exponential(0.5), B=0.999))
    page = add(user)
    user.fill("Target", "0.9", page)
    assert "No design reaches the target" in found(page)
    set_limit(user, page, "9")
    assert "The cheapest design" in found(page)
    user.push("Apply", page)
    assert [block.k_and_n() for block in user.diagram.blocks] == [(1, 3), (1, 1)]


def test_it_outlasts_changes_to_its_diagram(user):
    project = project_of("start>A>end", exponential(0.5))
    user.open(project.replaced(diagrams=(*project.diagrams, project.diagram().replaced(name="2"))))
    page, document = add(user), user.document
    renamed = replace_blocks(user.diagram, [user.diagram.blocks[0].replaced(name="Pump")])
    document.apply("", rbd.with_time_unit(document.project.with_diagram(renamed), "min"))
    assert "0.845181878" in found(page)
    assert user.field("Options", page).model().index(0, 0).data() == "Pump"
    document.apply("", document.project.with_diagram(renamed.replaced(blocks=(), links=())))
    assert 'has no block "A"' in found(page)
    document.apply("", remove_diagram(document.project, "System"), study=document.study.name)
    QApplication.processEvents()
    assert "Give the reliability" in found(page)
