"""The plan of n units in a line or ring, decided by whether k in a row work, or k in a row fail."""

import functools

import numpy as np

from rbd_editor.engine.decision_diagram import FAILS, WORKS, DecisionDiagram, Level
from rbd_editor.engine.plan import Plan
from rbd_editor.engine.steps import FIRST_BLOCK, Step, StepKind

# The length of the opening run (None while it lasts), which a ring joins to the last; and of the
# run that is under way.
_State = tuple[int | None, int]


@functools.lru_cache(maxsize=64)
def consecutive_plan(k: int, n: int, of_working: bool, circular: bool) -> Plan:
    found, not_found = (WORKS, FAILS) if of_working else (FAILS, WORKS)
    states: dict[_State, int] = {(None if circular else 0, 0): 2}
    levels = []
    for unit in range(n):
        following: dict[_State, int] = {}
        branches: tuple[list[int], list[int]] = [], []
        for opening, run in states:
            broken, continued = (run if opening is None else opening, 0), (opening, run + 1)
            for branch, state in zip(branches, (broken, continued), strict=True):
                if state[1] + (unit == n - 1) * (state[0] or 0) >= k:
                    branch.append(found)
                elif unit == n - 1:
                    branch.append(not_found)
                else:
                    branch.append(following.setdefault(state, len(following) + 2))
        failed, working = branches if of_working else branches[::-1]
        levels.append(
            Level(unit, np.array(failed, dtype=np.intp), np.array(working, dtype=np.intp))
        )
        states = following
    inputs = tuple(range(FIRST_BLOCK, FIRST_BLOCK + n))
    return Plan(
        n,
        [Step(StepKind.DECOMPOSITION, inputs, DecisionDiagram.from_levels(levels))],
        FIRST_BLOCK + n,
    )
