"""Adds the diagrams of one project to another."""

from collections.abc import Mapping

from rbd_editor.common import limits
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.common.units import conversion
from rbd_editor.common.validation import why_refused
from rbd_editor.laws.fixed import Fixed
from rbd_editor.model.blocks import Block, Shared, Subdiagram
from rbd_editor.model.copying import free_labels
from rbd_editor.model.diagram import Diagram
from rbd_editor.model.excerpts import with_laws_of
from rbd_editor.model.fault_tree import FaultTree
from rbd_editor.model.law_holders import laws_of
from rbd_editor.model.project import Project
from rbd_editor.model.time_unit import with_time_unit


def joined(project: Project, other: Project) -> tuple[Project, str, list[str]]:
    """Also returns the name that the other's system now has, and notes on what did not come along.

    Its diagrams and shared items get names that are free, so that nothing becomes tied by chance.
    """
    if _is_timeless(other):
        other = other.replaced(time_unit=project.time_unit, mission_time=project.mission_time)
    if not conversion(other.time_unit, project.time_unit):
        message = tr(
            "Its times are in {theirs}, which cannot be converted to {ours}.",
            theirs=other.time_unit,
            ours=project.time_unit,
        )
        raise InputError(message)
    other = with_time_unit(other, project.time_unit)
    notes = _left_behind(project, other)
    project, other = with_laws_of(project, other.replaced(studies=(), baseline=None, sweep=None))
    free_items = free_labels(project.shared)
    free_diagrams = free_labels([diagram.name for diagram in project.diagrams])
    items = {name: free_items.claim(name) for name in other.shared}
    names = {diagram.name: free_diagrams.claim(diagram.name) for diagram in other.diagrams}
    diagrams = [
        d.replaced(name=names[d.name], blocks=tuple(_referring(b, items, names) for b in d.blocks))
        for d in other.diagrams
    ]
    shared = project.shared | {items[name]: item for name, item in other.shared.items()}
    # Its description may say under what conditions its figures hold.
    added = other.description and f"{diagrams[0].name}: {other.description}"
    description = "\n\n".join(filter(None, [project.description, added]))[: limits.TEXT_LENGTH]
    try:
        project = project.changed(
            description=description, shared=shared, diagrams=(*project.diagrams, *diagrams)
        )
    except ValueError as error:
        raise InputError(why_refused(error)) from None
    return project, diagrams[0].name, notes


def _is_timeless(project: Project) -> bool:
    """Whether it has fixed probabilities alone, so that its time unit means nothing."""
    holders = list(project.law_holders())
    laws = {*project.laws, *(law for holder in holders for law in laws_of(holder))}
    return (
        all(type(diagram) in (Diagram, FaultTree) for diagram in project.diagrams)
        and all(isinstance(project.resolve(law), Fixed) for law in laws)
        and not any(holder.__dict__.get("maintenance") for holder in holders)
    )


def _referring(block: Block, items: Mapping[str, str], diagrams: Mapping[str, str]) -> Block:
    if isinstance(block, Shared):
        return block.replaced(item=items[block.item])
    if isinstance(block, Subdiagram):
        return block.replaced(diagram=diagrams[block.diagram])
    return block


def _left_behind(project: Project, other: Project) -> list[str]:
    notes = []
    if other.mission_time not in (project.mission_time, 1):
        text = tr(
            "Its mission time was {theirs} {unit}; this project's applies.",
            theirs=f"{other.mission_time:g}",
            unit=other.time_unit,
        )
        notes.append(text)
    if other.crews != project.crews:
        notes.append(tr("It had another number of repair crews; this project's applies."))
    notes += [tr('The study "{name}" was left out.', name=study.name) for study in other.studies]
    return notes + [
        tr('The stock "{name}" is this project\'s own, which differs.', name=name)
        for name, stock in other.stocks.items()
        if project.stocks.get(name, stock) != stock
    ]
