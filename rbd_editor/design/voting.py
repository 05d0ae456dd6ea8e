"""Dangerous and safe failure of a system that acts when m of its n channels call for it."""

import itertools
import math
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import MIN_EMIN, Context, Decimal, localcontext

from rbd_editor.analysis.arguments import checked_count, checked_probabilities
from rbd_editor.common import limits
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr


@dataclass(frozen=True)
class Vote:
    """The two `rare_` figures are the rare-event forms."""

    m: int
    n: int
    dangerous: float
    safe: float
    rare_dangerous: float
    rare_safe: float
    within_limits: bool

    @property
    def name(self) -> str:
        return f"{self.m}/{self.n}"


@dataclass(frozen=True)
class Voting:
    """`designs` go by their names, such as "2/3". `best` is None if none keeps within the limits,
    or there are none. No design does better than the two `common_` figures."""

    designs: Mapping[str, Vote]
    best: Vote | None
    beta: float
    max_dangerous: float | None
    max_safe: float | None
    common_dangerous: float
    common_safe: float


def voting(
    dangerous: float,
    safe: float,
    *,
    up_to: int = 4,
    beta: float = 0,
    max_dangerous: float | None = None,
    max_safe: float | None = None,
) -> Voting:
    """Every m/n up to n = `up_to`, from one channel's chances of the two kinds of failure.

    >>> voting(0.01, 0.01, max_dangerous=1e-4, max_safe=0.01).best.name
    '2/4'
    """
    dangerous = _chance(dangerous, tr("The dangerous figure"))
    safe, beta = _chance(safe, tr("The safe figure")), _chance(beta, "β")
    up_to = checked_count(up_to, tr("The number of channels"), 1, limits.CHANNELS)
    max_dangerous, max_safe = (
        None if limit is None else _chance(limit, tr("A limit"))
        for limit in (max_dangerous, max_safe)
    )
    stuck, tripping = _Failures(dangerous, beta), _Failures(safe, beta)
    votes = []
    for n in range(1, up_to + 1):
        missed, false = stuck.at_least(n), tripping.at_least(n)
        for m in range(1, n + 1):
            (d, rare_d), (s, rare_s) = missed[n - m + 1], false[m]
            within = _is_below(d, max_dangerous) and _is_below(s, max_safe)
            votes.append(Vote(m, n, d, s, rare_d, rare_s, within))
    limited = (max_dangerous, max_safe) != (None, None)
    passing = [vote for vote in votes if vote.within_limits and limited]
    return Voting(
        {vote.name: vote for vote in votes},
        min(passing, key=lambda vote: (vote.n, vote.dangerous, vote.safe), default=None),
        beta,
        max_dangerous,
        max_safe,
        float(stuck.common),
        float(tripping.common),
    )


def _chance(value: float, name: str) -> float:
    if len(values := checked_probabilities(value, name, ends_allowed=True)) != 1:
        raise InputError(tr("{name} must be one number.", name=name))
    return abs(float(values[0]))


def _is_below(value: float, limit: float | None) -> bool:
    return limit is None or value < limit


class _Failures:
    """Of one kind. In decimals, so that 0.01² is 1e-4 to the last bit, and is not below 1e-4."""

    def __init__(self, chance: float, beta: float) -> None:
        self.chance, self.beta = Decimal(repr(chance)), Decimal(repr(beta))
        digits = 60 - self.chance.adjusted() - self.beta.adjusted()
        with localcontext(Context(digits)):
            self.spared = _power(1 - self.chance, self.beta)
            self.works = _power(1 - self.chance, 1 - self.beta)
            self.common, self.fails = 1 - self.spared, 1 - self.works

    def at_least(self, n: int) -> dict[int, tuple[float, float]]:
        """For each k, the chance that k or more of n channels fail, and its rare-event form."""
        with localcontext(Context(60, Emin=MIN_EMIN)):
            counts, own = range(n, 0, -1), (1 - self.beta) * self.chance
            tails = itertools.accumulate(
                math.comb(n, k) * (+self.fails) ** k * _power(+self.works, n - k) for k in counts
            )
            return {
                k: (
                    float(self.common + self.spared * tail),
                    float(self.beta * self.chance + math.comb(n, k) * own**k),
                )
                for k, tail in zip(counts, tails, strict=True)
            }


def _power(base: Decimal, exponent: Decimal | int) -> Decimal:
    return base**exponent if exponent else Decimal(1)
