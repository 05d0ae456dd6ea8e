"""The open project, its selection and its history.

An edit swaps one immutable project for another, so undo cannot have a wrong inverse.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from rbd_editor.common.i18n import tr
from rbd_editor.layout.placing import laid_out
from rbd_editor.lifedata.ties import refit
from rbd_editor.model.blocks import Block, Equipment
from rbd_editor.model.dependence import without_abandoned_items
from rbd_editor.model.diagram import Diagram
from rbd_editor.model.edits import Ends, links_with
from rbd_editor.model.project import Project, blank_project
from rbd_editor.model.references import nesting_of
from rbd_editor.model.studies.base import Study
from rbd_editor.model.studies.edits import following_deletions


@dataclass(frozen=True)
class Selection:
    """`nodes` are the ids of blocks, notes and terminals."""

    nodes: frozenset[str] = frozenset()
    links: frozenset[Ends] = frozenset()

    @classmethod
    def of(cls, nodes: Iterable[str] = (), links: Iterable[Ends] = ()) -> "Selection":
        return cls(frozenset(nodes), frozenset(links))

    def toggled(self, other: "Selection") -> "Selection":
        return Selection(self.nodes ^ other.nodes, self.links ^ other.links)

    def __bool__(self) -> bool:
        return bool(self.nodes or self.links)


class Tab(NamedTuple):
    name: str
    is_study: bool = False


@dataclass(frozen=True)
class _State:
    project: Project
    diagram: str
    selection: Selection = field(default_factory=Selection)
    # While a study is on show, the diagram stays open behind it.
    study: str | None = None


class Document(QObject):
    changed = Signal()
    selection_changed = Signal()
    # Another project or diagram is on show.
    switched = Signal()
    # Another project is about to take this one's place.
    resetting = Signal()
    # Its name, or whether it has unsaved changes.
    standing_changed = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.history = QUndoStack(self)
        self.history.cleanChanged.connect(self.standing_changed)
        self.path: Path | None = None
        self._came_from: dict[str, str] = {}
        project = laid_out(blank_project())
        self._state = _State(project, project.diagram().name)

    @property
    def project(self) -> Project:
        return self._state.project

    @property
    def diagram(self) -> Diagram:
        return self.project.diagram(self._state.diagram)

    @property
    def study(self) -> Study | None:
        return None if self._state.study is None else self.project.study(self._state.study)

    @property
    def tab(self) -> Tab:
        return Tab(self._state.study or self._state.diagram, self._state.study is not None)

    @property
    def selection(self) -> Selection:
        return self._state.selection

    @property
    def modified(self) -> bool:
        return not self.history.isClean()

    @property
    def name(self) -> str:
        return self.path.name if self.path else self.project.title or tr("Untitled")

    @property
    def stem(self) -> str:
        """What to call a file made from the project."""
        return self.path.stem if self.path else self.name

    def tabs(self) -> list[Tab]:
        diagrams = [Tab(diagram.name) for diagram in self.project.diagrams]
        return diagrams + [Tab(study.name, is_study=True) for study in self.project.studies]

    def selected_blocks(self) -> list[Block]:
        return self.diagram.pick(self.selection.nodes)

    def selected_equipment(self) -> list[Equipment]:
        """A shared block comes as the component that it stands for."""
        seen = map(self.project.seen, self.selected_blocks())
        return [block for block in seen if isinstance(block, Equipment)]

    def selected_fallible(self) -> list[Block]:
        return [block for block in self.selected_blocks() if block.can_fail]

    def outer(self) -> str | None:
        """The diagram from which this one was entered, or else the first that uses it."""
        if len(self.project.diagrams) == 1:
            return None
        users = list(nesting_of(self.project.diagrams).pred[self._state.diagram])
        came_from = self._came_from.get(self._state.diagram)
        return came_from if came_from in users else next(iter(users), None)

    def reset(self, project: Project, path: Path | None = None) -> None:
        project = laid_out(project)
        self.resetting.emit()
        self.history.clear()
        self.path = path
        self._enter(_State(project, project.diagram().name), switched=True)
        self.standing_changed.emit()

    def mark_saved(self, path: Path) -> None:
        self.path = path
        self.history.setClean()
        self.standing_changed.emit()

    def show_diagram(self, name: str) -> None:
        if self._state.study and name == self._state.diagram:
            self.show_study(None)
        else:
            self._enter(_State(self.project, name))

    def show_study(self, name: str | None) -> None:
        """With None, the open diagram is on show again."""
        self._enter(replace(self._state, study=name))

    def show_tab(self, tab: Tab) -> None:
        (self.show_study if tab.is_study else self.show_diagram)(tab.name)

    def enter(self, name: str) -> None:
        self._came_from[name] = self._state.diagram
        self.show_diagram(name)

    def select(self, selection: Selection) -> None:
        self._enter(replace(self._state, selection=_still_there(selection, self.diagram)))

    def apply(
        self,
        text: str,
        project: Project,
        select: Selection | None = None,
        merge: object = None,
        show: str | None = None,
        study: str | None = None,
    ) -> None:
        """One undoable step. Steps in a row with the same `merge` token become one.

        `show` names a diagram to turn to, and `study` a study.
        """
        if project == self.project:
            return
        project = following_deletions(self.project, without_abandoned_items(self.project, project))
        project = refit(project)
        known = any(diagram.name == self._state.diagram for diagram in project.diagrams)
        diagram = project.diagram(show or (self._state.diagram if known else None))
        if diagram.name != self._state.diagram:
            select = Selection()
        selection = _still_there(self.selection if select is None else select, diagram)
        if not (show or study) and any(s.name == self._state.study for s in project.studies):
            study = self._state.study
        self.history.push(_Step(self, text, _State(project, diagram.name, selection, study), merge))

    def edit(
        self, text: str, diagram: Diagram, select: Selection | None = None, merge: object = None
    ) -> None:
        self.apply(text, self.project.with_diagram(diagram), select, merge)

    def _enter(self, state: _State, switched: bool = False) -> None:
        old, self._state = self._state, state
        switched |= state.diagram != old.diagram
        if switched or state.project is not old.project or state.study != old.study:
            self.changed.emit()
        if state.selection != old.selection:
            self.selection_changed.emit()
        if switched:
            self.switched.emit()


def _still_there(selection: Selection, diagram: Diagram) -> Selection:
    nodes = frozenset(diagram.positions(selection.nodes)).union(
        block.id for block in diagram.pick(selection.nodes)
    )
    links = selection.links and frozenset(
        link.ends for link in links_with(diagram, selection.links)
    )
    return Selection(nodes, links)


class _Step(QUndoCommand):
    def __init__(self, document: Document, text: str, after: _State, token: object) -> None:
        super().__init__(text)
        self.document = document
        self.before, self.after = document._state, after
        self.token = token

    def redo(self) -> None:
        self.document._enter(self.after)

    def undo(self) -> None:
        self.document._enter(self.before)

    def id(self) -> int:
        return -1 if self.token is None else 1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _Step) or other.token != self.token:
            return False
        self.after = other.after
        self.setObsolete(self.after.project == self.before.project)
        return True
