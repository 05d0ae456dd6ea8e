"""Decomposition: R = r·R(pivot works) + q·R(pivot failed), with equal subproblems solved once.

Exact for any network: loops, two-way links and votes. The cost is linear in the number of nodes
and exponential in the width of the frontier.
"""

import time

from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import TooComplexError
from rbd_editor.common.i18n import tr
from rbd_editor.engine.decision_diagram import DecisionDiagram, Level
from rbd_editor.engine.forecast import is_hopeless
from rbd_editor.engine.frontier import Frontier
from rbd_editor.engine.network import Network
from rbd_editor.engine.ordering import pivot_order

# The working arrays of one depth take about a hundred bytes a subproblem for each ten slots.
_WIDEST_SHARE = 15
# A frontier of many slots fills the memory with fewer subproblems than that.
_BYTES_A_SUBPROBLEM = 8
# With this many subproblems and bytes in one depth, a forecast costs little beside the work itself.
_WORTH_A_FORECAST = 20_000
_BYTES_WORTH_A_FORECAST = 2_000_000


def decompose(network: Network, budget: Budget, deadline: float) -> DecisionDiagram:
    """The diagram's variables are the network's parts. The source must not feed the sink."""
    order = pivot_order(network)
    frontier = Frontier(network)
    levels = []
    subproblems = 0
    widest = budget.subproblems // _WIDEST_SHARE
    # Under a small budget, trying costs no more than a forecast.
    foreseen = widest < 10 * _WORTH_A_FORECAST
    for done, node in enumerate(order):
        budget.check(done / len(order))
        subproblems += len(frontier)
        hopeless = False
        large = len(frontier) > _WORTH_A_FORECAST and frontier.bytes > _BYTES_WORTH_A_FORECAST
        if large and not foreseen:
            started = time.monotonic()
            foreseen, hopeless = True, is_hopeless(network, order, budget, widest)
            deadline += time.monotonic() - started
        if (
            hopeless
            or subproblems > budget.subproblems
            or len(frontier) > widest
            or frontier.bytes > max(_BYTES_A_SUBPROBLEM * budget.subproblems, 10**6)
            or time.monotonic() > deadline
        ):
            raise TooComplexError(
                tr(
                    "{n} blocks are so closely interlinked that an exact result would pass the "
                    "limit on time or memory. Use fewer cross links.",
                    n=len(network.part),
                )
            )
        failed, working = frontier.decide(node)
        levels.append(Level(network.part.get(node, -1), failed, working))
        if not len(frontier):
            break
    return DecisionDiagram.from_levels(levels, leftover=len(frontier))
