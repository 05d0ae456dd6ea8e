"""Allocates to the items of a table, which are in series."""

import math
from collections import Counter
from collections.abc import Sequence

import numpy as np

from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.design.allocation.binding import unreachable
from rbd_editor.design.allocation.hazards import hazard_of, hazards_of_q, in_series
from rbd_editor.design.allocation.result import Allocation, Share
from rbd_editor.design.allocation.weights import Claim, importances_of, weights_of
from rbd_editor.model.studies.allocation import AllocationStudy, Method


def check_names(names: Sequence[str]) -> None:
    if not names:
        raise InputError(tr("The table has no items yet. Type, paste or import some."))
    ((name, uses),) = Counter(names).most_common(1)
    if uses > 1:
        raise InputError(tr('Two items are named "{name}".', name=name))


def allocate_table(study: AllocationStudy, method: Method, time: float | None) -> Allocation:
    items, goal = study.items, hazard_of(study.target)
    check_names([item.name for item in items])
    times = [(item.time or time) if method == "agree" else time for item in items]
    present = [
        None if item.rate is None or runs is None else item.rate * runs
        for item, runs in zip(items, times, strict=True)
    ]
    for item, known in zip(items, present, strict=True):
        if item.locked and known is None:
            raise InputError(
                tr('"{name}" is locked, so it needs a rate and a time.', name=item.name)
            )
    free = np.array([not item.locked for item in items])
    importances = importances_of(method, items)
    effect = importances * [item.quantity for item in items]
    hazards = np.array([known or 0.0 for known in present])
    present_system = None if None in present else math.fsum(effect * hazards)
    left = _left_by_locks(
        [item.name for item in items], np.where(free, 0, effect * hazards).tolist(), goal
    )
    if not free.any():
        raise InputError(tr("Every item is locked, so there is nothing to allocate."))
    claims = [Claim(i.name, i.quantity, i.rate, i) for i in items if not i.locked]
    weights = np.zeros(len(items))
    weights[free] = weights_of(method, claims, study.factors)
    ratios = (weights / importances)[free]
    hazards[free] = in_series(ratios, left, study.linear)
    shares = tuple(
        Share(
            label=item.name,
            names=(item.name,),
            hazard=hazard,
            present_hazard=known,
            weight=None if item.locked else weight,
            time=runs,
            copies=item.quantity,
            kept="locked" if item.locked else "",
        )
        for item, hazard, known, weight, runs in zip(
            items, hazards.tolist(), present, weights.tolist(), times, strict=True
        )
    )
    if study.linear:
        # An item then fails the system with the chance importance · Q.
        parts = hazards_of_q(importances * -np.expm1(-hazards)) / importances
        hazards = np.where(free & (importances < 1), parts, hazards)
    return Allocation(
        method=method,
        target=study.target,
        goal=goal,
        time=time,
        linear=study.linear,
        shares=shares,
        hazard=math.fsum(effect * hazards),
        present_hazard=present_system,
    )


def _left_by_locks(names: Sequence[str], taken: Sequence[float], goal: float) -> float:
    if (total := math.fsum(taken)) < goal:
        return goal - total
    order = sorted((n for n, part in enumerate(taken) if part), key=lambda n: -taken[n])
    rest = np.cumsum([taken[n] for n in reversed(order)])
    raise unreachable(total, [(names[n], tr("locked")) for n in order], int((rest >= goal).sum()))
