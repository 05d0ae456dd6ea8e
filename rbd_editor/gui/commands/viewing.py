"""Zoom, panels, themes, the command palette and help."""

import functools
from collections.abc import Callable

from PySide6.QtCore import QSettings
from PySide6.QtGui import QActionGroup, QKeySequence
from PySide6.QtWidgets import QMessageBox

from rbd_editor.common.i18n import mark, tr
from rbd_editor.common.version import __version__
from rbd_editor.gui.appearance import appearance
from rbd_editor.gui.dialogs.picker import Entry, Picker
from rbd_editor.gui.dialogs.shortcuts import show_shortcuts
from rbd_editor.gui.widgets import message_box, title_of
from rbd_editor.gui.workspace import Workspace

_Key = QKeySequence.StandardKey
_PANEL_KEYS = "1234567890PY"
THEMES = {
    "system": mark("Theme of the &System"),
    "light": mark("&Light Theme"),
    "dark": mark("&Dark Theme"),
}


class Viewing:
    def __init__(self, space: Workspace) -> None:
        self.space = space
        add, canvas = space.commands.add, space.canvas
        add(
            "zoom_in",
            tr("Zoom &In"),
            lambda: canvas.zoom_by(1.25),
            [_Key.ZoomIn, "Ctrl+="],
            "magnify-plus-outline",
        )
        add(
            "zoom_out",
            tr("Zoom &Out"),
            lambda: canvas.zoom_by(0.8),
            [_Key.ZoomOut],
            "magnify-minus-outline",
        )
        add("zoom_reset", tr("&Actual Size"), lambda: canvas.zoom_by(1 / canvas.zoom), ["Ctrl+1"])
        add("fit", tr("&Fit the Diagram"), canvas.fit_diagram, ["Ctrl+0"], "fit-to-screen-outline")
        self._add_preference("snap", tr("Snap to &Grid"), self._set_snapping)
        self._add_preference("minimap", tr("&Minimap"), space.minimap.allow)
        add("canvas", tr("Go to the &Canvas"), self._focus_canvas, ["F6"])
        for number, (name, dock) in enumerate(space.docks.by_name.items()):
            add(
                f"show_{name}",
                dock.windowTitle(),
                functools.partial(space.docks.bring_up, name),
                [f"Alt+{_PANEL_KEYS[number]}"],
            )
        add("reset_layout", tr("&Reset Panels"), space.docks.arrange)
        group = QActionGroup(space.window)
        for choice, text in THEMES.items():
            action = add(
                f"theme_{choice}", tr(text), functools.partial(appearance().choose, choice)
            )
            action.setCheckable(True)
            action.setChecked(choice == appearance().choice)
            group.addAction(action)
        add("palette", tr("Command &Palette…"), self.show_palette, ["Ctrl+K", "Ctrl+Shift+P"])
        add(
            "shortcuts",
            tr("&Keys and Mouse"),
            lambda: show_shortcuts(space.window, space.commands, canvas.rules),
            ["Ctrl+/"],
        )
        add("about", tr("&About RBD Editor"), self.about)

    def show_palette(self) -> None:
        native = QKeySequence.SequenceFormat.NativeText
        entries = [
            Entry(title_of(action), action.shortcut().toString(native), action.trigger)
            for name, action in self.space.commands.actions.items()
            if action.text() and action.isEnabled() and name != "palette"
        ]
        Picker(self.space.window, tr("Type a command"), entries).pop_up()

    def about(self) -> None:
        more = tr(
            "Exact results from reliability block diagrams.\n"
            "Free software under the MIT licence. It uses Qt under the LGPL."
        )
        message_box(
            self.space.window, QMessageBox.Icon.NoIcon, f"RBD Editor {__version__}", more
        ).exec()

    def _focus_canvas(self) -> None:
        self.space.window.activateWindow()
        self.space.canvas.setFocus()

    def _set_snapping(self, snapping: bool) -> None:
        self.space.canvas.snapping = snapping
        self.space.canvas.viewport().update()

    def _add_preference(self, name: str, text: str, use: Callable[[bool], None]) -> None:
        def turn(on: bool) -> None:
            QSettings().setValue(f"view/{name}", on)
            use(on)

        on = bool(QSettings().value(f"view/{name}", True, bool))
        use(on)
        self.space.commands.add_switch(name, text, turn, on=on)
