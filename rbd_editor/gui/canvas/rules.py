"""What the canvas's tools do differently on each type of diagram."""

from collections.abc import Collection

from rbd_editor.common.i18n import mark
from rbd_editor.gui.canvas.stencils import STATE_STENCILS, STENCILS, Stencil
from rbd_editor.layout.arcs import arc_between
from rbd_editor.layout.geometry import Box
from rbd_editor.layout.routes import Route, candidate_routes
from rbd_editor.model import edits, markov_edits
from rbd_editor.model.diagram import Diagram
from rbd_editor.model.edits import Ends
from rbd_editor.model.markov import MarkovDiagram
from rbd_editor.model.removal import remove_blocks


class BlockRules:
    # The first is what a double-click places.
    stencils: dict[str, Stencil] = STENCILS
    # Whether a block that is dropped on a link goes into it.
    splices = True
    # Whether a new link has a value to fill in.
    links_have_values = False
    first_hint = mark(
        "Press S to add a block in series, then P for one in parallel.\n"
        "Or drag blocks in from the palette, and drag from a block's port to link it."
    )
    link_hint = mark("Drop a link on a block. Links run from start towards end.")

    def __init__(self, diagram: Diagram) -> None:
        self.diagram = diagram

    def can_link(self, source: str, target: str) -> bool:
        return edits.can_link(source, target)

    def connected(self, ends: Ends, mission_time: float) -> Diagram:
        return edits.connect(self.diagram, *ends)

    def relinked(self, old: Ends, new: Ends) -> Diagram:
        return edits.relink(self.diagram, old, new)

    def without(self, nodes: Collection[str], links: Collection[Ends]) -> Diagram:
        return remove_blocks(edits.disconnect(self.diagram, links), nodes)

    def route(self, source: Box, target: Box) -> Route:
        """For a link that is being dragged."""

        def in_the_way(area: Box) -> list[Box]:
            return list(filter(area.overlaps, (source, target)))

        return next(candidate_routes(source, target, [], False, in_the_way))


class StateRules(BlockRules):
    diagram: MarkovDiagram
    stencils = STATE_STENCILS
    splices = False
    links_have_values = True
    first_hint = mark(
        "Press S, or double-click, to add a state.\n"
        "Drag from the rim of one state to another to add a transition."
    )
    link_hint = mark("Drop a transition on another state.")

    def can_link(self, source: str, target: str) -> bool:
        return source != target

    def connected(self, ends: Ends, mission_time: float) -> Diagram:
        return markov_edits.connect(self.diagram, *ends, mission_time)

    def relinked(self, old: Ends, new: Ends) -> Diagram:
        return markov_edits.relink(self.diagram, old, new)

    def without(self, nodes: Collection[str], links: Collection[Ends]) -> Diagram:
        rest = self.diagram.without_links(edits.links_with(self.diagram, links))
        return markov_edits.remove_states(rest, nodes)

    def route(self, source: Box, target: Box) -> Route:
        return arc_between(source, target)


def rules_of(diagram: Diagram) -> BlockRules:
    return (StateRules if isinstance(diagram, MarkovDiagram) else BlockRules)(diagram)
