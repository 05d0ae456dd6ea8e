"""Bounds the work spent on one life. Work is counted, not timed, so every machine agrees."""

from rbd_editor.common.errors import TooComplexError
from rbd_editor.common.i18n import tr

# In evaluations of a law and a table at one point, of which a core does about 4 million a second.
_ALLOWANCE = 60e6


def out_of_reach() -> TooComplexError:
    return TooComplexError(
        tr(
            "The life of a standby or load-sharing block cannot be worked out accurately enough. "
            "Use fewer units, make them alike, or give them less extreme laws."
        )
    )


class Effort:
    def __init__(self) -> None:
        self.left = _ALLOWANCE

    def spend(self, evaluations: float) -> None:
        self.left -= evaluations
        if self.left < 0:
            raise out_of_reach()
