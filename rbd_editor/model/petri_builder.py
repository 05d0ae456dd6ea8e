"""Builds a Petri net in code."""

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.laws.base import Law
from rbd_editor.model.parsing import parse
from rbd_editor.model.petri import PetriNet
from rbd_editor.model.project import Project

# One place, several, or the weights of the arcs by place.
Places = str | Iterable[str] | Mapping[str, int]


class WiredTransition(NamedTuple):
    """A transition and its arcs, as a file has them."""

    fields: dict[str, Any]
    arcs: list[dict[str, Any]]


def transition(
    name: str,
    takes: Places = (),
    gives: Places = (),
    *,
    delay: Law | str | None = None,
    weight: float = 1,
    unless: Places = (),
) -> WiredTransition:
    """For `petri_net`. Without a `delay` it is immediate. `unless` are its inhibitor arcs."""
    arcs = [{"from": place, "to": name, "weight": n} for place, n in _weights(takes)]
    arcs += [{"from": name, "to": place, "weight": n} for place, n in _weights(gives)]
    arcs += [{"from": p, "to": name, "weight": n, "inhibitor": True} for p, n in _weights(unless)]
    return WiredTransition({"id": name, "delay": delay, "weight": weight}, arcs)


def petri_net(
    tokens: Places,
    transitions: Iterable[WiredTransition],
    down: str | None = None,
    *,
    name: str = "Net",
    **settings: Any,
) -> Project:
    """A project of one Petri net, which can be a part for `series`, `parallel` and `k_of_n`.

    `tokens` are those at the start. `settings` are a project's, such as `mission_time`.

    >>> from rbd_editor import availability, law
    >>> fail = transition("fail", "Up", "Down", delay=law("exponential", rate=0.001))
    >>> mend = transition("mend", "Down", "Up", delay=law("exponential", rate=0.099))
    >>> round(availability(petri_net("Up", [fail, mend], down="Down")).steady, 9)
    0.99
    """
    wired = [transitions] if isinstance(transitions, WiredTransition) else list(transitions)
    if not all(isinstance(each, WiredTransition) for each in wired):
        raise InputError(tr("Make each transition with transition(name, takes, gives)."))
    held, arcs = dict(_weights(tokens)), []
    for fields, own in wired:
        arcs += own
        for arc in own:
            held.setdefault(arc["to"] if arc["from"] == fields["id"] else arc["from"], 0)
    net = {
        "name": name,
        "down": down,
        "places": [{"id": place, "tokens": n} for place, n in held.items()],
        "transitions": [each.fields for each in wired],
        "arcs": arcs,
    }
    return parse(Project, {**settings, "diagrams": [parse(PetriNet, net)]})


def _weights(places: Places) -> Iterable[tuple[str, int]]:
    if not isinstance(places, Iterable):
        raise InputError(tr("Give places by name, not {value}.", value=places))
    if isinstance(places, Mapping):
        return places.items()
    return Counter([places] if isinstance(places, str) else places).items()
