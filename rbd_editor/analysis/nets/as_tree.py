"""A net whose tokens flow up to the down place, as the fault tree that its matrix describes."""

from rbd_editor.analysis.converting.to_tree import tree_of_logic
from rbd_editor.analysis.logic import Logic
from rbd_editor.analysis.nets.flow import Flow, flow_of
from rbd_editor.analysis.system import System
from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.engine.gates.graph import FIRST_EVENT
from rbd_editor.model.blocks import Component
from rbd_editor.model.fault_tree import FaultTree
from rbd_editor.model.petri import PetriNet
from rbd_editor.model.project import Project


def required_flow(net: PetriNet) -> Flow:
    if isinstance(flow := flow_of(net), str):
        raise InputError(no_blocks_because(flow))
    return flow


def no_blocks_because(reason: str) -> str:
    need = tr(
        "Cut sets, path sets and importance need a net in which the tokens of independent "
        "failures flow up to the down place, as in one made from blocks."
    )
    return f"{need} {reason}"


def tree_of_net(net: PetriNet, flow: Flow) -> FaultTree:
    """Each event has the id and the name of the place that holds a token until it occurs."""
    blocks, logic = net.by_id(), Logic(len(flow.failures))
    parts = {failure.transition: part for part, failure in enumerate(flow.failures, FIRST_EVENT)}
    for step in flow.steps:
        parts[step.id] = logic.at_least(step.k, [parts[one] for one in step.inputs])
    events = [Component(id=f.place, name=blocks[f.place].name, life=f.life) for f in flow.failures]
    return tree_of_logic(logic, parts[flow.steps[-1].id], events, net.name)


def tree_system(project: Project, net: PetriNet, flow: Flow, budget: Budget) -> System:
    return System(project.with_diagram(tree_of_net(net, flow)), net.name, budget=budget)


def with_blocks(system: System) -> System:
    """For the analyses of blocks: a net's tree, and any other system as it is."""
    if not isinstance(net := system.diagram, PetriNet):
        return system
    return tree_system(system.project, net, required_flow(net), system.budget)
