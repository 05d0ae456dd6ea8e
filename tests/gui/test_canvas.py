import pytest
from PySide6.QtCore import QEvent, QMimeData, QPoint, QPointF, Qt
from PySide6.QtGui import (
    QContextMenuEvent,
    QDragEnterEvent,
    QDropEvent,
    QHelpEvent,
    QNativeGestureEvent,
    QPointingDevice,
    QWheelEvent,
)
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QToolTip

import rbd_editor as rbd
from rbd_editor.common.bundled import EXAMPLES
from rbd_editor.gui.canvas.picking import link_handles
from rbd_editor.gui.document import Selection
from rbd_editor.gui.widgets import title_of
from rbd_editor.layout.geometry import boxes_of
from tests.builders import arcs, arcs_of, pairs, project_of, weibull
from tests.gui.user import LEFT, NO_KEY, User, wait_until

CHAIN = "start>A>B>C>end"


def test_a_drag_snaps_and_is_one_step(user):
    user.open(project_of(CHAIN))
    x, _ = user.diagram.positions()["B"]
    user.drag("B", (x + 33, 118))
    assert user.diagram.positions()["B"] == (x + 30, 120)
    user.press("Ctrl+Z")
    assert not user.document.modified


def test_guides_line_up_with_a_block_off_the_grid(user):
    user.open(project_of("start>A,B>end"))
    user.select("A")
    user.press("Shift+Up", "Shift+Up", "Shift+Up", "Up")
    user.drag("B", (330, -49))
    assert user.diagram.positions()["A"][1] == user.diagram.positions()["B"][1] == -53
    assert user.document.history.count() == 2


def test_escape_cancels_a_drag(user):
    user.open(project_of(CHAIN))
    before = dict(user.scene.router.routes)
    user.drag("B", (300, 150), release=False)
    assert user.scene.router.routes != before
    user.press("Escape")
    QTest.mouseRelease(user.canvas.viewport(), LEFT)
    assert (user.scene.router.routes, user.document.modified) == (before, False)


def test_rubber_band_and_align(user):
    user.open(project_of(CHAIN))
    user.drag("B", (310, 100))
    user.drag((50, -80), (400, 170))
    assert user.document.selection.nodes == {"A", "B"}
    user.menu("Arrange", "Align Top")
    assert user.diagram.positions()["B"] == (310, 0)


def test_a_drop_from_the_palette_splices_into_a_link(user):
    user.open(project_of("start>A>end"))
    data = user.docks.palette.mimeData([user.docks.palette.item(1)])
    point, copy = user.on_link("A", "end"), Qt.DropAction.CopyAction
    for kind in (QDragEnterEvent, QDropEvent):
        QApplication.sendEvent(
            user.canvas.viewport(), kind(QPointF(point), copy, data, LEFT, NO_KEY)
        )
    assert arcs(user.diagram) == arcs_of("start>A>G1>end")
    boxes = boxes_of(user.diagram)
    assert boxes["A"].right < boxes["G1"].left < boxes["G1"].right < boxes["end"].left


def test_a_loose_block_dragged_onto_a_link_is_spliced_in(user):
    user.open(project_of("start>A>end", X=0.5))
    user.drag("X", user.on_link("start", "A"))
    assert arcs(user.diagram) == arcs_of("start>X>A>end")
    assert "0.45" in user.results()


def test_a_links_end_moves_and_its_direction_changes(user):
    user.open(project_of("start>A>B>end start>C>D>end"))
    user.click(user.on_link("A", "B"))
    user.drag(user.canvas.mapFromScene(link_handles(user.scene.links["A", "B"])[1]), "D")
    assert arcs(user.diagram) == arcs_of("start>A,C>D>end B>end")
    user.press("R")
    assert arcs(user.diagram) == arcs_of("start>A,C D>A C>D>end B>end")
    user.press("Shift+R")
    assert arcs(user.diagram) == arcs_of("start>A,C>D>end D>A B>end")
    user.press("Delete")
    assert arcs(user.diagram) == arcs_of("start>A,C C>D>end B>end")


def test_rename_in_place_keeps_letters_from_the_shortcuts(user):
    user.open(project_of(CHAIN))
    QTest.mouseDClick(user.canvas.viewport(), LEFT, NO_KEY, user.at("B"))
    user.type("sp <b>泵")
    user.press("Return")
    assert [block.label for block in user.diagram.blocks] == ["A", "sp <b>泵", "C"]
    user.press("F2")
    user.type("no")
    user.press("Escape")
    assert user.diagram.blocks[1].name == "sp <b>泵"


@pytest.mark.parametrize(
    ("keys", "figure"),
    [(["S"], "0.729"), (["P"], "1"), (["Shift+P"], "0.926559"), (["Shift+E"], "0.970299")],
)
def test_structure_keys_on_several_blocks(user, keys, figure):
    user.open(project_of(CHAIN, settings={"mission_time": 0}))
    user.select("A", "B", "C")
    user.press(*keys)
    assert f"Reliability R\n{figure}\n" in user.results()
    boxes = list(boxes_of(user.diagram).values())
    assert sum(a.overlaps(b) for a in boxes for b in boxes) == len(boxes) > 5


def test_the_context_menu_turns_a_group_into_a_vote(user):
    user.open(project_of("start>A,B,C>end"))
    asked = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, user.at("B"), QPoint(50, 50))
    QApplication.sendEvent(user.canvas.viewport(), asked)
    menu = QApplication.activePopupWidget()
    action = next(a for a in menu.actions() if title_of(a) == "Turn into k of n")
    QTest.mouseClick(menu, LEFT, NO_KEY, menu.actionGeometry(action).center())
    assert "0.972" in user.results()
    assert user.scene.nodes["V1"].inputs == 3


def test_cut_and_paste_between_windows(user):
    user.open(project_of(CHAIN, "pump", {"laws": {"pump": weibull(2, 48)}}))
    user.select("A", "B")
    user.press("Ctrl+X")
    assert arcs(user.diagram) == arcs_of("start>C>end")
    other = User()
    other.choose("Time unit", "d")
    other.press("F6", "Ctrl+V")
    assert arcs(other.diagram) == {("A", "B")}
    assert other.document.project.laws == {"pump": rbd.law(**weibull(2, 2))}
    other.press("Ctrl+D")
    assert arcs(other.diagram) == {("A", "B"), ("A2", "B2")}


def test_copy_as_a_picture(user):
    user.open(project_of(CHAIN))
    user.press("Ctrl+Shift+C")
    whole = QApplication.clipboard().image()
    user.select("A")
    user.press("Ctrl+Shift+C")
    assert 0 < QApplication.clipboard().image().width() < whole.width() / 3


def wheel(user, point, turn, keys=NO_KEY, pixels=(0, 0)):
    event = QWheelEvent(
        point,
        point,
        QPoint(*pixels),
        QPoint(0, turn),
        Qt.MouseButton.NoButton,
        keys,
        Qt.ScrollPhase.NoScrollPhase,
        False,
    )
    QApplication.sendEvent(user.canvas.viewport(), event)


def test_zoom_keeps_the_point_under_the_cursor(user):
    user.open(project_of(CHAIN))
    cursor = user.at("C")
    wheel(user, cursor, 360, Qt.KeyboardModifier.ControlModifier)
    gesture = Qt.NativeGestureType.ZoomNativeGesture
    pinch = QNativeGestureEvent(
        gesture, QPointingDevice.primaryPointingDevice(), 2, cursor, cursor, cursor, 0.25, QPointF()
    )
    QApplication.sendEvent(user.canvas.viewport(), pinch)
    assert user.canvas.zoom == pytest.approx(1.2**3 * 1.25)
    assert (user.at("C") - cursor).manhattanLength() <= 2
    user.press("Ctrl+0")
    assert user.at("C") == cursor


def test_three_ways_to_pan(user):
    user.open(project_of(CHAIN))
    origin, step = user.at("A"), QPoint(30, 20)
    wheel(user, origin, 0, pixels=(30, 20))
    user.drag("A", user.at("A") + step, Qt.MouseButton.MiddleButton)
    QTest.keyPress(user.canvas, Qt.Key.Key_Space)
    user.drag("A", user.at("A") + step)
    QTest.keyRelease(user.canvas, Qt.Key.Key_Space)
    assert (user.at("A"), user.document.modified) == (origin + step * 3, False)


def test_find_and_the_minimap(user):
    user.open(project_of(pairs(60)))
    user.press("Ctrl+F")
    user.type("b57")
    user.press("Return")
    assert user.document.selection.nodes == {"b57"}
    assert user.canvas.zoom == 1
    assert user.canvas.viewport().rect().contains(user.at("b57"))
    wait_until(user.space.minimap.isVisible)
    QTest.mouseClick(user.space.minimap, LEFT, NO_KEY, QPoint(8, 48))
    assert user.canvas.viewport().rect().contains(user.at("a0"))


def test_by_keyboard_alone(user):
    user.open(project_of("start>A>end start>B>C>end"))
    user.press("Ctrl+Right", "N", "Delete")
    assert len(user.diagram.links) == 4
    user.press("Ctrl+Z", "Escape", "Ctrl+Right", "Ctrl+Shift+Right", "L")
    assert len(user.document.selection.nodes) == 2
    user.press("Escape", "Ctrl+Right", "Return")
    user.type("Pump")
    user.press("Tab", "Tab", "Tab")
    user.type("0.5")
    user.press("F6")
    (pump,) = user.document.selected_equipment()
    assert (pump.name, pump.life.reliability) == ("Pump", 0.5)
    user.command("group")
    assert "G1" in user.diagram.by_id()


def test_a_file_dropped_on_the_window_opens(user, tmp_path):
    rbd.save(project_of(CHAIN), tmp_path / "chain.rbd")
    data = QMimeData()
    data.setUrls([(tmp_path / "chain.rbd").as_uri()])
    for kind in (QDragEnterEvent, QDropEvent):
        QApplication.sendEvent(
            user.canvas.viewport(),
            kind(QPointF(9, 9), Qt.DropAction.CopyAction, data, LEFT, NO_KEY),
        )
    wait_until(lambda: user.document.name == "chain.rbd")


@pytest.mark.parametrize("example", ["pump-station", "controller-pair"])
def test_no_two_commands_share_a_key(user, example):
    user.open(rbd.load(EXAMPLES / f"{example}.rbd"))
    offered = (action for action in user.space.commands.actions.values() if action.isVisible())
    keys = [key.toString() for action in offered for key in action.shortcuts()]
    assert len(keys) == len(set(keys)) > 50


def test_loose_pieces_can_be_tidied(user):
    user.open(project_of("A>C B>C D>E", F=0.5))
    user.press("T")
    boxes = list(boxes_of(user.diagram).values())
    assert sum(a.overlaps(b) for a in boxes for b in boxes) == len(boxes) == 8


def test_an_edit_touches_as_few_items_in_a_large_diagram_as_in_a_small_one(user, monkeypatch):
    counts = []
    for size in (12, 300):
        user.open(project_of(pairs(size)))
        user.document.select(Selection.of(["a6"]))
        touched = []
        with monkeypatch.context() as patch:
            patch.setattr(user.scene.sketch, "touch", touched.append)
            user.press("Up")
        counts.append(len(touched))
    assert 0 < counts[0] == counts[1] < 25


def test_a_drag_at_the_edge_scrolls_to_a_far_block(user):
    user.open(project_of(pairs(12)))
    user.press("Ctrl+1")
    edge = QPoint(user.canvas.width() + 40, 200)
    user.drag(user.at("a6", port=True), edge, release=False)
    wait_until(lambda: user.at("a11").x() < user.canvas.width() - 100)
    QTest.mouseRelease(user.canvas.viewport(), LEFT, NO_KEY, user.at("a11"))
    assert ("a6", "a11") in arcs(user.diagram)


def test_a_tip_tells_the_law_as_plain_text(user):
    user.open(project_of("start>A>end", A={"name": "<b>Pump", "life": weibull(2, 10)}))
    QApplication.sendEvent(
        user.canvas.viewport(), QHelpEvent(QEvent.Type.ToolTip, user.at("A"), QPoint(9, 9))
    )
    assert "&lt;b&gt;Pump\nWeibull" in QToolTip.text()
    QToolTip.hideText()


def test_keys_go_to_an_open_menu_and_come_back_to_the_canvas(user):
    user.press("S")
    user.menu("Insert")
    assert QApplication.focusWidget() is QApplication.activePopupWidget()
    user.press("Right", "Right", "Delete")
    assert QApplication.activePopupWidget().title().replace("&", "") == "Arrange"
    user.press("Escape", "Escape")
    assert len(user.diagram.blocks) == 1
    user.press("Delete")
    assert not user.diagram.blocks
