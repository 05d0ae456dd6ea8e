"""A drawn net with its delays, and its Markov chain where it has one."""

from collections.abc import Callable

from rbd_editor.analysis.durations import rate_of
from rbd_editor.analysis.needs_simulation import NoChainError
from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import InputError, TooComplexError
from rbd_editor.common.i18n import tr
from rbd_editor.common.memo import Memo
from rbd_editor.dynamic.petri.chain import NetChain, net_chain
from rbd_editor.dynamic.petri.net import Net
from rbd_editor.dynamic.petri.timed import TimedNet
from rbd_editor.laws.base import Law
from rbd_editor.model.petri import PetriNet

_MOST_PLACES_NAMED = 12


def no_down_place() -> str:
    return tr(
        "No place is the down place, so the net has no reliability. Choose the place that holds a "
        "token while the system is down."
    )


def timed_net(net: PetriNet) -> TimedNet:
    """`net` has no named law left in it."""
    if net.down is None:
        raise InputError(no_down_place())
    labels, places, transitions = net.distinct_labels(), net.places, net.transitions
    delays = tuple(_law(each.delay) for each in transitions)
    return TimedNet(
        Net.of(net),
        delays,
        tuple(rate_of(law) if law else None for law in delays),
        tuple(each.weight for each in transitions),
        [place.id for place in places].index(net.down),
        tuple(labels[place.id] for place in places),
        tuple(labels[each.id] for each in transitions),
    )


def _law(delay: Law | str | None) -> Law | None:
    assert not isinstance(delay, str)
    return delay


# To find that a chain is too large takes as long as to build one, so reasons are kept too.
_chains: Memo[NetChain | str] = Memo(8)


def chain_of_net(net: PetriNet, budget: Budget, until_down: bool = False) -> NetChain:
    timed = timed_net(net)

    def chain_or_reason() -> NetChain | str:
        try:
            return net_chain(timed, budget, until_down)
        except TooComplexError as error:
            return str(error)

    found = _chains.get((timed, until_down), chain_or_reason)
    if isinstance(found, str):
        raise NoChainError(found)
    return found


def state_namer(net: PetriNet, chain: NetChain) -> Callable[[int], str]:
    """Names a state by the places that hold tokens in it."""
    labels = net.distinct_labels()
    places = [labels[place.id] for place in net.places]

    def name(state: int) -> str:
        held = zip(places, chain.tokens[state].tolist(), strict=True)
        names = [place if n == 1 else f"{place} ×{n}" for place, n in held if n]
        more = ["…"] * (len(names) > _MOST_PLACES_NAMED)
        return ", ".join(names[:_MOST_PLACES_NAMED] + more) or tr("no token")

    return name
