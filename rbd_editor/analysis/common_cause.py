"""Estimates the common-cause share β from tests."""

import math

from rbd_editor.analysis.arguments import checked_probabilities
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.common.numbers import complement, format_number


def estimate_beta(single: float, pair: float) -> float:
    """β from the reliability of single units, and of parallel pairs over the same time."""
    single, pair = checked_probabilities([single, pair], tr("The reliability")).tolist()
    q, pair_q = complement(single), complement(pair)
    if not q * q * (1 - 1e-12) <= pair_q <= q:
        message = tr(
            "A pair's reliability must lie between {least} (all causes common) and {most} (none).",
            least=format_number(single, 12),
            most=format_number(1 - q * q, 12),
        )
        raise InputError(message)
    # A unit survives its own causes with 2 − pair/single.
    return max(0.0, 1 - math.log1p((pair_q - q) / single) / math.log1p(-q))
