"""Lets a long calculation be cancelled, bounded and watched."""

from collections.abc import Callable
from dataclasses import dataclass


class CancelledError(Exception):
    """The result is no longer wanted."""


@dataclass
class Budget:
    """`seconds` and `subproblems` bound the compiling of one diagram."""

    seconds: float = 40.0
    subproblems: int = 30_000_000
    on_progress: Callable[[float], None] | None = None
    cancelled: bool = False

    def cancel(self) -> None:
        """Safe to call from another thread."""
        self.cancelled = True

    def check(self, progress: float | None = None) -> None:
        if self.cancelled:
            raise CancelledError
        if progress is not None and self.on_progress:
            self.on_progress(progress)
