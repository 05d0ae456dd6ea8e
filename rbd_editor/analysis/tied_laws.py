"""The tied laws that a diagram rests on, and the warnings about those that are out of date."""

from collections.abc import Collection, Iterator

from rbd_editor.analysis.problem import Problem
from rbd_editor.common.i18n import tr
from rbd_editor.common.records import Record
from rbd_editor.laws.named import names_in
from rbd_editor.model.diagram import Diagram
from rbd_editor.model.law_holders import keyed_laws
from rbd_editor.model.petri import NetTransition
from rbd_editor.model.project import Project
from rbd_editor.model.references import diagrams_inside
from rbd_editor.model.studies.tied import LawSource, Standing, tied_studies

LIFE_KEYS = ("life", "dormant")


def _names(project: Project, holder: Record, keys: Collection[str] | None = None) -> set[str]:
    # Any delay of a net bears on its life.
    keys = None if isinstance(holder, NetTransition) else keys
    laws = (law for key, law in keyed_laws(holder) if not keys or key.split(", ")[-1] in keys)
    return {name for law in laws for name in names_in(law, project.laws)}


def sources_of(
    project: Project, diagram: Diagram, keys: Collection[str] | None = None
) -> dict[str, LawSource]:
    """By the names of their laws, down through subdiagrams. `keys` picks among a block's laws."""
    if not (tied := dict(tied_studies(project.studies))):
        return {}
    diagrams = diagram, *diagrams_inside(project.diagrams, diagram.name)
    holders = [*(project.seen(b) for d in diagrams for b in d.blocks), *project.stocks.values()]
    used = {name for holder in holders for name in _names(project, holder, keys)}
    return {name: study for name, study in tied.items() if name in used}


def stale_text(project: Project, study: LawSource) -> str:
    """Empty while the law is the fit of the study's data."""
    assert study.tied_law
    standing = study.standing(project.laws[study.tied_law], project.time_unit)
    if standing is Standing.EDITED:
        return tr(
            'The law "{law}" was edited, and no longer follows the study "{study}". '
            "Apply the study again, or untie the law.",
            law=study.tied_law,
            study=study.name,
        )
    if standing is Standing.BEHIND:
        return tr(
            'The law "{law}" is out of date: it is not a fit of the data now in the study '
            '"{study}", and keeps its earlier parameters.',
            law=study.tied_law,
            study=study.name,
        )
    return ""


def stale_texts(project: Project) -> list[str]:
    """Of all the project's tied laws."""
    return [text for _, s in tied_studies(project.studies) if (text := stale_text(project, s))]


def stale_laws(project: Project, diagram: Diagram) -> Iterator[Problem]:
    for name, study in sources_of(project, diagram).items():
        if text := stale_text(project, study):
            users = (b.id for b in diagram.blocks if name in _names(project, project.seen(b)))
            yield Problem(text, tuple(users))
