"""The Problems dock: what is missing or doubtful. A click selects the culprit."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from rbd_editor.analysis.problems import Problem
from rbd_editor.common.i18n import tr, tr_n
from rbd_editor.gui.analyst import Analyst
from rbd_editor.gui.appearance import appearance, icon
from rbd_editor.gui.canvas.view import Canvas
from rbd_editor.gui.document import Selection

_MOST_LISTED = 500


class Problems(QListWidget):
    counted = Signal(int)

    def __init__(self, analyst: Analyst, canvas: Canvas) -> None:
        super().__init__()
        self.canvas = canvas
        self.problems: list[Problem] = []
        self.setAccessibleName(tr("Problems"))
        self.setFrameShape(QListWidget.Shape.NoFrame)
        self.setWordWrap(True)
        self.setSpacing(2)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.feed = analyst.feed(lambda: lambda system: system.problems, rank=1)
        self.feed.delivered.connect(self._show)
        self.itemClicked.connect(self._select)
        self.itemActivated.connect(self._select)
        appearance().changed.connect(self._fill)
        self._fill()

    def _show(self, problems: list[Problem]) -> None:
        if problems != self.problems:
            self.problems = problems
            self._fill()
            self.counted.emit(len(problems))

    def _fill(self) -> None:
        self.clear()
        icons = {True: icon("alert-octagon"), False: icon("alert-outline")}
        for problem in self.problems[:_MOST_LISTED]:
            QListWidgetItem(icons[problem.fatal], problem.text, self)
        more = len(self.problems) - self.count()
        if more or not self.problems:
            text = tr_n("There is {n} more warning.", "There are {n} more warnings.", more)
            item = QListWidgetItem(text if more else tr("No problems found."), self)
            item.setFlags(Qt.ItemFlag.NoItemFlags)

    def _select(self, item: QListWidgetItem) -> None:
        if self.row(item) < len(self.problems):
            problem = self.problems[self.row(item)]
            if problem.diagram:
                self.canvas.document.enter(problem.diagram)
            self.canvas.document.select(Selection.of(problem.blocks, problem.links))
            self.canvas.reveal(self.canvas.document.selection)
