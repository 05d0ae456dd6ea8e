"""A fault tree in integers.

Parts are numbered as in a plan: the constants HAPPENED and NEVER, then the events from FIRST_EVENT,
then the gates, in any order. A part may feed any number of gates. To a plan, a part works for as
long as it has not happened.
"""

from collections.abc import Callable, Iterable
from enum import StrEnum
from typing import NamedTuple, TypeVar

from rbd_editor.engine.decision_diagram import FAILS, WORKS
from rbd_editor.engine.steps import FIRST_BLOCK

HAPPENED = FAILS
NEVER = WORKS
FIRST_EVENT = FIRST_BLOCK
_Part = TypeVar("_Part")


class GateKind(StrEnum):
    AND = "and"
    OR = "or"
    AT_LEAST = "atleast"
    NOT = "not"
    XOR = "xor"


class Gate(NamedTuple):
    """AT_LEAST happens when `k` of its inputs have, and XOR when an odd number have."""

    kind: GateKind
    inputs: tuple[int, ...]
    k: int = 0


def inputs_first(top: _Part, inputs_of: Callable[[_Part], Iterable[_Part]]) -> list[_Part]:
    """Every part under `top`, depth first, each once and after its inputs. There is no loop."""
    seen, order = {top}, []
    pending = [(top, iter(inputs_of(top)))]
    while pending:
        for part in pending[-1][1]:
            if part not in seen:
                seen.add(part)
                pending.append((part, iter(inputs_of(part))))
                break
        else:
            order.append(pending.pop()[0])
    return order
