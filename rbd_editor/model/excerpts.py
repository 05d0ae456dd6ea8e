"""Takes blocks out of a project with all that they refer to, and puts them into another."""

from collections.abc import Collection

from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.common.records import Record
from rbd_editor.common.units import conversion
from rbd_editor.common.validation import why_refused
from rbd_editor.laws.named import names_in
from rbd_editor.model.blocks import Block, Shared, Subdiagram
from rbd_editor.model.comparison import same_diagram
from rbd_editor.model.copying import causes_for_copies, copies_of, free_labels, numbered_ids
from rbd_editor.model.diagram import Diagram
from rbd_editor.model.edits import add
from rbd_editor.model.fault_tree import FaultTree
from rbd_editor.model.law_holders import laws_of
from rbd_editor.model.markov import MarkovDiagram
from rbd_editor.model.markov_edits import with_transitions
from rbd_editor.model.named_laws import map_laws, substitution
from rbd_editor.model.net_edits import with_copies
from rbd_editor.model.petri import PetriNet
from rbd_editor.model.project import Project
from rbd_editor.model.references import causes_of_items, diagrams_inside, items_in, stock_of
from rbd_editor.model.time_unit import with_time_unit


def extract(project: Project, diagram: Diagram, ids: Collection[str]) -> Project:
    """The chosen blocks and notes, the links among them, and all that they refer to."""
    blocks = tuple(diagram.pick(ids))
    inside = {block.id: block.id for block in blocks}
    part = diagram.replaced(
        start=None,
        end=None,
        blocks=blocks,
        links=tuple(link for link in diagram.links if inside.keys() >= set(link.ends)),
        common_causes=tuple(causes_for_copies(diagram, inside, Diagram(), with_shared=True)),
        notes=tuple(note for note in diagram.notes if note.id in ids),
    )
    if isinstance(part, FaultTree) and part.top not in inside:
        part = part.replaced(top=None)
    diagrams = (part, *diagrams_inside(project.with_diagram(part).diagrams, part.name))
    items = items_in(diagrams)
    shared = {name: item for name, item in project.shared.items() if name in items}
    holders: list[Record] = [*shared.values(), *(block for d in diagrams for block in d.blocks)]
    used = set(map(stock_of, holders))
    stocks = {name: stock for name, stock in project.stocks.items() if name in used}
    holders += stocks.values()
    needed = {name for h in holders for law in laws_of(h) for name in names_in(law, project.laws)}
    laws = {name: law for name, law in project.laws.items() if name in needed}
    return Project(
        time_unit=project.time_unit, laws=laws, shared=shared, stocks=stocks, diagrams=diagrams
    )


def paste(project: Project, diagram: Diagram, copied: Project) -> tuple[Project, list[str]]:
    """Add what `extract` took, in this project's time unit. Also returns the new ids.

    A named law, shared item or subdiagram is this project's own if it has the same one, and
    otherwise gets a name that is free. A stock is this project's own if it has one of that name.
    """
    if not conversion(copied.time_unit, project.time_unit):
        message = tr(
            "The copied blocks are in {theirs}, which cannot be converted to {ours}.",
            theirs=copied.time_unit,
            ours=project.time_unit,
        )
        raise InputError(message)
    if type(copied.diagram()) is not type(diagram) and copied.diagram().blocks:
        raise InputError(tr("What was copied from another type of diagram cannot be pasted here."))
    known_causes = {item for item, _, _ in causes_of_items(project.diagrams)}
    project, copied = with_laws_of(project, with_time_unit(copied, project.time_unit))
    project, part = _with_references(project, copied)
    blocks = copies_of(part.blocks, diagram)
    new_id = {old.id: new.id for old, new in zip(part.blocks, blocks, strict=True)}
    links = [
        link.replaced(source=new_id[link.source], target=new_id[link.target])
        for link in part.links
        if link.source in new_id and link.target in new_id
    ]
    if isinstance(diagram, MarkovDiagram):
        # The chain keeps its own start, if it has one.
        blocks = [b.replaced(initial=0.0) if diagram.blocks else b for b in blocks]
        grown: Diagram = with_transitions(add(diagram, blocks), links)
    elif isinstance(diagram, PetriNet):
        grown = with_copies(diagram, blocks, links, new_id.get(getattr(part, "down", None) or ""))
    else:
        grown = add(diagram, blocks, links)
    ids = numbered_ids(grown.taken_ids())
    notes = [note.replaced(id=ids.claim(note.id)) for note in part.notes]
    causes = causes_for_copies(part, new_id, grown, known_causes.isdisjoint(items_in([part])))
    grown = grown.replaced(
        notes=(*grown.notes, *notes), common_causes=(*grown.common_causes, *causes)
    )
    added = [*new_id.values(), *(note.id for note in notes)]
    project = project.with_diagram(grown)
    try:
        return project.changed() if len(copied.diagrams) > 1 or causes else project, added
    except ValueError as error:
        raise InputError(
            tr("This cannot be pasted here: {cause}", cause=why_refused(error))
        ) from None


def with_laws_of(project: Project, copied: Project) -> tuple[Project, Project]:
    """Bring in the named laws and stocks. Also returns `copied`, referring to them."""
    names = _law_names(project, copied)
    rename = substitution(names)
    laws = {
        names[name]: rename(law)
        for name, law in copied.laws.items()
        if names[name] not in project.laws
    }
    copied = map_laws(copied, rename)
    stocks = project.stocks | {n: s for n, s in copied.stocks.items() if n not in project.stocks}
    return project.replaced(laws=project.laws | laws, stocks=stocks), copied


def _with_references(project: Project, copied: Project) -> tuple[Project, Diagram]:
    """Bring in the shared items and subdiagrams. Also returns the blocks, referring to them."""
    shared, diagrams = dict(project.shared), {d.name: d for d in project.diagrams}
    free_items, free_diagrams = free_labels(shared), free_labels(diagrams)
    item_name = {
        name: name if shared.get(name) == item else free_items.claim(name)
        for name, item in copied.shared.items()
    }
    shared |= {item_name[name]: item for name, item in copied.shared.items()}
    diagram_name: dict[str, str] = {}

    def referring(block: Block) -> Block:
        if isinstance(block, Shared):
            return block.replaced(item=item_name[block.item])
        if isinstance(block, Subdiagram):
            return block.replaced(diagram=brought(block.diagram))
        return block

    def adapted(diagram: Diagram) -> Diagram:
        return diagram.replaced(blocks=tuple(map(referring, diagram.blocks)))

    def brought(name: str) -> str:
        if name not in diagram_name:
            inner = adapted(copied.diagram(name))
            known = name in diagrams and same_diagram(diagrams[name], inner)
            diagram_name[name] = own = name if known else free_diagrams.claim(name)
            diagrams.setdefault(own, inner.replaced(name=own))
        return diagram_name[name]

    part = adapted(copied.diagram())
    return project.replaced(shared=shared, diagrams=tuple(diagrams.values())), part


def _law_names(project: Project, copied: Project) -> dict[str, str]:
    free = free_labels(project.laws)
    names = {}
    for name in copied.laws:
        kin = (own for own in project.laws if name in (own, free.number.sub("", own)))
        same = (own for own in kin if project.resolve(own) == copied.resolve(name))
        names[name] = next(same, None) or free.claim(name)
    return names
