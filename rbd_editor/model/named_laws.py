"""Edits of the laws that blocks share by name."""

from collections import Counter
from collections.abc import Mapping

from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.laws.base import Law
from rbd_editor.laws.named import names_in
from rbd_editor.model.law_holders import LawChange, laws_of, with_laws_changed
from rbd_editor.model.project import Project
from rbd_editor.model.studies.tied import tied_studies


def uses(project: Project) -> Counter[str]:
    """How many blocks, shared items and stocks depend on each named law."""
    return Counter(
        name
        for holder in project.law_holders()
        for name in {name for law in laws_of(holder) for name in names_in(law, project.laws)}
    )


def map_laws(project: Project, change: LawChange) -> Project:
    """Apply `change` to the laws that anything holds, and to every named law."""
    diagrams = tuple(
        diagram.replaced(blocks=tuple(with_laws_changed(block, change) for block in diagram.blocks))
        for diagram in project.diagrams
    )
    shared = {name: with_laws_changed(item, change) for name, item in project.shared.items()}
    stocks = {name: with_laws_changed(stock, change) for name, stock in project.stocks.items()}
    laws = {name: change(law) for name, law in project.laws.items()}
    studies = tuple(with_laws_changed(study, change) for study in project.studies)
    return project.replaced(
        laws=laws, shared=shared, stocks=stocks, diagrams=diagrams, studies=studies
    )


def substitution(replacements: Mapping[str, Law | str]) -> LawChange:
    def change(law: Law | str) -> Law | str:
        if isinstance(law, str):
            return replacements.get(law, law)
        return law.with_inner(tuple(map(change, law.inner()))) if law.inner() else law

    return change


def add_law(project: Project, name: str, law: Law | str) -> Project:
    if name in project.laws:
        raise InputError(tr('There is already a law named "{name}".', name=name))
    return project.changed(laws=project.laws | {name: law})


def rename_law(project: Project, old: str, new: str) -> Project:
    if new == old:
        return project
    renamed = map_laws(add_law(project, new, project.laws[old]), substitution({old: new}))
    renamed = _retied(renamed, old, new)
    order = [new if name == old else name for name in project.laws]
    sweep = project.sweep
    if sweep and sweep.law == old:
        sweep = sweep.replaced(law=new)
    return renamed.replaced(laws={name: renamed.laws[name] for name in order}, sweep=sweep)


def untie_law(project: Project, name: str) -> Project:
    """It keeps its parameters, and no longer follows a study."""
    return _retied(project, name, None)


def _retied(project: Project, old: str, new: str | None) -> Project:
    if not (source := dict(tied_studies(project.studies)).get(old)):
        return project
    changed = source.replaced(tied_law=new) if new else source.untied()
    return project.replaced(studies=tuple(changed if s is source else s for s in project.studies))


def remove_law(project: Project, name: str) -> Project:
    """Whatever used the law keeps a copy of its own, so that no result changes."""
    rest = map_laws(untie_law(project, name), substitution({name: project.laws[name]}))
    return rest.replaced(laws={key: law for key, law in rest.laws.items() if key != name})
