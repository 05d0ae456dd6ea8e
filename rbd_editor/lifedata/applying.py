"""Gives a block the law that a study has found."""

from rbd_editor.design.subjects import life_of, maintained_block
from rbd_editor.laws.base import Law
from rbd_editor.model.blocks import Standby
from rbd_editor.model.dependence import with_blocks
from rbd_editor.model.project import Project


def with_life(project: Project, diagram: str, block: str, law: Law | str) -> Project:
    """A named law stays as it is. In a standby block, the units that are like the first change."""
    old = maintained_block(project, project.diagram(diagram), block)
    if not isinstance(old, Standby):
        return with_blocks(project, diagram, [old.changed(life=law)])
    first = project.resolve(life_of(old))
    units = tuple(u.changed(life=law) if project.resolve(u.life) == first else u for u in old.units)
    return with_blocks(project, diagram, [old.changed(units=units)])


def with_repair(project: Project, diagram: str, block: str, law: Law | str) -> Project:
    """In a standby block, for every unit."""
    old = maintained_block(project, project.diagram(diagram), block)
    if not isinstance(old, Standby):
        return with_blocks(project, diagram, [old.changed(repair=law)])
    units = tuple(unit.changed(repair=law) for unit in old.units)
    return with_blocks(project, diagram, [old.changed(units=units)])
