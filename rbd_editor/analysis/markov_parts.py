"""The parts of a block diagram as machines with constant rates."""

import math

import numpy as np

from rbd_editor.analysis.block_lives import BlockLives
from rbd_editor.analysis.repairables import Part
from rbd_editor.common.errors import InputError, TooComplexError
from rbd_editor.common.i18n import tr
from rbd_editor.dynamic.ageing import constant_rate
from rbd_editor.dynamic.markov.machines import (
    LikeUnits,
    Machine,
    StandbyUnits,
    Timeless,
    UnitRates,
    UnitsInARow,
)
from rbd_editor.laws.base import Law
from rbd_editor.laws.gamma import Gamma
from rbd_editor.model.blocks import Equipment, Group, LoadSharing, Standby
from rbd_editor.model.project import blank_project


class NotExponentialError(TooComplexError):
    """A block has no constant rate, so no Markov chain describes it."""


def machines_of(part: Part, label: str) -> list[Machine]:
    """The part is up while all of them are. It is not a Markov diagram, unless it is forced."""
    block = part.block
    if part.forced or not part.share:
        failed = part.forced == "failed"
        return [Timeless(label, float(not failed), float(failed))]
    assert isinstance(block, Equipment | Standby)
    if _is_timeless(block):
        lives = BlockLives(blank_project(), [block], {}, {block.id: part.share})
        r, q = (float(chances[0, 0]) for chances in lives.chances(np.zeros(1)))
        return [Timeless(label, r, q)]
    if isinstance(block, Standby):
        return [_standby(block, part.share, label)]
    k, n = block.k_and_n()
    rate = _rate(block.life, block) * block.duty
    repair = _repair_rate(block.repair, block) if rate else None
    beta = block.beta if isinstance(block, Group) else 0
    rule = block.rule if isinstance(block, Group) else "k_of_n"
    if part.share != 1:
        if rate and beta != 1 and k != (1 if rule == "consecutive_failed" else n):
            raise _not_as_a_whole(block)
        return [LikeUnits(label, part.share * rate * (n * (1 - beta) + beta), repair)]
    if isinstance(block, LoadSharing):
        return [LikeUnits(label, rate, repair, n, k, block.exponent)]
    own = rate * (1 - beta)
    units = LikeUnits(label, own, repair, n, k)
    if isinstance(block, Group) and rule != "k_of_n":
        units = UnitsInARow(label, own, repair, n, k, 0, rule == "consecutive_good", block.circular)
    cause = tr("{name} common cause", name=label)
    return [units, LikeUnits(cause, rate * beta, repair)] if beta else [units]


def _standby(block: Standby, share: float, label: str) -> Machine:
    repaired = any(unit.repair for unit in block.units) and len(block.units) > block.k
    units = tuple(
        UnitRates(
            _rate(unit.life, block),
            _rate(unit.dormant, block) if unit.dormant and (repaired or place >= block.k) else 0,
            _repair_rate(unit.repair, block),
        )
        for place, unit in enumerate(block.units)
    )
    if share == 1:
        return StandbyUnits(label, units, block.k, block.switch)
    if len(units) > block.k and block.switch:
        raise _not_as_a_whole(block)
    return LikeUnits(label, share * sum(u.running for u in units[: block.k]), units[0].repair)


def _is_timeless(block: Equipment | Standby) -> bool:
    if isinstance(block, Standby):
        laws = [law for unit in block.units for law in (unit.life, unit.dormant) if law]
    elif block.duty:
        laws = [block.life]
    else:
        return True
    return all(isinstance(law, Law) and _never_changes(law) for law in laws)


def _never_changes(law: Law) -> bool:
    return all(cause.fixed_chances() for cause in law.causes())


def _rate(law: Law | str, block: Equipment | Standby) -> float:
    assert isinstance(law, Law)
    total = 0.0
    for cause in law.causes():
        if isinstance(cause, Gamma) and cause.shape == 1:
            total += 1 / cause.value_of("scale")
        elif cause.fixed_chances() != (1, 0):
            rate = constant_rate(cause)
            total += math.inf if rate is None else rate
    if math.isinf(total):
        raise NotExponentialError(
            tr(
                'A Markov chain needs constant rates, and the {law} law of block "{id}" has none. '
                "Use the simulation, which takes any law.",
                id=block.label,
                law=tr(law.title),
            )
        )
    return total


def _repair_rate(law: Law | str | None, block: Equipment | Standby) -> float | None:
    if isinstance(law, Law) and _never_changes(law):
        message = tr('block "{id}": the repair law must be a law of time.', id=block.label)
        raise InputError(message)
    return None if law is None else _rate(law, block)


def _not_as_a_whole(block: Equipment | Standby) -> NotExponentialError:
    return NotExponentialError(
        tr(
            'block "{id}": in a common cause it fails and is repaired as a whole, and so has no '
            "constant rate for a Markov chain. Use the simulation.",
            id=block.label,
        )
    )
