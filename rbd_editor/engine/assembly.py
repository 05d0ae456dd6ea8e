"""Puts plans inside one another. A block may be used in any number of places."""

import threading
from collections.abc import Hashable, Sequence

from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import TooComplexError
from rbd_editor.engine.conditioning import MOST_PIVOTS, Conditioned
from rbd_editor.engine.decision_diagram import FAILS, WORKS
from rbd_editor.engine.dissociation import Dissociated
from rbd_editor.engine.formula import Formula
from rbd_editor.engine.plan import Plan
from rbd_editor.engine.repeats import repeated_blocks, without_repeats
from rbd_editor.engine.steps import FIRST_BLOCK, Step, StepKind

_MOST_WORK_A_TIME = 300_000_000
_MOST_WORK_FOR_A_BOUND = 2_000_000
_KEPT = 4
# The last few outcomes, so that a changed parameter compiles nothing.
_recent: dict[Hashable, Plan | str] = {}
_lock = threading.Lock()


class Assembly:
    """Steps are numbered from −1 down, since the number of blocks is known only at the end."""

    def __init__(self) -> None:
        self._steps: list[Step] = []

    def in_series(self, rows: Sequence[int]) -> int:
        """The part that works while the blocks of all these rows do."""
        parts = tuple(FIRST_BLOCK + row for row in rows)
        return parts[0] if len(parts) == 1 else self._record(Step(StepKind.SERIES, parts))

    def include(self, plan: Plan, parts: Sequence[int]) -> int:
        """Take the steps of `plan`, with `parts` as its blocks. Returns the part for the whole."""
        own = [FAILS, WORKS, *parts]
        for step in plan.steps:
            inputs = tuple([own[part] for part in step.inputs])
            own.append(self._record(Step(step.kind, inputs, step.diagram, step.need)))
        return own[plan.root]

    def formula(self, blocks: int, root: int, budget: Budget) -> Formula:
        """A Plan, unless the repeated blocks are few and tie too much together for one."""
        steps, root = self._tree(blocks, root)
        key = blocks, steps, root
        with _lock:
            outcome = _recent.pop(key, None)
        if outcome is None:
            try:
                outcome = without_repeats(blocks, steps, root, budget)
            except TooComplexError as error:
                outcome = str(error)
        with _lock:
            _recent[key] = outcome
            if len(_recent) > _KEPT:
                del _recent[next(iter(_recent))]
        if isinstance(outcome, Plan):
            return outcome
        pivots = [part - FIRST_BLOCK for part in repeated_blocks(blocks, steps)]
        plan = Plan(blocks, steps, root)
        if not pivots:
            return plan
        if len(pivots) > MOST_PIVOTS or plan.room_for_slopes << len(pivots) > _MOST_WORK_A_TIME:
            raise TooComplexError(outcome)
        return Conditioned(
            plan, pivots, budget, all(s.diagram.monotone for s in steps if s.diagram)
        )

    def bound(self, blocks: int, root: int, optimistic: bool, budget: Budget) -> Formula:
        """For when `formula` refuses. The blocks with the most uses are still treated exactly."""
        steps, root = self._tree(blocks, root)
        uses = repeated_blocks(blocks, steps)
        room = Plan(blocks, steps, root).room_for_slopes
        count = min(len(uses) - 1, (_MOST_WORK_FOR_A_BOUND // room).bit_length() - 1, MOST_PIVOTS)
        kept = sorted(uses, key=lambda part: -uses[part])[: max(count, 0)]
        inner = Dissociated(blocks, steps, root, set(uses).difference(kept), optimistic)
        return Conditioned(inner, [part - FIRST_BLOCK for part in kept], budget) if kept else inner

    def _record(self, step: Step) -> int:
        self._steps.append(step)
        return -len(self._steps)

    def _tree(self, blocks: int, root: int) -> tuple[tuple[Step, ...], int]:
        """The steps that lead to `root`, numbered as in a plan."""
        needed = {root}
        for part in range(-len(self._steps), 0):
            if part in needed:
                needed.update(self._steps[~part].inputs)
        number: dict[int, int] = {}
        steps: list[Step] = []
        for part in sorted((part for part in needed if part < 0), reverse=True):
            step = self._steps[~part]
            number[part] = FIRST_BLOCK + blocks + len(steps)
            inputs = tuple([number.get(p, p) for p in step.inputs])
            steps.append(Step(step.kind, inputs, step.diagram, step.need))
        return tuple(steps), number.get(root, root)
