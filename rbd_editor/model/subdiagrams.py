"""Edits of a project's diagrams, and the two that fold blocks into a subdiagram and out again."""

from collections.abc import Collection

import networkx as nx

from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.model.blocks import Block, Junction, Subdiagram
from rbd_editor.model.copying import causes_for_copies, copies_of, free_labels
from rbd_editor.model.diagram import END, START, TERMINALS, Diagram, Link
from rbd_editor.model.edits import add, free_ids, replace_blocks
from rbd_editor.model.markov import MarkovDiagram
from rbd_editor.model.project import Project
from rbd_editor.model.references import nesting_of, shared_members
from rbd_editor.model.removal import reaches_end
from rbd_editor.model.restructuring import side_of, votes_in
from rbd_editor.model.studies.edits import following_blocks, following_diagram, keeping_modes


def free_diagram_name(project: Project) -> str:
    return next(free_ids({diagram.name for diagram in project.diagrams}, tr("Diagram") + " "))


def add_diagram(project: Project, diagram: Diagram) -> Project:
    return project.replaced(diagrams=(*project.diagrams, diagram))


def duplicate_diagram(project: Project, name: str) -> Project:
    """The copy comes last. Causes of shared items are not copied: they hold for it already."""
    diagram = project.diagram(name)
    causes = tuple(c for c in diagram.common_causes if not shared_members(diagram, c))
    name = free_labels([d.name for d in project.diagrams]).claim(name)
    return add_diagram(project, diagram.replaced(name=name, common_causes=causes))


def rename_diagram(project: Project, old: str, new: str) -> Project:
    if new != old and any(diagram.name == new for diagram in project.diagrams):
        raise InputError(tr('There is already a diagram named "{name}".', name=new))

    def renamed(diagram: Diagram) -> Diagram:
        uses = [
            block.changed(diagram=new, name=new if block.name == old else block.name)
            for block in uses_in(diagram, old)
        ]
        diagram = replace_blocks(diagram, uses)
        return diagram.changed(name=new) if diagram.name == old else diagram

    project = following_diagram(project, old, new)
    baseline = project.baseline
    if baseline and all(diagram.name != new for diagram in baseline.diagrams):
        baseline = baseline.replaced(diagrams=tuple(map(renamed, baseline.diagrams)))
    return project.replaced(diagrams=tuple(map(renamed, project.diagrams)), baseline=baseline)


def remove_diagram(project: Project, name: str) -> Project:
    if users := list(nesting_of(project.diagrams).pred[name]):
        message = tr(
            '"{name}" is used in "{user}". Delete it there first.', name=name, user=users[0]
        )
        raise InputError(message)
    if len(project.diagrams) == 1:
        raise InputError(tr("A project needs one diagram."))
    project = following_diagram(project, name, None)
    return project.replaced(diagrams=tuple(d for d in project.diagrams if d.name != name))


def move_diagram(project: Project, name: str, place: int) -> Project:
    """The first diagram is the system."""
    others = [diagram for diagram in project.diagrams if diagram.name != name]
    return project.replaced(diagrams=(*others[:place], project.diagram(name), *others[place:]))


def uses_in(diagram: Diagram, name: str) -> list[Subdiagram]:
    return [b for b in diagram.blocks if isinstance(b, Subdiagram) and b.diagram == name]


def usable_in(project: Project, name: str) -> list[str]:
    """The diagrams that this one could hold without being inside itself."""
    around = nx.ancestors(nesting_of(project.diagrams), name) | {name}
    return [diagram.name for diagram in project.diagrams if diagram.name not in around]


def new_use(diagram: Diagram, name: str) -> Subdiagram:
    label = free_labels([block.label for block in diagram.blocks]).claim(name)
    return Subdiagram(id=next(free_ids(diagram.taken_ids(), "S")), name=label, diagram=name)


def fold(project: Project, name: str, ids: Collection[str]) -> tuple[Project, str]:
    """Move the blocks into a new last diagram, so that no result changes.

    Also returns the id of the block that takes their place. It and the new terminals have none.
    """
    outer = project.diagram(name)
    blocks = outer.pick(ids)
    inside = {block.id for block in blocks}
    entries, sources = side_of(outer, inside, leaving=False)
    exits, targets = side_of(outer, inside, leaving=True)
    votes = votes_in(outer)
    if len(exits) > 1 and votes.intersection(targets):
        raise InputError(tr("These blocks feed a vote. Select the vote too, or one block."))
    if len(sources) > 1 and votes.intersection(entries):
        raise InputError(tr("A vote counts its inputs. Select the blocks that feed it too."))
    causes = outer.causes_of(inside)
    for cause in (cause for cause in causes if not inside.issuperset(cause.members)):
        raise InputError(
            tr('Select all members of the common cause "{name}", or none.', name=cause.name)
        )
    touching = outer.links_at(inside)
    inner = Diagram(
        name=free_diagram_name(project),
        blocks=tuple(blocks),
        links=(
            *(Link.between(START, entry) for entry in entries),
            *(link for link in touching if inside.issuperset(link.ends)),
            *(Link.between(exit_, END) for exit_ in exits),
        ),
        common_causes=tuple(causes),
        notes=tuple(note for note in outer.notes if note.id in ids),
    )
    if not reaches_end(inner.graph()):
        raise InputError(tr("No path leads through the selected blocks."))
    use = new_use(outer, inner.name)
    rest = outer.without_links(touching).replaced(
        blocks=tuple(block for block in outer.blocks if block.id not in inside),
        common_causes=tuple(cause for cause in outer.common_causes if cause not in causes),
        notes=tuple(note for note in outer.notes if note.id not in ids),
    )
    links = [Link.between(source, use.id, source in targets) for source in sources]
    links += [Link.between(use.id, target) for target in targets]
    project = following_blocks(project, name, inner.name, {block: block for block in inside})
    return add_diagram(project, inner).with_diagram(add(rest, [use], links)).changed(), use.id


def unfold(project: Project, name: str, use: Subdiagram) -> tuple[Project, dict[str, str]]:
    """Put a subdiagram's blocks in its place; the diagram goes if that was its last use.

    Also returns the new id of each block and note. They keep the places that they had inside.
    """
    outer, inner = project.diagram(name), project.diagram(use.diagram)
    if isinstance(inner, MarkovDiagram):
        raise InputError(tr("A Markov diagram has states, not blocks, so it cannot be unpacked."))
    if {type(inner), type(outer)} != {Diagram}:
        raise InputError(tr("Only a block diagram can be unpacked, and only into another."))
    uses = sum(len(uses_in(diagram, inner.name)) for diagram in project.diagrams)
    last_use = uses == 1 and inner is not project.diagrams[0]
    for cause in inner.common_causes:
        if not last_use and 0 < len(shared_members(inner, cause)) < len(cause.members):
            message = tr('The common cause "{name}" ties this copy to the others.', name=cause.name)
            raise InputError(message)
    rest = outer.without_links(outer.links_at([use.id]))
    rest = rest.replaced(blocks=tuple(block for block in outer.blocks if block.id != use.id))
    blocks = copies_of(inner.blocks, rest)
    new_id = {old.id: new.id for old, new in zip(inner.blocks, blocks, strict=True)}
    joins, links = _joints(outer, use.id, inner, new_id)
    links += [
        Link.between(new_id[link.source], new_id[link.target], link.two_way)
        for link in inner.links
        if new_id.keys() >= set(link.ends)
    ]
    grown = add(rest, [*blocks, *joins], links)
    causes = causes_for_copies(inner, new_id, grown, with_shared=last_use)
    note_ids = free_ids(grown.taken_ids(), "N")
    notes = {note.id: note.replaced(id=next(note_ids)) for note in inner.notes}
    grown = grown.replaced(
        common_causes=(*grown.common_causes, *causes), notes=(*grown.notes, *notes.values())
    )
    # One of the new blocks may get the id that the subdiagram block had.
    project = keeping_modes(project, project.with_diagram(rest)).with_diagram(grown)
    if last_use:
        project = following_blocks(project, inner.name, name, new_id)
    new_id |= {old: note.id for old, note in notes.items()}
    return remove_diagram(project, inner.name) if last_use else project, new_id


def _joints(
    outer: Diagram, use: str, inner: Diagram, new_id: dict[str, str]
) -> tuple[list[Block], list[Link]]:
    """The links that stand in for the terminals, with a junction where a vote would miscount."""
    around, within = outer.around([use]).graph(), inner.graph()
    sources, targets = ([n for n in side[use] if n != use] for side in (around.pred, around.succ))
    entries, exits = (
        [new_id[n] for n in nodes if n not in TERMINALS]
        for nodes in (within.succ[START], within.pred[END])
    )
    ids = free_ids(outer.taken_ids() | set(new_id.values()), "J")
    joins: list[Block] = []
    links: list[Link] = []

    def joined(nodes: list[str]) -> list[str]:
        joins.append(Junction(id=next(ids)))
        links.extend(Link.between(node, joins[-1].id) for node in nodes)
        return [joins[-1].id]

    straight = within.has_edge(START, END)
    if straight or (len(sources) > 1 and votes_in(inner) & within.succ[START].keys()):
        sources = joined(sources)
    exits += sources * straight
    if len(exits) > 1 and votes_in(outer).intersection(targets):
        exits = joined(exits)
    ends = [(a, b) for a in sources for b in entries] + [(a, b) for a in exits for b in targets]
    return joins, [*links, *(Link.between(a, b, (b, a) in ends) for a, b in ends)]
