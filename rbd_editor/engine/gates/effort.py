"""How much a piece of work on a fault tree may still cost."""

import time
from dataclasses import dataclass

from rbd_editor.common.budget import Budget


@dataclass
class Effort:
    """`work` is in units of one state of a sweep. The clock only catches a slow or busy machine."""

    budget: Budget
    work: int
    deadline: float
    spent: int = 0

    @property
    def is_spent(self) -> bool:
        return self.spent > self.work or time.monotonic() > self.deadline

    def spend(self, work: int) -> None:
        self.spent += work
        self.budget.check(min(self.spent / (self.work + 1), 1))
