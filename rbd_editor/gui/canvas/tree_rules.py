"""What can be placed in a fault tree, and which commands it has."""

from collections.abc import Collection

from rbd_editor.common.i18n import mark, tr_n
from rbd_editor.gui.canvas.rules import BlockRules
from rbd_editor.gui.canvas.stencils import STENCILS, Stencil
from rbd_editor.model import tree_edits
from rbd_editor.model.blocks import Block
from rbd_editor.model.diagram import Diagram
from rbd_editor.model.edits import Ends
from rbd_editor.model.fault_tree import FaultTree
from rbd_editor.model.gates import GATE_KINDS, GATE_TITLES, GateKind
from rbd_editor.model.project import Project

_MEANINGS: dict[GateKind, str] = {
    "and": mark("Occurs when all its inputs have."),
    "or": mark("Occurs when any of its inputs has."),
    "atleast": mark("Occurs when at least k of its inputs have."),
    "not": mark("Holds while its one input has not occurred."),
    "xor": mark("Holds while an odd number of its inputs have occurred."),
}
TREE_STENCILS = {
    "event": Stencil(mark("Basic event"), "symbol:component", mark("A failure with a life law.")),
    **{
        f"{kind}_gate": Stencil(GATE_TITLES[kind], f"symbol:{kind}", meaning)
        for kind, meaning in _MEANINGS.items()
    },
    "house": Stencil(
        mark("House event"), "symbol:house", mark("Is set true or false, to switch a branch.")
    ),
    "subdiagram": STENCILS["subdiagram"],
    "note": STENCILS["note"],
}
_ARROWS = ("Left", "Right", "Up", "Down")


class TreeRules(BlockRules):
    diagram: FaultTree
    stencils = TREE_STENCILS
    commands = " ".join(
        (
            "or_event and_event gate_above dissolve link_input link_to_gate make_top common_cause",
            "collapse expand expand_branch collapse_all expand_all draw_apart input_left",
            "input_right go_to_top enter open_chain what_if force_failed force_working colour",
            "open_blocks open_net open_bare_net",
            *(f"make_{kind}" for kind in GATE_KINDS),
            *(f"walk_{arrow} gather_{arrow}" for arrow in _ARROWS),
        )
    )
    lacks = " ".join(
        (
            "tidy next_link distribute_0 distribute_1",
            *(f"align_{edge}" for edge in ("left", "x", "right", "top", "y", "bottom")),
            *(keys + arrow for keys in ("", "Shift+", "Ctrl+", "Ctrl+Shift+") for arrow in _ARROWS),
        )
    )
    icon = "family-tree"
    no_parameter = mark("It has no parameter. Choose a basic event, a voting gate or a named law.")
    splices = False
    first_hint = mark(
        "Press O or A for an OR or AND gate at the top.\nThen press E for each event under it."
    )

    what_if_hint = mark("Click events to make them occur, or to restore them.")
    gestures = (
        (mark("Add an input"), mark("Drop it on a gate, or beside another input")),
        (mark("Move an input"), mark("Drag it to a gate, or beside another input")),
        (mark("Feed one more gate"), mark("Drag from its port, or with Ctrl")),
        (mark("Collapse or expand; follow a transfer"), mark("Double-click the symbol")),
        (mark("Rename"), mark("Double-click the box")),
        (mark("Walk the tree; add to the selection"), mark("Arrows; Shift+arrows")),
    )

    def forced_text(self, count: int) -> str:
        return tr_n("{n} event is forced.", "{n} events are forced.", count)

    def block_from(self, text: str, project: Project) -> tuple[Project, Block | None]:
        # A shared item is not in the palette, but can be dragged from the Project panel.
        if text.startswith("shared:"):
            return self.new_block(text, project)
        return super().block_from(text, project)

    def new_block(self, text: str, project: Project) -> tuple[Project, Block]:
        if text == "event":
            return project, tree_edits.new_event(self.diagram, project.mission_time)
        if text == "house":
            return project, tree_edits.new_house(self.diagram)
        if kind := next((kind for kind in GATE_KINDS if text == f"{kind}_gate"), None):
            return project, tree_edits.new_gate(self.diagram, kind)
        return super().new_block(text, project)

    def without(self, nodes: Collection[str], links: Collection[Ends]) -> Diagram:
        return tree_edits.without(self.diagram, nodes, links)
