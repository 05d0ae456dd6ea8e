"""Creates the docks and gives them their first arrangement."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDockWidget, QMainWindow, QTabWidget, QWidget

from rbd_editor.common.i18n import tr
from rbd_editor.gui.analyst import Analyst
from rbd_editor.gui.canvas.placing import Placer
from rbd_editor.gui.canvas.view import Canvas
from rbd_editor.gui.docks.availability import AvailabilityPanel
from rbd_editor.gui.docks.blocks import BlocksPanel
from rbd_editor.gui.docks.curves import CurvesPanel
from rbd_editor.gui.docks.cut_sets import CutSetsPanel
from rbd_editor.gui.docks.importance import ImportancePanel
from rbd_editor.gui.docks.palette import Palette
from rbd_editor.gui.docks.problems import Problems
from rbd_editor.gui.docks.project_tree import ProjectTree
from rbd_editor.gui.docks.results import Results
from rbd_editor.gui.docks.sweep import SweepPanel
from rbd_editor.gui.docks.working import WorkingPanel
from rbd_editor.gui.inspector.panel import Inspector

_Area = Qt.DockWidgetArea


class Docks:
    def __init__(
        self, window: QMainWindow, analyst: Analyst, canvas: Canvas, placer: Placer
    ) -> None:
        self.window = window
        self.by_name: dict[str, QDockWidget] = {}
        self.palette = Palette(placer)
        self.project = ProjectTree(canvas)
        self.inspector = Inspector(analyst.document)
        self.results = Results(analyst)
        self.blocks = BlocksPanel(analyst, canvas)
        self.problems = Problems(analyst, canvas)
        self.curves = CurvesPanel(analyst)
        self.sweep = SweepPanel(analyst)
        self.importance = ImportancePanel(analyst, canvas)
        self.cut_sets = CutSetsPanel(analyst, canvas)
        self.working = WorkingPanel(analyst)
        self.availability = AvailabilityPanel(analyst)
        self._add("palette", tr("Palette"), self.palette)
        self._add("inspector", tr("Inspector"), self.inspector)
        self._add("results", tr("Results"), self.results, self.results.set_wanted)
        self._add("blocks", tr("Blocks"), self.blocks, self.blocks.set_wanted)
        self._add("problems", tr("Problems"), self.problems)
        self._add("curves", tr("Curves"), self.curves, self.curves.set_wanted)
        self._add("sweep", tr("Sweep"), self.sweep, self.sweep.set_wanted)
        self._add("importance", tr("Importance"), self.importance, self.importance.feed.set_wanted)
        self._add("cut_sets", tr("Cut sets"), self.cut_sets, self.cut_sets.feed.set_wanted)
        self._add("working", tr("Working"), self.working, self.working.feed.set_wanted)
        self._add("project", tr("Project"), self.project)
        self._add(
            "availability", tr("Availability"), self.availability, self.availability.feed.set_wanted
        )
        self.problems.counted.connect(self._count_problems)
        window.setDockNestingEnabled(True)
        window.setCorner(Qt.Corner.BottomRightCorner, _Area.RightDockWidgetArea)
        window.setTabPosition(_Area.AllDockWidgetAreas, QTabWidget.TabPosition.South)
        self.arrange()

    def arrange(self) -> None:
        window, docks = self.window, self.by_name
        for dock in docks.values():
            dock.setFloating(False)
            window.removeDockWidget(dock)
        window.addDockWidget(_Area.LeftDockWidgetArea, docks["palette"])
        window.addDockWidget(_Area.LeftDockWidgetArea, docks["project"])
        window.addDockWidget(_Area.RightDockWidgetArea, docks["inspector"])
        stacks = (
            ("results", "availability", "blocks", "problems"),
            ("curves", "importance", "cut_sets", "working", "sweep"),
        )
        for first, *others in stacks:
            window.addDockWidget(_Area.BottomDockWidgetArea, docks[first])
            for name in others:
                window.tabifyDockWidget(docks[first], docks[name])
        for dock in docks.values():
            dock.show()
        fronts = [docks[stack[0]] for stack in stacks]
        for dock in fronts:
            dock.raise_()
        window.resizeDocks(fronts, [540, 520], Qt.Orientation.Horizontal)
        window.resizeDocks(fronts, [225, 225], Qt.Orientation.Vertical)
        left = [docks["palette"], docks["project"]]
        window.resizeDocks(left, [self.project.sizeHint().width()] * 2, Qt.Orientation.Horizontal)
        window.resizeDocks(
            left, [docks["palette"].sizeHint().height(), 170], Qt.Orientation.Vertical
        )

    def bring_up(self, name: str) -> None:
        """Show a dock and give it the keyboard."""
        dock = self.by_name[name]
        dock.show()
        dock.raise_()
        panel = dock.widget()
        assert panel
        (panel.focus_on if isinstance(panel, Inspector) else panel.setFocus)()

    def _add(
        self,
        name: str,
        title: str,
        panel: QWidget,
        set_wanted: Callable[[bool], None] | None = None,
    ) -> None:
        dock = self.by_name[name] = QDockWidget(title, self.window)
        dock.setObjectName(name)
        dock.setWidget(panel)
        if set_wanted:
            set_wanted(False)
            dock.visibilityChanged.connect(set_wanted)

    def _count_problems(self, count: int) -> None:
        title = tr("Problems ({n})", n=count) if count else tr("Problems")
        self.by_name["problems"].setWindowTitle(title)
