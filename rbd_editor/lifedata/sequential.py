"""A sequential MTBF test, and the exact chances of its outcomes.

Failures are a Poisson process in the total time. From one corner of the boundaries to the next,
the chance of each count that is still undecided is carried forward (Aroian's direct method).
Only sums and products occur, so a risk of 1e-12 keeps its digits.
"""

import functools
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from rbd_editor.common.arrays import Array
from rbd_editor.lifedata.tails import Pair


class Outcomes(NamedTuple):
    accepted: Array
    rejected: Array
    mean_time: Array


@dataclass(frozen=True)
class Verdict:
    """At that total time and count of failures. To continue, `time` is when it would accept."""

    decision: Literal["accept", "reject", "continue"]
    time: float
    failures: int


@dataclass(frozen=True)
class SequentialPlan:
    """With r failures, it accepts once the total time reaches `accept[r]`. It rejects if the r-th
    failure comes by `reject[r]`, which is −∞ where it cannot. `reject` has one entry more.
    """

    accept: tuple[float, ...]
    reject: tuple[float, ...]

    def chances(self, mtbf: float) -> Pair:
        """Of acceptance and of rejection."""
        accepted, rejected, _ = self.outcomes([mtbf])
        return float(accepted[0]), float(rejected[0])

    def outcomes(self, mtbfs: ArrayLike) -> Outcomes:
        end = self.accept[-1]
        rates = end / np.asarray(mtbfs, dtype=float)
        corners = np.unique([0, *self.accept, *(time for time in self.reject if time > 0)])
        # After each corner, the counts from `lows` up to but not including `highs` are undecided.
        lows = np.searchsorted(self.accept, corners, side="right").tolist()
        highs = np.searchsorted(self.reject, corners, side="right").tolist()
        width = max(high - low for low, high in zip(lows, highs, strict=True))
        stretch = functools.cache(functools.partial(_stretch, rates, width))
        # By count, from the lowest that is undecided.
        state = np.zeros((rates.size, highs[0]))
        state[:, 0] = 1
        accepted, ends = np.zeros(rates.size), np.zeros((rates.size, 2))
        for step, span in enumerate((np.diff(corners) / end).tolist()):
            spare = width - state.shape[1]
            # Most spans are one of two, but for rounding.
            moved = (state[:, None] @ stretch(float(f"{span:.10g}"))[:, spare:, spare:])[:, 0]
            ends += moved[:, -2:]
            leaving = lows[step + 1] - lows[step]
            accepted += moved[:, :-2][:, :leaving].sum(axis=1)
            staying = moved[:, leaving:-2]
            if not staying.size:
                break
            state = np.zeros((rates.size, highs[step + 1] - lows[step + 1]))
            state[:, : staying.shape[1]] = staying
        return Outcomes(accepted, ends[:, 0], end * ends[:, 1])

    def verdict(self, failure_times: Sequence[float], elapsed: float) -> Verdict:
        """The first decision that was reached. The times are total times, in order."""
        for before, time in enumerate(failure_times):
            if self.accept[before] < time:
                return Verdict("accept", self.accept[before], before)
            if time <= self.reject[before + 1]:
                return Verdict("reject", time, before + 1)
        count = len(failure_times)
        due = self.accept[count]
        return Verdict("accept" if due <= elapsed else "continue", due, count)


def _stretch(rates: Array, width: int, span: float) -> Array:
    """For each rate and count: the chance of each count after the span, then that of passing the
    highest, and the mean time until that or the span's end."""
    counts, means = np.arange(width), rates[:, None] * span
    exactly = np.exp(special.xlogy(counts, means) - means - special.gammaln(counts + 1))
    more = special.pdtrc(counts, means)
    steps = counts - counts[:, None]
    moves = np.where(steps >= 0, exactly[:, steps], 0)
    waits = np.cumsum(more, axis=1) / rates[:, None]
    return np.concatenate([moves, more[:, ::-1, None], waits[:, ::-1, None]], axis=2)


@dataclass(frozen=True)
class Lines:
    """With r failures they accept at slope·r + `accept`, and reject up to slope·r − `reject`.

    The test is cut off: it accepts at `longest`, and rejects at `most` failures.
    """

    slope: float
    accept: float
    reject: float
    longest: float
    most: int

    def plan(self) -> SequentialPlan:
        accept: list[float] = []
        reject = [-math.inf]
        while not accept or reject[-1] < accept[-1]:
            accept.append(min(self.slope * len(accept) + self.accept, self.longest))
            time = self.slope * len(accept) - self.reject if len(accept) < self.most else math.inf
            reject.append(min(time, accept[-1]) if time > 0 else -math.inf)
        return SequentialPlan(tuple(accept), tuple(reject))
