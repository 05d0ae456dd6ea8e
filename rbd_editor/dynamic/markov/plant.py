"""The chain of many machines. Those that never wait for one another are solved for their own
states alone, and joined as a Kronecker sum."""

import functools
import math
from collections.abc import Sequence

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from rbd_editor.common.arrays import Array, Indices, Mask
from rbd_editor.common.budget import Budget
from rbd_editor.common.i18n import tr
from rbd_editor.dynamic.markov.chain import MOST_STATES, Factors, too_many_states
from rbd_editor.dynamic.markov.machines import Machine
from rbd_editor.dynamic.markov.workshop import Workshop


class Plant:
    """States are numbered by their distance from the one in which all is new."""

    def __init__(self, machines: Sequence[Machine], crews: int | None, budget: Budget) -> None:
        if math.prod(machine.fewest_states() for machine in machines) > MOST_STATES:
            raise too_many_states()
        self.queues = crews is not None and crews < sum(m.crews_wanted() for m in machines)
        sharing = [machine for machine in machines if self.queues and machine.crews_wanted()]
        if crews and _fewest_queues(len(sharing), crews) > MOST_STATES:
            raise too_many_states()
        alone = [[m] for m in machines if not (self.queues and m.crews_wanted())]
        self._shops: list[tuple[Workshop, int]] = []
        self._homes: dict[Machine, tuple[Mask, int]] = {}
        rates = sparse.csr_array((1, 1))
        initial: Array = np.ones(1)
        for members in filter(None, [sharing, *alone]):
            shop = Workshop(members, crews if members is sharing else None, budget)
            stride, size = len(initial), len(shop.chain)
            if stride * size > MOST_STATES:
                raise too_many_states()
            self._homes |= {m: (up, stride) for m, up in zip(members, shop.up, strict=True)}
            if size > 1:
                self._shops.append((shop, stride))
                rates = sparse.csr_array(sparse.kronsum(rates, shop.chain.rates, format="csr"))
                initial = np.outer(shop.chain.initial, initial).ravel()
        rates.eliminate_zeros()
        distance = csgraph.dijkstra(rates, indices=0, unweighted=True)
        self._codes: Indices = np.argsort(distance, kind="stable")
        self.rates, self.initial = rates[self._codes][:, self._codes], initial[self._codes]
        chains = [shop.chain for shop, _ in self._shops]
        self._namers = [
            (functools.lru_cache(1024)(shop.described), stride, len(shop.chain))
            for shop, stride in self._shops
        ]
        self.factors = Factors(chains, self._codes) if len(chains) > 1 else None

    def is_up(self, machine: Machine, states: slice | Indices) -> Mask:
        up, stride = self._homes[machine]
        return up[self._codes[states] // stride % len(up)]

    def name(self, state: int) -> str:
        code = int(self._codes[state])
        told = [described(code // stride % size) for described, stride, size in self._namers]
        failed = ", ".join(name for names, _ in told for name in names)
        words = [tr("{names} failed", names=failed)] if failed else []
        return ", ".join(words + [word for _, more in told for word in more]) or tr("All up")


def _fewest_queues(machines: int, crews: int) -> int:
    """With one job from each of some machines."""
    return sum(
        math.comb(machines, failed) * math.perm(failed, max(failed - crews, 0))
        for failed in range(min(machines, 20) + 1)
    )
