import math
import random
import threading

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import rbd_editor as rbd
from rbd_editor.gui.widgets import title_of
from rbd_editor.layout.fault_tree import drawing_of
from rbd_editor.layout.tree_shape import Role
from tests.gui.user import LEFT, NO_KEY, SHIFT, wait_until
from tests.trees.forest import tree_project
from tests.trees.shapes import tangled

TRAINS = "Top=and:L,R L=or:A,Power R=or:B,Power"


def written(user):
    """The gates, in the short form of `tree_project`."""
    inputs = user.diagram.inputs()
    return " ".join(f"{g.id}={g.k or g.kind}:{','.join(inputs[g.id])}" for g in user.diagram.gates)


def place(user, name, gate):
    return next(i for i in user.scene.places_of(name) if i.spot.link == (name, gate))


def at(user, name, gate, dx=0, dy=-18):
    return user.canvas.mapFromScene(place(user, name, gate).pos() + QPointF(dx, dy))


def selected(user):
    return sorted(item.spot.link or (item.name,) for item in user.scene.stage.chosen)


def occurred(user):
    user.settle()
    return {name for name, items in user.scene.stage.places.items() if items[0].occurs}


def q(user):
    return rbd.evaluate(user.document.project).unreliability[0]


def pick(user, key, words):
    user.press(key)
    user.type(words)
    user.press("Return")


@pytest.fixture
def trains(user):
    user.open(tree_project(TRAINS))
    return user


def test_a_tree_is_built_from_the_menu_and_the_keyboard(user, tmp_path):
    user.menu("Diagram", "New Fault Tree")
    user.activate()
    user.canvas.setFocus()
    assert f"{math.exp(-0.1):.9f}" in user.results()
    user.press("A", "E", "E", "Up", "Up", "K", "E", "E", "H", "F2")
    user.type("维护 <b>")
    user.press("Return")
    user.choose("State", "True: it has occurred")
    assert written(user) == "TOP=or:E1,G1,G2 G1=and:E2,E3 G2=2:E4,E5,H1"
    r = math.exp(-0.1)
    assert f"{r * (1 - (1 - r) ** 2) * r**2:.9f}" in user.results()
    assert user.scene.nodes["E1"].figure_text() == "0.0952"
    assert user.scene.nodes["G1"].status.chances[1] == pytest.approx((1 - r) ** 2)
    rbd.save(user.document.project, tmp_path / "tree.rbd")
    assert rbd.load(tmp_path / "tree.rbd") == user.document.project
    assert user.diagram.by_id()["H1"].name == "维护 <b>"


def test_the_arrows_walk_and_a_repeated_event_marks_its_other_places(trains):
    trains.press("Down", "Down", "Down", "Right")
    assert selected(trains) == [("Power", "L")]
    assert trains.space.kin.items() == [place(trains, "Power", "R")]
    trains.press("Right", "Shift+Right")
    assert selected(trains) == [("B", "R"), ("Power", "R")]
    trains.press("Up")
    assert selected(trains) == [("R", "Top")]
    trains.press("Alt+Left", "Home")
    assert written(trains).startswith("Top=and:R,L")
    assert selected(trains) == [("Top",)]


def test_delete_takes_one_place_and_a_gate_takes_what_is_its_own(trains):
    trains.click(at(trains, "Power", "R"))
    trains.press("Delete")
    assert written(trains) == "Top=and:L,R L=or:A,Power R=or:B"
    trains.press("Ctrl+Z")
    trains.click("L")
    trains.press("Delete")
    assert set(trains.diagram.by_id()) == {"Top", "R", "B", "Power"}
    trains.press("Ctrl+A", "Delete", "Ctrl+0", "E", "O", "E")
    assert (trains.diagram.top, written(trains)) == ("G1", "G1=or:E1,E2")


def test_gates_are_changed_put_in_dissolved_and_made_the_top(trains):
    trains.click("L")
    trains.press("Shift+N")
    assert "A NOT gate has one input" in trains.texts(trains.window.status)
    trains.press("Shift+X")
    trains.click("R")
    trains.choose("Kind", "Voting gate")
    trains.fill("Inputs needed", "1")
    assert written(trains) == "Top=and:L,R L=xor:A,Power R=1:B,Power"
    trains.click("B")
    trains.click(at(trains, "Power", "R"), SHIFT)
    trains.press("G")
    assert written(trains).endswith("R=1:G1 G1=or:B,Power")
    trains.press("Shift+G", "Escape")
    trains.click("A")
    trains.press("P", "P", "S")
    assert written(trains).endswith("L=xor:G1,Power R=1:B,Power G1=and:A,E1,G2 G2=or:E2,E3")
    trains.click("R")
    trains.press("Shift+T")
    assert q(trains) == pytest.approx(0.19)


def test_an_event_is_linked_to_more_gates_by_key_and_by_mouse(trains):
    trains.click("R")
    pick(trains, "L", "A")
    assert q(trains) == pytest.approx(0.19)
    trains.click("B")
    pick(trains, "Shift+L", "Top")
    trains.drag(at(trains, "Power", "L", dy=-44), "Top")
    assert written(trains) == "Top=and:L,R,B,Power L=or:A,Power R=or:B,Power,A"
    assert q(trains) == pytest.approx(0.01)


def test_a_drag_moves_an_input_and_refuses_a_loop(trains):
    trains.drag("A", at(trains, "B", "R", dx=-40))
    trains.drag("R", "L")
    assert written(trains) == (moved := "Top=and:L L=or:Power,R R=or:A,B,Power")
    trains.drag("L", "R")
    assert "loop" in trains.texts(trains.window.status)
    assert written(trains) == moved


def test_the_palette_adds_under_the_gate_clicked_and_a_note_can_be_moved(trains):
    assert trains.place("NOT gate", "R") == "G1"
    trains.place("Basic event", "G1")
    trains.place("Basic event", "G1")
    assert "has its one input" in trains.texts(trains.window.status)
    assert written(trains).endswith("R=or:B,Power,G1 G1=not:E1")
    note = trains.place("Note", "Top")
    assert not trains.scene.nodes[note].collidesWithItem(trains.scene.nodes["Top"])
    trains.drag(note, (300, -20))
    assert trains.diagram.positions() == {note: (300, -20)}


def test_a_copied_branch_keeps_what_it_has_in_common_and_a_cut_one_changes_nothing(trains):
    trains.click("L")
    trains.press("Ctrl+D")
    assert written(trains) == "Top=and:L,L2,R L=or:A,Power R=or:B,Power L2=or:A2,Power"
    assert q(trains) == pytest.approx(0.1 + 0.9 * 0.1**3)
    trains.press("Ctrl+X", "Home", "Ctrl+V")
    assert q(trains) == pytest.approx(0.1 + 0.9 * 0.1**3)
    trains.click(at(trains, "Power", "R"))
    trains.press("Ctrl+X", "Home", "Ctrl+V")
    assert trains.diagram.inputs()["Top"] == ["L", "R", "L2", "Power"]
    trains.click("L")
    trains.press("Ctrl+C")
    trains.command("new fault tree")
    trains.press("Ctrl+V")
    assert written(trains) == "TOP=or:E1,L L=or:A,Power"


def test_collapsing_is_saved_and_finding_opens_the_way(trains, tmp_path):
    button = at(trains, "R", "Top", dy=51)
    trains.click(button)
    assert "B" not in trains.scene.nodes
    assert (at(trains, "R", "Top", dy=51) - button).manhattanLength() <= 2
    rbd.save(trains.document.project, tmp_path / "tree.rbd")
    trains.open(rbd.load(tmp_path / "tree.rbd"))
    pick(trains, "Ctrl+F", "B")
    assert selected(trains) == [("B", "R")]
    assert not trains.document.modified
    trains.press("-")
    assert "B" not in trains.scene.nodes
    trains.press("+", "T")
    assert place(trains, "R", "Top").spot.role is Role.TRANSFER
    trains.click(at(trains, "R", "Top"))
    trains.press("Down", "Down")
    assert selected(trains) == [("B", "R")]


def test_a_forced_event_and_a_cut_set_light_the_way_to_the_top(trains):
    trains.click("A")
    trains.press("F")
    assert occurred(trains) == {"A", "L"}
    trains.press("Ctrl+Z", "-", "Alt+9")
    trains.settle()
    table = trains.docks.cut_sets.table
    for row, lit in enumerate(({"Power"}, {"A", "B"})):
        QTest.mouseClick(
            table.viewport(), LEFT, NO_KEY, table.visualRect(table.rows.index(row, 0)).center()
        )
        assert occurred(trains) == lit | {"L", "R", "Top"}
    trains.click(QPoint(5, 5))
    trains.press("C")
    assert not occurred(trains)
    assert len({item.status.fill for item in trains.scene.places_of("Power")} - {""}) == 1


def test_a_what_if_click_sets_a_house_event_and_a_double_click_collapses_or_renames(user):
    user.open(tree_project("Top=and:A,G G=or:B,H", H=False))
    user.press("W")
    user.click("H")
    user.click("A")
    assert occurred(user) == {"H", "G", "A", "Top"}
    assert "1 event is forced" in user.texts(user.canvas)
    user.press("Escape")
    for dy in (28, -18):
        QTest.mouseDClick(user.canvas.viewport(), LEFT, NO_KEY, at(user, "G", "Top", dy=dy))
    user.type("Cooling")
    user.press("Return")
    gate = user.diagram.by_id()["G"]
    assert (gate.collapsed, gate.name) == (True, "Cooling")


def test_rows_give_events_their_data(trains):
    trains.press("Alt+4")
    QApplication.clipboard().setText("Name\tUnreliability\nPower\t0.5\nSpare\t0.2\n")
    trains.push("Paste rows")
    assert q(trains) == pytest.approx(0.505)
    assert trains.scene.nodes["E1"].block.name == "Spare"
    before = trains.document.project
    trains.document.select(type(trains.document.selection)())
    trains.push("Copy rows")
    assert "AND gate" in QApplication.clipboard().text()
    trains.push("Paste rows")
    assert "Updated: 7" in trains.texts(trains.docks.blocks)
    assert trains.document.project == before


def test_only_what_applies_to_a_tree_is_offered(trains):
    commands = trains.space.commands
    trains.select("A", "B")
    for name in ("series", "tidy", "align_left", "fold", "link", "k_of_n", "Left"):
        assert not commands[name].isEnabled(), name
    keys = [k.toString() for a in commands.actions.values() if a.isVisible() for k in a.shortcuts()]
    assert len(keys) == len(set(keys))
    event = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, trains.at("L"), QPoint(300, 300))
    QApplication.sendEvent(trains.canvas.viewport(), event)
    menu = QApplication.activePopupWidget()
    assert {"Kind of Gate", "Collapse"} <= set(map(title_of, menu.actions()))
    QTest.keyClick(menu, Qt.Key.Key_Escape)
    trains.activate()
    trains.press("Ctrl+T")
    assert commands["tidy"].isEnabled()
    assert not commands["and_gate"].isEnabled()


def test_two_thousand_gates_open_as_a_screenful(user):
    user.window.storage.start(tangled(random.Random(0), 2000))
    user.space.analyst.cancel()
    assert 5 < len(user.scene.nodes) < 50
    assert user.canvas.zoom > 0.6
    assert user.canvas.visible_area().contains(user.scene.drawn_area())
    pick(user, "Ctrl+F", "G1999")
    assert user.canvas.visible_area().contains(user.scene.stage.chosen[0].sceneBoundingRect())


def test_events_have_their_figures_while_the_gates_keep_the_user_waiting(user, monkeypatch):
    solved = threading.Event()
    monkeypatch.setattr("rbd_editor.present.blocks.gate_chances", lambda *_: solved.wait(30) and {})
    user.window.storage.start(tree_project(TRAINS))
    wait_until(lambda: user.scene.nodes["A"].figure_text() == "0.1")
    assert user.space.live.feed.pending
    solved.set()


KEYS = (
    *("E", "E", "A", "O", "K", "N", "X", "H", "S", "P", "G", "Shift+G", "Shift+T", "T", "F"),
    *("Shift+A", "Shift+K", "Shift+N", "Shift+C", "-", "+", "*", "/", "Delete", "Alt+Left"),
    *("Up", "Down", "Left", "Shift+Right", "Ctrl+C", "Ctrl+X", "Ctrl+V", "Ctrl+D", "Ctrl+Z"),
    *("Ctrl+Z", "Ctrl+Y", "Escape", "Ctrl+Shift+C", "Alt+4"),
)


def assert_scene_shows_tree(user):
    tree, scene = user.diagram.changed(), user.scene
    spots = [spot for head in drawing_of(tree, scene.stage.opened) for spot in head.walk()]
    items = [item for items in scene.stage.places.values() for item in items]
    assert sorted((i.name, i.x(), i.y()) for i in items) == sorted((s.id, s.x, s.y) for s in spots)
    assert all(item.block == tree.by_id()[item.name] for item in items)
    assert set(scene.links) == {spot.link for spot in spots if spot.link}
    assert len(scene.items()) == len(items) + len(scene.links) + len(tree.notes)
    assert {i.name for i in items if i.isSelected()} == user.document.selection.nodes & {
        item.name for item in items
    }


def test_random_edits_are_shown_undone_and_saved(trains, tmp_path):
    rng, first = random.Random(4), trains.document.project
    for _ in range(60):
        trains.canvas.setFocus()
        points = [trains.canvas.mapFromScene(i.pos()) for i in trains.scene.nodes.values()]
        a, b = (rng.choice(points or [QPoint(9, 9)]) for _ in range(2))
        if (roll := rng.random()) < 0.15:
            trains.click(a, rng.choice([NO_KEY, NO_KEY, SHIFT]))
        elif roll < 0.3:
            trains.drag(a - QPoint(0, rng.choice([0, round(44 * trains.canvas.zoom)])), b)
        else:
            trains.press(rng.choice(KEYS) if len(points) < 30 else "Ctrl+Z")
        assert_scene_shows_tree(trains)
    rbd.save(trains.document.project, tmp_path / "tree.rbd")
    assert rbd.load(tmp_path / "tree.rbd") == trains.document.project
    trains.settle()
    trains.canvas.setFocus()
    trains.press(*["Ctrl+Z"] * trains.document.history.index())
    assert trains.document.project == first
    assert_scene_shows_tree(trains)
