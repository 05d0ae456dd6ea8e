"""What the canvas's tools, the commands and the panels do differently on each type of diagram."""

from collections.abc import Collection

from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import mark, tr, tr_n
from rbd_editor.common.numbers import format_reliability
from rbd_editor.gui.canvas.stencils import STATE_STENCILS, STENCILS, Stencil, new_equipment
from rbd_editor.layout.arcs import arc_between
from rbd_editor.layout.geometry import Box
from rbd_editor.layout.routes import Route, candidate_routes
from rbd_editor.model import edits, markov_edits
from rbd_editor.model.blocks import Block, Junction
from rbd_editor.model.diagram import Diagram
from rbd_editor.model.edits import Ends
from rbd_editor.model.markov import MarkovDiagram
from rbd_editor.model.project import Project
from rbd_editor.model.removal import remove_blocks
from rbd_editor.present.quantities import quantity


class BlockRules:
    # The first is what a double-click places.
    stencils: dict[str, Stencil] = STENCILS
    # A command that any type names here, or that places a stencil, is hidden on the other types.
    commands = (
        "series parallel duplicate_chain duplicate_each k_of_n spare common_cause draw_again link "
        "reverse two_way fold unfold enter open_chain what_if force_failed force_working colour "
        "open_tree open_net open_bare_net straight size_full size_small size_tag"
    )
    # Commands that all other types have.
    lacks = ""
    # In the Project panel.
    icon = STENCILS["subdiagram"].icon
    # Of the Blocks panel, where they are not those of life laws.
    columns: tuple[str, ...] = ()
    # Each of these says why something does not apply, and is empty where it does.
    no_blocks = ""
    no_pasted_rows = ""
    no_parameter = mark("A subdiagram has no parameter. Vary a named law that it uses.")
    # Whether Working can decompose about a chosen block.
    has_pivots = True
    # Whether a block that is dropped on a link goes into it.
    splices = True
    # Whether a link has a value, and whether that of a new one must be filled in.
    links_have_values = False
    asks_for_link_value = False
    first_hint = mark(
        "Press S to add a block in series, then P for one in parallel.\n"
        "Or drag blocks in from the palette, and drag from a block's port to link it."
    )
    link_hint = mark("Drop a link on a block. Links run from start towards end.")
    what_if_hint = mark("Click blocks to fail or restore them.")
    # What the mouse and the arrows do, and how, where that is not as in a block diagram.
    gestures: tuple[tuple[str, str], ...] = ()

    def __init__(self, diagram: Diagram) -> None:
        self.diagram = diagram

    @classmethod
    def offered(cls) -> set[str]:
        return {*cls.commands.split(), *cls.stencils}

    def block_from(self, text: str, project: Project) -> tuple[Project, Block | None]:
        """The project with what the stencil's block refers to, and the block; None for a note."""
        if (kind := text.partition(":")[0]) not in self.stencils:
            raise InputError(tr("That cannot be placed in this type of diagram."))
        return (project, None) if kind == "note" else self.new_block(text, project)

    def new_block(self, text: str, project: Project) -> tuple[Project, Block]:
        return new_equipment(text, project, self.diagram)

    def is_round(self, block: Block) -> bool:
        """For the outline of a block that is about to be dropped."""
        return isinstance(block, Junction)

    def chance_text(self, r: float, q: float) -> str:
        """For a block's tooltip."""
        return f"R = {format_reliability(r, q)}    Q = {quantity(q)}"

    def forced_text(self, count: int) -> str:
        return tr_n("{n} block is forced.", "{n} blocks are forced.", count)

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
    commands = "next_state repaired_state toggle_down start_here turn way_back"
    icon = STATE_STENCILS["state"].icon
    columns = ("name", "P", "description", "id")
    no_blocks = mark("This panel is about blocks. A Markov diagram has states instead.")
    no_pasted_rows = mark("Rows cannot be pasted into a Markov diagram.")
    no_parameter = mark("No transition leaves this state, so it has no rate to vary.")
    has_pivots = False
    splices = False
    links_have_values = True
    asks_for_link_value = True
    first_hint = mark(
        "Press S, or double-click, to add a state.\n"
        "Drag from the rim of one state to another to add a transition."
    )
    link_hint = mark("Drop a transition on another state.")

    def new_block(self, text: str, project: Project) -> tuple[Project, Block]:
        return project, markov_edits.new_state(self.diagram, up=text == "state")

    def is_round(self, block: Block) -> bool:
        return True

    def chance_text(self, r: float, q: float) -> str:
        return f"P = {quantity(r)}"

    def can_link(self, source: str, target: str) -> bool:
        return source != target

    def connected(self, ends: Ends, mission_time: float) -> Diagram:
        return markov_edits.connect(self.diagram, *ends, mission_time)

    def relinked(self, old: Ends, new: Ends) -> Diagram:
        return markov_edits.relink(self.diagram, old, new)

    def without(self, nodes: Collection[str], links: Collection[Ends]) -> Diagram:
        rest = self.diagram.without_links(edits.links_with(self.diagram, links))
        return edits.without_nodes(rest, nodes)

    def route(self, source: Box, target: Box) -> Route:
        return arc_between(source, target)
