"""What a Petri net can do, with timing left out: its markings, its bounds and its deadlocks."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from rbd_editor.common import limits
from rbd_editor.common.budget import Budget
from rbd_editor.common.i18n import tr
from rbd_editor.common.memo import Memo
from rbd_editor.dynamic.petri.net import Net
from rbd_editor.dynamic.petri.reachability import Reached, reach
from rbd_editor.model.petri import PetriNet

# What the window and the report search, since they do so unasked.
MOST_UNASKED = 200_000
_MOST_WAYS = 10


@dataclass(frozen=True)
class Way:
    """A shortest firing sequence from the start, and the tokens that it leaves, by place."""

    sequence: tuple[str, ...]
    marking: Mapping[str, int]


@dataclass(frozen=True)
class Growth:
    """After `sequence`, `loop` can be fired for ever, and each time adds tokens to `places`."""

    sequence: tuple[str, ...]
    loop: tuple[str, ...]
    places: tuple[str, ...]


@dataclass(frozen=True)
class Reachability:
    """Any enabled transition may fire, immediate or not. Places and transitions go by their ids.

    `bounded` is None if the search met its limit first. Unless it is True, the counts are None,
    and the deadlocks and the growth are those seen among the first `searched` markings.
    """

    bounded: bool | None
    markings: int | None
    firings: int | None
    # How many markings enable no transition.
    deadlocks: int | None
    # To the nearest few of them.
    ways_to_deadlock: tuple[Way, ...]
    # To the nearest marking with a token in the down place.
    way_down: Way | None
    # The most tokens that each place can hold.
    bounds: Mapping[str, int] | None
    dead_transitions: tuple[str, ...] | None
    growth: tuple[Growth, ...]
    searched: int


_known: Memo[Reachability] = Memo(8)


def reachability_of(
    diagram: PetriNet, budget: Budget | None = None, most: int = limits.MARKINGS
) -> Reachability:
    net = Net.of(diagram)
    places, transitions = (tuple(b.id for b in bs) for bs in (diagram.places, diagram.transitions))
    return _known.get(
        (net, places, transitions, diagram.down, most),
        lambda: _described(reach(net, budget or Budget(), most), places, transitions, diagram.down),
    )


def past_the_limit(result: Reachability) -> str:
    return tr(
        "The search stopped at its limit, after {n} markings. Whether the net is bounded is not "
        "known.",
        n=result.searched,
    )


def _described(
    reached: Reached, places: tuple[str, ...], transitions: tuple[str, ...], down: str | None
) -> Reachability:
    tokens, whole = reached.tokens(), reached.complete

    def sequence(marking: int) -> tuple[str, ...]:
        return tuple(transitions[each] for each in reached.way_to(marking))

    def way(marking: int) -> Way:
        held = zip(places, tokens[marking].tolist(), strict=True)
        return Way(sequence(marking), {place: n for place, n in held if n})

    growth = []
    for pump in reached.pumps[:_MOST_WAYS]:
        first = sequence(pump.first)
        grown = tuple(places[place] for place in pump.places)
        growth.append(Growth(first, sequence(pump.last)[len(first) :], grown))
    downs = np.flatnonzero(tokens[:, places.index(down)]).tolist() if down else []
    dead = tuple(name for each, name in enumerate(transitions) if each not in reached.fired)
    return Reachability(
        bounded=True if whole else False if growth else None,
        markings=len(tokens) if whole else None,
        firings=reached.firings if whole else None,
        deadlocks=len(reached.dead) if whole else None,
        ways_to_deadlock=tuple(map(way, reached.dead[:_MOST_WAYS])),
        way_down=way(downs[0]) if downs else None,
        bounds=dict(zip(places, tokens.max(axis=0).tolist(), strict=True)) if whole else None,
        dead_transitions=dead if whole else None,
        growth=tuple(growth),
        searched=len(tokens),
    )
