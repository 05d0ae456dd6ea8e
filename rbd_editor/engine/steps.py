"""The record of how a diagram was solved: a tree of steps, each combining earlier parts.

A part is a number: FAILS, WORKS, then the blocks, then the steps in the order they were taken.
"""

import functools
from dataclasses import dataclass
from enum import Enum, auto

from rbd_editor.engine.decision_diagram import FAILS, WORKS, DecisionDiagram

FIRST_BLOCK = 2


class StepKind(Enum):
    SERIES = auto()
    PARALLEL = auto()
    VOTE = auto()
    DECOMPOSITION = auto()
    TRUTH_TABLE = auto()


@dataclass(frozen=True, slots=True)
class Step:
    kind: StepKind
    inputs: tuple[int, ...]
    # Variable i of the diagram is inputs[i]. Series and parallel steps need none.
    diagram: DecisionDiagram | None = None
    need: int = 0

    def pivots(self) -> list[int]:
        levels = self.diagram.levels if self.diagram else ()
        return [self.inputs[level.variable] for level in levels]


class StepRecorder:
    def __init__(self, blocks: int) -> None:
        self.first_step = FIRST_BLOCK + blocks
        self.steps: list[Step] = []
        self._at_least = functools.cache(DecisionDiagram.at_least)

    def record(self, step: Step) -> int:
        self.steps.append(step)
        return self.first_step + len(self.steps) - 1

    def series(self, parts: list[int]) -> int:
        return self._gate(StepKind.SERIES, parts, neutral=WORKS, decisive=FAILS)

    def parallel(self, parts: list[int]) -> int:
        return self._gate(StepKind.PARALLEL, parts, neutral=FAILS, decisive=WORKS)

    def vote(self, need: int, parts: list[int]) -> int:
        if need == len(parts):
            return self.series(parts)
        diagram = self._at_least(need, len(parts))
        return self.record(Step(StepKind.VOTE, tuple(parts), diagram, need))

    def _gate(self, kind: StepKind, parts: list[int], neutral: int, decisive: int) -> int:
        if decisive in parts:
            return decisive
        parts = [part for part in parts if part != neutral]
        if len(parts) <= 1:
            return parts[0] if parts else neutral
        return self.record(Step(kind, tuple(parts)))
