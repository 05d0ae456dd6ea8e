"""The life of n like units that share a load, of which k must work.

With j units left, each ages (n/j)^exponent times as fast as its law says, and keeps the age that
it has reached. This module only chooses the method.
"""

import functools

import numpy as np

from rbd_editor.common.errors import TooComplexError
from rbd_editor.common.i18n import tr
from rbd_editor.dynamic.ageing import Ageing, constant_rate
from rbd_editor.dynamic.chain import ChainLife
from rbd_editor.dynamic.exposure import shared_load
from rbd_editor.dynamic.positions import hot_units
from rbd_editor.dynamic.survival import Survival
from rbd_editor.dynamic.tabulated import TabulatedLife
from rbd_editor.laws.base import Law
from rbd_editor.laws.fixed import TimelessLaw


@functools.lru_cache(maxsize=256)
def load_sharing_life(life: Law, n: int, k: int, exponent: float) -> Survival:
    """Raises TooComplexError where the life cannot be had to 1e-6."""
    left = np.arange(n, k - 1, -1)
    speeds = (n / left) ** exponent
    with np.errstate(all="ignore"):
        if (rate := constant_rate(life)) is not None:
            rates = rate * left * speeds
            return ChainLife(np.diag(rates[:-1], 1), np.where(left == k, rates, 0))
        ageing = Ageing(life)
        # Units that fail only at time 0, or all at one time, never feel the load.
        unloaded = all(isinstance(cause, TimelessLaw) for cause in life.causes())
        unloaded |= ageing.at_start == np.inf or ageing.limit == ageing.onset > 0
        if exponent == 0 or k == n or unloaded:
            return TabulatedLife(hot_units([life] * n, k))
        if ageing.breaks[-1] > ageing.onset:
            raise TooComplexError(
                tr(
                    "Units that share a load cannot have competing causes that begin at different "
                    "times, or a drift that takes them all past a limit."
                )
            )
        return TabulatedLife(shared_load(ageing, n, k, exponent))
