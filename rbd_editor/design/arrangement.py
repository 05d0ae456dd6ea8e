"""Arranges interchangeable parts into equal parallel groups in series.

TDH and BUH are the top-down and bottom-up heuristics of Baxter and Harche (1992).
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import MIN_EMIN, Context, Decimal
from typing import Any

from rbd_editor.analysis.arguments import checked_count
from rbd_editor.common import limits
from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr, tr_n
from rbd_editor.design.balancing import Groups, balanced
from rbd_editor.design.parts import Part, check_part_count, parts_given
from rbd_editor.model.project import Project

# Products of typed figures are exact, so that ties fall as they do on paper.
_DECIMALS = Context(prec=400, Emin=MIN_EMIN)


@dataclass(frozen=True)
class Grouping:
    """For a heuristic, each group has its parts in the order in which they were dealt."""

    groups: tuple[tuple[Part, ...], ...]
    reliability: float
    unreliability: float


@dataclass(frozen=True)
class Arrangement:
    """No arrangement passes the two bounds. If `proven`, they are the figures of `best`."""

    tdh: Grouping
    buh: Grouping
    best: Grouping
    proven: bool
    reliability_bound: float
    unreliability_bound: float


def arrange(
    parts: Iterable[Any] | Project,
    groups: int,
    *,
    time: float | None = None,
    diagram: str | None = None,
) -> Arrangement:
    """`parts` are reliabilities, laws or blocks, or a project, which gives its diagram's blocks.

    >>> round(arrange([0.95, 0.75, 0.85, 0.65, 0.4, 0.55], 2).best.reliability, 6)
    0.973552
    """
    return arrangement_of(parts_given(parts, time, diagram), groups)


def arrangement_of(parts: Sequence[Part], count: int, budget: Budget | None = None) -> Arrangement:
    check_part_count(len(parts))
    count = checked_count(count, tr("The number of groups"), 1, limits.GROUP_UNITS)
    if len(parts) % count:
        raise InputError(_why_uneven(len(parts), count))
    strengths = list(map(_strength, parts))
    tdh, buh = _dealt(parts, count, top_down=True), _dealt(parts, count, top_down=False)
    found, bound = balanced(strengths, count, [tdh, buh], budget or Budget())
    ranked = sorted(sorted((-strengths[part], part) for part in group) for group in found)

    def grouping(groups: Groups) -> Grouping:
        members = tuple(tuple(parts[part] for part in group) for group in groups)
        return Grouping(members, *chances_in_series(members))

    best = grouping([[part for _, part in group] for group in ranked])
    if bound is None:
        r, q = best.reliability, best.unreliability
    else:
        r, q = math.exp(-math.exp(bound)), -math.expm1(-math.exp(bound))
    r, q = max(r, best.reliability), min(q, best.unreliability)
    return Arrangement(grouping(tdh), grouping(buh), best, bound is None, r, q)


def chances_in_series(groups: Iterable[Iterable[Part]]) -> tuple[float, float]:
    """R and Q of parallel groups in series."""
    works, fails = Decimal(1), Decimal(0)
    for group in groups:
        all_fail = Decimal(1)
        for part in group:
            all_fail = _DECIMALS.multiply(all_fail, _unreliability(part))
        fails = _DECIMALS.fma(works, all_fail, fails)
        works = _DECIMALS.multiply(works, _DECIMALS.subtract(1, all_fail))
    return float(works), float(fails)


def group_counts(parts: int) -> list[int]:
    """Those that leave a choice."""
    return [count for count in range(2, parts) if not parts % count]


def _why_uneven(parts: int, count: int) -> str:
    message = tr_n(
        "{n} part cannot be split into {groups} equal groups.",
        "{n} parts cannot be split into {groups} equal groups.",
        parts,
        groups=count,
    )
    if counts := group_counts(parts):
        hint = tr("Numbers of groups that fit: {counts}.", counts=", ".join(map(str, counts[:12])))
    else:
        hint = tr("Add or remove parts.")
    return f"{message} {hint}"


def _strength(part: Part) -> float:
    if part.reliability < 0.5:
        return -math.log1p(-part.reliability)
    return -math.log(part.unreliability) if part.unreliability else math.inf


def _unreliability(part: Part) -> Decimal:
    if part.reliability < 0.5:
        return _DECIMALS.subtract(1, Decimal(repr(part.reliability)))
    return Decimal(repr(part.unreliability))


def _dealt(parts: Sequence[Part], count: int, top_down: bool) -> Groups:
    """In each round the best part left goes to the weakest group, or the worst to the strongest."""
    qs = list(map(_unreliability, parts))
    order = sorted(range(len(parts)), key=qs.__getitem__, reverse=not top_down)
    groups: Groups = [[] for _ in range(count)]
    so_far = [Decimal(1)] * count
    for first in range(0, len(parts), count):
        turns = sorted(range(count), key=so_far.__getitem__, reverse=top_down)
        for group, part in zip(turns, order[first : first + count], strict=True):
            groups[group].append(part)
            so_far[group] = _DECIMALS.multiply(so_far[group], qs[part])
    return groups
