"""What is missing or doubtful in a Petri net."""

import functools
from collections.abc import Iterator

from rbd_editor.analysis.nets.flow import flow_of
from rbd_editor.analysis.nets.timing import no_down_place, timed_net
from rbd_editor.analysis.problem import Problem
from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import TooComplexError
from rbd_editor.common.i18n import tr
from rbd_editor.dynamic.petri.reachability import Reached, reach
from rbd_editor.dynamic.petri.timed import TimedNet, TimeStopsError
from rbd_editor.dynamic.petri.vanishing import Firings
from rbd_editor.model.firing import FiringRule
from rbd_editor.model.petri import PetriNet

# Problems are looked for at every edit, so only so many markings are.
_MOST_MARKINGS = 3_000


def faults_of_net(net: PetriNet) -> Iterator[Problem]:
    """`net` has no named law left in it."""
    if not net.places:
        yield Problem(tr("The Petri net has no place."), fatal=True)
    elif net.down is None:
        yield Problem(no_down_place(), fatal=True)
    elif glimpse := _glimpse(timed_net(net)):
        try:
            glimpse[1].refuse_endless_loops()
        except TimeStopsError as error:
            transitions = net.transitions
            looping = tuple(transitions[each].id for each in error.transitions)
            yield Problem(str(error), looping, fatal=True)


def doubts_of_net(net: PetriNet) -> Iterator[Problem]:
    rule, labels = FiringRule(net), net.distinct_labels()
    linked = {end for arc in net.links for end in arc.ends}
    for block in (block for block in net.blocks if block.id not in linked):
        yield Problem(tr('"{name}" has no arcs.', name=labels[block.id]), (block.id,))
    for name in (name for name in rule.takes if name in linked):
        if not rule.takes[name] and not rule.inhibitors[name]:
            text = tr('No arc leads to "{name}", so it is always enabled.', name=labels[name])
            yield Problem(text, (name,))
    if net.links and not any(rule.initial.values()) and not rule.enabled(rule.initial):
        yield Problem(tr("No place holds a token, so nothing can fire."))
    elif net.down and (glimpse := _glimpse(timed_net(net))):
        yield from _of_behaviour(net, net.down, *glimpse)


def _of_behaviour(
    net: PetriNet, down: str, reached: Reached, firings: Firings
) -> Iterator[Problem]:
    labels, places = net.distinct_labels(), [place.id for place in net.places]
    is_down = reached.tokens()[:, places.index(down)] > 0
    if is_down[0] and not firings.vanishing[0]:
        text = tr('"{name}" holds a token at the start, so R is 0.', name=labels[down])
        yield Problem(text, (down,))
    if firings.pass_through(is_down):
        text = tr(
            'A token can pass through "{name}" in no time, which does not count as being down.',
            name=labels[down],
        )
        yield Problem(text, (down,))
    if not reached.complete:
        return
    if not is_down.any():
        text = tr('No token ever reaches "{name}", so the system cannot fail.', name=labels[down])
        yield Problem(text, (down,))
    for number, each in enumerate(net.transitions):
        if number not in reached.fired:
            yield Problem(tr('"{name}" never fires.', name=labels[each.id]), (each.id,))
    if is_down.any() and (safe := [marking for marking in reached.dead if not is_down[marking]]):
        yield from _safe_for_ever(net, reached.way_to(safe[0]))


def _safe_for_ever(net: PetriNet, way: list[int]) -> Iterator[Problem]:
    """A forgotten arc makes every figure look better. A mere draw at the start is no such sign."""
    transitions = net.transitions
    if any(transitions[each].delay for each in way) and isinstance(flow_of(net), str):
        last = transitions[way[-1]]
        text = tr(
            'After "{name}" the net can come to a stop while it is up, and then never fails.',
            name=net.distinct_labels()[last.id],
        )
        yield Problem(text, (last.id,))


@functools.lru_cache(maxsize=8)
def _glimpse(timed: TimedNet) -> tuple[Reached, Firings] | None:
    try:
        reached = reach(timed.net, Budget(), _MOST_MARKINGS, timing=True)
    except TooComplexError:
        return None
    return reached, Firings(timed, reached)
