"""The error for a mix of laws, blocks and crews that has no exact method."""

from rbd_editor.common.errors import TooComplexError
from rbd_editor.common.i18n import tr


class NeedsSimulationError(TooComplexError):
    """No exact method applies, but the simulation does."""

    @classmethod
    def because(cls, reason: str, block: str | None = None) -> "NeedsSimulationError":
        place = "" if block is None else tr('block "{id}"', id=block) + ": "
        advice = tr("Use the simulation (Simulate in the window, or rbd simulate).")
        return cls(f"{place}{reason} {advice}")


class NoChainError(NeedsSimulationError):
    """`reason` says why a Petri net has no Markov chain, without the advice to simulate."""

    def __init__(self, reason: str) -> None:
        super().__init__(str(NeedsSimulationError.because(reason)))
        self.reason = reason
