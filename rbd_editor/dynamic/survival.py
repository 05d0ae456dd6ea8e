"""A life that has to be worked out, seen as a diagram sees any block's."""

from typing import Protocol

from rbd_editor.common.arrays import Array


class Survival(Protocol):
    """Both take one row of times, from 0 to 1e305. A law is one too."""

    def cumulative_hazard(self, times: Array) -> Array: ...

    def hazard(self, times: Array) -> Array: ...
