"""Shows a study's sections down a page, with real plots and tables."""

import itertools
from collections.abc import Callable, Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPalette, QResizeEvent
from PySide6.QtWidgets import (
    QApplication,
    QHBoxLayout,
    QScrollArea,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from rbd_editor.common.i18n import tr
from rbd_editor.gui.appearance import theme
from rbd_editor.gui.canvas.view import Canvas
from rbd_editor.gui.docks.plot_export import export_plot
from rbd_editor.gui.docks.plot_view import PlotView
from rbd_editor.gui.docks.sections_view import SectionsView
from rbd_editor.gui.studies.table_view import TableView
from rbd_editor.gui.widgets import configured
from rbd_editor.present.sections import Plot, Section, Table

# A section here holds only text.
_Cell = Section | Plot | Table
_PLOT_HEIGHTS = 230, 380
_NARROW_COLUMNS = 4


class FindingsView(QScrollArea):
    def __init__(self, canvas: Canvas) -> None:
        super().__init__(widgetResizable=True)
        configured(self, accessibleName=tr("Results of the study"))
        self.setFrameShape(QScrollArea.Shape.NoFrame)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.canvas = canvas
        self.sections: Sequence[Section] = ()
        self.views: list[QWidget] = []
        self._shape: list[list[type]] = []
        self._veil = _Veil(self)

    def set_stale(self, stale: bool) -> None:
        self._veil.setVisible(stale)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._veil.setGeometry(self.viewport().geometry())

    def show_sections(self, sections: Sequence[Section]) -> None:
        """The widgets stay while the sections keep their shape, so that typing does not flicker."""
        if sections is self.sections:
            return
        self.sections = sections
        rows = [row for section in sections for row in _rows_of(section)]
        if (shape := [[type(cell) for cell in row] for row in rows]) != self._shape:
            self._shape = shape
            self._build()
        for view, cell in zip(self.views, itertools.chain(*rows), strict=True):
            if isinstance(view, PlotView) and isinstance(cell, Plot):
                view.setMinimumHeight(_PLOT_HEIGHTS[cell.is_tall])
                view.show_plot(cell)
            elif isinstance(view, TableView) and isinstance(cell, Table):
                view.show_table(cell)
            elif isinstance(view, _Text) and isinstance(cell, Section):
                view.show_sections((), [(cell, False)])

    def _build(self) -> None:
        page, self.views = QWidget(), []
        page.setBackgroundRole(QPalette.ColorRole.Base)
        column = QVBoxLayout(page)
        column.setContentsMargins(10, 2, 10, 6)
        column.setSpacing(2)
        for kinds in self._shape:
            row = QHBoxLayout()
            row.setSpacing(14)
            column.addLayout(row, 100 * (Plot in kinds))
            for kind in kinds:
                row.addLayout(self._cell(kind), 4 if kind is Plot else 3)
        column.addStretch(1)
        self.setWidget(page)
        page.show()

    def _cell(self, kind: type) -> QVBoxLayout:
        view: QWidget
        actions: list[tuple[str, Callable[[], object]]] = []
        if kind is Plot:
            view = plot = PlotView(tr("Plot of results"))
            plot.setMinimumHeight(_PLOT_HEIGHTS[0])
            plot.setMaximumHeight(_PLOT_HEIGHTS[1])
            actions.append((tr("Copy"), lambda: QApplication.clipboard().setPixmap(plot.grab())))
            actions.append((tr("Export…"), lambda: export_plot(plot)))
        elif kind is Table:
            view = table = TableView(self.canvas)
            actions += [(tr("Copy"), table.copy), (tr("Export…"), table.export)]
        else:
            view = _Text()
        self.views.append(view)
        cell, foot = QVBoxLayout(), QHBoxLayout()
        cell.setSpacing(0)
        cell.addWidget(view, 100)
        foot.addStretch()
        for text, run in actions:
            button = configured(QToolButton(autoRaise=True), text=text)
            button.clicked.connect(lambda _checked=False, run=run: run())
            foot.addWidget(button)
        cell.addLayout(foot)
        cell.addStretch()
        return cell


class _Veil(QWidget):
    """Dims what is under it, which can still be scrolled and copied."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.hide()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setOpacity(0.6)
            painter.fillRect(self.rect(), QColor(theme().paper))


class _Text(SectionsView):
    """As tall as its text, so that only the page scrolls."""

    widest_picture = 800

    def __init__(self) -> None:
        super().__init__(side_by_side=False, notes_apart=True)
        self.setAccessibleName(tr("Figures"))
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.document().documentLayout().documentSizeChanged.connect(self._fit)

    def _fit(self) -> None:
        self.setFixedHeight(round(self.document().size().height()) + 1)


def _rows_of(section: Section) -> list[list[_Cell]]:
    """A plot shares its row with a plot or a narrow table that follows it."""
    cells: list[_Cell] = [Section(section.title, ())]
    for item in section.items:
        if isinstance(item, Plot | Table):
            cells.append(item)
        elif isinstance(last := cells[-1], Section):
            cells[-1] = Section(last.title, (*last.items, item))
        else:
            cells.append(Section("", (item,)))
    rows: list[list[_Cell]] = []
    for cell in cells:
        narrow = isinstance(cell, Table) and len(cell.headings) <= _NARROW_COLUMNS
        if (narrow or isinstance(cell, Plot)) and [type(other) for other in rows[-1]] == [Plot]:
            rows[-1].append(cell)
        else:
            rows.append([cell])
    return rows
