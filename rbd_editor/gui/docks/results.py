"""The Results dock. The mission figures come first, since the life figures take longer."""

import functools
from dataclasses import dataclass

from PySide6.QtCore import QSize

from rbd_editor.analysis.evaluation import Evaluation, evaluate_system
from rbd_editor.analysis.nets.as_tree import with_blocks
from rbd_editor.analysis.system import System
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.gui.analyst import Analyst
from rbd_editor.gui.canvas.diagram_types import rules_of
from rbd_editor.gui.docks.sections_view import SectionsView
from rbd_editor.model.petri import PetriNet
from rbd_editor.present.band import band_notes
from rbd_editor.present.baseline import baseline_notes
from rbd_editor.present.mission import mission_section
from rbd_editor.present.results import headlines, life_sections, repair_reminder
from rbd_editor.present.sections import Note, Section


@dataclass(frozen=True)
class Mission:
    evaluation: Evaluation
    banner: tuple[Note, ...]
    section: Section


def require_path(system: System) -> None:
    if system.is_tree and system.faults:
        advice = tr("Add a gate to see results: click the canvas and press O or A.")
        raise InputError(system.faults[0].text if system.diagram.blocks else advice)
    if not system.drawn and not system.structure.connected:
        raise InputError(tr("Add a block to see results: click the canvas and press S."))
    if not system.structure.connected:
        raise InputError(tr("Link start to end to see results. Problems lists what is missing."))
    if system.faults:
        raise InputError(system.faults[0].text)


def require_blocks(system: System) -> System:
    """The system to analyse, which for a net is the tree that its matrix describes."""
    if isinstance(system.diagram, PetriNet):
        return with_blocks(system)
    if reason := rules_of(system.diagram).no_blocks:
        raise InputError(tr(reason))
    require_path(system)
    return system


def _mission(system: System) -> Mission:
    require_path(system)
    project, result = system.project, evaluate_system(system)
    banner = (*headlines(system, result), *baseline_notes(system, result), *repair_reminder(system))
    return Mission(result, banner, mission_section(result, project.time_unit))


def _bounds(system: System) -> list[Note]:
    require_path(system)
    return band_notes(system)


def _life(system: System) -> list[Section]:
    require_path(system)
    return life_sections(system)


class Results(SectionsView):
    def __init__(self, analyst: Analyst) -> None:
        super().__init__()
        self.setAccessibleName(tr("Results"))
        self.mission_feed = analyst.feed(lambda: _mission, rank=0)
        self.life_feed = analyst.feed(lambda: _life, rank=4)
        self.band_feed = analyst.feed(lambda: _bounds, rank=5)
        self._bounds: list[Note] = []
        self._notes: tuple[Note, ...] = ()
        self._mission: list[Section] = []
        self._life: list[Section] = []
        self._stale = {"mission": False, "life": False}
        self.mission_feed.delivered.connect(self._show_mission)
        self.mission_feed.failed.connect(self._show_failure)
        self.life_feed.delivered.connect(self._show_life)
        self.life_feed.failed.connect(self._show_life_failure)
        self.band_feed.delivered.connect(self._show_bounds)
        self.band_feed.failed.connect(lambda _message: self._show_bounds([]))
        self.mission_feed.went_stale.connect(functools.partial(self._mark, "mission", True))
        self.life_feed.went_stale.connect(functools.partial(self._mark, "life", True))

    def set_wanted(self, wanted: bool) -> None:
        # The status bar shows the mission figures too, so those are always wanted.
        self.life_feed.set_wanted(wanted)
        self.band_feed.set_wanted(wanted)

    def sizeHint(self) -> QSize:
        return QSize(540, 190)

    def _show_mission(self, mission: Mission) -> None:
        self._notes, self._mission = mission.banner, [mission.section]
        self._mark("mission", False)

    def _show_failure(self, message: str) -> None:
        self._notes, self._mission, self._life = (Note(message),), [], []
        self._mark("mission", False)

    def _show_bounds(self, notes: list[Note]) -> None:
        if notes or self._bounds:
            self._bounds = notes
            self._mark("mission", self._stale["mission"])

    def _show_life(self, sections: list[Section]) -> None:
        self._life = sections
        self._mark("life", False)

    def _show_life_failure(self, message: str) -> None:
        self._show_life([Section(tr("Life"), (Note(message),))] if self._mission else [])

    def _mark(self, part: str, stale: bool) -> None:
        self._stale[part] = stale
        parts = {"mission": self._mission, "life": self._life}
        sections = [(s, self._stale[name]) for name, shown in parts.items() for s in shown]
        # A banner is not dimmed, so bounds that are out of date give way, but keep their line.
        waiting = [Note(tr("Calculating the bounds from the data…"))] * len(self._bounds)
        bounds = waiting if self.band_feed.pending else self._bounds
        self.show_sections((*self._notes, *bounds), sections)
