"""Adds blocks and redundancy by structure, and turns links."""

import functools
import itertools
from collections.abc import Callable, Collection

from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.gui.canvas.diagram_types import ALL_STENCILS
from rbd_editor.gui.document import Selection
from rbd_editor.gui.workspace import Workspace
from rbd_editor.layout.arranging import moved_clear
from rbd_editor.layout.placing import is_tidy, settled, tidied
from rbd_editor.model import edits, insertion, restructuring
from rbd_editor.model.blocks import Block, Component, Shared, Standby
from rbd_editor.model.conversion import converted, with_unit_count
from rbd_editor.model.copying import copies_of
from rbd_editor.model.dependence import add_common_cause, with_blocks
from rbd_editor.model.diagram import START, Diagram, Link

_Duplication = Callable[[Diagram, Collection[str]], tuple[Diagram, dict[str, str]]]


class Structure:
    def __init__(self, space: Workspace) -> None:
        self.space, self.document = space, space.document
        add = functools.partial(space.commands.add, on_canvas=True)
        blocks, links = self.document.selected_blocks, lambda: self.document.selection.links
        add("series", tr("Block in &Series"), self.add_in_series, ["S"], "table-column-plus-after")
        add(
            "parallel",
            tr("Block in &Parallel"),
            self.add_in_parallel,
            ["P"],
            "table-row-plus-after",
        )
        space.commands["series"].setIconText(tr("Series"))
        space.commands["parallel"].setIconText(tr("Parallel"))
        for stencil, (label, picture, _) in ALL_STENCILS.items():
            add(stencil, tr(label), functools.partial(space.placer.place, stencil), picture=picture)
        chain = functools.partial(
            self._duplicate, restructuring.duplicate_chain, tr("Duplicate as a chain")
        )
        each = functools.partial(
            self._duplicate, restructuring.duplicate_each, tr("Duplicate each block")
        )
        add(
            "duplicate_chain",
            tr("Duplicate as a Redundant &Chain"),
            chain,
            ["Shift+P"],
            when=blocks,
        )
        add("duplicate_each", tr("Duplicate &Each Block"), each, ["Shift+E"], when=blocks)
        add("k_of_n", tr("Turn into &k of n"), self.make_k_of_n, ["K"], when=blocks)
        add("spare", tr("Add a Stand&by Spare"), self.add_spare, ["B"], when=self._only_block)
        add(
            "common_cause",
            tr("Add a C&ommon Cause"),
            self.add_common_cause,
            ["Shift+C"],
            when=lambda: len(self.document.selection.nodes) > 1,
        )
        add(
            "draw_again",
            tr("Draw &Again as a Shared Item"),
            self.draw_again,
            ["Shift+D"],
            when=lambda: isinstance(self._only_block(), Component | Shared),
        )
        add(
            "link",
            tr("&Link the Selected Blocks"),
            self.link,
            ["L"],
            when=lambda: len(self.document.selection.nodes) > 1,
        )
        add("reverse", tr("&Reverse Link"), self.reverse, ["R"], "swap-horizontal", links)
        add(
            "two_way",
            tr("Make Link &Two-way or One-way"),
            self.toggle_two_way,
            ["Shift+R"],
            when=links,
        )

    def add_in_series(self) -> None:
        diagram, selection, block = self.document.diagram, self.document.selection, self._new()
        if ids := self._ids() or selection.nodes & {START}:
            after = restructuring.add_in_series(diagram, ids, block)
        elif len(selection.links) == 1:
            after = insertion.splice(diagram, selection.links, block)
        else:
            after = insertion.insert_before_end(diagram, block)
        self.space.edit(
            tr("Add block in series"), settled(diagram, after), Selection.of([block.id])
        )

    def add_in_parallel(self) -> None:
        diagram, ids, block = self.document.diagram, self._ids(), self._new()
        if not diagram.blocks:
            self.add_in_series()
            return
        if not self.document.selected_fallible():
            raise InputError(tr("Select the block, or blocks, that the new one should back up."))
        after = settled(diagram, restructuring.add_in_parallel(diagram, ids, block), beside=ids)
        self.space.edit(tr("Add block in parallel"), after, Selection.of([block.id]))

    def make_k_of_n(self) -> None:
        diagram = self.document.diagram
        after, holder = restructuring.make_k_of_n(diagram, self._ids())
        self.space.edit(tr("Turn into k of n"), settled(diagram, after), Selection.of([holder]))

    def add_spare(self) -> None:
        project, name, block = self.document.project, self.document.diagram.name, self._only_block()
        if isinstance(block, Standby):
            project = with_blocks(project, name, [with_unit_count(block, len(block.units) + 1)])
        elif isinstance(block, Component):
            project = converted(project, name, block, Standby)
        else:
            raise InputError(tr("Select a component or a standby block."))
        self.document.apply(tr("Add a spare"), project)

    def add_common_cause(self) -> None:
        project = add_common_cause(self.document.project, self.document.diagram.name, self._ids())
        self.document.apply(tr("Add common cause"), project)

    def draw_again(self) -> None:
        name, block = self.document.diagram.name, self._only_block()
        assert block
        project = converted(self.document.project, name, block, Shared)
        diagram = project.diagram(name)
        (twin,) = copies_of(diagram.pick([block.id]), diagram)
        diagram = moved_clear(edits.add(diagram, [twin]), [twin.id])
        self.document.apply(
            tr("Draw again"), project.with_diagram(diagram), Selection.of([twin.id])
        )
        self.space.canvas.reveal(self.document.selection)
        self.space.say(tr("Drag it onto a link, or cut it and paste it into another diagram."))

    def link(self) -> None:
        """Each selected block to those of the next column on its right."""
        boxes = self.space.canvas.diagram_scene.router.boxes
        columns: list[list[str]] = []
        for name in sorted(self.document.selection.nodes & boxes.keys(), key=lambda n: boxes[n]):
            if not columns or boxes[name].left >= boxes[columns[-1][0]].right:
                columns.append([])
            columns[-1].append(name)
        columns = [[name] for name in columns[0]] if len(columns) == 1 else columns
        pairs = (
            pair
            for left, right in itertools.pairwise(columns)
            for pair in itertools.product(left, right)
        )
        links = [Link.between(*pair) for pair in pairs if edits.can_link(*pair)]
        self.document.edit(tr("Add link"), edits.add(self.document.diagram, links=links))

    def reverse(self) -> None:
        links = self.document.selection.links
        both = Selection.of(links=[*links, *((b, a) for a, b in links)])
        if not any(edits.can_link(b, a) for a, b in links):
            raise InputError(tr("A link at start or end can run only one way."))
        self.document.edit(tr("Reverse link"), edits.reverse(self.document.diagram, links), both)

    def toggle_two_way(self) -> None:
        diagram, links = self.document.diagram, self.document.selection.links
        two_way = not all(link.two_way for link in diagram.links if link.ends in links)
        self.document.edit(tr("Change direction"), edits.set_two_way(diagram, links, two_way))

    def _only_block(self) -> Block | None:
        alone = len(self.document.selection.nodes) == 1
        return next(iter(self.document.selected_fallible()), None) if alone else None

    def _ids(self) -> set[str]:
        return {block.id for block in self.document.selected_blocks()}

    def _new(self) -> Block:
        return edits.new_block(
            self.document.diagram, "component", self.document.project.mission_time
        )

    def _duplicate(self, duplication: _Duplication, text: str) -> None:
        diagram = self.document.diagram
        after, twins = duplication(diagram, self._ids())
        copies = set(twins.values())
        after = tidied(after) if is_tidy(diagram) else settled(diagram, moved_clear(after, copies))
        self.space.edit(text, after, Selection.of(copies))
