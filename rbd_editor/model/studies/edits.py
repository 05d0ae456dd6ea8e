"""Edits of a project's studies."""

import functools
from collections.abc import Callable, Mapping

from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.model.blocks import Shared
from rbd_editor.model.copying import free_labels
from rbd_editor.model.project import Project
from rbd_editor.model.references import diagrams_inside
from rbd_editor.model.studies.allocation import AllocationStudy
from rbd_editor.model.studies.base import BlockStudy, Study
from rbd_editor.model.studies.block_rows import BlockRowsStudy, Place
from rbd_editor.model.studies.fmeca import FmecaStudy
from rbd_editor.model.studies.tied import LawSource


def add_study(project: Project, study: Study) -> Project:
    """It comes last, and gets a number if its name is taken. A copy has no tied law."""
    if isinstance(study, LawSource):
        study = study.untied()
    name = free_labels([other.name for other in project.studies]).claim(study.name)
    return project.replaced(studies=(*project.studies, study.replaced(name=name)))


def replace_study(project: Project, name: str, study: Study) -> Project:
    return project.replaced(studies=tuple(study if s.name == name else s for s in project.studies))


def rename_study(project: Project, old: str, new: str) -> Project:
    if new != old and any(study.name == new for study in project.studies):
        raise InputError(tr('There is already a study named "{name}".', name=new))
    return replace_study(project, old, project.study(old).changed(name=new))


def remove_study(project: Project, name: str) -> Project:
    return project.replaced(studies=tuple(s for s in project.studies if s.name != name))


def with_allocation_on_canvas(project: Project, name: str | None) -> Project:
    """The canvas shows the named allocation and no other."""
    studies = tuple(
        s.replaced(on_canvas=s.name == name) if isinstance(s, AllocationStudy) else s
        for s in project.studies
    )
    return project.replaced(studies=studies)


def following_diagram(project: Project, old: str, new: str | None) -> Project:
    """After a diagram was renamed or, with None, deleted. Its studies keep their inputs."""
    project = _with_rows_moved(project, lambda at: (new, at[1]) if new and at[0] == old else at)
    diagram = project.diagram(old)
    return project.replaced(
        studies=tuple(s.following_diagram(diagram, new) for s in project.studies)
    )


def following_blocks(project: Project, old: str, new: str, new_ids: Mapping[str, str]) -> Project:
    """After blocks have moved from one diagram to another."""
    moves = {(old, block): (new, new_id) for block, new_id in new_ids.items()}
    project = _with_rows_moved(project, lambda place: moves.get(place, place))
    return _changed_about(project, old, lambda study: study.following_blocks(new, new_ids))


def following_deletions(before: Project, after: Project) -> Project:
    """A study lets go of a deleted block, or it would pass to the next block to get that id."""
    ids = functools.cache(
        lambda name: {b.id for d in after.diagrams if d.name == name for b in d.blocks}
    )
    after = _with_rows_moved(after, lambda place: place if place[1] in ids(place[0]) else None)
    after = keeping_modes(before, after)
    earlier = {study.name: study for study in before.studies}

    def follow(study: Study) -> Study:
        old = earlier.get(study.name)
        if not (isinstance(study, BlockStudy) and study.block and isinstance(old, BlockStudy)):
            return study
        if study.diagram and after.diagram(study.diagram).pick([study.block]):
            return study
        gone = before.diagram(old.diagram).pick([study.block]) if old.diagram else []
        return study.left_by(before.seen(gone[0])) if gone else study

    studies = tuple(map(follow, after.studies))
    return after if studies == after.studies else after.replaced(studies=studies)


def keeping_modes(before: Project, after: Project) -> Project:
    """The failure modes of blocks that have gone stay in their worksheets, under their names."""
    sheets = [study for study in after.studies if isinstance(study, FmecaStudy)]
    if not sheets or before.diagrams is after.diagrams:
        return after
    old, new = ({d.name: d for d in project.diagrams} for project in (before, after))
    gone = {
        at: block
        for at in {sheet.place_of(mode) for sheet in sheets for mode in sheet.modes}
        if at and at[0] in old and not (at[0] in new and new[at[0]].pick(at[1:]))
        for block in old[at[0]].pick(at[1:])
    }
    if not gone:
        return after

    def shared_places(top: str | None) -> dict[str, Place]:
        used = [*diagrams_inside(after.diagrams, top), new[top]] if top and top in new else []
        return {b.item: (d.name, b.id) for d in used for b in d.blocks if type(b) is Shared}

    studies = (
        s.without(gone, shared_places(s.diagram)) if isinstance(s, FmecaStudy) else s
        for s in after.studies
    )
    return after.replaced(studies=tuple(studies))


def _changed_about(project: Project, diagram: str, change: Callable[[Study], Study]) -> Project:
    studies = tuple(change(s) if s.diagram == diagram else s for s in project.studies)
    return project.replaced(studies=studies)


def _with_rows_moved(project: Project, move: Callable[[Place], Place | None]) -> Project:
    studies = tuple(
        s.with_rows_moved(move) if isinstance(s, BlockRowsStudy | FmecaStudy) else s
        for s in project.studies
    )
    return project if studies == project.studies else project.replaced(studies=studies)
