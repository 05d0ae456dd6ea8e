"""What a part's conditions multiply its base rate by."""

import math
from typing import NamedTuple

from rbd_editor.common.units import ABSOLUTE_ZERO, BOLTZMANN
from rbd_editor.model.studies.prediction import PartRow, PredictionStudy


class Factors(NamedTuple):
    quality: float = 1
    environment: float = 1
    temperature: float = 1


def condition(study: PredictionStudy, row: PartRow, key: str) -> float | None:
    own = getattr(row, key)
    return getattr(study, key) if own is None else own


def arrhenius(study: PredictionStudy, row: PartRow) -> float | None:
    """None where a temperature is given, but not all else that it needs."""
    temperature = study.temperature if row.temperature is None else row.temperature
    if temperature is None:
        return 1
    reference = condition(study, row, "reference_temperature")
    energy = condition(study, row, "activation_energy")
    if reference is None or energy is None:
        return None
    colder = 1 / (reference - ABSOLUTE_ZERO) - 1 / (temperature - ABSOLUTE_ZERO)
    return math.exp(energy / BOLTZMANN * colder)


def factors_of(study: PredictionStudy, row: PartRow) -> Factors:
    return Factors(*_factors(study, row))


def _factors(study: PredictionStudy, row: PartRow) -> tuple[float, float, float]:
    return (
        row.quality or study.quality or 1,
        row.environment or study.environment or 1,
        arrhenius(study, row) or 1,
    )


def predicted_rate(study: PredictionStudy, row: PartRow | None) -> float | None:
    """Of one part. None where the block's own law counts."""
    if row is None or row.rate is None or row.locked:
        return None
    product = math.prod(_factors(study, row))
    return row.rate if product == 1 else float(f"{row.rate * product:.12g}")


def is_same(a: float | None, b: float | None) -> bool:
    """But for rounding, as by a change of the time unit."""
    return a == b or (a is not None and b is not None and math.isclose(a, b, rel_tol=1e-9))
