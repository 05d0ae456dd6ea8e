"""The token game: firings that can be taken back and made again. It never changes the net."""

from collections.abc import Iterable, Sequence

from rbd_editor.model.firing import FiringRule
from rbd_editor.model.petri import PetriNet


class TokenGame:
    """With `timing`, an enabled immediate transition holds back all timed ones."""

    def __init__(self, net: PetriNet, timing: bool = True) -> None:
        self.net, self.timing, self.rule = net, timing, FiringRule(net)
        self.marking = dict(self.rule.initial)
        self.fired: list[str] = []
        # What `forward` will fire, last first.
        self._ahead: list[str] = []

    @property
    def ahead(self) -> Sequence[str]:
        return self._ahead[::-1]

    @property
    def is_down(self) -> bool:
        return self.net.down is not None and self.marking[self.net.down] > 0

    def enabled(self) -> list[str]:
        return self.rule.enabled(self.marking, self.timing)

    def fire(self, transition: str) -> bool:
        """False if it cannot fire. Leaving the way that lay ahead forgets the rest of that way."""
        rule = self.rule
        if transition not in rule.takes or not rule.is_enabled(self.marking, transition):
            return False
        waits = self.timing and transition not in rule.immediate
        if waits and any(rule.is_enabled(self.marking, each) for each in rule.immediate):
            return False
        self._move(transition, 1)
        self.fired.append(transition)
        if self._ahead and self._ahead.pop() != transition:
            self._ahead.clear()
        return True

    def forward(self) -> bool:
        return bool(self._ahead) and self.fire(self._ahead[-1])

    def back(self) -> None:
        if self.fired:
            self._ahead.append(self.fired.pop())
            self._move(self._ahead[-1], -1)

    def reset(self) -> None:
        self.marking, self.fired, self._ahead = dict(self.rule.initial), [], []

    def line_up(self, sequence: Iterable[str]) -> bool:
        """Start again, with as much of the sequence ahead as can fire. True if that is all."""
        self.reset()
        is_whole = all(map(self.fire, sequence))
        while self.fired:
            self.back()
        return is_whole

    def under(self, net: PetriNet, timing: bool) -> "TokenGame":
        """The same firings in another net, or by another rule, as far as they are possible."""
        game = TokenGame(net, timing)
        game.line_up([*self.fired, *self.ahead])
        for _ in self.fired:
            game.forward()
        return game

    def _move(self, transition: str, direction: int) -> None:
        for place, change in self.rule.change(transition).items():
            self.marking[place] += direction * change
