"""Scales the life laws of one block, so that it has a given cumulative hazard at a given time."""

import math
from typing import TypeVar

import numpy as np

from rbd_editor.analysis.block_lives import BlockLives
from rbd_editor.common.arrays import Array, Mask
from rbd_editor.common.bisection import first_true
from rbd_editor.common.records import Dimension, Record
from rbd_editor.design.allocation.hazards import NOISE, hazard_of
from rbd_editor.design.rounding import rounded
from rbd_editor.design.scaling import stretched
from rbd_editor.laws.base import Law
from rbd_editor.laws.catalogue import Competing, StressStrength
from rbd_editor.laws.fixed import Fixed, TimelessLaw
from rbd_editor.model.blocks import Block, Component, Standby
from rbd_editor.model.law_holders import LawChange
from rbd_editor.model.project import Project

# A block, or a shared item.
Holder = TypeVar("Holder", bound=Record)
Lives = dict[Law | str, Law]
_LARGEST_FACTOR = 1e100
# Rounding a law may make its cumulative hazard smaller by this share.
_SLACK = 2e-5
# How near to its aim the search for a factor comes.
_PRECISION = 1e-13
# R = 0 cannot be scaled, and nothing scales to it, so this stands in.
_HOPELESS = 700.0


def lives_in(block: Block) -> list[Law | str]:
    holders = block.units if isinstance(block, Standby) else (block,)
    return [law for h in holders for key in ("life", "dormant") if (law := h.__dict__.get(key))]


def with_lives(block: Holder, change: LawChange) -> Holder:
    if not isinstance(block, Standby):
        return block.replaced(life=change(block.__dict__["life"]))
    return block.replaced(
        units=tuple(
            unit.replaced(life=change(unit.life), dormant=unit.dormant and change(unit.dormant))
            for unit in block.units
        )
    )


def scaled_lives(project: Project, block: Block, time: float, hazard: float) -> Lives:
    """All by one factor. Raises ValueError if none brings the block down to `hazard`."""
    laws = {law: project.resolve(law) for law in lives_in(block)}
    hazard, age = min(hazard, _HOPELESS), time * block.__dict__.get("duty", 1)
    first = next(iter(laws.values()))
    if type(block) is Component and isinstance(first, Fixed):
        return dict.fromkeys(laws, _tidied(_fixed(first, hazard), age))
    if any(isinstance(cause, TimelessLaw) for law in laws.values() for cause in law.causes()):
        factor = _factor_by_trial(project, block, laws, time, hazard)
    else:
        factor = _factor_by_age(project, block, first, time, hazard)
    return {name: _tidied(_scaled(law, factor), age) for name, law in laws.items()}


def _factor_by_age(project: Project, block: Block, law: Law, time: float, hazard: float) -> float:
    """A block whose lives are all f times as long is at time t as it was at t/f."""
    reached = math.nan
    if type(block) is Component and block.duty and not law.inner():
        age = float(law.time_reaching(np.array(hazard)))
        if math.isclose(law.cumulative_hazard(age), hazard, rel_tol=1e3 * NOISE):
            reached = age / block.duty
    if not reached > 0:
        lives = BlockLives(project, [block], {})

        def passed(times: Array) -> Mask:
            return lives.cumulative_hazard(times[0]) > hazard

        # Just short of it, since a law may jump there.
        reached = float(first_true(passed, 1, time * _LARGEST_FACTOR)[0]) * (1 - 1e-14)
    if not time < reached * _LARGEST_FACTOR:
        raise ValueError
    return time / reached


def _factor_by_trial(
    project: Project, block: Block, laws: Lives, time: float, hazard: float
) -> float:
    def suffices(power: float) -> bool:
        trial = with_lives(block, lambda name: _scaled(laws[name], math.exp(power)))
        return bool(BlockLives(project, [trial], {}).cumulative_hazard(np.array([time])) <= hazard)

    # Outwards from 1, since absurd factors may be hard to work out.
    good_now = suffices(0)
    near, far = 0.0, -1.0 if good_now else 1.0
    while suffices(far) == good_now:
        if abs(far) > 100:
            if good_now:
                return 1
            raise ValueError
        near, far = far, 2 * far
    good, bad = (near, far) if good_now else (far, near)
    while good - bad > _PRECISION * max(1, abs(good)):
        middle = (good + bad) / 2
        good, bad = (middle, bad) if suffices(middle) else (good, middle)
    return math.exp(good)


def _scaled(law: Law, factor: float) -> Law:
    """Lives and strengths grow by the factor, and a fixed −ln R shrinks by it."""
    if isinstance(law, Fixed):
        return _fixed(law, min(law.parameters()[0], _HOPELESS) / factor)
    if isinstance(law, StressStrength) and isinstance(law.strength, Law):
        return law.replaced(strength=stretched(law.strength, factor))
    if isinstance(law, Competing):
        return law.with_inner(tuple(_scaled(p, factor) for p in law.parts if isinstance(p, Law)))
    return stretched(law, factor)


def _fixed(old: Fixed, hazard: float) -> Fixed:
    """Written as the old one is, if that can hold it."""
    r, q = math.exp(-hazard), -math.expm1(-hazard)
    if q > 0.5 or (
        old.reliability is not None and hazard_of(r) <= hazard * (1 + NOISE) and q > 1e-6
    ):
        return Fixed(reliability=r)
    return Fixed(unreliability=q)


def _tidied(law: Law, age: float) -> Law:
    """With the fewest digits that make it no worse at that age, and hardly better."""
    if isinstance(law, Competing):
        return law.with_inner(tuple(_tidied(p, age) for p in law.parts if isinstance(p, Law)))
    upwards = {
        name: about.dimension is not Dimension.RATE and name not in ("unreliability", "sd")
        for name, about in law.described_fields().items()
        if getattr(law, name) and about.dimension is not Dimension.PLAIN
    }
    exact = float(law.cumulative_hazard(age))
    for digits in (6, 8, 10, 12) if upwards else ():
        # Noise in the last bits must not push a round value to the next figure.
        values = {
            name: rounded(float(f"{getattr(law, name):.14g}"), up=up, digits=digits)
            for name, up in upwards.items()
        }
        tidy = law.changed(**values)
        if exact * (1 - _SLACK) <= tidy.cumulative_hazard(age) <= exact * (1 + NOISE):
            return tidy
    return law
