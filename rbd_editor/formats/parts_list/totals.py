"""Tells the rows that add others up from the parts."""

import math
import re
from collections import defaultdict
from collections.abc import Sequence

from rbd_editor.formats.parts_list.lines import Line

_WORD = (
    r"(?:(?:grand|sub)[ -]?)?totals?|sum|(?:zwischen|gesamt|end)?summe|gesamt|insgesamt|"
    r"[合总總小共][计計]|[总總]和"
)
_FIGURE = r"mtbf|mttf|fits?|fpmh|(?:failure )?rate|ausfallrate|失效率|故障率|λ"
_ONLY = re.compile(
    rf"\W*(?:{_WORD}|(?:(?:{_WORD}|system|系[统統]|[总總]) ?)*(?:{_FIGURE})(?: ?\(.*\))?)\W*", re.I
)
_AMONG = re.compile(rf"(?<![a-z])(?:{_WORD})(?![a-z])", re.I)


def without_totals(lines: Sequence[Line]) -> tuple[list[Line], list[Line]]:
    """The others, and the totals.

    "Total pressure sensor" is a part. So such a name, like an empty one or an empty quantity,
    makes a total only of a row that has the sum of those above it.
    """
    kept: list[Line] = []
    totals: list[Line] = []
    whole, lately, count = 0.0, 0.0, 0
    by_assembly: dict[str, float] = defaultdict(float)
    for line in lines:
        assembly = line.entry.values.get("assembly", "")
        is_named = bool(_AMONG.search(line.name))
        is_suspect = is_named or not line.name or (count > 1 and _lacks_quantity(line, kept))
        adds_up = is_suspect and is_sum(line, whole, lately, by_assembly[assembly])
        is_label = _ONLY.fullmatch(line.name or assembly)
        if is_label or adds_up or (is_named and line.rate is None and line.quantity is None):
            totals.append(line)
            lately, count = 0.0, 0
        else:
            kept.append(line)
            whole, lately, count = whole + line.total, lately + line.total, count + 1
            by_assembly[assembly] += line.total
    return kept, totals


def is_sum(line: Line, *sums: float) -> bool:
    """As closely as a rounded figure is. The row may add up the quantities too."""
    rates = (line.rate or 0, line.total) if "total_rate" in line.entry.values else (line.rate or 0,)
    return any(
        total and math.isclose(rate, total, rel_tol=0.005) for total in sums for rate in rates
    )


def _lacks_quantity(line: Line, above: Sequence[Line]) -> bool:
    return line.quantity is None and above[-1].quantity is not None
