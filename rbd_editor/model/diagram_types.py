"""The types of diagram that a project can hold."""

from typing import TYPE_CHECKING, Annotated, Any, Union

from pydantic import Discriminator, Tag

from rbd_editor.model.diagram import Diagram
from rbd_editor.model.fault_tree import FaultTree
from rbd_editor.model.markov import MarkovDiagram
from rbd_editor.model.petri import PetriNet

DIAGRAMS: dict[str, type[Diagram]] = {
    "rbd": Diagram,
    "markov": MarkovDiagram,
    "fault_tree": FaultTree,
    "petri": PetriNet,
}


def _type(value: Any) -> str:
    return str(
        value.get("type", "rbd") if isinstance(value, dict) else getattr(value, "type", "rbd")
    )


if TYPE_CHECKING:
    AnyDiagram = Diagram
else:
    _choices = tuple(Annotated[diagram, Tag(name)] for name, diagram in DIAGRAMS.items())
    AnyDiagram = Annotated[Union[_choices], Discriminator(_type)]  # noqa: UP007
