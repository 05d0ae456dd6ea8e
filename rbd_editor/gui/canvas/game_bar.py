"""The strip over the canvas from which the token game is played."""

from collections.abc import Mapping

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QColor, QPalette, QResizeEvent
from PySide6.QtWidgets import QCheckBox, QFrame, QHBoxLayout, QLabel, QSizePolicy, QToolButton

from rbd_editor.common.i18n import tr
from rbd_editor.drawing.text import one_line
from rbd_editor.gui.appearance import theme
from rbd_editor.gui.widgets import configured, lay_out_panel, tooltip
from rbd_editor.present.sections import Tone

_BUTTONS = ("game_reset", "game_back", "game_step", "game_deadlock", "game_down")


class GameBar(QFrame):
    """Nothing in it moves as the game goes on, so that a button can be clicked again and again."""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName(tr("Token game"))
        self.timing = configured(
            QCheckBox(tr("Immediate first")),
            checked=True,
            focusPolicy=Qt.FocusPolicy.TabFocus,
            toolTip=tr("Timed transitions wait while an immediate one can fire."),
        )
        self.done = configured(QToolButton(), text=tr("Done"))
        self.standing, self.history = (
            _Line(Qt.TextElideMode.ElideRight),
            _Line(Qt.TextElideMode.ElideMiddle),
        )
        self.hide()

    def fill(self, commands: Mapping[str, QAction]) -> None:
        buttons = [
            configured(
                QToolButton(autoRaise=True),
                defaultAction=commands[name],
                toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextBesideIcon,
            )
            for name in _BUTTONS
        ]
        lines = QHBoxLayout()
        lines.setContentsMargins(8, 0, 8, 3)
        lines.addWidget(self.standing, 2)
        lines.addWidget(self.history, 3)
        lay_out_panel(self, [*buttons, None, self.timing, self.done], lines)

    def say(self, standing: str, tone: Tone, history: str) -> None:
        face, palette = self.font(), self.palette()
        face.setBold(tone is not Tone.PLAIN)
        palette.setColor(QPalette.ColorRole.WindowText, QColor(theme().colour_of(tone)))
        configured(self.standing, font=face, palette=palette).say(standing)
        self.history.say(history)


class _Line(QLabel):
    def __init__(self, cut: Qt.TextElideMode) -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.whole, self._cut = "", cut

    def say(self, text: str) -> None:
        self.whole = one_line(text)
        self.setText(self.fontMetrics().elidedText(self.whole, self._cut, self.width()))
        self.setToolTip(tooltip(self.whole))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.say(self.whole)
