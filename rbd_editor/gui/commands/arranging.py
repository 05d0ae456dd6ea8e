"""Tidies, aligns, distributes and nudges; and moves the selection from the keyboard."""

import functools
import math

from PySide6.QtCore import QPointF

from rbd_editor.common.i18n import mark, tr
from rbd_editor.gui.document import Selection
from rbd_editor.gui.workspace import Workspace
from rbd_editor.layout.arranging import aligned, distributed, shifted
from rbd_editor.layout.geometry import GRID
from rbd_editor.layout.placing import tidied
from rbd_editor.model.diagram import START
from rbd_editor.model.edits import replace_blocks

ALIGNMENTS = {
    "left": (mark("Align &Left"), "align-horizontal-left"),
    "x": (mark("Align &Centres"), "align-horizontal-center"),
    "right": (mark("Align &Right"), "align-horizontal-right"),
    "top": (mark("Align T&op"), "align-vertical-top"),
    "y": (mark("Align &Middles"), "align-vertical-center"),
    "bottom": (mark("Align &Bottom"), "align-vertical-bottom"),
}
_SIZES = {
    "full": mark("&Full-Size Blocks"),
    "small": mark("Small Blocks"),
    "tag": mark("Blocks as Tags"),
}
_ARROWS = {"Left": (-1, 0), "Right": (1, 0), "Up": (0, -1), "Down": (0, 1)}


class Arranging:
    def __init__(self, space: Workspace) -> None:
        self.space, self.document = space, space.document
        add, count = space.commands.add, self._count
        add("tidy", tr("&Tidy"), self.tidy, ["T"], "auto-fix", on_canvas=True)
        for edge, (text, picture) in ALIGNMENTS.items():
            add(
                f"align_{edge}",
                tr(text),
                functools.partial(self.align, edge),
                (),
                picture,
                lambda: count() > 1,
            )
        for axis, text in enumerate((tr("Distribute &Horizontally"), tr("Distribute &Vertically"))):
            picture = f"distribute-{('horizontal', 'vertical')[axis]}-center"
            add(
                f"distribute_{axis}",
                text,
                functools.partial(self.distribute, axis),
                (),
                picture,
                lambda: count() > 2,
            )
        for key, (x, y) in _ARROWS.items():
            moves = {
                "": functools.partial(self.nudge, GRID * x, GRID * y),
                "Shift+": functools.partial(self.nudge, x, y),
                "Ctrl+": functools.partial(self.step, x, y, False),
                "Ctrl+Shift+": functools.partial(self.step, x, y, True),
            }
            for modifier, run in moves.items():
                add(modifier + key, "", run, [modifier + key], on_canvas=True)
        add("next_link", tr("Select the Block's Next Lin&k"), self.next_link, ["N"], on_canvas=True)
        add("straight", tr("Straight or Ri&ght-Angle Links"), self.turn_straight)
        for size, text in _SIZES.items():
            add(f"size_{size}", tr(text), functools.partial(self.resize, size), when=count)
        self._pivot = START

    def _count(self) -> int:
        return len(self.document.selection.nodes)

    def tidy(self) -> None:
        self.document.edit(tr("Tidy"), tidied(self.document.diagram))
        self.space.canvas.fit_diagram()

    def turn_straight(self) -> None:
        diagram = self.document.diagram
        self.document.edit(tr("Link style"), diagram.replaced(straight=not diagram.straight))

    def resize(self, size: str) -> None:
        diagram = self.document.diagram
        blocks = [
            block.replaced(size=size) for block in diagram.pick(self.document.selection.nodes)
        ]
        self.document.edit(tr("Block size"), replace_blocks(diagram, blocks))

    def align(self, edge: str) -> None:
        self.document.edit(
            tr("Align"), aligned(self.document.diagram, self.document.selection.nodes, edge)
        )

    def distribute(self, axis: int) -> None:
        self.document.edit(
            tr("Distribute"),
            distributed(self.document.diagram, self.document.selection.nodes, axis),
        )

    def nudge(self, dx: float, dy: float) -> None:
        """With nothing selected, the view moves instead."""
        if nodes := self.document.selection.nodes:
            self.document.edit(
                tr("Move"), shifted(self.document.diagram, nodes, dx, dy), merge=nodes
            )
        else:
            self.space.canvas.pan_by(QPointF(dx, dy) * -6)

    def step(self, x: int, y: int, extend: bool) -> None:
        """Select the nearest node in that direction."""
        nodes, places = self.document.selection.nodes, self.document.diagram.positions()
        if not places:
            return
        first = START if START in places else next(iter(places))
        here = places[self._pivot if self._pivot in nodes else min(nodes, default=first)]

        def effort(name: str) -> float:
            dx, dy = places[name][0] - here[0], places[name][1] - here[1]
            ahead, aside = dx * x + dy * y, abs(dx * y + dy * x)
            return ahead + 2 * aside if ahead > 0 else math.inf

        nearest = min(places, key=effort)
        if effort(nearest) < math.inf or not nodes:
            self._pivot = nearest if effort(nearest) < math.inf else first
            self.document.select(Selection.of([self._pivot, *(nodes if extend else ())]))
            self.space.canvas.reveal(Selection.of([self._pivot]))

    def next_link(self) -> None:
        selection = self.document.selection
        if selection.nodes and self._pivot not in selection.nodes:
            self._pivot = min(selection.nodes)
        links = sorted(self.space.canvas.diagram_scene.router.links_at(self._pivot))
        after = [ends for ends in links if selection.links and ends > max(selection.links)]
        self.document.select(Selection.of(links=(after or links)[:1]))
