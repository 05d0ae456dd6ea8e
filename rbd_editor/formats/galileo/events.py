"""A basic event: its law, and how it ages as a spare."""

import math
from collections.abc import Callable
from typing import Any

from rbd_editor.common.errors import InputError, with_suggestion
from rbd_editor.common.i18n import mark, tr
from rbd_editor.formats.galileo.statements import Statement, Word

LawData = dict[str, Any]

_Range = tuple[Callable[[float], bool], str]
_NOT_NEGATIVE: _Range = (lambda x: x >= 0, mark("a number, 0 or more"))
_POSITIVE: _Range = (lambda x: x > 0, mark("a number above 0"))
_RANGES: dict[str, _Range] = {
    "lambda": _NOT_NEGATIVE,
    "dorm": _NOT_NEGATIVE,
    "repair": _NOT_NEGATIVE,
    "prob": (lambda x: 0 <= x <= 1, mark("a number from 0 to 1")),
    "phases": (lambda x: x >= 1 and x.is_integer(), mark("a whole number, 1 or more")),
    "rate": _POSITIVE,
    "shape": _POSITIVE,
    "mean": (math.isfinite, mark("a number")),
    "stddev": _POSITIVE,
}
# Coverage, restoration and replication, with the one value at which each changes nothing.
_NEUTRAL = {"cov": 1, "res": 0, "repl": 1}
_LAWS: dict[tuple[str, ...], Callable[..., LawData]] = {
    ("prob",): lambda q: {"kind": "fixed", "unreliability": q},
    ("lambda",): lambda rate: {"kind": "exponential", "rate": rate},
    ("lambda", "phases"): lambda rate, n: (
        {"kind": "gamma", "shape": n, "rate": rate}
        if rate and n > 1
        else {"kind": "exponential", "rate": rate}
    ),
    ("rate", "shape"): lambda scale, shape: {"kind": "weibull", "shape": shape, "scale": scale},
    ("mean", "stddev"): lambda mu, sigma: {"kind": "lognormal", "mu": mu, "sigma": sigma},
}


class Event:
    def __init__(self, statement: Statement) -> None:
        self.statement, self.name = statement, statement.name
        values: dict[str, float] = {}
        words = statement.words[1:]
        for start in range(0, len(words), 3):
            key, *rest = words[start : start + 3]
            if len(rest) < 2 or rest[0].keyword != "=":
                cause = tr('write name=value or end with a semicolon, at "{word}".', word=key.text)
                raise self.fault(cause, key)
            if key.keyword in values:
                raise self.fault(tr("{key} is given twice.", key=key.text), key)
            values[key.keyword] = self._value(key, rest[1].text)
        self.dormancy, repair = values.pop("dorm", None), values.pop("repair", 0)
        self.repair: LawData | None = {"kind": "exponential", "rate": repair} if repair else None
        keys = tuple(sorted(values.keys() - _NEUTRAL.keys()))
        if keys not in _LAWS:
            cause = tr(
                "its law is not supported ({given}). Give one of these: {known}.",
                given=", ".join(keys) or tr("none"),
                known="; ".join(", ".join(known) for known in _LAWS),
            )
            raise self.fault(cause)
        self.life = _LAWS[keys](*(values[key] for key in keys))

    def fault(self, cause: str, word: Word | None = None) -> InputError:
        place = tr('event "{id}"', id=self.name)
        return self.statement.fault(f"{place}: {cause}", word)

    def dormant(self, dormancy: float) -> LawData | None:
        """Its law while it waits."""
        if dormancy in (0, 1):
            return self.life if dormancy else None
        if "rate" not in self.life:
            raise self.fault(tr("dorm other than 0 or 1 is supported only with lambda."))
        return self.life | {"rate": self.life["rate"] * dormancy}

    def _value(self, key: Word, text: str) -> float:
        try:
            value = math.nan if "_" in text else float(text)
        except ValueError:
            value = math.nan
        if key.keyword in _NEUTRAL:
            if value != (neutral := _NEUTRAL[key.keyword]):
                cause = tr(
                    "{key} other than {value} is not supported.", key=key.text, value=neutral
                )
                raise self.fault(cause, key)
        elif key.keyword not in _RANGES:
            cause = tr('the attribute "{key}" is not supported.', key=key.text[:60])
            raise self.fault(with_suggestion(cause, key.text, _RANGES), key)
        elif not (math.isfinite(value) and _RANGES[key.keyword][0](value)):
            cause = tr(
                '{key} must be {right}, not "{text}".',
                key=key.text,
                right=tr(_RANGES[key.keyword][1]),
                text=text[:40],
            )
            raise self.fault(cause, key)
        return value
