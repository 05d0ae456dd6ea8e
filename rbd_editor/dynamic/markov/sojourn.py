"""The mean time spent in each state before leaving a chain. This module chooses the method."""

import time
from functools import partial

import numpy as np
from scipy import sparse

from rbd_editor.common.arrays import Array
from rbd_editor.common.budget import Budget
from rbd_editor.dynamic.markov.chain import unsolved
from rbd_editor.dynamic.markov.elimination import (
    MOST_DENSE,
    DenseElimination,
    Elimination,
    FillError,
)
from rbd_editor.dynamic.markov.iteration import Iteration, NotConvergedError
from rbd_editor.dynamic.markov.stages import Stages, stages_of

_LITTLE_EFFORT = 1.5e7
_GREAT_EFFORT = 4e8


class Deadline:
    """Counts this thread's own time, so that a busy machine refuses no more than an idle one."""

    def __init__(self, budget: Budget) -> None:
        self._budget = budget
        self._end = time.thread_time() + budget.seconds / 2

    def check(self) -> None:
        self._budget.check()
        if time.thread_time() > self._end:
            raise unsolved()


class Sojourns:
    """Eliminates where that is cheap, else goes by stages, else iterates; and if that fails,
    eliminates after all."""

    def __init__(self, rates: sparse.csr_array, exits: Array, deadline: Deadline) -> None:
        self._rates, self._exits, self._check = rates, exits, deadline.check
        self._method: DenseElimination | Elimination | Iteration | Stages
        try:
            self._method = Elimination(rates, exits, _LITTLE_EFFORT, self._check)
        except FillError:
            if len(stages := stages_of(rates)) > 1:
                self._method = Stages(rates, exits, stages, partial(Sojourns, deadline=deadline))
            else:
                self._method = Iteration(rates, exits, self._check)

    @property
    def iterates(self) -> bool:
        method = self._method
        return method.iterates if isinstance(method, Stages) else isinstance(method, Iteration)

    def solve(self, entries: Array) -> Array:
        """`entries` are the chances of starting in each state."""
        self._check()
        try:
            # An iteration that overflows says so by not converging.
            with np.errstate(all="ignore" if self.iterates else None):
                return self._method.solve(entries)
        except NotConvergedError:
            self._method = self._last_resort()
            return self._method.solve(entries)

    def _last_resort(self) -> DenseElimination | Elimination:
        if len(self._exits) <= MOST_DENSE:
            return DenseElimination(self._rates.toarray(), self._exits)
        try:
            return Elimination(self._rates, self._exits, _GREAT_EFFORT, self._check)
        except FillError:
            raise unsolved() from None
