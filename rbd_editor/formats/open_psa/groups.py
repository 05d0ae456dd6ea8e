"""Common-cause groups. Each set of members that can fail together gets an event of its own."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, combinations

from rbd_editor.common import limits
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.common.numbers import complement, format_number
from rbd_editor.formats.exchange.xml import Element
from rbd_editor.formats.open_psa.definitions import Definition
from rbd_editor.formats.open_psa.elements import body_of, unsupported, whole_of, word_of
from rbd_editor.formats.open_psa.expressions import Expressions
from rbd_editor.formats.open_psa.terms import Term, share_of

_MODELS = ("beta-factor", "MGL", "alpha-factor", "phi-factor")
_PARTS = {
    "members": "members",
    "distribution": "distribution",
    "factors": "factors",
    "factor": "factors",
}
_PHI_TOLERANCE = 1e-4


@dataclass(frozen=True)
class Failure:
    """Of exactly these members."""

    members: tuple[Definition, ...]
    chance: Term


def failures_of(
    group: Definition, members: Sequence[Definition], expressions: Expressions
) -> Iterator[Failure]:
    element, n = group.element, len(members)
    model, parts = word_of(element, "model", _MODELS), _parts_of(group)
    if n < 2:
        raise element.fault(tr('the group "{name}" needs two members or more.', name=group.name))
    total = expressions.chance(parts["distribution"], group.scope, group.name)
    factors = _factors(parts["factors"], group, model, n, expressions)
    shares = _shares(model, [factor.value for factor in factors], n, group)
    counts = accumulate(math.comb(n, k) for k in shares if k > 1)
    if any(count > limits.COMMON_CAUSE_EVENTS for count in counts):
        raise _too_many(group)
    if any(factor.varies for factor in factors):
        total = replace(total, varies=True, causes=())
    for k, share in shares.items():
        chance = share_of(total, share)
        yield from (Failure(some, chance) for some in combinations(members, k))


def _too_many(group: Definition) -> InputError:
    cause = tr(
        'the group "{name}" has more than the limit of {n} common-cause events.',
        name=group.name,
        n=limits.COMMON_CAUSE_EVENTS,
    )
    return group.element.fault(cause)


def _parts_of(group: Definition) -> dict[str, Element]:
    parts: dict[str, Element] = {}
    for element in body_of(group.element):
        if element.tag not in _PARTS:
            raise unsupported(element)
        if parts.setdefault(_PARTS[element.tag], element) is not element:
            raise element.fault(tr("a group has only one <{tag}>.", tag=_PARTS[element.tag]))
    for tag in _PARTS.values():
        if tag not in parts:
            cause = tr('the group "{name}" has no <{tag}>.', name=group.name, tag=tag)
            raise group.element.fault(cause)
    return parts


def _factors(
    holder: Element, group: Definition, model: str, n: int, expressions: Expressions
) -> list[Term]:
    """From the model's first level on. A factor without a level follows the one before it."""
    first = {"beta-factor": n, "MGL": 2}.get(model, 1)
    by_level: dict[int, Term] = {}
    level = first - 1
    for element in holder.children if holder.tag == "factors" else [holder]:
        if element.tag != "factor":
            raise unsupported(element)
        level = whole_of(element, "level") if element.get("level") else level + 1
        # β has no level to choose, and programs write 2 or the number of members.
        level = n if model == "beta-factor" else level
        if level in by_level or not first <= level <= n:
            cause = tr(
                "this {model} group has at most one factor for each level from {a} to {b}.",
                model=model,
                a=first,
                b=n,
            )
            raise element.fault(cause)
        by_level[level] = expressions.chance(element, group.scope, group.name)
    levels = range(first, max(by_level, default=first) + 1)
    if missing := [level for level in levels if level not in by_level]:
        raise holder.fault(tr("the factor of level {level} is missing.", level=missing[0]))
    return [by_level[level] for level in levels]


def _shares(model: str, factors: Sequence[float], n: int, group: Definition) -> dict[int, float]:
    """The part of a member's probability that one event of k members has, by k."""
    if model == "beta-factor":
        shares = {1: complement(factors[0]), n: factors[0]}
    elif model == "phi-factor":
        if abs(sum(factors) - 1) > _PHI_TOLERANCE:
            total = format_number(sum(factors))
            cause = tr(
                'the φ factors of "{name}" must add up to 1, not {total}.',
                name=group.name,
                total=total,
            )
            raise group.element.fault(cause)
        shares = dict(enumerate(factors, 1))
    else:
        by_size = _greek_letters(factors) if model == "MGL" else _alphas(factors, group)
        try:
            shares = {
                k: s / math.comb(n - 1, k - 1) for k, s in enumerate(by_size, 1) if s or k == 1
            }
        except OverflowError:
            raise _too_many(group) from None
    return {k: share for k, share in shares.items() if share or k == 1}


def _greek_letters(factors: Sequence[float]) -> Iterator[float]:
    at_least = 1.0
    for factor in (*factors, 0):
        yield at_least * complement(factor)
        at_least *= factor


def _alphas(factors: Sequence[float], group: Definition) -> Iterator[float]:
    """For tests that are not staggered."""
    total = sum(k * alpha for k, alpha in enumerate(factors, 1))
    if not total:
        raise group.element.fault(tr('the α factors of "{name}" are all 0.', name=group.name))
    return (k * alpha / total for k, alpha in enumerate(factors, 1))
