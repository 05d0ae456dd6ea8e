"""Draws a study's answer as a diagram, and adds it to the project."""

from collections.abc import Sequence

from rbd_editor.layout.placing import tidied
from rbd_editor.model.blocks import Block, Junction
from rbd_editor.model.comparison import same_diagram
from rbd_editor.model.copying import free_labels
from rbd_editor.model.diagram import END, START, Diagram, Link
from rbd_editor.model.edits import free_ids
from rbd_editor.model.project import Project


def groups_in_series(name: str, groups: Sequence[Sequence[Block]]) -> Diagram:
    """The blocks of each group are in parallel."""
    junctions = free_ids({block.id for group in groups for block in group}, "J")
    blocks: list[Block] = []
    links: list[Link] = []
    sources = [START]
    for group in groups:
        if len(sources) > 1 and len(group) > 1:
            blocks.append(Junction(id=next(junctions)))
            links += [Link.between(source, blocks[-1].id) for source in sources]
            sources = [blocks[-1].id]
        blocks += group
        links += [Link.between(source, block.id) for source in sources for block in group]
        sources = [block.id for block in group]
    links += [Link.between(source, END) for source in sources]
    return tidied(Diagram(name=name, blocks=tuple(blocks), links=tuple(links)))


def with_drawn(project: Project, diagram: Diagram) -> Project:
    """It fills an empty system, or else comes last. No diagram is overwritten, or added twice."""
    if any(same_diagram(old, diagram.replaced(name=old.name)) for old in project.diagrams):
        return project
    system = project.diagram()
    if len(project.diagrams) == 1 and type(system) is Diagram and not system.blocks + system.notes:
        return project.with_diagram(diagram.replaced(name=system.name))
    name = free_labels([old.name for old in project.diagrams]).claim(diagram.name)
    return project.replaced(diagrams=(*project.diagrams, diagram.replaced(name=name)))
