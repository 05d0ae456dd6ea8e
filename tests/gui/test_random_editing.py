"""Random edits, undone, redone, saved and reloaded, with scene and model agreeing throughout."""

import random

import pytest
from PySide6.QtCore import QPoint

import rbd_editor as rbd
from rbd_editor.analysis.system import System
from rbd_editor.common.bundled import EXAMPLES
from rbd_editor.drawing.blocks import JunctionItem
from rbd_editor.gui.canvas.picking import link_handles
from rbd_editor.gui.canvas.stencils import STENCILS
from rbd_editor.layout.geometry import boxes_of
from rbd_editor.present.mission import reliability_text
from tests.gui.user import SHIFT

KEYS = (
    *("S", "S", "P", "P", "Delete", "Shift+P", "Shift+E", "K", "L", "R", "Shift+R", "T", "F", "C"),
    *("B", "Shift+C", "Shift+D", "G", "Shift+G", "Alt+Down", "Alt+Up", "Ctrl+PgDown"),
    *("Ctrl+C", "Ctrl+X", "Ctrl+V", "Ctrl+D", "Left", "Shift+Down", "Ctrl+Right", "N", "Ctrl+B"),
    *(
        "Ctrl+Z",
        "Ctrl+Z",
        "Ctrl+Y",
        "Escape",
        "Ctrl+G",
        "Alt+3",
        "Alt+4",
        "Alt+6",
        "Alt+8",
        "Alt+9",
        "Alt+0",
        "Alt+Y",
    ),
)


def assert_scene_shows_model(user, routes=True):
    diagram, scene = user.diagram.changed(), user.scene
    assert {name: (item.x(), item.y()) for name, item in scene.nodes.items()} == diagram.positions()
    assert {ends: item.two_way for ends, item in scene.links.items()} == {
        link.ends: link.two_way for link in diagram.links
    }
    assert len(scene.items()) == len(scene.nodes) + len(scene.links)
    boxes = boxes_of(diagram)
    assert scene.router.boxes == boxes
    for block in diagram.blocks:
        item = scene.nodes[block.id]
        assert item.block == block
        if isinstance(item, JunctionItem):
            assert item.inputs == len({a for a, b in diagram.arcs() if b == block.id != a})
    for ends, item in scene.links.items() if routes else ():
        for name, (x, y) in zip(ends, (item.route[0], item.route[-1]), strict=True):
            assert boxes[name].left <= x <= boxes[name].right
            assert boxes[name].top <= y <= boxes[name].bottom
    selection = user.document.selection
    selected = {scene.nodes[name] for name in selection.nodes} | {
        scene.links[e] for e in selection.links
    }
    assert set(scene.selectedItems()) == selected


def act(user, rng):
    node, other = (rng.choice(sorted(user.scene.nodes)) for _ in range(2))
    somewhere = QPoint(rng.randrange(900), rng.randrange(400))
    link = rng.choice(sorted(user.scene.links) or [None])
    roll = rng.random()
    has_one_law = (
        0 < len(user.document.selected_equipment()) == len(user.document.selected_fallible())
    )
    user.canvas.setFocus()
    if len(user.diagram.blocks) > 24 or roll < 0.15:
        user.click(node)
        user.press(*["Delete"] * (len(user.diagram.blocks) > 24))
    elif roll < 0.2:
        user.click(node, SHIFT)
    elif roll < 0.27:
        user.drag(rng.choice([node, somewhere]), somewhere + QPoint(90, 50))
    elif roll < 0.34 and True in user.scene.nodes[node].ports():
        user.link(node, other)
    elif roll < 0.4 and link:
        user.click(user.on_link(*link))
        user.drag(user.canvas.mapFromScene(rng.choice(link_handles(user.scene.links[link]))), other)
    elif roll < 0.45:
        user.place(rng.choice([stencil.label for stencil in STENCILS.values()]), somewhere)
    elif roll < 0.52 and has_one_law:
        user.fill("Duty", rng.choice(["0.5", "25%", "x", "1"]))
    elif roll < 0.55 and has_one_law:
        user.choose("Life law", rng.choice(["Weibull", "Fixed probability", "Named: pump"]))
    elif roll < 0.6 and has_one_law:
        user.choose("Repair law", rng.choice(["Exponential", "Lognormal", "Not repaired"]))
    else:
        user.press(rng.choice(KEYS))


@pytest.mark.parametrize("example", ["pump-station", "cooling-trains"])
def test_hundreds_of_random_edits(user, tmp_path, example):
    rng = random.Random(example)
    user.window.storage.start(rbd.load(EXAMPLES / f"{example}.rbd"), tmp_path / "work.rbd")
    history = user.document.history
    states = {0: user.document.project}
    for _ in range(300):
        act(user, rng)
        assert_scene_shows_model(user)
        states[history.index()] = user.document.project.changed()
    assert history.count() > 80
    last = history.index()
    user.canvas.setFocus()
    for key, steps in (("Ctrl+Z", range(last - 1, -1, -1)), ("Ctrl+Y", range(1, last + 1))):
        for step in steps:
            user.press(key)
            assert user.document.project == states.get(step, user.document.project)
            assert_scene_shows_model(user)
    user.press("Ctrl+S", "Ctrl+N")
    assert user.window.storage.open(tmp_path / "work.rbd")
    assert user.document.project == states[last]
    assert_scene_shows_model(user)
    if System(states[last]).faults:
        assert "Reliability" not in user.results()
    else:
        assert reliability_text(rbd.evaluate(states[last])) in user.results()
