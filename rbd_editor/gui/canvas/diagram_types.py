"""The rules of each type of diagram."""

from rbd_editor.gui.canvas.net_rules import NetRules
from rbd_editor.gui.canvas.rules import BlockRules, StateRules
from rbd_editor.gui.canvas.stencils import Stencil
from rbd_editor.gui.canvas.tree_rules import TreeRules
from rbd_editor.model.diagram import Diagram
from rbd_editor.model.fault_tree import FaultTree
from rbd_editor.model.markov import MarkovDiagram
from rbd_editor.model.petri import PetriNet

RULES: dict[type[Diagram], type[BlockRules]] = {
    Diagram: BlockRules,
    MarkovDiagram: StateRules,
    FaultTree: TreeRules,
    PetriNet: NetRules,
}
# Each has a command of the same name. The note, which every type has, comes last.
ALL_STENCILS = {
    name: stencil
    for rules in RULES.values()
    for name, stencil in rules.stencils.items()
    if name != "note"
} | {"note": BlockRules.stencils["note"]}


def rules_of(diagram: Diagram) -> BlockRules:
    return RULES[type(diagram)](diagram)


def stencil_of(text: str) -> Stencil | None:
    """After a colon, `text` may name an existing shared item or diagram."""
    return ALL_STENCILS.get(text.partition(":")[0])


def commands_offered(diagram: Diagram) -> dict[str, bool]:
    """The commands that only some types have, and whether this one does."""
    own = RULES[type(diagram)]
    common = {
        n: n not in own.lacks.split() for rules in RULES.values() for n in rules.lacks.split()
    }
    offered = own.offered()
    return common | {name: name in offered for rules in RULES.values() for name in rules.offered()}
