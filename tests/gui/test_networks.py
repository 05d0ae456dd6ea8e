"""Opening a network in the window."""

from pathlib import Path

from PySide6.QtTest import QTest

from tests.networks.samples import YED, ZOO


def test_the_terminals_and_what_fails_are_asked_for(user):
    Path("bridge.gml").write_text(ZOO.replace('"C"', '"B"').replace('"A"', '"<b>A"'))
    said = []

    def fill(dialog):
        QTest.keyClicks(dialog.first.lineEdit(), "<b>A")
        for last in ("B", "D"):
            dialog.last.lineEdit().selectAll()
            QTest.keyClicks(dialog.last.lineEdit(), last)
            for box in (dialog.first, dialog.last):
                box.completer().popup().hide()
            user.push("Nodes fail" if last == "B" else "Links fail", dialog)
            user.push("OK", dialog)
            said.append(dialog.message.text())

    with user.answering("bridge.gml", fill):
        user.press("Ctrl+O")
    assert said[0].startswith('2 nodes are labelled "B"')
    # 0.99² · (1 − 0.01²)
    assert "0.019998" in user.results()
    assert "4 of the nodes and 0 of the links" in user.texts(user.window)
    links = user.canvas.diagram_scene.links
    assert {len(link.route) for link in links.values()} == {2}
    user.menu("Arrange", "Straight")
    assert max(len(link.route) for link in user.canvas.diagram_scene.links.values()) > 2
    user.activate()
    user.press("Ctrl+Z")
    user.select("D")
    user.menu("Arrange", "Full-Size")
    assert user.diagram.straight
    assert user.canvas.diagram_scene.nodes["D"].body.width() == 120


def test_cancelling_opens_nothing(user):
    Path("bridge.graphml").write_text(YED)
    offered = []

    def cancel(dialog):
        offered.append(dialog.one_way.isVisible())
        user.push("Cancel", dialog)

    with user.answering("bridge.graphml", cancel):
        user.press("Ctrl+O")
    assert offered == [True]
    assert not user.diagram.blocks


def test_the_list_of_names_closes_once_a_name_is_complete(user):
    Path("bridge.gml").write_text(ZOO.replace('"A"', '"Oslo"'))
    shown = []

    def fill(dialog):
        for keys in ("osl", "o"):
            QTest.keyClicks(dialog.first.lineEdit(), keys)
            QTest.qWait(1)
            shown.append(dialog.first.completer().popup().isVisible())
        user.push("Cancel", dialog)

    with user.answering("bridge.gml", fill):
        user.press("Ctrl+O")
    assert shown == [True, False]
