"""Walks a fault tree from the keyboard, and collapses and expands its branches."""

import functools

from rbd_editor.common.i18n import tr
from rbd_editor.drawing.tree_items import TreeItem
from rbd_editor.gui.canvas.tree_editor import TreeEditor, selection_of, site_of
from rbd_editor.gui.workspace import Workspace
from rbd_editor.layout.arranging import shifted
from rbd_editor.layout.fault_tree import collapsed_to_a_screenful
from rbd_editor.layout.geometry import GRID
from rbd_editor.layout.tree_shape import Role, Spot
from rbd_editor.model import tree_edits
from rbd_editor.model.tree_edits import Site

_ARROWS = {"Left": (-1, 0), "Right": (1, 0), "Up": (0, -1), "Down": (0, 1)}


class TreeViewing:
    def __init__(self, space: Workspace) -> None:
        self.space, self.document, self.canvas = space, space.document, space.canvas
        self.editor = editor = TreeEditor(space.canvas)
        # The selected place from which the arrows go on.
        self._pivot: Site | None = None
        here = functools.partial(space.commands.add, on_canvas=True)
        for arrow, (x, y) in _ARROWS.items():
            for name, extend, held in (("walk", False, ""), ("gather", True, "Shift+")):
                keys = [held + arrow, f"Ctrl+{held}{arrow}"]
                here(f"{name}_{arrow}", "", functools.partial(self.walk, x, y, extend), keys)
        here("go_to_top", tr("&Go to the Top Event"), self.go_to_top, ["Home"])
        here("collapse", tr("&Collapse"), self.collapse, ["-"], when=self._collapsible)
        here("expand", tr("&Expand"), self.expand, ["+", "="], when=self._expandable)
        here(
            "expand_branch",
            tr("Expand the &Whole Branch"),
            self.expand_branch,
            ["*"],
            when=editor.gates,
        )
        here(
            "collapse_all",
            tr("C&ollapse to an Overview"),
            self.collapse_all,
            ["/"],
            "collapse-all-outline",
        )
        here("expand_all", tr("Expand &All"), self.expand_all, (), "expand-all-outline")
        here(
            "draw_apart",
            tr("Draw Apa&rt, or in Place"),
            self.draw_apart,
            ["T"],
            when=lambda: any(gate.id != editor.tree.top for gate in editor.gates()),
        )
        space.canvas.uncovered.connect(space.commands.update_enabled)

    def walk(self, x: int, y: int, extend: bool) -> None:
        editor, nodes, items = self.editor, self.document.selection.nodes, self.editor.stage.chosen
        if not items:
            if nodes and not self.document.selected_blocks():
                notes = shifted(editor.tree, nodes, GRID * x, GRID * y)
                self.document.edit(tr("Move"), notes, merge=nodes)
            else:
                self.go_to_top()
            return
        item = next((item for item in items if site_of(item.spot) == self._pivot), items[0])
        if y > 0 and item.marks.inputs and item.spot.role is not Role.WHOLE:
            editor.open(item)
        elif spot := self._beside(item, x) if x else self._above(item) if y < 0 else _below(item):
            self._pivot = site_of(spot)
            kept = [site_of(one.spot) for one in items] if extend else []
            self.document.select(selection_of(editor.tree, [self._pivot, *kept]))
            self.canvas.reveal(selection_of(editor.tree, [self._pivot]))

    def go_to_top(self) -> None:
        if heads := tree_edits.heads_of(self.editor.tree):
            self.editor.go_to(Site(heads[0]))

    def collapse(self) -> None:
        """On an event, or on a gate that is collapsed already, it is the gate above."""
        spots = self._collapsible()
        self.document.select(selection_of(self.editor.tree, map(site_of, spots)))
        self.editor.set_collapsed({spot.id: True for spot in spots}, self.editor.chosen()[0])

    def expand(self) -> None:
        first, *others = items = self._expandable()
        if others:
            self.editor.set_collapsed({item.name: False for item in items}, first)
        else:
            self.editor.open(first)

    def expand_branch(self) -> None:
        editor = self.editor
        ids = tree_edits.branches(editor.tree, [gate.id for gate in editor.gates()])
        editor.set_collapsed(dict.fromkeys(ids, False), editor.only())

    def collapse_all(self) -> None:
        gates = collapsed_to_a_screenful(self.editor.tree).gates
        self.editor.set_collapsed({gate.id: bool(gate.collapsed) for gate in gates})
        self.canvas.show_first_view()

    def expand_all(self) -> None:
        self.editor.set_collapsed({gate.id: False for gate in self.editor.tree.gates})
        self.canvas.show_first_view()

    def draw_apart(self) -> None:
        gates = self.editor.gates()
        apart = not all(gate.transfer for gate in gates)
        tree = tree_edits.with_gates(self.editor.tree, [g.id for g in gates], transfer=apart)
        self.space.edit(tr("Change transfer"), tree)

    def _collapsible(self) -> list[Spot]:
        spots = (
            item.spot if item.spot.inputs else item.spot.parent for item in self.editor.chosen()
        )
        return [spot for spot in spots if spot]

    def _expandable(self) -> list[TreeItem]:
        return [item for item in self.editor.chosen() if item.spot.role is not Role.WHOLE]

    def _above(self, item: TreeItem) -> Spot | None:
        """From a branch that is drawn apart, the way leads back to its transfer."""
        spots = (one.spot for one in self.editor.stage.places[item.name])
        return item.spot.parent or next((spot for spot in spots if spot.parent), None)

    def _beside(self, item: TreeItem, step: int) -> Spot | None:
        """The next input of the same gate, or else the next thing on the same level."""
        here = item.spot
        row = sorted(here.parent.inputs if here.parent else [here], key=lambda s: (s.y, s.x))
        if 0 <= row.index(here) + step < len(row):
            return row[row.index(here) + step]
        spots = (one.spot for places in self.editor.stage.places.values() for one in places)
        ahead = (spot for spot in spots if spot.y == here.y and (spot.x - here.x) * step > 0)
        return min(ahead, key=lambda spot: abs(spot.x - here.x), default=None)


def _below(item: TreeItem) -> Spot | None:
    return next(iter(item.spot.inputs), None)
