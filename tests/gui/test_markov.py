import itertools
import math
import random

import pytest
from PySide6.QtCore import QPoint, QPointF
from PySide6.QtTest import QTest

import rbd_editor as rbd
from rbd_editor.gui.canvas.picking import link_handles
from rbd_editor.model.blocks import Subdiagram
from rbd_editor.model.markov import MarkovDiagram
from tests.gui.test_random_editing import assert_scene_shows_model
from tests.gui.user import LEFT, NO_KEY, SHIFT


def exponential(mean):
    return rbd.law("exponential", mean=mean)


def repairable(name, life=100, repair=10):
    return rbd.block(name, exponential(life), repair=exponential(repair))


def rates(user):
    return {link.ends: link.rate for link in user.diagram.links}


def chance(user, state):
    user.settle()
    return user.scene.nodes[state].status.chances[0]


def on_label(user, *ends):
    return user.canvas.mapFromScene(user.scene.links[ends].label_area().center())


@pytest.fixture
def chain(user):
    """The same user, at a new Markov diagram."""
    user.menu("Diagram", "New Markov Diagram")
    user.activate()
    user.canvas.setFocus()
    user.settle()
    return user


def test_a_new_chain_is_the_system_of_a_blank_project_and_has_results(chain):
    assert [type(diagram) for diagram in chain.document.project.diagrams] == [MarkovDiagram]
    assert f"{math.exp(-0.1):.9f}" in chain.results()
    assert chance(chain, "S2") == pytest.approx(1 / 101 * -math.expm1(-10.1))
    chain.press("Ctrl+Z")
    assert not isinstance(chain.diagram, MarkovDiagram)
    chain.press("S")
    assert [block.kind for block in chain.diagram.blocks] == ["component"]


def test_a_pair_with_one_crew_from_the_keyboard(chain, tmp_path):
    chain.click("S2")
    chain.press("F", "P", "F")
    for state, way, rate in (
        ("S1", "To Failed", "0.02"),
        ("S2", "To Working", "1/10"),
        ("S2", "To S3", "0.01"),
        ("S3", "To Failed", "0.1"),
    ):
        chain.click(state)
        chain.fill(way, rate)
    # (3λ + μ)/2λ²
    assert "650 h" in chain.results()
    assert chance(chain, "S3") == pytest.approx(0.02 / 1.22)
    rbd.save(chain.document.project, tmp_path / "pair.rbd")
    assert rbd.load(tmp_path / "pair.rbd") == chain.document.project


def test_a_transition_is_dragged_from_the_rim_and_its_rate_typed(chain):
    chain.click("S2")
    chain.press("S")
    rim = chain.scene.nodes["S3"].pos() + QPointF(0, 28)
    chain.drag(rim.toTuple(), "S1")
    chain.type("1/4")
    chain.press("Return")
    chain.fill("Name", "<b>μ")
    assert rates(chain)["S3", "S1"] == 0.25
    assert chain.scene.links["S3", "S1"].label == "<b>μ = 0.25"


def test_a_transition_keeps_its_rate_when_moved_or_reversed(chain):
    chain.click("S2")
    chain.press("S")
    chain.click(on_label(chain, "S2", "S1"))
    tail, _ = link_handles(chain.scene.links["S2", "S1"])
    chain.drag(chain.canvas.mapFromScene(tail), "S3")
    assert rates(chain) == {("S1", "S2"): 1e-4, ("S3", "S1"): 0.01, ("S2", "S3"): 1e-4}
    chain.press("R")
    assert rates(chain)["S1", "S3"] == 0.01
    chain.press("Delete")
    assert set(rates(chain)) == {("S1", "S2"), ("S2", "S3")}


def test_deleting_a_state_invents_no_transition(chain):
    chain.click("S2")
    chain.press("S")
    chain.click("S2")
    chain.press("Delete")
    assert not chain.diagram.links
    assert "No state is down" in chain.results()


def test_start_chances_must_add_up(chain):
    chain.click("S2")
    chain.fill("At the start", "0.3")
    assert "add up to 0.3" in chain.results()
    chain.click("S1")
    chain.fill("At the start", "0.7")
    assert f"{0.7 * math.exp(-0.1):.9f}" in chain.results()
    chain.push("Start here")
    assert chain.diagram.initial_chances() == [1, 0]


def test_copied_states_keep_their_transitions_and_stay_out_of_block_diagrams(chain):
    chain.press("Ctrl+A", "Ctrl+C", "Ctrl+V")
    assert sorted(rates(chain).values()) == [1e-4, 1e-4, 0.01, 0.01]
    chain.press("Ctrl+T")
    chain.canvas.setFocus()
    chain.press("Ctrl+V")
    assert not chain.diagram.blocks
    assert "cannot be pasted" in chain.window.status.remark.text()


def test_the_working_has_the_generator_and_panels_about_blocks_say_so(chain):
    chain.press("Alt+0")
    chain.settle()
    assert "Generator matrix" in chain.docks.working.view.toPlainText()
    said = []
    chain.docks.cut_sets.feed.failed.connect(said.append)
    chain.press("Alt+9")
    chain.settle()
    assert "has states instead" in said[0]


def test_a_rate_can_be_solved_for(chain):
    chain.click("S1")
    chain.press("Ctrl+G")
    chain.fill("Target", "0.5", within=chain.docks.sweep)
    chain.settle()
    chain.push("Apply", within=chain.docks.sweep)
    assert rates(chain)["S1", "S2"] == pytest.approx(math.log(2) / 1000, rel=1e-5)


def test_the_chain_of_a_diagram_opens_as_a_legible_drawing(user):
    pumps = rbd.parallel(repairable("A"), repairable("B", 200))
    user.open(rbd.series(pumps, repairable("C", 1000, 2), mission_time=5000))
    user.menu("Diagram", "Open as a Markov Chain")
    assert len(user.diagram.blocks) == 8
    assert chance(user, user.diagram.blocks[0].id) == pytest.approx(10 / 11 * 20 / 21 * 500 / 501)
    labels = [item.label_area() for item in user.scene.links.values()]
    assert len(labels) == 24
    assert not any(a.intersects(b) for a, b in itertools.combinations(labels, 2))


def test_a_law_that_is_not_exponential_has_no_chain(user):
    user.open(rbd.series(rbd.block("Pump", rbd.law("weibull", shape=2, scale=9))))
    user.menu("Diagram", "Open as a Markov Chain")
    assert len(user.document.project.diagrams) == 1
    assert '"Pump"' in user.window.status.remark.text()


def test_a_chain_is_placed_as_a_block_and_entered(user):
    user.press("S")
    user.menu("Diagram", "New Markov Diagram")
    user.activate()
    user.press("Ctrl+PgUp")
    name = user.document.project.diagrams[1].name
    user.space.placer.place(f"subdiagram:{name}", user.canvas.mapToScene(user.on_link("B1", "end")))
    (use,) = user.document.selection.nodes
    assert f"{math.exp(-0.2):.9f}" in user.results()
    user.canvas.setFocus()
    user.press("Shift+G")
    assert "cannot be unpacked" in user.window.status.remark.text()
    QTest.mouseDClick(user.canvas.viewport(), LEFT, NO_KEY, user.at(use))
    assert user.diagram.name == name


KEYS = (
    *("S", "P", "P", "F", "H", "R", "Shift+R", "Delete", "T", "N", "Left", "Ctrl+Right", "Ctrl+B"),
    *("Ctrl+A", "Ctrl+C", "Ctrl+X", "Ctrl+V", "Ctrl+D", "Ctrl+Z", "Ctrl+Y", "Escape", "Ctrl+G"),
    *("K", "G", "W", "C", "L", "Shift+P", "Shift+C", "Alt+4", "Alt+6", "Alt+8", "Alt+0", "Alt+Y"),
)


def test_random_edits_of_a_chain(chain, tmp_path):
    rng, first = random.Random(5), chain.document.project
    for _ in range(250):
        chain.canvas.setFocus()
        roll, states = rng.random(), [state.id for state in chain.diagram.blocks]
        somewhere = QPoint(rng.randrange(900), rng.randrange(400))
        if len(states) > 12:
            chain.click(rng.choice(states))
            chain.press("Delete")
        elif roll < 0.2 and states:
            chain.click(rng.choice(states), rng.choice([NO_KEY, NO_KEY, SHIFT]))
        elif roll < 0.3 and states:
            chain.link(rng.choice(states), rng.choice(states))
        elif roll < 0.36 and states:
            chain.drag(rng.choice(states), somewhere)
        elif roll < 0.46 and chain.scene.links:
            chain.click(on_label(chain, *rng.choice(sorted(chain.scene.links))))
        elif roll < 0.5:
            chain.place(rng.choice(["Up state", "Down state"]), somewhere)
        elif (key := rng.choice(KEYS)) != "Ctrl+Z" or chain.document.history.index() > 1:
            chain.press(key)
        assert_scene_shows_model(chain, routes=False)
    chain.settle()
    rbd.save(chain.document.project, tmp_path / "chain.rbd")
    assert rbd.load(tmp_path / "chain.rbd") == chain.document.project
    assert chain.document.history.index() > 50
    chain.canvas.setFocus()
    chain.press(*["Ctrl+Z"] * (chain.document.history.index() - 1))
    assert chain.document.project == first


def test_an_up_state_with_no_way_down_is_a_warning_until_it_is_down(chain):
    chain.click("S1")
    chain.press("S")
    assert 'No down state can be reached from "S3"' in chain.results()
    chain.click("S3")
    chain.press("F")
    assert "No down state" not in chain.results()


def test_a_system_that_is_only_a_block_of_another_diagram_is_a_warning(chain):
    chain.press("Ctrl+T", "S")
    inner, outer = chain.document.project.diagrams
    (old,) = outer.blocks
    blocks = (Subdiagram(id=old.id, x=old.x, y=old.y, diagram=inner.name),)
    project = chain.document.project.with_diagram(outer.changed(blocks=blocks))
    chain.document.apply("Use the chain", project)
    warning = f'The system is "{inner.name}", which is only a block of "{outer.name}"'
    assert warning in chain.results()
    assert warning in str(rbd.evaluate(project).warnings)
    chain.menu("Diagram", "Make This Diagram the System")
    assert "only a block" not in chain.results()
