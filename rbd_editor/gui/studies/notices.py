"""Notices that are seen whether the canvas or a study is on show."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from rbd_editor.gui.canvas.notices import Notices

_ABOUT_THE_CANVAS = ("time", "allocation")


class EchoedNotices(Notices):
    """Each is repeated on `board`, which takes room only while it has one."""

    def __init__(self, canvas: QWidget, board: QWidget) -> None:
        super().__init__(canvas)
        self._board, self._echo = board, Notices(board)

    def show(self, key: str, text: str, *buttons: tuple[str, Callable[[], object]]) -> None:
        super().show(key, text, *buttons)
        if key not in _ABOUT_THE_CANVAS:
            self._echo.show(key, text, *buttons)
            self._board.show()

    def hide(self, key: str) -> None:
        super().hide(key)
        self._echo.hide(key)
        self._board.setVisible(bool(self._echo.shown))
