"""Places the lines of a sequential MTBF test for a producer's and a consumer's risk."""

import math
from collections.abc import Callable
from dataclasses import replace

from rbd_editor.common.budget import Budget
from rbd_editor.lifedata.sequential import Lines
from rbd_editor.lifedata.single_plans import durations, fixed_plan, within
from rbd_editor.lifedata.tails import Pair

MOST_FAILURES = 1000
# Cut off where the fixed-time test ends, a test that also stops early could not keep the risks.
_LONGER = 1.5
# The risks aim a little low, so that the rounded times of the printed plan keep them too.
_MARGIN = 0.999
_NEAR_ENOUGH = 4e-4
_ROUNDS = 5


def wald_lines(good: float, bad: float, risks: Pair) -> Lines:
    """Wald's, cut off at the failures and the longest time of the fixed-time test."""
    producer, consumer = risks
    most = fixed_plan(good, bad, risks, MOST_FAILURES).failures + 1
    scale = bad / (1 - bad / good)
    return Lines(
        scale * math.log(good / bad),
        scale * math.log((1 - producer) / consumer),
        scale * math.log((1 - consumer) / producer),
        durations(most - 1, good, bad, risks)[1],
        most,
    )


def exact_lines(good: float, bad: float, risks: Pair, budget: Budget) -> Lines:
    """Wald's slope, with the lines as close together as the exact risks allow.

    Moving one line in raises one risk and lowers the other, so each step keeps both.
    """
    wald = wald_lines(good, bad, risks)
    most = within(math.ceil(_LONGER * wald.most), MOST_FAILURES)
    shortest, longest = durations(most - 1, good, bad, risks)
    lines = replace(wald, most=most, longest=min(math.sqrt(shortest * longest), 2 * shortest))

    def excess(side: int, lines: Lines) -> float:
        budget.check()
        risk = lines.plan().chances((good, bad)[side])[1 - side]
        excess = math.log(max(risk, 1e-300) / (_MARGIN * risks[side]))
        return excess if abs(excess) > _NEAR_ENOUGH else 0

    def line_in(side: int, key: str, lines: Lines, closest: float) -> Lines:
        def at(place: float) -> Lines:
            return replace(lines, **{key: place * bad})  # type: ignore[arg-type]

        return at(_root(lambda x: excess(side, at(x)), closest / bad, getattr(lines, key) / bad))

    while max(excess(0, lines), excess(1, lines)) > 0 and _are_in_play(lines):
        lines = replace(lines, accept=1.3 * lines.accept + bad, reject=1.3 * lines.reject + bad)
    for _ in range(_ROUNDS):
        lines = line_in(1, "accept", lines, 1e-3 * bad)
        lines = line_in(0, "reject", lines, lines.slope - min(lines.accept, lines.longest))
    return lines


def _root(excess: Callable[[float], float], low: float, high: float) -> float:
    """The least value at which a falling `excess` is at most 0."""
    from scipy.optimize import brentq

    if low >= high or excess(high) >= 0:
        return high
    return low if excess(low) <= 0 else float(brentq(excess, low, high, xtol=1e-14, rtol=1e-14))


def _are_in_play(lines: Lines) -> bool:
    return lines.accept < lines.longest or lines.reject < lines.slope * lines.most
