"""Adds, renames and removes studies, and tells which other commands work while one is on show."""

import functools

from PySide6.QtWidgets import QInputDialog

from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.common.validation import why_refused
from rbd_editor.gui.studies.catalogue import KINDS
from rbd_editor.gui.widgets import tooltip
from rbd_editor.gui.workspace import Workspace
from rbd_editor.model.studies import edits
from rbd_editor.model.studies.base import Study
from rbd_editor.model.studies.simulation import SimulationStudy
from rbd_editor.model.studies.tied import LawSource

ADDING = {kind: f"study_{kind.model_fields['kind'].default}" for kind in KINDS}
_ANYWHERE = (
    "undo redo laws export_pdf report_settings print "
    "export_results export_model new_diagram new_markov new_net "
    "next_diagram "
    "previous_diagram release calculate cancel palette shortcuts about show_project"
)
_BACK_TO_THE_DIAGRAM = "canvas find reset_layout"


class Studies:
    """Made after the other families of commands."""

    def __init__(self, space: Workspace) -> None:
        self.space, self.document = space, space.document
        commands, document = space.commands, space.document
        others = set(commands.actions)
        add = functools.partial(commands.add, when=lambda: document.study)
        for kind, name in ADDING.items():
            action = commands.add(
                name, tr(kind.title), functools.partial(self.add, kind), picture=KINDS[kind].icon
            )
            action.setToolTip(tooltip(tr(KINDS[kind].purpose)))
        commands.add("simulate", tr("Si&mulate"), self.simulate, ["Ctrl+R"])
        add("rename_study", tr("&Rename Study…"), self.rename)
        add("duplicate_study", tr("&Duplicate Study"), self.duplicate)
        add("delete_study", tr("De&lete Study"), self.delete)
        for name, text, key, step in (
            ("next_tab", tr("Ne&xt Tab"), "Ctrl+Tab", 1),
            ("previous_tab", tr("&Previous Tab"), "Ctrl+Shift+Tab", -1),
        ):
            turn = functools.partial(self._turn, step)
            commands.add(name, text, turn, [key], when=lambda: len(document.tabs()) > 1)

        commands.anywhere |= (commands.actions.keys() - others) | set(_ANYWHERE.split())
        commands.anywhere |= {name for name in others if name.startswith("theme_")}
        panels = {f"show_{name}" for name in space.docks.by_name}
        commands.leading_back |= (panels | set(_BACK_TO_THE_DIAGRAM.split())) - commands.anywhere
        commands["calculate"].triggered.connect(space.study_page.runner.run)
        commands["cancel"].triggered.connect(space.study_page.runner.cancel)

    def add(self, kind: type[Study]) -> None:
        self._turn_to_subject()
        self._add(tr("New study"), kind(name=tr(kind.title), **KINDS[kind].start(self.document)))
        self.space.study_page.focus_inputs()

    def simulate(self) -> None:
        """Show the open diagram's simulation, which is added if there is none; or run it."""
        if isinstance(self.document.study, SimulationStudy):
            self.space.study_page.runner.run()
            return
        self._turn_to_subject()
        for study in self.document.project.studies:
            if isinstance(study, SimulationStudy) and study.diagram == self.document.diagram.name:
                self.document.show_study(study.name)
                return
        self.add(SimulationStudy)

    def rename(self) -> None:
        assert self.document.study
        old = self.document.study.name
        name, accepted = QInputDialog.getText(
            self.space.window, tr("Rename Study"), tr("Name of the study:"), text=old
        )
        if accepted and (name := name.strip()):
            try:
                project = edits.rename_study(self.document.project, old, name)
            except ValueError as error:
                raise InputError(why_refused(error)) from None
            self.document.apply(tr("Rename study"), project, study=name)

    def duplicate(self) -> None:
        assert self.document.study
        self._add(tr("Duplicate study"), self.document.study)

    def delete(self) -> None:
        assert self.document.study
        name = (study := self.document.study).name
        self.document.apply(tr("Delete study"), edits.remove_study(self.document.project, name))
        text = tr('The study "{name}" was deleted. Undo brings it back.', name=name)
        if isinstance(study, LawSource) and study.tied_law:
            text += " " + tr('The law "{name}" keeps its parameters.', name=study.tied_law)
        self.space.say(text)

    def _turn_to_subject(self) -> None:
        """The diagram behind a study is just the last one seen, which may not be the study's."""
        study = self.document.study
        if study and study.diagram and study.diagram != self.document.diagram.name:
            self.document.show_diagram(study.diagram)

    def _add(self, text: str, study: Study) -> None:
        project = edits.add_study(self.document.project, study)
        self.document.apply(text, project, study=project.studies[-1].name)

    def _turn(self, step: int) -> None:
        tabs = self.document.tabs()
        self.document.show_tab(tabs[(tabs.index(self.document.tab) + step) % len(tabs)])
