"""Says what stands between a system and a target that it cannot reach."""

import bisect
from collections.abc import Sequence

import numpy as np

from rbd_editor.common.arrays import Array
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.design.allocation.hazards import reliability_text
from rbd_editor.design.allocation.response import Response

_MOST_NAMED = 6


class UnreachableError(InputError):
    """`binding` has the labels of what holds the system back, the worst first."""

    def __init__(self, message: str, binding: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.binding = tuple(binding)


def listed(names: Sequence[str]) -> str:
    text = ", ".join(names[:_MOST_NAMED])
    more = len(names) - _MOST_NAMED
    return tr("{names} and {n} more", names=text, n=more) if more > 0 else text


def unreachable(best: float, binding: Sequence[tuple[str, str]], enough: int) -> UnreachableError:
    """`binding` has labels and reasons, of which the first `enough` would have to give way."""
    sentences = [tr("The target is out of reach: at best R is {r}.", r=reliability_text(best))]
    if binding:
        names = [f'"{label}" ({reason})' for label, reason in binding]
        sentences.append(tr("What binds, the worst first: {names}.", names=listed(names)))
    if 0 < enough < len(binding):
        names = [f'"{label}"' for label, _ in binding[:enough]]
        sentences.append(tr("It is enough to free {names}.", names=listed(names)))
    return UnreachableError(" ".join(sentences), [label for label, _ in binding])


def why_unreachable(
    response: Response, best: Array, goal: float, reasons: Sequence[str]
) -> UnreachableError:
    """`best` has each part at its limit, and `reasons` say what sets that."""
    whole = response.whole
    slopes, rows, _ = whole.slopes(best[:, None])
    blame = np.bincount(whole.owners, (slopes * -np.expm1(-rows))[:, 0], len(best))
    # Of two failed blocks in series, neither matters while the other is there.
    failed = np.isinf(best) & (response.copies > 0) & (whole.at(best) == np.inf)
    order = [int(n) for n in np.lexsort((-blame, ~failed)) if failed[n] or blame[n] > 0]

    def suffices(count: int) -> bool:
        freed = np.isin(response.groups, response.groups[order[:count]])
        return whole.at(np.where(freed, 0, best)) < goal

    enough = bisect.bisect_left(range(len(order) + 1), True, key=suffices)
    binding = [(response.parts[n].label, reasons[n]) for n in order]
    return unreachable(whole.at(best), binding, enough)
