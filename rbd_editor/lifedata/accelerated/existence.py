"""Refuses the data whose likelihood has no maximum, before any climb can seem to find one."""

import numpy as np

from rbd_editor.common.arrays import Array
from rbd_editor.common.i18n import tr
from rbd_editor.lifedata.accelerated.relations import Relation
from rbd_editor.lifedata.data import LifeData
from rbd_editor.lifedata.families import NoFitError

# Stresses, and times, that differ by less than this share count as the same.
_SAME = 1e-9


def check_levels(stress: Array, relation: Relation) -> None:
    terms = relation.term(stress)
    if np.ptp(terms) <= _SAME * (terms.max() if relation.is_thermal else 1):
        raise NoFitError(
            tr(
                "there is only one stress level, {stress}, which cannot show how life depends on "
                "stress. Test at two levels or more, or fit a law to this level alone.",
                stress=relation.text(stress[0]),
            )
        )


def check_slope(data: LifeData, relation: Relation) -> None:
    """The stresses with a failure must overlap those at which a unit is known to have worked."""
    failed, worked = data.stress[~data.is_suspended], data.stress[data.lower > 0]
    if not failed.size:
        raise NoFitError(
            tr("there is no failure, so no life can be estimated. Test for longer, or harder.")
        )
    if not worked.size:
        raise NoFitError(
            tr("no unit is known to have worked for any time, so no life can be estimated.")
        )
    if failed.max() > worked.min() and worked.max() > failed.min():
        return
    if not np.ptp(failed):
        raise NoFitError(
            tr(
                "all the failures are at one stress level, {stress}, so the data set no limit to "
                "the effect of stress. It takes a failure at a second level.",
                stress=relation.text(failed[0]),
            )
        )
    raise NoFitError(
        tr(
            "on one side of {stress} every unit failed before its first inspection, so the data "
            "set no limit to the effect of stress. Inspect earlier, or add a stress level.",
            stress=relation.text(worked.max() if worked.max() <= failed.min() else worked.min()),
        )
    )


def check_shape(data: LifeData, terms: Array, name: str) -> None:
    """If one line of ln life agrees with every row, a law with no spread fits best."""
    x = (terms - terms.min()) / np.ptp(terms)
    worked, failed = data.lower > 0, ~data.is_suspended
    below, above = np.log(data.lower[worked]), np.log(data.upper[failed])
    x_below, x_above = x[worked], x[failed]
    low, high = -1e12, 1e12
    # The overlap is convex in the line's slope, so its least value is found by bisection.
    for _ in range(100):
        slope = (low + high) / 2
        floors, ceilings = below - slope * x_below, above - slope * x_above
        i, j = floors.argmax(), ceilings.argmin()
        if floors[i] - ceilings[j] <= _SAME:
            raise NoFitError(
                tr(
                    "the failures could all lie on one life-stress line, so the data give no "
                    '"{name}". Fix it at a value known from like units, choose the exponential '
                    "law, or enter the times as lives known at each stress.",
                    name=name,
                )
            )
        low, high = (low, slope) if x_above[j] > x_below[i] else (slope, high)
