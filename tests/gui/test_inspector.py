import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

import rbd_editor as rbd
from rbd_editor.gui.dialogs.law_manager import LawManager
from rbd_editor.laws.catalogue import LAWS
from tests.builders import exponential, project_of, single, weibull
from tests.gui.user import wait_until


def life(user, row=0):
    return user.diagram.blocks[row].life


def test_typing_is_live_and_one_undo_step(user):
    user.open(single(exponential(1e-3), mission_time=1000))
    user.click("A")
    user.fill("Failure rate", "500 FIT", enter=False)
    assert "0.999500125" in user.results()
    assert "Read as 5e-7 /h" in user.texts(user.docks.inspector)
    assert user.field("Mean life").text() == "2000000"
    user.press("Ctrl+Z")
    assert (life(user).rate, user.field("Failure rate").text()) == (1e-3, "0.001")
    assert not user.document.modified


def test_a_wrong_value_leaves_no_half_typed_one_behind(user):
    user.open(single(0.9))
    user.click("A")
    user.fill("Reliability", "1.5", enter=False)
    assert "Must be at most 1, not 1.5." in user.texts(user.docks.inspector)
    user.press("Tab")
    assert (life(user).reliability, user.field("Reliability").text()) == (0.9, "0.9")
    assert "old value is kept" in user.texts(user.docks.inspector)
    assert not user.document.modified


def test_every_law_can_be_chosen_and_shows_its_formula(user):
    user.open(single(exponential(1e-3), mission_time=100))
    user.click("A")
    for kind in LAWS.values():
        user.choose("Life law", kind.title)
        assert type(life(user)) is kind
        assert kind.formula in user.texts(user.docks.inspector)
        wait_until(lambda: user.field("Plot of the law").frame)
        assert "Reliability R" in user.results()


def test_the_weibull_shape_says_what_it_means(user):
    user.open(single(weibull(2, 100)))
    user.click("A")
    for shape, meaning in (("0,5", "early"), ("1", "random"), ("3", "wear-out")):
        user.fill("Shape", shape)
        assert meaning in user.texts(user.docks.inspector)


def test_many_blocks_at_once(user):
    user.open(project_of("start>A>B>end", A=0.5, B=exponential(1)))
    user.press("Ctrl+A")
    user.choose("Life law", "Fixed probability")
    user.fill("Unreliability", "10%")
    user.choose("Colour", "Green")
    assert "0.81" in user.results()
    assert user.scene.nodes["B"].fill().name() == "#d3f2e4"


def test_project_settings_reach_the_results(user):
    user.open(single(weibull(2, 8760), mission_time=8760))
    user.fill("Required R", "50%")
    user.fill("Age", "1 y")
    user.fill("Life at R", "0,99")
    for expected in ("FAIL", "0.367879441", "0.0497870684", "878.202 h"):
        assert expected in user.results()
    user.choose("Time unit", "y")
    assert (life(user).scale, user.document.project.age) == (1, 1)
    assert "Mission of 1 y\nReliability R\n0.367879441" in user.results()


def test_a_note_is_written_and_saved(user):
    user.place("Note", (300, -100))
    user.type("<b>Check</b>")
    assert user.scene.nodes["N1"].lines == ["<b>Check</b>"]
    with user.answering("noted"):
        user.press("Ctrl+S")
    assert rbd.load("noted.rbd").diagram().notes[0].text == "<b>Check</b>"


def test_sharing_and_managing_a_law(user):
    user.open(project_of("start>A>B>end", A=0.5, B=0.8))
    user.click("A")
    with user.answering("valve"):
        user.push("Share by name…")
    user.click("B")
    user.press("Ctrl+L")
    manager = user.window.findChild(LawManager)
    wait_until(manager.isActiveWindow)
    user.push("Give to the Selected Blocks", manager)
    user.fill("Reliability", "0.7", manager)
    assert "0.49" in user.results()
    user.push("Rename", manager)
    user.type("gate")
    user.press("Return")
    wait_until(lambda: life(user, 1) == "gate")
    user.push("Remove", manager)
    assert (user.document.project.laws, life(user).reliability) == ({}, 0.7)


@pytest.mark.parametrize("name", ["<b>x</b>", "<img src=x>&amp;"])
def test_names_are_not_markup(user, name):
    user.open(single({"name": name, "life": exponential(1), "forced": "failed"}, time_unit=name))
    assert f"Mission of 1 {name}" in user.results()
    assert user.docks.problems.item(0).text() == f'"{name}" is forced failed.'
    assert user.window.status.figure.textFormat() is Qt.TextFormat.PlainText


def test_a_cause_is_added_and_removed(user):
    user.open(single({"kind": "competing", "parts": [exponential(1)]}))
    user.click("A")
    user.push("Add a cause")
    user.push("Remove cause 1")
    assert life(user).parts == (rbd.law(**exponential(0.1)),)
    QTest.keyClick(user.canvas, Qt.Key.Key_Delete)
    assert "Project" in user.texts(user.docks.inspector)


def test_one_parameter_of_blocks_that_differ_in_others(user):
    user.open(project_of("start>A>B>end", A=weibull(2, 100), B=weibull(3, 200)))
    user.press("Ctrl+A")
    user.fill("Shape", "1.5")
    user.fill("Scale", "100", enter=False)
    user.type("0")
    assert [life(user, row) for row in (0, 1)] == [rbd.law(**weibull(1.5, 1000))] * 2


def test_an_aged_mission_gets_its_own_verdict(user):
    user.open(single(weibull(2, 10), required_reliability=0.9, age=10))
    assert "PASS: R at 1 h" in user.results()
    assert "FAIL: R for 1 h from age 10 h" in user.results()


def test_a_groups_rule_and_common_cause(user):
    user.open(
        single({"kind": "group", "n": 4, "k": 2, "life": {"kind": "fixed", "reliability": 0.5}})
    )
    user.click("A")
    user.choose("Rule", "k in a row fail")
    user.choose("Arranged", "In a ring")
    assert "0.4375" in user.results()

    def enter_tests(dialog):
        for field in dialog.fields:
            QTest.keyClicks(field, "45/50")
        user.push("OK", dialog)

    with user.answering(enter_tests):
        user.push("…")
    assert "Reliability R\n0.5\n" in user.results()
