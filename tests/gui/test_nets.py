import math
import random

import pytest
from pypdf import PdfReader
from PySide6.QtCore import QPoint, QPointF
from PySide6.QtGui import QContextMenuEvent, QHelpEvent, QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QToolTip

import rbd_editor as rbd
from rbd_editor.drawing.net_items import NetItem
from rbd_editor.gui.canvas.picking import link_handles
from rbd_editor.gui.widgets import title_of
from rbd_editor.model.petri import PetriNet
from tests.gui.user import LEFT, NO_KEY, SHIFT
from tests.petri.nets import net_of, project_of, rate, standby


def arcs(user):
    return sorted((*arc.ends, arc.weight, arc.inhibitor) for arc in user.diagram.links)


def node(user, name):
    return user.diagram.by_id()[name]


def said(user):
    return user.window.status.remark.text()


@pytest.fixture
def net(user):
    """The same user, at a new Petri net."""
    user.menu("Diagram", "New Petri Net")
    user.activate()
    user.canvas.setFocus()
    user.settle()
    return user


def test_a_new_net_is_one_repairable_item_and_offers_only_what_fits(net):
    assert [type(diagram) for diagram in net.document.project.diagrams] == [PetriNet]
    assert net.scene.nodes["P2"].is_down and net.scene.nodes["P1"].tokens == 1
    palette = net.docks.palette
    assert [palette.item(row).text() for row in range(palette.count())] == [
        *("Place", "Timed", "Immediate", "Note")
    ]
    offered = {name: a for name, a in net.space.commands.actions.items() if a.isVisible()}
    assert offered.keys().isdisjoint({"series", "fold", "what_if", "state", "and_gate", "two_way"})
    keys = [key.toString() for action in offered.values() for key in action.shortcuts()]
    assert len(keys) == len(set(keys))
    net.press("Ctrl+Z")
    assert not net.space.commands["token_game"].isVisible()


def test_places_show_the_chance_of_a_token_while_the_net_is_a_markov_chain(net):
    down = -math.expm1(-10.1) / 101
    assert net.scene.nodes["P2"].status.chances == pytest.approx((down, 1 - down))
    assert net.scene.nodes["P1"].figure_text() == "P = 0.9901"
    assert "a transition or an arc" in net.texts(net.docks.inspector)
    net.click("T2")
    net.choose("Delay", "Fixed time")
    net.settle()
    assert not net.scene.nodes["P1"].figure_text()


def test_the_report_draws_the_net(tmp_path, qapp):
    rbd.write_report(project_of(standby()), tmp_path / "net.pdf", sections=["diagram"])
    text = "".join(page.extract_text() for page in PdfReader(tmp_path / "net.pdf").pages)
    assert all(words in text for words in ("Running", "down place", "weight 9", "rate 0.001"))
    # The first unit lasts, or else the switch works and the second does.
    assert f"P = {math.exp(-0.8) * (1 + 0.9 * 0.8):.4f}" in text


def test_a_net_from_the_keyboard_is_saved_whole(net, tmp_path):
    net.click("P2")
    net.press("S", "I", "S", "F", "+", "+", "-")
    assert node(net, "T3").delay is None
    assert (net.diagram.down, node(net, "P3").tokens) == ("P3", 1)
    assert [item.name for item in net.scene.nodes.values() if getattr(item, "is_down", 0)] == ["P3"]
    net.click(net.on_link("P2", "T3"))
    net.press("+")
    net.click("T3")
    net.press("P")
    net.select("P1", "T3")
    net.press("L", "I")
    assert [arc for arc in arcs(net) if {"T3", "T4"} & {*arc[:2]}] == [
        ("P1", "T3", 1, True),
        ("P2", "T3", 2, False),
        ("P3", "T4", 1, False),
        ("T3", "P3", 1, False),
        ("T4", "P2", 2, False),
    ]
    net.press("R")
    assert "inhibitor arc leads from a place" in said(net)
    with net.answering("net.rbd"):
        net.press("Ctrl+S")
    assert rbd.load(tmp_path / "net.rbd") == net.document.project


def test_drawing_with_the_mouse(net):
    place, bar = net.place("Place", (0, 140)), net.place("Immediate", (240, 140))
    net.link(place, bar)
    net.link(bar, "P2")
    assert {(place, bar, 1, False), (bar, "P2", 1, False)} < set(arcs(net))
    before = net.diagram
    net.link(place, "P1")
    assert "joins a place and a transition" in said(net)
    net.link(place, bar)
    assert "such an arc already" in said(net)
    assert net.diagram is before
    net.click(net.on_link(place, bar))
    net.fill("Weight", "3")
    handle = link_handles(net.scene.links[place, bar])[1]
    net.drag(net.canvas.mapFromScene(handle), "T2")
    assert (place, "T2", 3, False) in arcs(net)
    net.drag(bar, (300, 100))
    assert (node(net, bar).x, node(net, bar).y) == (300, 100)


def test_a_click_beside_a_slanting_arc_misses_it(net):
    (x0, _), (x1, y1) = net.scene.links["P1", "T1"].route
    net.click((x0 + 0.2 * (x1 - x0), y1))
    assert not net.document.selection


def test_the_inspector_edits_places_transitions_and_arcs(net):
    net.click("P1")
    net.fill("Name", "泵 <b>")
    net.fill("Tokens", "2")
    net.fill("Tokens", "-1")
    assert node(net, "P1").tokens == 2
    net.choose("A token means", "The system is down")
    assert (net.diagram.down, node(net, "P1").name) == ("P1", "泵 <b>")
    net.click("T1")
    net.fill("Rate", "1/500")
    assert net.scene.nodes["T1"].remark() == "rate 0.002"
    net.choose("Delay", "Fixed time")
    assert net.scene.nodes["T1"].remark() == "after 500"
    net.choose("Delay", "None: immediate")
    net.fill("Weight", "9")
    assert (node(net, "T1").delay, net.scene.nodes["T1"].remark()) == (None, "weight 9")
    net.click(net.on_link("P2", "T2"))
    net.choose("Kind", "Inhibits")
    net.link("P2", "T2")
    assert net.scene.links["P2", "T2"].weights == ((False, 1), (True, 1))


def test_cut_and_paste_keep_both_kinds_of_arc_and_the_down_place(user):
    user.open(project_of(net_of({"a": 1}, "b", t=("2*a !3*a > b", rate(2)))))
    before = arcs(user)
    user.press("Ctrl+A", "Ctrl+X")
    assert (user.diagram.blocks, user.diagram.down) == ((), None)
    user.press("Ctrl+V")
    assert (arcs(user), user.diagram.down) == (before, "b")
    user.press("Ctrl+D")
    assert (len(user.diagram.links), user.diagram.down) == (6, "b")
    user.press("Ctrl+T", "Ctrl+V")
    assert "another type of diagram" in said(user)


def test_deleting_leaves_the_rest_where_it_is(net):
    places = net.diagram.positions()
    net.click("P2")
    net.press("Delete")
    assert net.diagram.positions() == {name: at for name, at in places.items() if name != "P2"}
    assert (net.diagram.down, len(net.diagram.links)) == (None, 2)
    net.press("Ctrl+Z")
    assert net.scene.nodes["P2"].is_down


def test_the_table_edits_tokens_and_rates(net):
    net.docks.bring_up("blocks")
    model, table = net.docks.blocks.model, net.docks.blocks.table

    def enter(name, column, text):
        row = [block.id for block in model.blocks].index(name)
        index = table.model().index(row, model.columns.index(column))
        net.settle()
        table.scrollTo(index)
        QTest.mouseClick(table.viewport(), LEFT, NO_KEY, table.visualRect(index).center())
        net.press("F2", "Ctrl+A")
        net.type(text)
        net.press("Return")

    enter("P1", "tokens", "4")
    enter("T2", "mean_delay", "2 d")
    enter("T1", "firing_rate", "-1")
    assert "Rate" in net.docks.blocks.remark.text()
    assert (node(net, "P1").tokens, node(net, "T2").delay.mean) == (4, 48)
    net.push("Copy rows")
    assert "Fails\tExponential\t\t1e-4\t10000\t1\t\tT1" in QApplication.clipboard().text()


def test_the_context_menu_and_the_tooltip_speak_of_the_net(net):
    viewport, at = net.canvas.viewport(), net.at("T1")
    QApplication.sendEvent(viewport, QHelpEvent(QHelpEvent.Type.ToolTip, at, at))
    assert "Delay: Exponential" in QToolTip.text()
    QToolTip.hideText()
    QApplication.sendEvent(viewport, QContextMenuEvent(QContextMenuEvent.Reason.Mouse, at, at))
    menu = QApplication.activePopupWidget()
    titles = [title_of(action) for action in menu.actions() if action.isVisible()]
    menu.close()
    assert "Transition That Undoes It" in titles and "Reverse Arc" not in titles


def test_a_net_goes_out_as_a_picture_and_as_pnml(user, tmp_path):
    user.open(project_of(standby(repair=rate(0.1))))
    with user.answering("net.png"):
        user.space.commands["export_picture"].trigger()
    assert QImage(str(tmp_path / "net.png")).width() > 800
    drawn = user.document.project
    with user.answering("net.pnml"):
        user.menu("File", "Export for Another Program")
    user.window.storage.open(tmp_path / "net.pnml")
    user.settle()
    assert user.diagram == drawn.diagram()


KEYS = (
    *("S", "S", "S", "P", "Delete", "I", "F", "+", "-", "L", "R", "Shift+R", "T", "N", "Escape"),
    *("Ctrl+C", "Ctrl+X", "Ctrl+V", "Ctrl+D", "Left", "Ctrl+Right", "Ctrl+Z", "Ctrl+Z", "Ctrl+Y"),
    *("G", "]", "]", "[", "Home"),
)


def test_random_editing_keeps_scene_and_file_true(net, tmp_path):
    chance, first = random.Random(0), net.document.project
    for _ in range(100):
        names, step = [block.id for block in net.diagram.blocks], chance.random()
        if not isinstance(net.diagram, PetriNet):
            net.press("Ctrl+Y")
        elif step < 0.25 and names:
            net.click(chance.choice(names), chance.choice([NO_KEY, NO_KEY, SHIFT]))
        elif step < 0.35 and names:
            net.link(chance.choice(names), chance.choice(names))
        elif step < 0.45 and names:
            net.drag(chance.choice(names), QPoint(chance.randrange(800), chance.randrange(400)))
        else:
            net.canvas.setFocus()
            net.press(chance.choice(KEYS))
        if isinstance(diagram := net.diagram, PetriNet):
            items = net.scene.nodes
            assert {n: item.block for n, item in items.items()} == diagram.changed().by_id()
            assert {n: item.pos().toTuple() for n, item in items.items()} == diagram.positions()
            assert net.scene.links.keys() == {arc.ends for arc in diagram.links}
            assert {n for n, i in items.items() if getattr(i, "is_down", 0)} == {diagram.down} - {
                None
            }
            assert all(
                isinstance(i, NetItem) and i.bounds.contains(i.label) for i in items.values()
            )
            for ends, link in net.scene.links.items():
                for name, point in zip(ends, (link.route[0], link.route[-1]), strict=True):
                    assert items[name].bounds.contains(QPointF(*point) - items[name].pos())
    net.settle()
    rbd.save(net.document.project, tmp_path / "net.rbd")
    assert rbd.load(tmp_path / "net.rbd") == net.document.project
    net.document.history.setIndex(1)
    assert net.document.project == first
