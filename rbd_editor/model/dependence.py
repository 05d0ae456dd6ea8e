"""Edits of blocks that are tied together: by standing for one item, or by a common cause."""

import math
from collections.abc import Collection, Iterable, Sequence
from typing import Any

import networkx as nx

from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.common.records import Record
from rbd_editor.common.validation import why_refused
from rbd_editor.laws.base import Law
from rbd_editor.model.blocks import Block, Component, Shared, SharedItem, Subdiagram
from rbd_editor.model.diagram import CommonCause, Diagram
from rbd_editor.model.edits import free_ids, replace_blocks
from rbd_editor.model.law_holders import with_laws_changed
from rbd_editor.model.project import Project
from rbd_editor.model.references import items_in, nesting_of

_USUAL_BETA = 0.1
# What members of one common cause need not have in common.
_OWN = (Block.model_fields.keys() - {"kind"}) | {"forced", "repair", "maintenance"}


def seen_blocks(project: Project, diagram: str, ids: Iterable[str]) -> list[Block]:
    return [project.seen(block) for block in project.diagram(diagram).pick(ids)]


def with_blocks(project: Project, name: str, blocks: Iterable[Block]) -> Project:
    """Put back changed blocks, given as `Project.seen` gives them.

    A shared block's change reaches its item, and a member's new law reaches the other members.
    """
    diagram, changed = project.diagram(name), {block.id: block for block in blocks}
    changed = _fellows_following(project, diagram, changed) | changed
    shared = project.shared
    for old in diagram.pick(changed) if shared else ():
        if isinstance(old, Shared):
            changed[old.id], item = _parted(old, changed[old.id])
            if item != project.shared[old.item]:
                shared = shared | {old.item: item}
    return project.with_diagram(replace_blocks(diagram, changed.values())).replaced(shared=shared)


def _parted(old: Shared, new: Block) -> tuple[Shared, SharedItem]:
    if not isinstance(new, Component):
        raise InputError(tr("A shared item is one unit."))
    own = {key: getattr(new, key) for key in Block.model_fields if key != "kind"}
    own["name"] = "" if new.name == old.item else new.name
    item = SharedItem(**{key: getattr(new, key) for key in SharedItem.model_fields})
    return old.replaced(**own), item


def _fellows_following(
    project: Project, diagram: Diagram, changed: dict[str, Block]
) -> dict[str, Block]:
    if not diagram.causes_of(changed):
        return {}
    ties = nx.Graph()
    for cause in diagram.common_causes:
        nx.add_path(ties, cause.members)
    following: dict[str, Block] = {}
    for old in seen_blocks(project, diagram.name, changed.keys() & ties.nodes):
        if old.id not in following and behaviour_of(new := changed[old.id]) != behaviour_of(old):
            fellows = seen_blocks(project, diagram.name, nx.node_connected_component(ties, old.id))
            following |= {block.id: like(block, new) for block in fellows}
    return following


def like(block: Block, model: Block) -> Block:
    """`block`, with the kind, the laws and the numbers of `model`."""
    return model.replaced(**{k: v for k, v in block if k in _OWN and k in model.__dict__})


def behaviour_of(block: Block) -> dict[str, Any]:
    return {key: value for key, value in block if key not in _OWN}


def fail_alike(project: Project, first: Block, second: Block) -> bool:
    """However their laws are written: by name or in place, by rate or by mean."""
    a, b = (with_laws_changed(project.seen(block), project.resolve) for block in (first, second))
    return _close(a, b)


def _close(a: Any, b: Any) -> bool:
    if isinstance(a, Law) and isinstance(b, Law):
        a, b = (tuple((type(c), c.parameters()) for c in law.causes()) for law in (a, b))
    if isinstance(a, Record) and type(a) is type(b):
        return all(_close(value, getattr(b, key)) for key, value in a if key not in _OWN)
    if isinstance(a, tuple) and isinstance(b, tuple):
        return len(a) == len(b) and all(map(_close, a, b))
    if isinstance(a, int | float) and isinstance(b, int | float):
        return math.isclose(a, b, rel_tol=1e-12)
    return bool(a == b)


def check_alike(project: Project, members: Sequence[Block]) -> None:
    for other in members[1:]:
        if not fail_alike(project, members[0], other):
            message = tr(
                'Members of a common cause must have the same law, but "{a}" and "{b}" differ.',
                a=members[0].label,
                b=other.label,
            )
            raise InputError(message)


def add_common_cause(project: Project, name: str, ids: Collection[str]) -> Project:
    diagram = project.diagram(name)
    members = [b for b in diagram.pick(ids) if b.can_fail and not isinstance(b, Subdiagram)]
    if len(members) < 2:
        raise InputError(tr("Select two or more blocks that can fail together."))
    check_alike(project, members)
    taken = {cause.name for d in project.diagrams for cause in d.common_causes}
    cause = CommonCause(
        name=next(free_ids(taken | diagram.taken_ids(), "CC")),
        beta=_USUAL_BETA,
        members=tuple(block.id for block in members),
    )
    try:
        return with_causes(project, name, (*diagram.common_causes, cause))
    except ValueError as error:
        raise InputError(why_refused(error)) from None


def with_causes(project: Project, name: str, causes: Sequence[CommonCause]) -> Project:
    """Raises ValueError if they are not sound."""
    return project.with_diagram(project.diagram(name).changed(common_causes=causes)).changed()


def causes_without(causes: Sequence[CommonCause], ids: Collection[str]) -> tuple[CommonCause, ...]:
    """A cause that loses all its members but one has nothing in common any more, and goes."""
    kept = []
    for cause in causes:
        members = tuple(member for member in cause.members if member not in ids)
        if members == cause.members or len(members) > 1:
            kept.append(cause.replaced(members=members))
    return tuple(kept)


def share(project: Project, name: str, block: Component) -> Project:
    """Make a shared item of a component, so that it can be drawn in other places too."""
    item = block.label
    if item in project.shared:
        item = next(free_ids(project.shared, f"{item[:900]} "))
    place, held = _parted(Shared(id=block.id, item=item), block.replaced(name=""))
    diagram = replace_blocks(project.diagram(name), [place])
    return project.with_diagram(diagram).replaced(shared=project.shared | {item: held})


def unshare(project: Project, name: str, ids: Collection[str]) -> Project:
    """The blocks become components of their own, with their items' laws."""
    own = seen_blocks(project, name, ids)
    return project.with_diagram(replace_blocks(project.diagram(name), own))


def rename_item(project: Project, old: str, new: str) -> Project:
    if new != old and new in project.shared:
        raise InputError(tr('There is already a shared item named "{name}".', name=new))
    diagrams = tuple(
        replace_blocks(
            d, [b.changed(item=new) for b in d.blocks if isinstance(b, Shared) and b.item == old]
        )
        for d in project.diagrams
    )
    shared = {new if name == old else name: item for name, item in project.shared.items()}
    return project.changed(shared=shared, diagrams=diagrams)


def without_abandoned_items(before: Project, after: Project) -> Project:
    """A shared item goes with the last block that stands for it, as a component would."""
    if not after.shared:
        return after
    gone = items_in(before.diagrams) - items_in(after.diagrams)
    kept = {name: item for name, item in after.shared.items() if name not in gone}
    return after.replaced(shared=kept) if gone else after


def places_of(diagram: Diagram, items: Collection[str]) -> list[str]:
    """The ids of the blocks that stand for these shared items."""
    return [b.id for b in diagram.blocks if type(b) is Shared and b.item in items]


def kin_of(project: Project, diagram: Diagram, ids: Collection[str]) -> set[str]:
    """Other members of their causes, other places of their items, and subdiagrams with those."""
    kin = {member for cause in diagram.causes_of(ids) for member in cause.members}
    if items := {block.item for block in diagram.pick(ids) if isinstance(block, Shared)}:
        nesting = nesting_of(project.diagrams)
        holders = {d.name for d in project.diagrams if places_of(d, items)}
        holders = holders.union(*(nx.ancestors(nesting, name) for name in holders))
        kin.update(places_of(diagram, items))
        kin.update(b.id for b in diagram.blocks if type(b) is Subdiagram and b.diagram in holders)
    return kin.difference(ids)


def released(project: Project) -> Project:
    """With nothing forced, in any diagram."""
    diagrams = tuple(
        replace_blocks(d, [b.replaced(forced=None) for b in d.blocks if b.__dict__.get("forced")])
        for d in project.diagrams
    )
    shared = {name: item.replaced(forced=None) for name, item in project.shared.items()}
    return project.replaced(shared=shared, diagrams=diagrams)
