"""Light and dark, following the system unless the user has chosen."""

import functools
from typing import Any

import qtawesome
from PySide6.QtCore import QObject, QSettings, Qt, Signal
from PySide6.QtGui import QColor, QGuiApplication, QIcon, QPainter, QPalette
from PySide6.QtWidgets import QApplication, QProxyStyle, QStyle

from rbd_editor.drawing.gate_symbols import symbol_icon
from rbd_editor.drawing.theme import DARK, LIGHT, Theme

_KEY = "view/theme"
_RIMMED = (QStyle.PrimitiveElement.PE_IndicatorCheckBox, QStyle.PrimitiveElement.PE_PanelMenu)


class _Style(QProxyStyle):
    """Fusion's dock buttons, and the rims of check boxes and menus, are dark in any palette."""

    def drawPrimitive(
        self, element: QStyle.PrimitiveElement, option: Any, painter: QPainter, widget: Any = None
    ) -> None:
        super().drawPrimitive(element, option, painter, widget)
        is_dark = option.palette.window().color().lightness() < 128
        if is_dark and element in _RIMMED:
            painter.save()
            painter.setPen(option.palette.placeholderText().color())
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRect(option.rect.adjusted(0, 0, -1, -1))
            painter.restore()

    def standardIcon(
        self, which: QStyle.StandardPixmap, option: Any = None, widget: Any = None
    ) -> QIcon:
        pictures = QStyle.StandardPixmap
        name = {
            pictures.SP_TitleBarCloseButton: "close",
            pictures.SP_TitleBarNormalButton: "dock-window",
        }.get(which)
        return (
            qtawesome.icon(f"mdi6.{name}", color="#838c99")
            if name
            else super().standardIcon(which, option, widget)
        )


class Appearance(QObject):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.theme = LIGHT
        QApplication.setStyle(_Style("Fusion"))
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._apply)
        self._apply()

    @property
    def choice(self) -> str:
        """One of "system", "light" and "dark"."""
        return str(QSettings().value(_KEY, "system"))

    def choose(self, choice: str) -> None:
        QSettings().setValue(_KEY, choice)
        schemes = {"light": Qt.ColorScheme.Light, "dark": Qt.ColorScheme.Dark}
        # This reaches the title bar, where the platform allows.
        QGuiApplication.styleHints().setColorScheme(schemes.get(choice, Qt.ColorScheme.Unknown))
        self._apply()

    def _apply(self) -> None:
        system_is_dark = QGuiApplication.styleHints().colorScheme() is Qt.ColorScheme.Dark
        dark = {"dark": True, "light": False}.get(self.choice, system_is_dark)
        self.theme = DARK if dark else LIGHT
        QApplication.setPalette(_palette(self.theme))
        self.changed.emit()


@functools.cache
def appearance() -> Appearance:
    return Appearance()


def theme() -> Theme:
    return appearance().theme


def icon(name: str) -> QIcon:
    """One of Material Design's, or with "symbol:" before a kind, that of a fault tree."""
    if name.startswith("symbol:"):
        return symbol_icon(name.removeprefix("symbol:"), theme())
    return qtawesome.icon(
        f"mdi6.{name}",
        color=theme().line,
        color_disabled=theme().grid,
        color_selected=theme().paper,
    )


def _palette(theme: Theme) -> QPalette:
    roles = QPalette.ColorRole
    palette = QPalette(QColor(theme.block), QColor(theme.panel))
    colours = {
        theme.ink: (roles.WindowText, roles.Text, roles.ButtonText, roles.ToolTipText),
        theme.paper: (roles.Base, roles.ToolTipBase, roles.HighlightedText),
        theme.panel: (roles.AlternateBase,),
        theme.accent: (roles.Highlight, roles.Link, roles.Accent),
        theme.soft_ink: (roles.PlaceholderText,),
    }
    for colour, users in colours.items():
        for role in users:
            palette.setColor(role, QColor(colour))
    faded = QColor(theme.ink)
    faded.setAlpha(95)
    for role in colours[theme.ink]:
        palette.setColor(QPalette.ColorGroup.Disabled, role, faded)
    return palette
