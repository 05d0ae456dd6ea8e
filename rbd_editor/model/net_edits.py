"""Edits of a Petri net. An arc keeps its weight and kind wherever it is moved."""

from collections.abc import Collection

from rbd_editor.common import limits
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.laws.weibull_family import Exponential
from rbd_editor.model.blocks import Block
from rbd_editor.model.diagram import Diagram, Link
from rbd_editor.model.edits import Ends, add, free_ids, links_with, replace_blocks, usual_life
from rbd_editor.model.lenses import Lens
from rbd_editor.model.petri import Arc, NetPlace, NetTransition, PetriNet, fault_of_arc
from rbd_editor.model.project import Project

# How many times as long as a repair a new life is.
_LIFE_OVER_REPAIR = 100


def _free_id(net: Diagram, prefix: str) -> str:
    return next(free_ids(net.taken_ids() | {block.name for block in net.blocks}, prefix))


def new_place(net: Diagram) -> NetPlace:
    return NetPlace(id=_free_id(net, "P"))


def usual_delay(mission_time: float, repair: bool = False) -> Exponential:
    rate = (_LIFE_OVER_REPAIR if repair else 1) / usual_life(mission_time)
    return Exponential(rate=float(f"{rate:.1g}"))


def new_transition(net: Diagram, delay: Exponential | None) -> NetTransition:
    return NetTransition(id=_free_id(net, "T"), delay=delay)


def first_net(name: str, mission_time: float) -> PetriNet:
    """One repairable item, so that a new net has a result to start from."""
    blocks = (
        NetPlace(id="P1", name=tr("Working"), tokens=1),
        NetPlace(id="P2", name=tr("Failed")),
        NetTransition(id="T1", name=tr("Fails"), delay=usual_delay(mission_time)),
        NetTransition(id="T2", name=tr("Is repaired"), delay=usual_delay(mission_time, True)),
    )
    ends = ("P1", "T1"), ("T1", "P2"), ("P2", "T2"), ("T2", "P1")
    return PetriNet(name=name, blocks=blocks, links=tuple(Arc.between(*e) for e in ends), down="P2")


def fault_between(net: Diagram, ends: Ends, inhibitor: bool = False) -> str:
    places = {block.id for block in net.pick(ends) if isinstance(block, NetPlace)}
    cause = fault_of_arc(ends[0] in places, ends[1] in places, inhibitor)
    return cause[:1].upper() + cause[1:]


def with_arcs(net: PetriNet, arcs: Collection[Arc]) -> PetriNet:
    for arc in arcs:
        if cause := fault_between(net, arc.ends, arc.inhibitor):
            raise InputError(cause)
    if len(net.links) + len(arcs) > limits.LINKS:
        raise InputError(tr("A net holds at most {n} arcs.", n=limits.LINKS))
    return net.replaced(links=(*net.links, *arcs))


def with_copies(
    net: PetriNet, nodes: Collection[Block], arcs: Collection[Link], down: str | None
) -> PetriNet:
    """The net keeps its own down place, if it has one."""
    grown = with_arcs(add(net, nodes), [arc for arc in arcs if isinstance(arc, Arc)])
    return grown.replaced(down=net.down or down)


def arcs_with(net: PetriNet, ends: Collection[Ends]) -> list[Arc]:
    return [arc for arc in links_with(net, ends) if isinstance(arc, Arc)]


def connect(net: PetriNet, ends: Ends) -> PetriNet:
    """Beside an inhibitor there is room for a plain arc."""
    if any(not arc.inhibitor for arc in arcs_with(net, [ends])):
        raise InputError(tr("There is such an arc already. Change its weight."))
    return with_arcs(net, [Arc.between(*ends)])


def relink(net: PetriNet, moves: dict[Ends, Ends]) -> PetriNet:
    moves = {old: new for old, new in moves.items() if old != new}
    arcs = arcs_with(net, moves)
    rest = net.without_links(arcs)
    moved = [arc.replaced(source=moves[arc.ends][0], target=moves[arc.ends][1]) for arc in arcs]
    there = {(arc.ends, arc.inhibitor) for arc in arcs_with(rest, set(moves.values()))}
    if any((arc.ends, arc.inhibitor) in there for arc in moved):
        raise InputError(tr("There is such an arc already. Change its weight."))
    return with_arcs(rest, moved)


def with_way_back(net: PetriNet, transition: str, delay: Exponential) -> tuple[PetriNet, str]:
    """A new transition that undoes it, and that one's id."""
    back = new_transition(net, delay)
    arcs = [
        arc.replaced(source=arc.target, target=back.id)
        if arc.source == transition
        else arc.replaced(source=back.id, target=arc.source)
        for arc in net.links_at([transition])
        if isinstance(arc, Arc) and not arc.inhibitor
    ]
    return with_arcs(add(net, [back]), arcs), back.id


def with_arcs_changed(net: PetriNet, arcs: Collection[Arc], **values: object) -> PetriNet:
    """`arcs` are the net's own objects."""
    changed = {id(arc): arc.changed(**values) for arc in arcs}
    for arc in changed.values():
        if cause := fault_between(net, arc.ends, arc.inhibitor):
            raise InputError(cause)
    return net.replaced(links=tuple(changed.get(id(arc), arc) for arc in net.links))


def with_more(net: PetriNet, nodes: Collection[str], links: Collection[Ends], n: int) -> PetriNet:
    """Tokens in the places and weight on the arcs, as far as they can go."""
    places = [
        place.replaced(tokens=min(max(place.tokens + n, 0), limits.TOKENS))
        for place in net.pick(nodes)
        if isinstance(place, NetPlace)
    ]
    arcs = tuple(
        arc.replaced(weight=min(max(arc.weight + n, 1), limits.TOKENS))
        if arc.ends in links
        else arc
        for arc in (net.links if links else ())
    )
    return net.replaced(blocks=replace_blocks(net, places).blocks, links=arcs or net.links)


def net_named(project: Project, name: str) -> PetriNet:
    net = project.diagram(name)
    assert isinstance(net, PetriNet)
    return net


def down_role(name: str, place: str) -> Lens:
    """Whether the place is the down place. It takes the role from any other."""

    def put(project: Project, is_down: bool) -> Project:
        net = net_named(project, name)
        if is_down == (net.down == place):
            return project
        return project.with_diagram(net.replaced(down=place if is_down else None))

    return Lens(lambda project: net_named(project, name).down == place, put)
