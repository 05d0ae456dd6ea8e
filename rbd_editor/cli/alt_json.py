"""The JSON of `rbd alt`."""

import dataclasses
import math
from collections.abc import Sequence
from typing import Any

from rbd_editor.laws.base import Law
from rbd_editor.lifedata.accelerated.joint import AcceleratedFit
from rbd_editor.lifedata.accelerated.model import shape_of
from rbd_editor.lifedata.accelerated.result import Acceleration
from rbd_editor.lifedata.accelerated.staged import Level


def figures_of(result: Acceleration, times: Sequence[float]) -> dict[str, Any]:
    stresses = result.tested
    lives, factors = result.life(stresses).value, result.acceleration_factor(stresses)
    figures: dict[str, Any] = {
        "law": _law(result.law),
        result.relation.slope_name: result.slope,
        "log_likelihood": None,
        "relation": result.relation.name,
        "intercept": result.intercept,
        "shape": result.shape,
        "use": result.use,
        "stress_unit": result.relation.unit,
        "life": result.life(result.use).value[0],
        "confidence": result.confidence,
        "bounds": result.bounds,
        "levels": [
            {
                "stress": stresses[i],
                "life": lives[i],
                "acceleration_factor": _bounded(factors.value[i], factors.low[i], factors.high[i]),
            }
            for i in range(len(stresses))
        ],
        "points": [],
        "warnings": result.warnings,
    }
    if times:
        found = result.cumulative_hazard(times)
        figures["points"] = [
            {
                "time": time,
                "reliability": math.exp(-value),
                "unreliability": -math.expm1(-value),
                "reliability_bounds": [math.exp(-high), math.exp(-low)],
                "unreliability_bounds": [-math.expm1(-low), -math.expm1(-high)],
            }
            for time, value, low, high in zip(
                times, found.value, found.low, found.high, strict=True
            )
        ]
    if isinstance(result, AcceleratedFit):
        for entry, level in zip(figures["levels"], result.levels, strict=False):
            entry |= _level(result, level)
        figures |= _joint(result)
    return figures


def _law(law: Law | None) -> dict[str, Any] | None:
    return {"kind": law.kind} | law.model_dump(exclude_defaults=True) if law else None


def _bounded(value: float, low: float, high: float) -> dict[str, float]:
    return {"value": value, "low": low, "high": high}


def _level(result: AcceleratedFit, level: Level) -> dict[str, Any]:
    own, pooled = level.own, level.pooled
    return {
        "units": level.data.units,
        "failures": level.data.failures,
        "own_life": own and own.life,
        "own_shape": own and result.shape and shape_of(result.family, own.sigma),
        "pooled_life": pooled and pooled.life,
    }


def _joint(result: AcceleratedFit) -> dict[str, Any]:
    b10, staged = result.at_use.b_life(10), result.staged
    checks = {"common_shape": result.common_shape, "linearity": result.linearity}
    return {
        "log_likelihood": result.log_likelihood,
        "bounds_method": result.bounds_method,
        "b10": _bounded(b10.value[0], b10.low[0], b10.high[0]),
        "staged": staged
        and {
            result.relation.slope_name: staged.line.slope,
            "intercept": staged.line.intercept,
            "shape": result.shape and shape_of(result.family, staged.sigma),
            "life": staged.line.life(result.relation.term(result.use)),
        },
        **{name: check and dataclasses.asdict(check) for name, check in checks.items()},
    }
