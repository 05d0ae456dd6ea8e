"""The Markov chain of a net whose delays are exponential. Its states are the markings that last."""

from dataclasses import dataclass

import numpy as np

from rbd_editor.common.arrays import Indices
from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import TooComplexError
from rbd_editor.common.i18n import tr
from rbd_editor.dynamic.markov.chain import MOST_STATES, Chain
from rbd_editor.dynamic.petri.reachability import Reached, reach
from rbd_editor.dynamic.petri.timed import TimedNet
from rbd_editor.dynamic.petri.vanishing import Firings

# The vanishing ones included.
MOST_MARKINGS = 500_000


@dataclass(frozen=True, eq=False)
class NetChain:
    """`tokens` has a row for each state. It is not `whole` if counters were left out."""

    chain: Chain
    tokens: Indices
    vanishing: int
    whole: bool


def net_chain(timed: TimedNet, budget: Budget, until_down: bool = False) -> NetChain:
    """With `until_down`, it has only what the time to the first failure needs.

    A place that no transition looks at only counts. Such are left out if the net is too large.
    """
    _require_rates(timed)
    net = timed.net.never_firing([each for each, rate in enumerate(timed.rates) if rate == 0])
    counters = {place for place, watchers in enumerate(net.watchers) if not watchers} - {timed.down}
    reached = None if until_down else reach(net, budget, MOST_MARKINGS, timing=True)
    whole = bool(reached and reached.complete)
    stays_down = all(dict(column).get(timed.down, 0) >= 0 for column in net.changes)
    if not reached or (not whole and (counters or stays_down)):
        until = timed.down if until_down or stays_down else None
        reached = reach(net.without_tokens_to(counters), budget, MOST_MARKINGS, True, until)
    firings = Firings(timed, reached)
    firings.refuse_endless_loops()
    if not reached.complete or np.count_nonzero(~firings.vanishing) > MOST_STATES:
        raise TooComplexError(_why_no_chain(timed, reached))
    lasting, rows = firings.rates(budget)
    tokens, moves = reached.tokens()[lasting], rows[:-1].tocoo()
    initial = rows[-1:].toarray()[0]
    chain = Chain.of(moves.row, moves.col, moves.data, tokens[:, timed.down] == 0, initial)
    return NetChain(chain, tokens, firings.count - len(lasting), whole)


def _require_rates(timed: TimedNet) -> None:
    for name, delay, rate in zip(timed.transition_names, timed.delays, timed.rates, strict=True):
        if delay and rate is None:
            message = tr(
                'The delay of "{name}" is not exponential ({law}), so the net is no Markov chain.',
                name=name,
                law=tr(delay.title),
            )
            raise TooComplexError(message)


def _why_no_chain(timed: TimedNet, reached: Reached) -> str:
    if reached.pumps:
        return tr(
            'The tokens in "{name}" grow without bound, so the net has no finite Markov chain.',
            name=timed.place_names[reached.pumps[0].places[0]],
        )
    return tr(
        "The net is too large for a Markov chain, which takes {most} markings, of which time may "
        "pass in {states}.",
        most=MOST_MARKINGS,
        states=MOST_STATES,
    )
