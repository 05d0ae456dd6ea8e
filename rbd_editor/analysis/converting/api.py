"""The conversions on a project: in place of the diagram, or beside it."""

from rbd_editor.analysis.converting.to_blocks import blocks_of
from rbd_editor.analysis.converting.to_net import net_of
from rbd_editor.analysis.converting.to_tree import tree_of
from rbd_editor.analysis.system import System
from rbd_editor.analysis.tree_structure import TreeStructure
from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.model.blocks import Shared
from rbd_editor.model.copying import free_labels
from rbd_editor.model.diagram import Diagram
from rbd_editor.model.project import Project
from rbd_editor.model.references import first_places, nesting_of, shared_members
from rbd_editor.model.studies.edits import following_blocks
from rbd_editor.model.subdiagrams import add_diagram


def to_fault_tree(
    project: Project,
    diagram: str | None = None,
    *,
    beside: str | None = None,
    budget: Budget | None = None,
) -> Project:
    """The project, with a fault tree of the same figures in place of the block diagram.

    With `beside`, the diagram stays, and the tree is added last under that name.

    >>> from rbd_editor import parallel, series
    >>> tree = to_fault_tree(series(0.9, parallel(0.8, 0.8))).diagram()
    >>> [gate.kind for gate in tree.gates]
    ['or', 'and']
    """
    old = project.diagram(diagram)
    new = tree_of(old, budget)
    if beside is None and new is not old:
        project = following_blocks(project, old.name, old.name, first_places(old))
    return _with(project, old, new, beside)


def to_block_diagram(
    project: Project, diagram: str | None = None, *, beside: str | None = None
) -> Project:
    """The same the other way round, for a tree that is coherent.

    An event that feeds several gates becomes a shared item, where it can.
    """
    old = project.diagram(diagram)
    if type(old) is Diagram:
        return _with(project, old, old, beside)
    system = System(project, old.name)
    if not isinstance(structure := system.structure, TreeStructure):
        raise InputError(tr('"{name}" is no fault tree.', name=old.name))
    if not structure.connected or not structure.coherent:
        system.require_coherent(tr("No block diagram can show that."))
    assert structure.logic
    # A shared item would tie together the copies of a tree that is used as a subdiagram.
    may_share = beside is not None or not nesting_of(project.diagrams).pred[old.name]
    new, items = blocks_of(old, *structure.logic, project.shared, may_share)
    return _with(project.replaced(shared=project.shared | items), old, new, beside)


def to_petri_net(
    project: Project,
    diagram: str | None = None,
    *,
    repair: bool = True,
    beside: str | None = None,
    budget: Budget | None = None,
) -> Project:
    """The same for a Petri net, from a block diagram or a fault tree.

    With `repair`, it has the blocks' repairs, and its R is that with repairs running.

    >>> from rbd_editor import cut_sets, parallel, series
    >>> len(cut_sets(to_petri_net(series(0.9, parallel(0.8, 0.8)))).sets)
    2
    """
    system = System(project, diagram, budget=budget)
    if beside is not None:
        name = free_labels([diagram.name for diagram in project.diagrams]).claim(beside)
        return add_diagram(project, net_of(system, repair).changed(name=name))
    name = system.diagram.name
    if system.nest.top.all_items and nesting_of(project.diagrams).pred[name]:
        message = tr(
            '"{name}" is a block of another diagram, and its net could not share items with that.',
            name=name,
        )
        raise InputError(message)
    return project.with_diagram(net_of(system, repair))


def _with(project: Project, old: Diagram, new: Diagram, beside: str | None) -> Project:
    if beside is None:
        return project.with_diagram(new)
    # The cause of shared items is one for the whole project, and holds for the new diagram already.
    known = {cause.name for cause in old.common_causes if shared_members(old, cause)}
    for cause in (cause for cause in old.common_causes if cause.name in known):
        if not all(isinstance(member, Shared) for member in old.pick(cause.members)):
            message = tr(
                'The common cause "{name}" ties shared items to blocks of this diagram alone, so '
                "no second diagram can have it. Make all its members shared items, or none.",
                name=cause.name,
            )
            raise InputError(message)
    causes = tuple(cause for cause in new.common_causes if cause.name not in known)
    name = free_labels([diagram.name for diagram in project.diagrams]).claim(beside)
    return add_diagram(project, new.changed(name=name, common_causes=causes))
