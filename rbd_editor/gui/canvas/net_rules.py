"""What the canvas's tools, the commands and the panels do differently on a Petri net."""

from collections.abc import Collection

from rbd_editor.common.i18n import mark, tr
from rbd_editor.gui.canvas.rules import BlockRules
from rbd_editor.gui.canvas.stencils import STENCILS, Stencil
from rbd_editor.layout.geometry import Box
from rbd_editor.layout.net_routes import net_arc
from rbd_editor.layout.routes import Route
from rbd_editor.model import edits, net_edits
from rbd_editor.model.blocks import Block
from rbd_editor.model.diagram import Diagram
from rbd_editor.model.edits import Ends
from rbd_editor.model.net_cells import NET_COLUMNS
from rbd_editor.model.petri import NetPlace, PetriNet
from rbd_editor.model.project import Project
from rbd_editor.present.quantities import quantity

NET_STENCILS = {
    "place": Stencil(mark("Place"), "record-circle-outline", mark("Holds tokens.")),
    "timed": Stencil(
        mark("Timed"),
        "crop-portrait",
        mark("A transition that fires once it has been enabled for its delay."),
    ),
    "immediate": Stencil(
        mark("Immediate"), "power-on", mark("A transition that fires as soon as it is enabled.")
    ),
    "note": STENCILS["note"],
}


class NetRules(BlockRules):
    diagram: PetriNet
    stencils = NET_STENCILS
    commands = (
        "next_node undoing_transition join more fewer down_place toggle_kind turn_arc arc_back "
        "token_game game_step game_back game_reset game_deadlock game_down open_chain"
    )
    icon = stencils["place"].icon
    columns = ("name", "P", *NET_COLUMNS, "description", "id")
    no_blocks = mark("This panel is about blocks. A Petri net has places and transitions instead.")
    no_pasted_rows = mark("Rows cannot be pasted into a Petri net.")
    no_parameter = mark("Select a timed transition, whose delay has a parameter to vary.")
    has_pivots = False
    splices = False
    links_have_values = True
    first_hint = mark(
        "Press S to add a place, and S again for a transition after it.\n"
        "Drag from the rim of one to the other to add an arc."
    )
    link_hint = mark("An arc joins a place and a transition.")

    def new_block(self, text: str, project: Project) -> tuple[Project, Block]:
        if text == "place":
            return project, net_edits.new_place(self.diagram)
        delay = net_edits.usual_delay(project.mission_time) if text == "timed" else None
        return project, net_edits.new_transition(self.diagram, delay)

    def is_round(self, block: Block) -> bool:
        return isinstance(block, NetPlace)

    def chance_text(self, r: float, q: float) -> str:
        return tr("It holds a token with probability {p}", p=quantity(r))

    def can_link(self, source: str, target: str) -> bool:
        return not net_edits.fault_between(self.diagram, (source, target))

    def connected(self, ends: Ends, mission_time: float) -> Diagram:
        return net_edits.connect(self.diagram, ends)

    def relinked(self, old: Ends, new: Ends) -> Diagram:
        return net_edits.relink(self.diagram, {old: new})

    def without(self, nodes: Collection[str], links: Collection[Ends]) -> Diagram:
        return edits.without_nodes(edits.disconnect(self.diagram, links), nodes)

    def route(self, source: Box, target: Box) -> Route:
        return net_arc(source, target)
