"""What can be placed on the canvas, and the block that each thing makes."""

from typing import NamedTuple

from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import mark, tr
from rbd_editor.layout.placing import tidied
from rbd_editor.model import edits, subdiagrams
from rbd_editor.model.blocks import Block, Component, Shared, SharedItem
from rbd_editor.model.diagram import Diagram
from rbd_editor.model.insertion import insert_before_end
from rbd_editor.model.project import Project

MIME_TYPE = "application/x-rbd-palette"


class Stencil(NamedTuple):
    label: str
    icon: str
    help: str


STENCILS = {
    "component": Stencil(mark("Component"), "rectangle-outline", mark("One item with a life law.")),
    "group": Stencil(
        mark("Group"),
        "checkbox-multiple-blank-outline",
        mark("n like units, of which k must work."),
    ),
    "standby": Stencil(
        mark("Standby"), "electric-switch", mark("Spares wait, and take over when a unit fails.")
    ),
    "load_sharing": Stencil(
        mark("Load sharing"), "weight", mark("Each failure makes the other units age faster.")
    ),
    "shared": Stencil(
        mark("Shared item"), "link-box-outline", mark("One item that is drawn in several places.")
    ),
    "subdiagram": Stencil(
        mark("Subdiagram"), "sitemap-outline", mark("A copy of another diagram, as one block.")
    ),
    "vote": Stencil(
        mark("Vote"), "numeric-2-circle-outline", mark("Passes on when k of its inputs are live.")
    ),
    "junction": Stencil(mark("Junction"), "circle-outline", mark("Joins links, and never fails.")),
    "note": Stencil(mark("Note"), "note-outline", mark("Text on the diagram.")),
}

STATE_STENCILS = {
    "state": Stencil(
        mark("Up state"), "ellipse-outline", mark("A state in which the system works.")
    ),
    "down_state": Stencil(
        mark("Down state"), "circle-double", mark("A state in which the system has failed.")
    ),
    "note": STENCILS["note"],
}


def new_equipment(text: str, project: Project, diagram: Diagram) -> tuple[Project, Block]:
    """For one of `STENCILS`: the project with what the block refers to, and the block."""
    kind, _, name = text.partition(":")
    if kind == "subdiagram":
        return _use_of_diagram(project, diagram, name)
    kind, k = ("junction", 2) if kind == "vote" else (kind, 1)
    block = edits.new_block(diagram, kind, project.mission_time, k)
    if kind != "shared":
        return project, block
    assert isinstance(block, Component)
    name = name or next(edits.free_ids(project.shared, tr("Item") + " "))
    shared = project.shared | {name: project.shared.get(name) or SharedItem(life=block.life)}
    return project.replaced(shared=shared), Shared(id=block.id, item=name)


def _use_of_diagram(project: Project, diagram: Diagram, name: str) -> tuple[Project, Block]:
    if not name:
        name = subdiagrams.free_diagram_name(project)
        # With one block inside, the system still has a result.
        first = edits.new_block(Diagram(), "component", project.mission_time)
        inner = tidied(insert_before_end(Diagram(name=name), first))
        project = subdiagrams.add_diagram(project, inner)
    if name not in subdiagrams.usable_in(project, diagram.name):
        raise InputError(tr('The diagram "{name}" would be inside itself.', name=name))
    return project, subdiagrams.new_use(diagram, name)
