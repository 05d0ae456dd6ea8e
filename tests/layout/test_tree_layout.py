import itertools
import random
from collections import Counter

import pytest

from rbd_editor.layout.fault_tree import SCREENFUL, drawing_of, parts_of, ready_to_show
from rbd_editor.layout.geometry import Box, BoxIndex
from rbd_editor.layout.tree_shape import HEIGHT, WIDTH, Role
from rbd_editor.model.tree_edits import with_collapsed, with_gates
from tests.trees.forest import tree_project
from tests.trees.shapes import deep, tangled, wide

TREES = [
    *(tangled(random.Random(seed), 10 + 15 * seed).diagram() for seed in range(6)),
    tangled(random.Random(0), 20, most_inputs=25).diagram(),
    wide(300).diagram(),
    deep(1200).diagram(),
]


def spots_of(heads):
    return [spot for head in heads for spot in head.walk()]


def boxes_of(spots):
    return {spot: Box.around((spot.x, spot.y), (WIDTH, HEIGHT)) for spot in spots}


def assert_nothing_is_in_the_way(spots):
    index = BoxIndex(boxes := boxes_of(spots))
    for spot, box in boxes.items():
        assert list(index.touching(box)) == [spot]
        for a, b in itertools.pairwise(spot.route() if spot.parent else ()):
            assert a[0] == b[0] or a[1] == b[1]
            run = Box.spanning(a, b)
            assert not any(map(run.overlaps, index.touching(run).values()))


def assert_every_input_is_drawn_once(tree, spots):
    assert Counter(s.link for s in spots if s.parent) == Counter(k.ends for k in tree.links)
    developed = {spot.id for spot in spots if spot.inputs}
    assert {spot.id for spot in spots if spot.role is Role.TRANSFER} <= developed


@pytest.mark.parametrize("tree", TREES)
def test_the_drawing_is_the_tree_and_nothing_overlaps(tree):
    tree = with_gates(tree, ["G2", "G7"], transfer=True)
    spots = spots_of(drawing_of(tree))
    assert_every_input_is_drawn_once(tree, spots)
    assert_nothing_is_in_the_way(spots)


@pytest.mark.parametrize("tree", TREES)
def test_the_parts_fit_their_room_and_leave_nothing_out(tree):
    parts = list(parts_of(with_collapsed(tree, {"G1": True}), (1200, 750)))
    assert_every_input_is_drawn_once(tree, spots_of(head for head, _ in parts))
    for head, area in parts:
        assert area == Box.enclosing(list(boxes_of(head.walk()).values()))
        assert area.right - area.left <= 1200
        assert area.bottom - area.top <= 750
        assert_nothing_is_in_the_way(list(head.walk()))


@pytest.mark.parametrize("tree", [*TREES[2:6], TREES[-1]])
def test_a_large_tree_starts_as_a_screenful_unless_the_user_has_chosen(tree):
    shown = ready_to_show(tree)
    spots = spots_of(drawing_of(shown))
    area = Box.enclosing(list(boxes_of(spots).values()))
    assert len(spots) > 3
    assert area.right - area.left <= SCREENFUL[0]
    assert area.bottom - area.top <= SCREENFUL[1]
    expanded = with_collapsed(shown, {gate.id: False for gate in tree.gates})
    assert ready_to_show(expanded) is expanded


def test_a_small_tree_is_left_open():
    tree = tree_project("Top=or:A,G G=and:B,C").diagram()
    assert ready_to_show(tree) is tree
