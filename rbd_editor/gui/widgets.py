"""Small helpers for widgets, most of which keep users' text from being read as markup."""

import html
import re
from collections.abc import Sequence
from typing import TypeVar

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QPalette
from PySide6.QtWidgets import QHBoxLayout, QLabel, QLayout, QMessageBox, QVBoxLayout, QWidget

_Widget = TypeVar("_Widget", bound=QWidget)


def configured(widget: _Widget, **properties: object) -> _Widget:
    """Sets Qt properties, the inherited ones of which the constructors' type stubs lack."""
    for name, value in properties.items():
        getattr(widget, f"set{name[0].upper()}{name[1:]}")(value)
    return widget


def plain_label(text: str = "", soft: bool = False, wrap: bool = False) -> QLabel:
    label = QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    if soft:
        label.setForegroundRole(QPalette.ColorRole.PlaceholderText)
    if wrap:
        # One long word must not widen the panel.
        label.setMinimumWidth(1)
    return label


def lay_out_panel(
    panel: QWidget, controls: Sequence[QWidget | None], *below: QWidget | QLayout
) -> None:
    """A row of controls (None is a gap) above the rest. The first control takes the keys."""
    bar, column = QHBoxLayout(), QVBoxLayout(panel)
    bar.setContentsMargins(4, 0, 4, 0)
    bar.setSpacing(6)
    column.setContentsMargins(0, 0, 0, 0)
    column.setSpacing(2)
    column.addLayout(bar)
    for control in controls:
        if control:
            bar.addWidget(control)
        else:
            bar.addStretch()
    for part in below:
        if isinstance(part, QLayout):
            column.addLayout(part)
        else:
            column.addWidget(part)
        if isinstance(part, QLabel):
            part.setContentsMargins(4, 0, 4, 1)
    panel.setFocusProxy(controls[0] or panel)


def tooltip(text: str) -> str:
    return f"<p style='white-space: pre-wrap'>{html.escape(text)}</p>" if text else ""


def menu_text(text: str) -> str:
    return text.replace("&", "&&")


def title_of(action: QAction) -> str:
    """The action's text without its mnemonic."""
    return re.sub(r"&(.)", r"\1", action.text())


def message_box(
    parent: QWidget | None, icon: QMessageBox.Icon, text: str, more: str = ""
) -> QMessageBox:
    box = QMessageBox(icon, "RBD Editor", "", parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(f"{text}\n\n{more}" if more else text)
    return box


def show_error(parent: QWidget | None, text: str, more: str = "") -> None:
    box = message_box(parent, QMessageBox.Icon.Warning, text, more)
    box.exec()
    box.deleteLater()
