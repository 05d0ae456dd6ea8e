"""Deals parts into equal parallel groups in series, so that the system fails least.

A part's strength is −ln q, and a group's is the sum of its parts'. The system's cumulative hazard
is a sum of one convex, falling function of the groups' strengths, so the more even they are the
better. That is balanced number partitioning, which is NP-hard from three parts a group on.
Hazards are compared by their logarithms, which neither round to 0 nor underflow.
"""

import itertools
import math
from collections.abc import Iterator, Sequence

from rbd_editor.common.budget import Budget
from rbd_editor.design.swapping import evened

Groups = list[list[int]]

# In steps of the search, so that every machine gives the same answer.
_MOST_WORK = 300_000
_MOST_SEARCHED = 200


def log_hazard(strength: float) -> float:
    """ln H of one group."""
    if strength > 40:
        return -strength
    if strength > 0.7:
        return math.log(-math.log1p(-math.exp(-strength)))
    return math.log(-math.log(-math.expm1(-strength))) if strength > 0 else math.inf


def _log_sum(a: float, b: float) -> float:
    high, low = (a, b) if a > b else (b, a)
    return high if math.isinf(high) else high + math.log1p(math.exp(low - high))


def log_hazard_of(groups: Groups, strengths: Sequence[float]) -> float:
    total = -math.inf
    for group in groups:
        total = _log_sum(total, log_hazard(math.fsum(strengths[part] for part in group)))
    return total


def balanced(
    strengths: Sequence[float], count: int, starts: Sequence[Groups], budget: Budget
) -> tuple[Groups, float | None]:
    """The best found, which is no worse than any of `starts`.

    Also returns the least that ln H can be, or None if the best is proven.
    """
    size = len(strengths) // count
    order = sorted(range(len(strengths)), key=lambda part: -strengths[part])
    # A part that never fails carries a group alone, and so takes the worst parts with it.
    carried: Groups = []
    while order and math.isinf(strengths[order[0]]):
        carried.append([order.pop(0), *(order.pop() for _ in range(size - 1))])
    left = count - len(carried)
    # Best with worst is the most even pairing, and nothing helps too few parts that can work.
    if size <= 2 or left <= 1 or not strengths[order[left - 1]]:
        return carried + _snake(order, left), None
    start = min(
        [_snake(order, left), *(() if carried else starts)],
        key=lambda groups: log_hazard_of(groups, strengths),
    )
    search = _Search(strengths, order, evened(strengths, start, budget), budget)
    bound = search.run()
    return carried + search.best, bound


def _snake(order: list[int], count: int) -> Groups:
    rounds = [order[first : first + count] for first in range(0, len(order), count or 1)]
    turned = (row[::-1] if number % 2 else row for number, row in enumerate(rounds))
    return [list(group) for group in zip(*turned, strict=True)]


class _OutOfWorkError(Exception):
    pass


class _Search:
    """Branch and bound, a group at a time. Strengths are whole numbers here, so sums are exact."""

    def __init__(
        self, strengths: Sequence[float], order: list[int], start: Groups, budget: Budget
    ) -> None:
        ratios = {part: strengths[part].as_integer_ratio() for part in order}
        self.unit = max(below for _, below in ratios.values())
        self.whole = {part: above * self.unit // below for part, (above, below) in ratios.items()}
        self.order, self.size, self.budget, self.work = order, len(start[0]), budget, 0
        self.reached: dict[tuple[int, ...], float] = {}
        self._keep(start, log_hazard_of(start, strengths))

    def run(self) -> float | None:
        bound = self._bound([self.whole[part] for part in self.order])
        if bound < self.to_beat:
            if len(self.order) > _MOST_SEARCHED:
                return bound
            try:
                self._extend([], -math.inf, self.order)
            except _OutOfWorkError:
                return bound if bound < self.to_beat else None
        return None

    def _keep(self, groups: Groups, cost: float) -> None:
        # What gains only rounding is no better.
        self.best, self.to_beat = groups, cost - 1e-13 - 1e-15 * abs(cost)

    def _even(self, total: int, groups: int) -> float:
        return math.log(groups) + log_hazard(total / (groups * self.unit))

    def _bound(self, values: list[int]) -> float:
        """Of groups as even as these falling values allow.

        The k strongest groups have at least the k best parts with the worst to fill them up, and
        the k weakest at most the reverse. The hull of those sums is majorised by any real ones.
        """
        sums, count = [0, *itertools.accumulate(values)], len(values) // self.size
        runs: list[tuple[int, int]] = []
        before = 0
        for k in range(1, count + 1):
            least = max(
                sums[k] + sums[-1] - sums[-1 - k * (self.size - 1)],
                sums[-1 - (count - k)] - sums[(count - k) * (self.size - 1)],
            )
            total, groups, before = least - before, 1, least
            while runs and runs[-1][0] * groups <= total * runs[-1][1]:
                earlier = runs.pop()
                total, groups = total + earlier[0], groups + earlier[1]
            runs.append((total, groups))
        bound = -math.inf
        for run in runs:
            bound = _log_sum(bound, self._even(*run))
        return bound

    def _spend(self, work: int) -> None:
        self.work += work
        self.budget.check()
        if self.work > _MOST_WORK:
            raise _OutOfWorkError

    def _extend(self, done: Groups, cost: float, rest: list[int]) -> None:
        self._spend(1 + len(rest) // 4)
        values = [self.whole[part] for part in rest]
        if self.reached.get(key := tuple(values), math.inf) <= cost:
            return
        self.reached[key] = cost
        if (bound := _log_sum(cost, self._bound(values))) >= self.to_beat:
            return
        if len(rest) == self.size:
            self._keep([*done, rest], bound)
            return
        for places in self._first_groups(values, cost):
            self._extend(
                [*done, [rest[place] for place in places]],
                _log_sum(cost, self._even(sum(values[place] for place in places), 1)),
                [part for place, part in enumerate(rest) if place not in places],
            )

    def _first_groups(self, values: list[int], cost: float) -> Iterator[list[int]]:
        """The groups with the best part that could still win, were the others perfectly even."""
        sums, others = [0, *itertools.accumulate(values)], len(values) // self.size - 1
        total = sums[-1]
        mean = total // (others + 1)
        open_ends = [([0], values[0])]
        while open_ends:
            self._spend(1)
            places, strength = open_ends.pop()
            first, wanted = places[-1] + 1, self.size - len(places)
            least = strength + total - sums[-1 - wanted]
            most = strength + sums[first + wanted] - sums[first]
            own = min(max(mean, least), most)
            hope = _log_sum(self._even(own, 1), self._even(total - own, others))
            # A mean that was rounded down must not prune.
            if _log_sum(cost, hope) >= self.to_beat and not least <= mean < most:
                continue
            if not wanted:
                yield places
                continue
            open_ends += [
                ([*places, place], strength + values[place])
                for place in range(first, len(values) - wanted + 1)
                if place == first or values[place] != values[place - 1]
            ]
