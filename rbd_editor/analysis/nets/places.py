"""How full each place of a net is, at a time and in the long run."""

from dataclasses import dataclass

import numpy as np

from rbd_editor.analysis.markov_model import markov_model
from rbd_editor.analysis.nets.timing import chain_of_net, timed_net
from rbd_editor.analysis.system import System
from rbd_editor.common.arrays import Array
from rbd_editor.common.errors import RbdError
from rbd_editor.dynamic.markov.process import ChainProcess
from rbd_editor.dynamic.petri.reachability import reach
from rbd_editor.model.petri import PetriNet

# The canvas is served before the results, so it must not keep them waiting.
_MOST_ON_CANVAS = 2000


@dataclass(frozen=True, eq=False)
class PlaceFigures:
    """A row for each place. The columns are the times, and last the long run."""

    marked: Array
    empty: Array
    mean: Array


def place_figures(system: System, net: PetriNet, times: Array) -> PlaceFigures | None:
    """None if the chain leaves some tokens out."""
    found = chain_of_net(net.with_delays(system.project.resolve), system.budget)
    if not found.whole:
        return None
    process = markov_model(system).process
    chances = np.column_stack([process.occupancy(times), process.steady_occupancy])
    rows = [[(n > 0) @ chances, (n == 0) @ chances, n @ chances] for n in found.tokens.T]
    return PlaceFigures(*np.array(rows).transpose(1, 0, 2))


def place_chances(system: System, net: PetriNet, time: float) -> dict[str, tuple[float, float]]:
    """That each place holds a token, and that it holds none. Only of a small Markov chain."""
    try:
        resolved, budget = net.with_delays(system.project.resolve), system.budget
        timed = timed_net(resolved)
        if not reach(timed.net, budget, _MOST_ON_CANVAS, timing=True).complete:
            return {}
        found = chain_of_net(resolved, budget)
        chances = ChainProcess(found.chain, budget).occupancy([time])[:, 0]
    except RbdError:
        return {}
    pairs = zip(
        (chances @ (found.tokens > 0)).tolist(),
        (chances @ (found.tokens == 0)).tolist(),
        strict=True,
    )
    return dict(zip((place.id for place in net.places), pairs, strict=True))
