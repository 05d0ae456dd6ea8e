"""The life of a standby block: k units run, and spares take over in order as they fail.

A spare that failed while waiting is skipped with no switch-over; a switch-over that fails ends
the block. This module only chooses the method.
"""

import functools
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from rbd_editor.common.arrays import Array
from rbd_editor.common.errors import TooComplexError
from rbd_editor.common.i18n import tr
from rbd_editor.dynamic.ageing import constant_rate
from rbd_editor.dynamic.chain import ChainLife, explore
from rbd_editor.dynamic.instants import Instants
from rbd_editor.dynamic.positions import hot_units, independent_positions
from rbd_editor.dynamic.spare import Spare
from rbd_editor.dynamic.survival import Survival
from rbd_editor.dynamic.table import Table
from rbd_editor.dynamic.tabulated import TabulatedLife
from rbd_editor.dynamic.unlike_spares import MOST_SPARES, unlike_spares
from rbd_editor.laws.base import Law, chances_of, density_of

MOST_STATES = 700
# A larger chain is too slow to run for every call, and too large to keep.
_MOST_STATES_KEPT = 120

# The rates of the running units, in order of size; and each waiting spare's two rates.
_State = tuple[tuple[float, ...], tuple[tuple[float, float], ...]]


class Unit(NamedTuple):
    """`dormant` is the law while waiting: None is cold, and the same as `life` is hot."""

    life: Law
    dormant: Law | None = None


@functools.lru_cache(maxsize=256)
def standby_life(units: tuple[Unit, ...], k: int, switch: float) -> Survival:
    """Raises TooComplexError where the life cannot be had to 1e-6."""
    with np.errstate(all="ignore"):
        return _as_chain(units, k, switch) or _by_integration(units, k, switch)


def _as_chain(units: tuple[Unit, ...], k: int, switch: float) -> Survival | None:
    rates = []
    for place, (life, dormant) in enumerate(units):
        active = constant_rate(life)
        waiting = 0.0 if dormant is None or place < k else constant_rate(dormant)
        if active is None or waiting is None:
            return None
        rates.append((active, waiting))

    def moves(state: _State) -> Iterator[tuple[_State | None, float]]:
        running, waiting = state
        for place, rate in enumerate(running):
            yield None, rate * (1 - switch) if waiting else rate
            if waiting:
                refilled = sorted([*running[:place], *running[place + 1 :], waiting[0][0]])
                yield (tuple(refilled), waiting[1:]), rate * switch
        for place, (_, rate) in enumerate(waiting):
            yield (running, waiting[:place] + waiting[place + 1 :]), rate

    start = tuple(sorted(rate for rate, _ in rates[:k])), tuple(rates[k:])
    if (found := explore(start, moves, MOST_STATES)) is None:
        return None
    chain = ChainLife(*found)
    if len(found[1]) <= _MOST_STATES_KEPT:
        return chain

    def chances(times: Instants, span: Array) -> Array:
        cumulative, hazard = chain.hazards(times.since(0.0))
        r, q = chances_of(cumulative)
        return np.array([r, q, density_of(hazard * span, r)])

    scales = np.array([1 / rate for pair in rates for rate in pair if rate])
    return TabulatedLife(Table(chances, np.zeros(1), scales, tolerance=1e-11))


def _by_integration(units: tuple[Unit, ...], k: int, switch: float) -> Survival:
    first, waiting = [unit.life for unit in units[:k]], units[k:]
    if not waiting or (switch == 1 and all(unit.dormant == unit.life for unit in waiting)):
        return TabulatedLife(hot_units([unit.life for unit in units], k))
    kinds = {unit: Spare(*unit) for unit in dict.fromkeys(waiting)}
    spares = [kinds[unit] for unit in waiting]
    if k == 1 or len(kinds) == 1:
        return TabulatedLife(independent_positions(first, spares, switch))
    if len(spares) > MOST_SPARES:
        raise TooComplexError(
            tr(
                "A standby block with several units running can have at most {n} spares, unless "
                "they are alike, or are few and have constant failure rates.",
                n=MOST_SPARES,
            )
        )
    laws = list(dict.fromkeys(first))
    everyone = [Spare(law, None) for law in laws] + spares
    if any(len(unit.life.breaks) > 1 or len(unit.call_breaks) > 1 for unit in everyone):
        raise TooComplexError(
            tr(
                "In a standby block with several units running, a law can have a location or a "
                "fixed time only if the spares are alike."
            )
        )
    return unlike_spares(everyone, tuple(map(laws.index, first)), switch)
