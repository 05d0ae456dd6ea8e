"""Finds the diagram or the block that a study is about, or says why there is none."""

from collections import Counter

import networkx as nx
import numpy as np

from rbd_editor.analysis.lifetime import Lifetime
from rbd_editor.common.arrays import Array
from rbd_editor.common.errors import InputError, with_suggestion
from rbd_editor.common.i18n import tr
from rbd_editor.laws.base import Law
from rbd_editor.model.blocks import Equipment, Standby, Subdiagram
from rbd_editor.model.dependence import with_blocks
from rbd_editor.model.diagram import Diagram
from rbd_editor.model.maintenance import Maintenance
from rbd_editor.model.project import Project
from rbd_editor.model.references import nesting_of
from rbd_editor.model.studies.base import Study

Maintained = Equipment | Standby


def diagram_of(project: Project, study: Study) -> Diagram:
    if study.diagram is None:
        raise InputError(tr("The study is about no diagram. Choose one."))
    return project.diagram(study.diagram)


def maintained_blocks(project: Project, diagram: Diagram) -> list[Maintained]:
    return [b for b in map(project.seen, diagram.blocks) if isinstance(b, Maintained)]


def maintained_block(project: Project, diagram: Diagram, block: str) -> Maintained:
    """By its id. A shared block comes as the component that it stands for."""
    if not (found := diagram.pick([block])):
        message = tr('The diagram "{name}" has no block "{id}".', name=diagram.name, id=block)
        raise InputError(with_suggestion(message, block, (b.id for b in diagram.blocks)))
    if not isinstance(seen := project.seen(found[0]), Maintained):
        raise InputError(tr('"{name}" has no life law of its own.', name=seen.label))
    return seen


def block_named(project: Project, diagram: Diagram, name: str | None) -> Maintained:
    """By its id or else its label. A diagram of one block needs no name."""
    blocks = maintained_blocks(project, diagram)
    if name is not None and diagram.pick([name]):
        return maintained_block(project, diagram, name)
    if len(found := [block for block in blocks if name in (None, block.label)]) > 1:
        ids = ", ".join(block.id for block in found[:20])
        raise InputError(tr("Give the id of one block: {ids}.", ids=ids))
    return found[0] if found else maintained_block(project, diagram, name or "")


def life_of(block: Maintained) -> Law | str:
    return block.units[0].life if isinstance(block, Standby) else block.life


def has_common_cause(diagram: Diagram, block: Maintained) -> bool:
    return bool(block.__dict__.get("beta")) or any(c.beta for c in diagram.causes_of([block.id]))


def copies_of(project: Project, diagram: Diagram) -> int:
    """How often it is used in the system; 1 for a diagram that stands apart."""
    copies = Counter({project.diagrams[0].name: 1})
    for name in nx.topological_sort(nesting_of(project.diagrams)):
        for block in project.diagram(name).blocks:
            if isinstance(block, Subdiagram):
                copies[block.diagram] += copies[name]
    return copies[diagram.name] or 1


def with_maintenance(project: Project, diagram: str, block: str, **values: object) -> Project:
    old = maintained_block(project, project.diagram(diagram), block)
    maintenance = (old.maintenance or Maintenance()).changed(**values)
    new = old.replaced(maintenance=None if maintenance == Maintenance() else maintenance)
    return with_blocks(project, diagram, [new])


def lifetime_of_law(law: Law, duty: float = 1) -> Lifetime:
    """In calendar time."""

    def chances(times: Array) -> Array:
        with np.errstate(over="ignore"):
            return np.array(law.chances(duty * times))

    return Lifetime(chances)


def is_timeless(lifetime: Lifetime) -> bool:
    return (lifetime.r_at_start, lifetime.q_at_start) == (lifetime.r_for_ever, lifetime.q_for_ever)
