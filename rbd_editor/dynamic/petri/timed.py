"""A Petri net with its delays, its weights and its down place."""

from collections.abc import Iterable
from dataclasses import dataclass

from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.dynamic.petri.net import Net
from rbd_editor.laws.base import Law

_MOST_NAMED = 8


@dataclass(frozen=True)
class TimedNet:
    """Each transition has a delay unless it is immediate, and a rate if that is exponential."""

    net: Net
    delays: tuple[Law | None, ...]
    rates: tuple[float | None, ...]
    weights: tuple[float, ...]
    down: int
    # For messages.
    place_names: tuple[str, ...]
    transition_names: tuple[str, ...]

    def named(self, transitions: Iterable[int]) -> str:
        names = [f'"{self.transition_names[each]}"' for each in sorted(set(transitions))]
        return ", ".join(names[:_MOST_NAMED] + ["…"] * (len(names) > _MOST_NAMED))


class TimeStopsError(InputError):
    """Transitions that take no time fire for ever."""

    def __init__(self, message: str, transitions: tuple[int, ...] = ()) -> None:
        super().__init__(message)
        self.transitions = transitions

    @classmethod
    def of(cls, timed: TimedNet, transitions: Iterable[int]) -> "TimeStopsError":
        looping = tuple(sorted(set(transitions)))
        message = tr(
            "Time stops: {names} can fire again and again with no delay. Give one of them a delay, "
            "or a way out of the loop.",
            names=timed.named(looping),
        )
        return cls(message, looping)
