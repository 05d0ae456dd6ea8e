"""Edits of the laws that blocks share by name."""

from collections import Counter
from collections.abc import Callable, Mapping

from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.laws.base import Law
from rbd_editor.laws.named import names_in
from rbd_editor.model.blocks import Block, Equipment
from rbd_editor.model.project import Project

LawChange = Callable[[Law | str], Law | str]


def laws_of(block: Block) -> list[Law | str]:
    return (
        [law for law in (block.life, block.repair) if law] if isinstance(block, Equipment) else []
    )


def uses(project: Project) -> Counter[str]:
    """How many blocks depend on each named law."""
    return Counter(
        name
        for diagram in project.diagrams
        for block in diagram.blocks
        for name in {name for law in laws_of(block) for name in names_in(law, project.laws)}
    )


def with_laws_changed(block: Block, change: LawChange) -> Block:
    if not isinstance(block, Equipment):
        return block
    life, repair = change(block.life), block.repair and change(block.repair)
    same = life is block.life and repair is block.repair
    return block if same else block.replaced(life=life, repair=repair)


def map_laws(project: Project, change: LawChange) -> Project:
    """Apply `change` to the law of every block and to every named law."""
    diagrams = tuple(
        diagram.replaced(blocks=tuple(with_laws_changed(block, change) for block in diagram.blocks))
        for diagram in project.diagrams
    )
    laws = {name: change(law) for name, law in project.laws.items()}
    return project.replaced(laws=laws, diagrams=diagrams)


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
    order = [new if name == old else name for name in project.laws]
    sweep = project.sweep
    if sweep and sweep.law == old:
        sweep = sweep.replaced(law=new)
    return renamed.replaced(laws={name: renamed.laws[name] for name in order}, sweep=sweep)


def remove_law(project: Project, name: str) -> Project:
    """Whatever used the law keeps a copy of its own, so that no result changes."""
    rest = map_laws(project, substitution({name: project.laws[name]}))
    return rest.replaced(laws={key: law for key, law in rest.laws.items() if key != name})
