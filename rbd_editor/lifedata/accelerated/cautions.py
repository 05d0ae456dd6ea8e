"""What a user should know before trusting an accelerated test."""

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from rbd_editor.common.arrays import Array
from rbd_editor.common.i18n import tr, tr_n
from rbd_editor.common.numbers import format_number
from rbd_editor.lifedata.accelerated.relations import CELSIUS, KELVIN

if TYPE_CHECKING:
    from rbd_editor.lifedata.accelerated.joint import AcceleratedFit
    from rbd_editor.lifedata.accelerated.result import Acceleration

SIGNIFICANCE = 0.05
_FEW_FAILURES = 10
# An extrapolation is far past this many widths of the tested range, or this acceleration.
_FAR_WIDTHS, _FAR_FACTOR = 2, 100
_NOTABLE_SHARE = 1e-3


def about_the_line(result: "Acceleration", tested: Array) -> Iterator[str]:
    """`tested` has the stresses at which a life was seen."""
    relation, (low, high) = result.relation, result.slope_bounds
    if result.slope < 0:
        yield tr(
            "Life grows with stress in these data, so the test accelerates nothing. Check the "
            "stresses, and that every level fails in the same way."
        )
    elif low <= 0 <= high:
        yield tr("The bounds allow that stress has no effect on life at all.")
    terms, use = relation.term(tested), float(relation.term(result.use))
    gap = max(use - terms.max(), terms.min() - use, 0)
    if gap > _FAR_WIDTHS * np.ptp(terms) or gap * abs(result.slope) > math.log(_FAR_FACTOR):
        with np.errstate(over="ignore"):
            factor = float(np.exp(gap * abs(result.slope)))
        yield tr(
            "This is a far extrapolation: life at {use} differs by a factor of {factor} from that "
            "at {nearest}, the nearest stress with a known life. The bounds hold only if the "
            "relation does, all the way.",
            use=relation.text(result.use),
            factor=format_number(float(f"{factor:.3g}")),
            nearest=relation.text(tested[abs(terms - use).argmin()]),
        )
    if relation.is_thermal and relation.unit == CELSIUS and 273 <= result.use <= 373:
        yield tr("The stresses are read as °C. If they are in kelvin, give K as their unit.")
    if relation.is_thermal and relation.unit == KELVIN and result.use < 200 <= tested.min():
        use_text = relation.text(result.use)
        yield tr("The use stress is read as {use}, in the unit of the others.", use=use_text)


def about_the_fit(result: "AcceleratedFit") -> Iterator[str]:
    data = result.data
    if not np.ptp(data.stress[~data.is_suspended]):
        yield tr("All the failures are at one stress, so the line rests on the survivors alone.")
    if (check := result.common_shape) and check.p_value < SIGNIFICANCE:
        yield tr(
            "The shape differs between the stresses (p = {p}), though the fit takes it to be the "
            "same. A stress may have brought out another way of failing.",
            p=format_number(check.p_value, 2),
        )
    if (check := result.linearity) and check.p_value < SIGNIFICANCE:
        yield tr(
            "The lives at the stresses do not follow this relation (p = {p}).",
            p=format_number(check.p_value, 2),
        )
    if len(modes := [mode for mode in data.modes if mode]) > 1:
        yield tr(
            "The fit pools {n} failure modes, which stress may speed up differently. Fit one mode "
            "at a time.",
            n=len(modes),
        )
    if data.failures < _FEW_FAILURES:
        yield tr_n(
            "With {n} failure, the bounds are rough.",
            "With {n} failures, the bounds are rough.",
            data.failures,
        )
    if (early := float(result.law.chances(0.0)[1])) > _NOTABLE_SHARE:
        percent = format_number(100 * early, 3)
        yield tr("Under this law, {percent}% have failed before time 0.", percent=percent)
