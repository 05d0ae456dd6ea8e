"""Minimal cut and path sets by the matrix method: row by row, from the failures up to down.

A place that several transitions feed has the cut sets of each, and a transition that needs several
places joins one cut set of each. For path sets the two rules change places. Sets that hold another
are dropped. No decision diagram is used, so this is a check on the engine.
"""

from collections.abc import Sequence

from rbd_editor.analysis.nets.flow import Flow
from rbd_editor.common.budget import Budget

# The failures in a set are the bits of a number.
_Family = list[int]
Sets = list[tuple[str, ...]]
MOST_SETS = 500
_MOST_WORK = 10_000_000


class _TooManyError(Exception):
    pass


def matrix_sets(flow: Flow, cuts: bool, budget: Budget) -> dict[str, Sets] | None:
    """For each step, as the ids of the failures' places; None if there are too many to list."""
    families = {failure.transition: [1 << bit] for bit, failure in enumerate(flow.failures)}
    algebra = _Algebra()
    try:
        for step in flow.steps:
            budget.check()
            k = step.k if cuts else len(step.inputs) - step.k + 1
            families[step.id] = algebra.at_least(k, [families[one] for one in step.inputs])
    except _TooManyError:
        return None
    places = [failure.place for failure in flow.failures]

    def listed(family: _Family) -> Sets:
        ordered = sorted(map(_bits, family), key=lambda bits: (len(bits), bits))
        return [tuple(places[bit] for bit in bits) for bits in ordered]

    return {step.id: listed(families[step.id]) for step in flow.steps}


def _bits(number: int) -> list[int]:
    return [bit for bit, digit in enumerate(reversed(f"{number:b}")) if digit == "1"]


class _Algebra:
    def __init__(self) -> None:
        self._work = 0

    def at_least(self, k: int, inputs: Sequence[_Family]) -> _Family:
        if k == 1:
            return self._minimal([one for family in inputs for one in family])
        # For each j: the sets that give j of the inputs so far.
        reaching: list[_Family] = [[0], *([] for _ in range(k))]
        for done, family in enumerate(inputs, 1):
            for j in range(min(done, k), max(k - len(inputs) + done, 1) - 1, -1):
                joined = [one | other for one in reaching[j - 1] for other in family]
                reaching[j] = self._minimal(reaching[j] + joined)
        return reaching[-1]

    def _minimal(self, sets: _Family) -> _Family:
        kept: _Family = []
        for one in sorted(set(sets), key=int.bit_count):
            if not any(one & other == other for other in kept):
                kept.append(one)
            self._work += len(kept)
            if len(kept) > MOST_SETS or self._work > _MOST_WORK:
                raise _TooManyError
        return kept
