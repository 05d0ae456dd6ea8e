import math

import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import rbd_editor as rbd
from rbd_editor.common.bundled import RESOURCES
from rbd_editor.formats.rbd import from_bytes, to_bytes
from tests.builders import exponential, project_of
from tests.gui.user import LEFT, NO_KEY

X = math.exp(-0.1)


def shown_r(user):
    user.settle()
    assert from_bytes(to_bytes(user.document.project)).diagrams == user.document.project.diagrams
    return pytest.approx(float(user.window.status.figure.text().split()[3]), abs=1e-8)


def open_chain(user, links):
    user.open(project_of(links, exponential(1e-4), {"mission_time": 1000}))


def open_trains(user):
    user.open(rbd.load(RESOURCES / "examples" / "cooling-trains.rbd"))


def click_row(user, subject):
    tree = user.docks.project
    QTest.mouseClick(
        tree.viewport(), LEFT, NO_KEY, tree.visualItemRect(tree.rows[subject]).center()
    )


def drop_row(user, subject, point):
    data = user.docks.project.mimeData([user.docks.project.rows[subject]])
    for kind in (QDragEnterEvent, QDropEvent):
        event = kind(QPointF(point), Qt.DropAction.CopyAction, data, LEFT, NO_KEY)
        QApplication.sendEvent(user.canvas.viewport(), event)


def test_a_standby_block_is_made_with_a_key_and_edited_unit_by_unit(user):
    user.press("S", "B")
    assert shown_r(user) == X * 1.1
    user.fill("Switch", "90%")
    assert shown_r(user) == X * 1.09
    user.fill("Switch", "1")
    user.choose("Waiting", "Hot: as running")
    user.fill("Failure rate", "2e-4")
    assert shown_r(user) == 1 - (1 - X**2) ** 2
    user.choose("Waiting", "Cold: cannot fail")
    user.choose("Edit", "Unit 2 (spare)")
    user.fill("Failure rate", "1e-4")
    assert shown_r(user) == 2 * X - X**2
    user.fill("Units", "0")
    assert "1 to 50 units" in user.texts(user.docks.inspector)
    user.fill("Units", "3")
    user.choose("Waiting", "Warm: own law")
    assert [bool(unit.dormant) for unit in user.diagram.blocks[0].units] == [False, True, False]
    user.press("Ctrl+Z", "Ctrl+Z")
    assert shown_r(user) == 2 * X - X**2


def test_a_block_becomes_a_load_sharing_pair_in_the_inspector(user):
    user.press("S")
    user.choose("Type", "Load sharing")
    assert shown_r(user) == X**2 * 1.2
    user.fill("Load exponent", "0")
    assert shown_r(user) == 1 - (1 - X) ** 2


@pytest.mark.parametrize("stencil", ["Standby", "Load sharing", "Shared item", "Subdiagram"])
def test_each_structure_from_the_palette_has_a_result_and_is_one_undo_step(user, stencil):
    open_chain(user, "start>A>end")
    before = user.document.project
    user.place(stencil, user.on_link("A", "end"))
    assert 0.8 < shown_r(user).expected < X
    user.press("Ctrl+Z")
    assert user.document.project == before


def test_a_shared_item_is_one_item_in_all_its_places(user):
    open_chain(user, "start>A>B>end start>C>end")
    user.select("A")
    user.press("Shift+D")
    (twin,) = user.document.selection.nodes
    assert user.space.kin.marked == {"A"}
    user.drag(twin, user.on_link("C", "end"))
    assert shown_r(user) == X * (1 - (1 - X) ** 2)
    user.fill("Name", "Power")
    user.fill("Failure rate", "2e-4")
    assert [block.label for block in user.diagram.pick(["A", twin])] == ["Power"] * 2
    assert shown_r(user) == X**2 * (1 - (1 - X) ** 2)
    user.select("A")
    user.press("F")
    assert shown_r(user) == 0
    assert user.scene.nodes[twin].status.forced == "failed"
    user.select("A", twin)
    user.press("Delete")
    assert not user.document.project.shared


def test_a_common_cause_shows_on_the_canvas_and_keeps_its_members_alike(user):
    open_chain(user, "start>A,B>end")
    user.select("A", "B")
    user.press("Shift+C")
    user.fill("Cause", "Cable")
    user.fill("Share", "0.2")
    assert shown_r(user) == X**0.2 * (1 - (1 - X**0.8) ** 2)
    assert [cause[:2] for cause in user.scene.nodes["B"].status.causes] == [("Cable", 0.2)]
    user.select("A")
    assert user.space.kin.marked == {"B"}
    user.fill("Failure rate", "2e-4")
    assert shown_r(user) == X**0.4 * (1 - (1 - X**1.6) ** 2)
    user.docks.bring_up("cut_sets")
    user.settle()
    table = user.docks.cut_sets.table
    QTest.mouseClick(
        table.viewport(), LEFT, NO_KEY, table.visualRect(table.rows.index(0, 0)).center()
    )
    assert user.document.selection.nodes == {"A", "B"}
    user.push("Remove", user.docks.inspector)
    assert shown_r(user) == 1 - (1 - X**2) ** 2


def test_blocks_fold_into_a_subdiagram_that_can_be_entered_left_and_unpacked(user):
    open_chain(user, "start>A>B,C>end")
    r = shown_r(user).expected
    user.select("B", "C")
    user.press("G")
    user.type("Pumps")
    user.press("Return")
    (use,) = user.document.selection.nodes
    assert [user.window.tabs.tabText(i) for i in range(2)] == ["System", "Pumps"]
    assert shown_r(user) == r
    QTest.mouseDClick(user.canvas.viewport(), LEFT, NO_KEY, user.at(use))
    assert shown_r(user) == 1 - (1 - X) ** 2
    assert 'subdiagram "Pumps" alone' in user.results()
    user.select("B")
    user.press("P", "Alt+Up")
    assert user.document.selection.nodes == {use}
    assert shown_r(user) == X * (1 - (1 - X) ** 3)
    user.press("Shift+G")
    assert (len(user.document.project.diagrams), len(user.diagram.blocks)) == (1, 4)
    assert shown_r(user) == X * (1 - (1 - X) ** 3)


def test_the_project_tree_goes_to_things_and_gives_them_to_the_canvas(user):
    open_trains(user)
    click_row(user, "shared:Busbar")
    assert (user.document.selection.nodes, user.space.kin.marked) == ({"P"}, {"T1", "T2"})
    drop_row(user, "subdiagram:Train", user.on_link("N", "end"))
    assert user.document.selected_blocks()[0].diagram == "Train"
    click_row(user, "subdiagram:Train")
    assert user.diagram.name == "Train"
    assert "PASS" not in user.results()
    before = user.document.project
    drop_row(user, "subdiagram:System", user.on_link("V", "end"))
    assert user.document.project is before
    assert '"System" would be inside itself' in user.window.status.remark.text()


def test_diagrams_are_added_renamed_and_deleted_and_undo_shows_where(user):
    open_trains(user)
    user.press("Ctrl+PgDown")
    user.menu("Diagram", "Delete Diagram")
    assert 'is used in "System"' in user.window.status.remark.text()
    user.menu("Diagram", "Duplicate Diagram")
    with user.answering("Spare train"):
        user.menu("Diagram", "Rename Diagram")
    user.menu("Diagram", "Make This Diagram the System")
    assert [d.name for d in user.document.project.diagrams] == ["Spare train", "System", "Train"]
    user.menu("Diagram", "Delete Diagram")
    assert user.diagram.name == "System"
    user.activate()
    user.press("Ctrl+Z")
    assert user.diagram.name == "Spare train"
    user.press("Ctrl+T")
    assert "Add a block" in user.results()


def test_a_problem_inside_a_subdiagram_leads_there(user):
    open_trains(user)
    user.press("Ctrl+PgDown")
    user.click(user.on_link("V", "end"))
    user.press("Delete", "Alt+Up")
    assert 'No path leads from start to end in the subdiagram "Train"' in user.results()
    assert user.scene.nodes["T1"].status.chances is None
    assert user.scene.nodes["H"].status.chances
    user.docks.bring_up("problems")
    problems = user.docks.problems
    QTest.mouseClick(
        problems.viewport(), LEFT, NO_KEY, problems.visualItemRect(problems.item(0)).center()
    )
    assert user.diagram.name == "Train"
