"""Plays the token game on the canvas. It changes nothing in the project."""

import functools
import random
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QTimer

from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import mark, tr
from rbd_editor.drawing.net_arcs import ArcItem
from rbd_editor.drawing.net_items import PlaceItem, TransitionBarItem
from rbd_editor.gui.appearance import appearance
from rbd_editor.gui.canvas.tool import Press
from rbd_editor.gui.canvas.tools import PanTool
from rbd_editor.gui.canvas.view import Canvas
from rbd_editor.gui.dialogs.waiting import wait_for
from rbd_editor.gui.document import Selection
from rbd_editor.gui.workspace import Workspace
from rbd_editor.model.petri import PetriNet
from rbd_editor.model.token_game import TokenGame
from rbd_editor.present.nets.words import Words
from rbd_editor.present.token_game import history_of, standing_of, why_not

if TYPE_CHECKING:
    from rbd_editor.analysis.nets.reachability import Reachability

# A replay takes a step this often, or faster, so that the whole takes about this long.
_STEP_MS, _REPLAY_MS = 700, 15_000


class GamePlay(QObject):
    def __init__(self, space: Workspace) -> None:
        # A child of the window, so that the theme's signal lets go of it when the window closes.
        super().__init__(space.window)
        self.space, self.document, self.bar = space, space.document, space.game_bar
        self.game: TokenGame | None = None
        self.replay = QTimer(space.window)
        self.replay.timeout.connect(self._replay_step)
        self._deadlocks_shown = 0
        self._add_commands()
        self.bar.fill(space.commands.actions)
        self.bar.done.clicked.connect(space.canvas.escaped)
        self.bar.timing.clicked.connect(self._follow)
        space.canvas.escaped.connect(lambda: space.commands["token_game"].setChecked(False))
        self.document.changed.connect(self._follow)
        appearance().changed.connect(self._show)

    def _add_commands(self) -> None:
        commands, play = self.space.commands, "play-circle-outline"
        commands.add_switch(
            "token_game", tr("Token &Game"), self._switch, ["G"], play, on_canvas=True
        )
        commands["token_game"].setIconText(tr("Token game"))

        def has_fired() -> bool:
            return bool(self.game and self.game.fired)

        def has_down() -> bool:
            return isinstance(net := self.document.diagram, PetriNet) and bool(net.down)

        add = functools.partial(commands.add, on_canvas=True)
        for action, short in (
            (
                add("game_step", tr("Fire &One Transition"), self.step, ["]"], "step-forward"),
                tr("Step"),
            ),
            (
                add("game_back", tr("Step Bac&k"), self.back, ["["], "step-backward", has_fired),
                tr("Back"),
            ),
            (
                add(
                    "game_reset",
                    tr("&Reset the Tokens"),
                    self.reset,
                    ["Home"],
                    "skip-backward",
                    has_fired,
                ),
                tr("Reset"),
            ),
            (
                add(
                    "game_deadlock",
                    tr("Replay the Way to a &Deadlock"),
                    self.to_deadlock,
                    ["D"],
                    "lock-outline",
                ),
                tr("To a deadlock"),
            ),
            (
                add(
                    "game_down",
                    tr("Replay the &Way to System Down"),
                    self.to_down,
                    ["Shift+D"],
                    "circle-double",
                    has_down,
                ),
                tr("To system down"),
            ),
        ):
            action.setIconText(short)

    def fire(self, transition: str) -> None:
        game = self._playing()
        self.space.say("" if game.fire(transition) else why_not(game, transition, Words(game.net)))
        self._show()

    def step(self) -> None:
        """The selected transition; or the one that was taken back; or any that can fire."""
        game = self._playing()
        if chosen := sorted(self.document.selection.nodes & game.rule.takes.keys()):
            self.fire(chosen[0])
        elif not game.forward() and (enabled := game.enabled()):
            self.fire(random.choice(enabled))
        self._show()

    def back(self) -> None:
        self._playing().back()
        self._show()

    def reset(self) -> None:
        self._playing().reset()
        self._show()

    def to_deadlock(self) -> None:
        """Each time to the next of the nearest few."""
        if not (found := self._reachability()):
            return
        if not (ways := found.ways_to_deadlock):
            raise InputError(
                tr("This net has no deadlock.")
                if found.bounded
                else tr("There is no deadlock among the first {n} markings.", n=found.searched)
            )
        self._playing()
        number = self._deadlocks_shown % len(ways)
        self._deadlocks_shown += 1
        if len(ways) == found.deadlocks:
            text = mark("A shortest way to deadlock {n} of {total}.")
        else:
            text = mark("A shortest way to deadlock {n} of the {total} nearest.")
        self._start_replay(ways[number].sequence, tr(text, n=number + 1, total=len(ways)))

    def to_down(self) -> None:
        if not (found := self._reachability()):
            return
        if not found.way_down:
            raise InputError(
                tr("No token can reach the down place.")
                if found.bounded
                else tr("The system is up in all of the first {n} markings.", n=found.searched)
            )
        self._start_replay(found.way_down.sequence, tr("A shortest way to system down."))

    def _reachability(self) -> "Reachability | None":
        from rbd_editor.analysis.nets.reachability import MOST_UNASKED, reachability_of

        self.replay.stop()
        net = self.document.diagram
        assert isinstance(net, PetriNet)
        return wait_for(
            self.space.window,
            tr("Searching the markings…"),
            lambda budget: reachability_of(net, budget, MOST_UNASKED),
        )

    def _start_replay(self, sequence: tuple[str, ...], text: str) -> None:
        game = self._playing()
        if not game.line_up(sequence):
            game.timing = False
            self.bar.timing.setChecked(False)
            game.line_up(sequence)
            text += " " + tr('It leaves timing out, so "Immediate first" is now off.')
        self.document.select(Selection())
        self.space.say(text)
        self.replay.start(min(_STEP_MS, _REPLAY_MS // max(len(sequence), 1)))
        self._show()

    def _replay_step(self) -> None:
        if not (self.game and self.game.forward() and self.game.ahead):
            self.replay.stop()
        if self.game:
            self.space.canvas.reveal(Selection.of(self.game.fired[-1:]))
        self._show()

    def _playing(self) -> TokenGame:
        """Begins a game if there is none. Whatever the user does stops a replay."""
        self.replay.stop()
        self.space.commands["token_game"].setChecked(True)
        assert self.game
        return self.game

    def _switch(self, on: bool) -> None:
        net, canvas = self.document.diagram, self.space.canvas
        self.replay.stop()
        self._deadlocks_shown = 0
        self.game = None
        if on and isinstance(net, PetriNet):
            self.game = TokenGame(net, self.bar.timing.isChecked())
            self.document.select(Selection())
        canvas.mode = functools.partial(_FireTool, play=self) if self.game else None
        self.bar.setVisible(on)
        if not self.document.study:
            canvas.setFocus()
        self._show()

    def _follow(self) -> None:
        net, timing = self.document.diagram, self.bar.timing.isChecked()
        if not (game := self.game):
            return
        if self.document.study or not isinstance(net, PetriNet) or net.name != game.net.name:
            self.space.canvas.escaped.emit()
        elif net is not game.net or timing != game.timing:
            self.replay.stop()
            self.game = game.under(net, timing)
            self._show()

    def _show(self) -> None:
        game, scene = self.game, self.space.canvas.diagram_scene
        marking, enabled = (game.marking, set(game.enabled())) if game else ({}, set())
        for name, item in scene.nodes.items():
            if isinstance(item, PlaceItem) and item.played != marking.get(name):
                item.played = marking.get(name)
                scene.repaint(item)
            elif isinstance(item, TransitionBarItem) and item.lit != (name in enabled):
                item.lit = name in enabled
                scene.repaint(item)
        last = game.fired[-1] if game and game.fired else None
        for ends, arc in scene.links.items():
            if isinstance(arc, ArcItem) and arc.just_fired != (last in ends):
                arc.just_fired = last in ends
                scene.repaint(arc)
        if game:
            self.bar.say(*standing_of(game), history_of(game, Words(game.net)))
        self.space.commands.update_enabled()
        self.space.canvas.viewport().update()


class _FireTool(PanTool):
    def __init__(self, canvas: Canvas, press: Press, play: GamePlay) -> None:
        super().__init__(canvas, press)
        self.play = play

    def click(self) -> None:
        hit = self.press.hit
        if isinstance(self.canvas.diagram_scene.nodes.get(hit.node or ""), TransitionBarItem):
            self.document.select(Selection())
            self.play.fire(str(hit.node))
        else:
            self.document.select(hit.selection())
