"""Pastes branches into a fault tree.

An event that a branch has in common with the rest of its tree must stay one event: an independent
copy of a common power supply would make the result look better than it is.
"""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from rbd_editor.model import excerpts
from rbd_editor.model.dependence import causes_without
from rbd_editor.model.edits import Ends
from rbd_editor.model.fault_tree import FaultTree
from rbd_editor.model.project import Project
from rbd_editor.model.tree_edits import branches, connect, uses_of, without


class Origin(NamedTuple):
    """Where copied branches hung, and what in them the rest of the tree uses too."""

    heads: Sequence[str] = ()
    common: Collection[str] = ()


class Grafted(NamedTuple):
    project: Project
    tree: FaultTree
    heads: list[str]
    notes: list[str]
    # How many of the tree's own gates and events were linked instead of copied.
    linked: int


def origin_of(tree: FaultTree, ids: Sequence[str], links: Collection[Ends] = ()) -> Origin:
    """With `links`, only those places are taken, as by a cut."""
    inputs, rest = tree.inputs(), without(tree, ids, links).by_id()
    under = branches(tree, [one for name in ids for one in inputs.get(name, ())])
    cut = {source for source, gate in links if gate not in under and gate not in ids}
    heads = [name for name in ids if name in cut or name not in under]
    return Origin(heads, (under | {*ids}) & rest.keys())


def grafted(
    project: Project,
    tree: FaultTree,
    copied: Project,
    origin: Origin,
    gate: str | None,
    after: str | None,
) -> Grafted:
    """The branches become inputs of `gate`. Without one they are loose, or the first is the top."""
    part = copied.diagram()
    common = {block.id for block in tree.pick(origin.common)}
    own = tuple(block for block in part.blocks if block.id not in common)
    causes = causes_without(part.common_causes, common)
    loose = FaultTree(name=part.name).replaced(blocks=own, common_causes=causes, notes=part.notes)
    # What is no tree goes as it is, to be refused.
    copied = copied.with_diagram(loose) if isinstance(part, FaultTree) else copied
    project, ids = excerpts.paste(project, tree, copied)
    new_id = {name: name for name in common} | {b.id: n for b, n in zip(own, ids, strict=False)}
    grown = project.diagram(tree.name)
    assert isinstance(grown, FaultTree)
    links = [
        link.replaced(source=new_id[link.source], target=new_id[link.target])
        for link in part.links
        if link.target not in common
    ]
    grown = grown.replaced(links=(*grown.links, *links))
    fed = uses_of(part)
    heads = [new_id[n] for n in origin.heads or [b.id for b in part.blocks if not fed[b.id]]]
    for name in heads:
        if gate is not None:
            grown, after = connect(grown, name, gate, after), name
        elif not grown.top:
            grown = grown.replaced(top=name)
    return Grafted(project, grown, heads, ids[len(own) :], len(common))
