"""What a Petri net can reach, as scripts and commands ask for it."""

from rbd_editor.analysis.converting.to_net import net_of
from rbd_editor.analysis.nets.reachability import Reachability, past_the_limit, reachability_of
from rbd_editor.analysis.system import System
from rbd_editor.common.errors import TooComplexError
from rbd_editor.model.petri import PetriNet
from rbd_editor.model.project import Project


def petri(project: Project, *, diagram: str | None = None) -> Reachability:
    """The markings, bounds and deadlocks of a net, or of the net of a block diagram or tree.

    Raises TooComplexError if the search meets its limit before it can tell whether they are finite.
    """
    return whole_reachability(net_in(project, diagram))


def net_in(project: Project, diagram: str | None) -> PetriNet:
    drawn = project.diagram(diagram)
    return drawn if isinstance(drawn, PetriNet) else net_of(System(project, diagram))


def whole_reachability(net: PetriNet) -> Reachability:
    result = reachability_of(net)
    if result.bounded is None:
        raise TooComplexError(past_the_limit(result))
    return result
