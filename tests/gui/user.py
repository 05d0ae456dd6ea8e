"""Drives a window with mouse and key events, as a person would."""

import contextlib
import time

from PySide6.QtCore import QPoint, QPointF, Qt, QTimer
from PySide6.QtGui import QInputMethodEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QDialogButtonBox,
    QLabel,
    QLineEdit,
    QMenu,
    QMessageBox,
    QProgressDialog,
    QWidget,
)

from rbd_editor.gui.widgets import title_of
from rbd_editor.gui.window import new_window, open_windows

LEFT = Qt.MouseButton.LeftButton
NO_KEY = Qt.KeyboardModifier.NoModifier
SHIFT = Qt.KeyboardModifier.ShiftModifier


def wait_until(condition, seconds=30):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        QApplication.processEvents()
        time.sleep(0.002)


class User:
    def __init__(self, window=None):
        self.window = window or new_window()
        self.space = self.window.space
        self.document, self.canvas, self.docks = (
            self.space.document,
            self.space.canvas,
            self.space.docks,
        )
        self.scene = self.canvas.diagram_scene
        self.window.showNormal()
        self.window.resize(1366, 768)
        self.activate()

    @property
    def diagram(self):
        return self.document.diagram

    def activate(self):
        self.window.activateWindow()
        wait_until(self.window.isActiveWindow)

    def open(self, project):
        self.window.storage.start(project)
        self.settle()

    def settle(self):
        QApplication.processEvents()
        wait_until(lambda: not self.space.analyst.busy)

    def results(self):
        self.settle()
        return self.docks.results.toPlainText()

    def press(self, *keys):
        for key in keys:
            combination = QKeySequence(key)[0]
            QTest.keyClick(
                QApplication.focusWidget(), combination.key(), combination.keyboardModifiers()
            )
            QApplication.processEvents()

    def type(self, text):
        for character in text:
            if character.isascii():
                QTest.keyClicks(QApplication.focusWidget(), character)
            else:
                typed = QInputMethodEvent()
                typed.setCommitString(character)
                QApplication.sendEvent(QApplication.focusWidget(), typed)

    def at(self, place, port=None):
        """The pixel of a scene point, a node, or a node's outgoing (True) or incoming port."""
        if isinstance(place, QPoint):
            return place
        if isinstance(place, str):
            item = self.scene.nodes[place]
            return self.canvas.mapFromScene(
                item.pos() + (QPointF() if port is None else item.ports()[port])
            )
        return self.canvas.mapFromScene(QPointF(*place))

    def on_link(self, *ends):
        return self.canvas.mapFromScene(self.scene.links[ends].drawing()[0].pointAtPercent(0.5))

    def click(self, place, keys=NO_KEY):
        QTest.mouseClick(self.canvas.viewport(), LEFT, keys, self.at(place))

    def select(self, *names):
        for number, name in enumerate(names):
            self.click(name, SHIFT if number else NO_KEY)

    def drag(self, first, last, button=LEFT, release=True):
        first, last, viewport = self.at(first), self.at(last), self.canvas.viewport()
        QTest.mousePress(viewport, button, NO_KEY, first)
        for point in ((first + last) / 2, last):
            QTest.mouseMove(viewport, point)
            QApplication.processEvents()
        if release:
            QTest.mouseRelease(viewport, button, NO_KEY, last)

    def link(self, source, target):
        self.drag(self.at(source, port=True), target)

    def place(self, stencil, point):
        palette = self.docks.palette
        (item,) = palette.findItems(stencil, Qt.MatchFlag.MatchExactly)
        QTest.mouseClick(palette.viewport(), LEFT, NO_KEY, palette.visualItemRect(item).center())
        self.click(point)
        (name,) = self.document.selection.nodes
        return name

    def field(self, name, within=None):
        QApplication.processEvents()
        widgets = (within or self.docks.inspector).findChildren(QWidget)
        return next(w for w in widgets if w.accessibleName() == name and w.isVisible())

    def fill(self, name, text, within=None, enter=True):
        field = self.field(name, within)
        QTest.mouseClick(field, LEFT)
        field.setFocus()
        self.press("Ctrl+A")
        self.type(text)
        if enter:
            self.press("Return")

    def choose(self, name, option, within=None):
        chooser = self.field(name, within)
        row = chooser.findText(option)
        assert row >= 0, option
        chooser.setFocus()
        self.press("F4")
        view = chooser.view()
        QTest.keyClick(view, Qt.Key.Key_Home)
        for _ in range(chooser.count()):
            if view.currentIndex().row() != row:
                QTest.keyClick(view, Qt.Key.Key_Down)
        QTest.keyClick(view, Qt.Key.Key_Return)
        QApplication.processEvents()

    def push(self, text, within=None):
        QApplication.processEvents()
        buttons = (within or self.window).findChildren(QAbstractButton)
        button = next(b for b in buttons if b.text().replace("&", "") == text and b.isVisible())
        QTest.mouseClick(button, LEFT, NO_KEY, QPoint(10, button.height() // 2))

    def menu(self, *titles):
        holder = self.window.menuBar()
        for title in titles:
            action = next(a for a in holder.actions() if title_of(a).startswith(title))
            QTest.mouseClick(holder, LEFT, NO_KEY, holder.actionGeometry(action).center())
            if (holder := QMenu.menuInAction(action)) is not None:
                wait_until(holder.isVisible)
        QApplication.processEvents()

    def command(self, words):
        self.press("Ctrl+K")
        self.type(words)
        self.press("Return")

    def texts(self, within):
        QApplication.processEvents()
        return "\n".join(label.text() for label in within.findChildren(QLabel) if label.isVisible())

    @contextlib.contextmanager
    def answering(self, *answers):
        """Meet the modal dialogs that open inside, in turn. Yields what each message box said.

        An answer is a file name to type, a button to push, or a function of the dialog.
        """
        waiting, said, seen = list(answers), [], []

        def answer():
            dialog = QApplication.activeModalWidget()
            if not dialog or dialog in seen or isinstance(dialog, QProgressDialog):
                return
            seen.append(dialog)
            said.append(dialog.text() if isinstance(dialog, QMessageBox) else "")
            if not waiting:
                dialog.reject()
            elif callable(reply := waiting.pop(0)):
                reply(dialog)
            elif isinstance(dialog, QMessageBox):
                self.push(reply, dialog)
            else:
                line = dialog.findChild(QLineEdit)
                line.selectAll()
                QTest.keyClicks(line, reply)
                if completions := QApplication.activePopupWidget():
                    completions.hide()
                buttons = dialog.findChild(QDialogButtonBox)
                accept = QDialogButtonBox.ButtonRole.AcceptRole
                QTest.mouseClick(
                    next(b for b in buttons.buttons() if buttons.buttonRole(b) == accept), LEFT
                )

        timer = QTimer(interval=10)
        timer.timeout.connect(answer)
        timer.start()
        try:
            yield said
        finally:
            timer.stop()
        assert len(seen) == len(answers), said
        if self.window in open_windows:
            self.activate()
