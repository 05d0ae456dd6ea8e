"""Counts work, so that every machine gives up at the same point."""

from dataclasses import dataclass

from rbd_editor.common.budget import Budget

# Numbers worked on, in a few seconds; and what one round of numpy calls costs beside them.
_USUAL, _ROUND = 1e9, 3e4


class OutOfEffortError(Exception):
    """This method is too slow or too large for the problem."""


@dataclass
class Effort:
    """`share` is how much of the usual work is left."""

    budget: Budget
    share: float = 1

    def spend(self, numbers: float) -> None:
        self.budget.check()
        self.share -= (numbers + _ROUND) / _USUAL
        if self.share < 0:
            raise OutOfEffortError
