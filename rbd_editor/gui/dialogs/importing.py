"""Chooses files of any known format, and reads them."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from typing import TypeVar

from PySide6.QtWidgets import QInputDialog, QWidget

from rbd_editor.common.entry import read_number
from rbd_editor.common.errors import InputError, RbdError
from rbd_editor.common.i18n import tr
from rbd_editor.common.numbers import format_exactly
from rbd_editor.common.records import Dimension
from rbd_editor.common.units import conversion
from rbd_editor.formats.exchange.catalogue import READERS
from rbd_editor.formats.exchange.contract import Choices, Imported, Source, TableInDoubtError
from rbd_editor.formats.exchange.importing import checked_time, read_sources, source_at
from rbd_editor.formats.networks.choices import TerminalsNeededError
from rbd_editor.gui.dialogs.files import ask_to_open_several
from rbd_editor.gui.dialogs.waiting import wait_for
from rbd_editor.gui.tables.preview import Preview
from rbd_editor.gui.widgets import show_error
from rbd_editor.layout.placing import laid_out
from rbd_editor.model.project import Project

_Result = TypeVar("_Result")


def ask_for_models(parent: QWidget, title: str) -> list[Path]:
    kinds = {tr("RBD project"): (".rbd",)} | {tr(r.title): r.suffixes for r in READERS}
    every = tuple({suffix: None for suffixes in kinds.values() for suffix in suffixes})
    return ask_to_open_several(parent, title, {tr("All known files"): every} | kinds)


def read_model(
    parent: QWidget, paths: Sequence[Path], into: Project | None = None
) -> Imported | None:
    """None if the user cancels, or has been told why not. `into` is the project that it joins."""
    try:
        sources = [source_at(path) for path in paths]
        if not (settled := read_asking(parent, sources, Choices())):
            return None
        imported, choices = settled
        time: float | None = imported.project.mission_time
        # Its probabilities, or what is said about them, may depend on the mission time.
        if into and imported.notes:
            factor = conversion(into.time_unit, imported.project.time_unit)
            time = float(factor * Fraction(into.mission_time)) if factor else time
        elif imported.tied_to_time:
            time = _ask_mission_time(parent, imported.project)
        else:
            return imported
        return None if time is None else read_sources(sources, replace(choices, time=time))
    except RbdError as error:
        show_error(parent, tr("The file could not be opened."), str(error))
        return None


def read_asking(
    parent: QWidget, sources: Sequence[Source], choices: Choices
) -> tuple[Imported, Choices] | None:
    """Asks about a table that is in doubt, or a network's terminals. None if the user cancels."""

    def read(chosen: Choices) -> Imported:
        # Off the UI thread, since placing many blocks takes longer than reading them.
        imported = read_sources(sources, chosen)
        return replace(imported, project=laid_out(imported.project))

    return settling_choices(parent, read, choices)


def settling_choices(
    parent: QWidget, read: Callable[[Choices], _Result], choices: Choices
) -> tuple[_Result, Choices] | None:
    try:
        result = wait_for(parent, tr("Reading…"), lambda _budget: read(choices))
    except TerminalsNeededError as needed:
        from rbd_editor.gui.dialogs.network import NetworkDialog

        dialog = NetworkDialog(parent, needed.network, choices)
        picked = dialog.exec()
        dialog.deleteLater()
        return settling_choices(parent, read, dialog.choices) if picked else None
    except TableInDoubtError as doubt:
        source = doubt.source
        preview = Preview(parent, source.path.name, source.table, doubt.layout, "h", doubt.check)
        accepted = preview.exec()
        preview.deleteLater()
        table = replace(preview.choices, sheet=preview.found.grid.sheet or None)
        chosen = replace(choices, table=table)
        return settling_choices(parent, read, chosen) if accepted else None
    return None if result is None else (result, choices)


def _ask_mission_time(parent: QWidget, project: Project) -> float | None:
    question = tr(
        "Some probabilities in this file are worked out for one time only.\nMission time ({unit}):",
        unit=project.time_unit,
    )
    text = format_exactly(project.mission_time)
    while True:
        text, accepted = QInputDialog.getText(parent, tr("Mission Time"), question, text=text)
        if not accepted:
            return None
        try:
            return checked_time(read_number(text, Dimension.TIME, project.time_unit).value)
        except InputError as error:
            show_error(parent, str(error))
