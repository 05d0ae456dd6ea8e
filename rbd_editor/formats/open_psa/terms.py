"""The value of an expression, and how it runs with time where a life law can say so."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from rbd_editor.common import limits
from rbd_editor.common.errors import InputError
from rbd_editor.common.numbers import complement

LawData = dict[str, Any]


@dataclass(frozen=True, slots=True)
class Term:
    """`value` holds at the mission time."""

    value: float
    varies: bool = False
    # It is a + b·t.
    line: tuple[float, float] | None = None
    # It is the chance that one of these causes has struck; with `survives`, that none has.
    causes: tuple[LawData, ...] = ()
    survives: bool = False
    # It has repairs or tests folded into it.
    restored: bool = False
    # As stated by the parameter `origin`. Arithmetic drops both.
    unit: str = ""
    origin: str = ""
    # It has no value, which matters only if no condition passes over it.
    fault: InputError | None = None

    @property
    def is_chance(self) -> bool:
        return 0 <= self.value <= 1

    @property
    def rises(self) -> bool:
        return self.line is not None and self.line[1] > 0

    def law(self) -> LawData | None:
        """The law of an event with this probability; None if none follows it through time."""
        if not self.varies:
            return fixed(self.value)
        if self.survives or not self.causes:
            return None
        return self.causes[0] if len(self.causes) == 1 else _competing(self.causes)


def fixed(unreliability: float) -> LawData:
    return {"kind": "fixed", "unreliability": unreliability}


def _competing(causes: Sequence[LawData]) -> LawData:
    return {"kind": "competing", "parts": list(causes)}


def plain(value: float, arguments: Sequence[Term]) -> Term:
    varies = any(argument.varies for argument in arguments)
    return Term(value, varies, restored=any(argument.restored for argument in arguments))


def followed(tag: str, result: Term, arguments: Sequence[Term]) -> Term:
    """`result`, with its course in time if the operation keeps a form that is known."""
    varying = [argument for argument in arguments if argument.varies]
    if not varying:
        return result
    if all(argument.line for argument in varying):
        if tag == "exp":
            return _decay(result, varying[0])
        return replace(result, line=_line(tag, arguments, varying))
    if tag == "sub" and arguments[1:] == varying[:1] and arguments[0].value == 1:
        return replace(result, causes=varying[0].causes, survives=not varying[0].survives)
    if tag == "mul":
        return _product(result, varying, math.prod(a.value for a in arguments if not a.varies))
    if tag == "div" and varying == arguments[:1]:
        divisor = math.prod(argument.value for argument in arguments[1:])
        return _product(result, varying, 1 / divisor)
    return result


def share_of(term: Term, share: float) -> Term:
    return _product(plain(term.value * share, [term]), [term], share)


def _line(
    tag: str, arguments: Sequence[Term], varying: Sequence[Term]
) -> tuple[float, float] | None:
    lines = [argument.line or (argument.value, 0.0) for argument in arguments]
    if tag in ("add", "sub", "neg"):
        signs = [-1 if tag == "neg" or (tag == "sub" and i) else 1 for i in range(len(lines))]
        a, b = (sum(s * line[i] for s, line in zip(signs, lines, strict=True)) for i in (0, 1))
        return a, b
    if len(varying) > 1 or not varying[0].line:
        return None
    a, b = varying[0].line
    factor = math.prod(argument.value for argument in arguments if not argument.varies)
    if tag == "mul":
        return a * factor, b * factor
    return (a / factor, b / factor) if tag == "div" and arguments[0].varies else None


def _decay(result: Term, exponent: Term) -> Term:
    assert exponent.line
    a, b = exponent.line
    if a > 0 or b > 0:
        return result
    at_start = [fixed(-math.expm1(a))] if a else []
    return replace(result, causes=(*at_start, {"kind": "exponential", "rate": -b}), survives=True)


def _product(result: Term, varying: Sequence[Term], factor: float) -> Term:
    if not 0 <= factor <= 1 or not all(term.causes for term in varying):
        return result
    if all(term.survives for term in varying):
        causes = [cause for term in varying for cause in term.causes]
        causes += [fixed(complement(factor))] if factor < 1 else []
        fits = len(causes) <= limits.LAW_PARTS
        return replace(result, causes=tuple(causes), survives=True) if fits else result
    if len(varying) > 1:
        return result
    if factor == 1:
        return replace(result, causes=varying[0].causes)
    first, *others = varying[0].causes
    return result if others else replace(result, causes=limited(first, factor))


def limited(law: LawData, share: float) -> tuple[LawData, ...]:
    """The law whose Q is `share` times that of `law`."""
    if law["kind"] == "fixed":
        return (fixed(law["unreliability"] * share),)
    if not share or law.get("rate") == 0:
        return (fixed(0),)
    return (
        {
            "kind": "limited",
            "share": share * law.get("share", 1),
            "shape": law.get("shape", 1),
            "scale": law.get("scale") or 1 / law["rate"],
            "location": law.get("location", 0),
        },
    )
