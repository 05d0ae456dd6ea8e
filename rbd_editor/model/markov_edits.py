"""Edits of a Markov diagram. A transition keeps its rate and name wherever it is moved."""

from collections.abc import Collection, Iterable, Sequence
from typing import Any

from rbd_editor.common import limits
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.model.diagram import Diagram, Link
from rbd_editor.model.edits import Ends, free_ids, usual_life
from rbd_editor.model.lenses import MIXED, Lens
from rbd_editor.model.markov import MarkovDiagram, State, Transition
from rbd_editor.model.project import Project

# How many times as fast as a failure a new transition back is.
_REPAIR_OVER_FAILURE = 100


def new_state(diagram: Diagram, up: bool = True) -> State:
    taken = diagram.taken_ids() | {state.name for state in diagram.blocks}
    return State(id=next(free_ids(taken, "S")), up=up)


def transition(source: str, target: str, rate: float) -> Transition:
    return Transition.model_validate({"from": source, "to": target, "rate": rate})


def first_chain(name: str, mission_time: float) -> MarkovDiagram:
    """One repairable item, so that a new diagram has a result to start from."""
    states = State(id="S1", name=tr("Working")), State(id="S2", name=tr("Failed"), up=False)
    chain = connect(MarkovDiagram(name=name, states=states), "S1", "S2", mission_time)
    return connect(chain, "S2", "S1", mission_time)


def connect(chain: MarkovDiagram, source: str, target: str, mission_time: float) -> MarkovDiagram:
    """The rate is one for the user to fill in: that of a repair, if it leads back."""
    known = {link.ends: link for link in chain.links}
    if (source, target) in known:
        return chain
    rate = 1 / usual_life(mission_time) * (_REPAIR_OVER_FAILURE if (target, source) in known else 1)
    return with_transitions(chain, [transition(source, target, float(f"{rate:.1g}"))])


def with_transitions(chain: MarkovDiagram, more: Iterable[Link]) -> MarkovDiagram:
    if len(links := (*chain.links, *more)) > limits.LINKS:
        raise InputError(tr("A diagram holds at most {n} transitions.", n=limits.LINKS))
    return chain.replaced(links=links)


def relink(chain: MarkovDiagram, old: Ends, new: Ends) -> MarkovDiagram:
    if new != old and any(link.ends == new for link in chain.links):
        raise InputError(tr("Those two states have a transition already. Change its rate."))
    moved = (t.replaced(source=new[0], target=new[1]) if t.ends == old else t for t in chain.links)
    return chain.replaced(links=tuple(moved))


def reverse(chain: MarkovDiagram, links: Collection[Ends]) -> MarkovDiagram:
    """Where there is a transition each way, the two change places."""
    turned = {*links, *((target, source) for source, target in links)}
    return chain.replaced(
        links=tuple(
            t.replaced(source=t.target, target=t.source) if t.ends in turned else t
            for t in chain.links
        )
    )


def starting_in(chain: MarkovDiagram, state_id: str) -> MarkovDiagram:
    def started(state: State) -> State:
        chance = float(state.id == state_id)
        return state if state.initial == chance else state.replaced(initial=chance)

    return chain.replaced(blocks=tuple(map(started, chain.blocks)))


def chain_named(project: Project, name: str) -> MarkovDiagram:
    chain = project.diagram(name)
    assert isinstance(chain, MarkovDiagram)
    return chain


def transition_field(name: str, places: Sequence[int], key: str) -> Lens:
    """One value of the transitions at these places in the diagram."""

    def get(project: Project) -> Any:
        values = {getattr(chain_named(project, name).links[place], key) for place in places}
        return values.pop() if len(values) == 1 else MIXED

    def put(project: Project, value: Any) -> Project:
        links = list((chain := chain_named(project, name)).links)
        for place in places:
            links[place] = links[place].changed(**{key: value})
        return project.with_diagram(chain.replaced(links=tuple(links)))

    return Lens(get, put)
