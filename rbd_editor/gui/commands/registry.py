"""Every command of the window by name, for the menus, the toolbar and the command palette."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QToolBar, QWidget

from rbd_editor.common.errors import RbdError
from rbd_editor.gui.appearance import appearance, icon

Keys = str | QKeySequence.StandardKey


class Commands(QObject):
    # A remark for the status bar, such as why a command could not be carried out.
    said = Signal(str)
    # A command is about to run, so anything half done must be settled.
    starting = Signal()
    # A command needs the diagram, which a study is hiding.
    diagram_wanted = Signal()

    def __init__(self, window: QWidget, canvas: QWidget) -> None:
        super().__init__(window)
        self.window, self.canvas = window, canvas
        self.actions: dict[str, QAction] = {}
        # While a study is on show, only these work: some as they are, and some by leaving it.
        self.anywhere: set[str] = set()
        self.leading_back: set[str] = set()
        self.in_study: Callable[[], object] = lambda: False
        self._conditions: dict[str, Callable[[], object]] = {}
        self._icons: dict[str, str] = {}
        appearance().changed.connect(self._paint_icons)

    def __getitem__(self, name: str) -> QAction:
        return self.actions[name]

    def add(
        self,
        name: str,
        text: str,
        run: Callable[[], object],
        keys: Sequence[Keys] = (),
        picture: str = "",
        when: Callable[[], object] | None = None,
        on_canvas: bool = False,
    ) -> QAction:
        """The keys of a command `on_canvas` work only there, so never in a text field."""
        action = self.actions[name] = QAction(text, self.window)
        action.setObjectName(name)
        action.triggered.connect(lambda: self._carry_out(name, run))
        self.bind(name, keys)
        if on_canvas:
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        action.setShortcutVisibleInContextMenu(True)
        (self.canvas if on_canvas else self.window).addAction(action)
        if picture:
            self._icons[name] = picture
            action.setIcon(icon(picture))
        if when:
            self._conditions[name] = when
        return action

    def bind(self, name: str, keys: Sequence[Keys]) -> None:
        action, sequences = self.actions[name], [s for key in keys for s in _sequences(key)]
        action.setShortcuts([s for i, s in enumerate(sequences) if s not in sequences[:i]])
        if sequences:
            shown = sequences[0].toString(QKeySequence.SequenceFormat.NativeText)
            action.setToolTip(f"{action.iconText()} ({shown})")

    def add_switch(
        self,
        name: str,
        text: str,
        turn: Callable[[bool], object],
        keys: Sequence[Keys] = (),
        picture: str = "",
        on: bool = False,
        on_canvas: bool = False,
    ) -> QAction:
        action = self.add(name, text, lambda: None, keys, picture, on_canvas=on_canvas)
        action.setCheckable(True)
        action.toggled.connect(turn)
        action.setChecked(on)
        return action

    def attempt(self, run: Callable[[], object]) -> None:
        self.starting.emit()
        try:
            run()
        except RbdError as error:
            self.said.emit(str(error))

    def update_enabled(self) -> None:
        allowed = self.anywhere | self.leading_back if self.in_study() else self.actions
        for name, action in self.actions.items():
            condition = self._conditions.get(name)
            action.setEnabled(name in allowed and (not condition or bool(condition())))

    def fill(self, holder: QMenu | QToolBar, *entries: str | QMenu) -> None:
        """Commands are named in strings, parted by spaces; a dash is a separator."""
        for entry in entries:
            if isinstance(entry, QMenu):
                holder.addAction(entry.menuAction())
                continue
            for name in entry.split():
                if name == "-":
                    holder.addSeparator()
                else:
                    holder.addAction(self.actions[name])

    def _carry_out(self, name: str, run: Callable[[], object]) -> None:
        if name in self.leading_back:
            self.diagram_wanted.emit()
        self.attempt(run)

    def _paint_icons(self) -> None:
        for name, picture in self._icons.items():
            self.actions[name].setIcon(icon(picture))


def _sequences(key: Keys) -> list[QKeySequence]:
    return [QKeySequence(key)] if isinstance(key, str) else QKeySequence.keyBindings(key)
