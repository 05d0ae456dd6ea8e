"""A Markov diagram as a chain of numbers."""

from rbd_editor.dynamic.survival import Survival
from rbd_editor.model.diagram import Diagram


def life_of_chain(diagram: Diagram) -> Survival:
    """The time until a Markov diagram is first down."""
    raise NotImplementedError
