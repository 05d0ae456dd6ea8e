"""The markings that a net can reach, breadth first, so that the way to each is a shortest one.

Only the transitions that watch a changed place are tested again, so a marking costs about as much
as its firings. A net is proved unbounded as by Karp and Miller: see `Pumps`.
"""

from array import array
from collections import deque
from collections.abc import Callable
from functools import cache

from rbd_editor.common import limits
from rbd_editor.common.arrays import Indices
from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import TooComplexError
from rbd_editor.common.i18n import tr
from rbd_editor.dynamic.petri.net import Net
from rbd_editor.dynamic.petri.packing import Packing
from rbd_editor.dynamic.petri.pumps import Pump, Pumps

_MOST_BYTES = 400 * 2**20
_FIRINGS_A_MARKING = 20
# An unbounded net is searched this far, for deadlocks and for other places that grow.
_MOST_IF_UNBOUNDED = 10_000
_WORK_BETWEEN_CHECKS = 20_000


class _FieldTooSmallError(Exception):
    pass


class Reached:
    """Markings are numbered as they are found, the initial one first.

    With `timing`, an enabled immediate transition holds back the timed ones, and the firings are
    kept: marking i has those from `starts[i]` to `starts[i + 1]`. Time then stops once the place
    `until` holds a token.
    """

    def __init__(self, net: Net, size: int, timing: bool, until: int | None) -> None:
        self.net, self.packing, self._timing = net, Packing(net, size), timing
        self._stop = 0 if until is None else self.packing.mask_of([until])
        self.markings = [self.packing.salted(list(enumerate(net.initial)))]
        # The marking from which each was first reached, and by which transition.
        self.parents, self.vias = [-1], [-1]
        self.starts, self.targets, self.transitions = array("i", [0]), array("i"), array("i")
        self.dead: list[int] = []
        self.fired: set[int] = set()
        self.firings = 0
        self.pumps: list[Pump] = []
        self.complete = False

    def way_to(self, marking: int) -> list[int]:
        way = []
        while marking > 0:
            way.append(self.vias[marking])
            marking = self.parents[marking]
        return way[::-1]

    def tokens(self) -> Indices:
        return self.packing.tokens(self.markings)

    def search(self, most: int, budget: Budget) -> None:
        net, packing, guards = self.net, self.packing, self.packing.guards
        markings, parents, vias, timing = self.markings, self.parents, self.vias, self._timing
        changes = [packing.salted(column) for column in net.changes]
        enabled_after, choose = _enabling(net, packing), _choosing(net, self._stop)
        pumps = Pumps(net, packing, timing, markings, parents, vias)
        self.pumps = pumps.found
        most_firings = _FIRINGS_A_MARKING * most
        most = min(most, _MOST_BYTES // (len(net.initial) * packing.size + 1))
        numbers = {markings[0]: 0}
        enabled_before: deque[list[int]] = deque([[]])
        work = 0
        for number, marking in enumerate(markings):
            enabled = enabled_after(enabled_before.popleft(), vias[number], marking)
            firing = choose(enabled, marking) if timing else enabled
            if not enabled:
                self.dead.append(number)
            for transition in firing:
                new = marking + changes[transition]
                target = numbers.setdefault(new, len(markings))
                if target == len(markings):
                    if new & guards:
                        raise _FieldTooSmallError
                    markings.append(new)
                    parents.append(number)
                    vias.append(transition)
                    enabled_before.append(enabled)
                    if pumps.look_at(target):
                        most = min(most, 0 if timing else _MOST_IF_UNBOUNDED)
                if timing:
                    self.targets.append(target)
            self.firings += len(firing)
            self.fired.update(firing)
            if timing:
                self.transitions.extend(firing)
                self.starts.append(self.firings)
            if len(markings) > most or self.firings > most_firings:
                return
            if (work := work + len(firing) + 10) > _WORK_BETWEEN_CHECKS:
                work = 0
                budget.check()
        self.complete = True


def reach(
    net: Net,
    budget: Budget,
    most: int = limits.MARKINGS,
    timing: bool = False,
    until: int | None = None,
) -> Reached:
    """It ends short of `complete` past `most` markings, or soon after it has found a pump."""
    if len(net.initial) * len(net.takes) > limits.NET_CELLS:
        message = tr(
            "The net is too large to search: its places times its transitions pass {most}.",
            most=limits.NET_CELLS,
        )
        raise TooComplexError(message)
    size = Packing.least_size(net)
    while size <= 8:
        try:
            reached = Reached(net, size, timing, until)
            reached.search(most, budget)
            return reached
        except _FieldTooSmallError:
            size *= 2
    raise TooComplexError(tr("A place gets more tokens than can be counted."))


def _enabling(net: Net, packing: Packing) -> Callable[[list[int], int, int], list[int]]:
    """Gives those enabled in a marking, from those enabled before the transition that led to it."""
    guards = packing.guards
    tests = [
        (each, packing.fields(takes), packing.fields(bars), packing.guards_of(dict(bars)))
        for each, (takes, bars) in enumerate(zip(net.takes, net.inhibitors, strict=True))
    ]

    @cache
    def touched(fired: int) -> tuple[set[int], list[tuple[int, int, int, int]]]:
        if fired < 0:
            return set(), tests
        found = {each for place, _ in net.changes[fired] for each in net.watchers[place]}
        return found, [tests[each] for each in found]

    def enabled_after(before: list[int], fired: int, marking: int) -> list[int]:
        doubtful, due = touched(fired)
        marking |= guards
        enabled = [each for each in before if each not in doubtful]
        for each, takes, bars, barred in due:
            if (marking - takes) & guards == guards and not (bars and (marking - bars) & barred):
                enabled.append(each)
        enabled.sort()
        return enabled

    return enabled_after


def _choosing(net: Net, stop: int) -> Callable[[list[int], int], list[int]]:
    """Gives those of the enabled transitions that may fire first."""
    immediate, rivals = net.immediate, net.conflicts()

    def choose(enabled: list[int], marking: int) -> list[int]:
        if not (urgent := [each for each in enabled if immediate[each]]):
            return [] if marking & stop else enabled
        if not rivals:
            return urgent
        # One order stands for all, which spares the markings of every other.
        first = rivals[urgent[0]]
        return [each for each in urgent if rivals[each] == first]

    return choose
