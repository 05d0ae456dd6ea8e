"""What diagrams refer to: shared items and each other."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NoReturn

import networkx as nx

from rbd_editor.common import limits
from rbd_editor.common.errors import with_suggestion
from rbd_editor.common.i18n import tr
from rbd_editor.common.records import Record
from rbd_editor.model.blocks import Shared, SharedItem, Subdiagram
from rbd_editor.model.diagram import CommonCause, Diagram


def nesting_of(diagrams: Sequence[Diagram]) -> nx.DiGraph:
    """An edge leads from each diagram's name to those of the diagrams that it uses."""
    graph = nx.DiGraph()
    graph.add_nodes_from(diagram.name for diagram in diagrams)
    for diagram in diagrams:
        used = (block.diagram for block in diagram.blocks if type(block) is Subdiagram)
        graph.add_edges_from((diagram.name, name) for name in used)
    return graph


def diagrams_inside(diagrams: Sequence[Diagram], name: str) -> list[Diagram]:
    """All that the named one uses, at any depth, in the project's order."""
    inside = nx.descendants(nesting_of(diagrams), name)
    return [diagram for diagram in diagrams if diagram.name in inside]


def items_in(diagrams: Sequence[Diagram]) -> set[str]:
    return {b.item for diagram in diagrams for b in diagram.blocks if type(b) is Shared}


def first_places(diagram: Diagram) -> dict[str, str]:
    """For each further place of a shared item in the diagram, the id of its first."""
    first: dict[str, str] = {}
    places = {b.id: first.setdefault(b.item, b.id) for b in diagram.blocks if type(b) is Shared}
    return {place: known for place, known in places.items() if place != known}


def shared_members(diagram: Diagram, cause: CommonCause) -> list[str]:
    """The shared items that it fails. Like them, such a cause is one for the whole project."""
    members = diagram.pick(cause.members)
    return list(dict.fromkeys(block.item for block in members if isinstance(block, Shared)))


def causes_of_items(diagrams: Sequence[Diagram]) -> Iterator[tuple[str, Diagram, CommonCause]]:
    for diagram in diagrams:
        for cause in diagram.common_causes:
            for item in shared_members(diagram, cause):
                yield item, diagram, cause


def check_references(diagrams: Sequence[Diagram], shared: Mapping[str, SharedItem]) -> None:
    """Raises ValueError."""
    names: dict[str, None] = {}
    for diagram in diagrams:
        if diagram.name in names:
            raise ValueError(tr('two diagrams are named "{name}".', name=diagram.name))
        names[diagram.name] = None
    for diagram in diagrams:
        for block in diagram.blocks:
            if type(block) is Shared and block.item not in shared:
                fault = tr('"shared" has no item "{name}".', name=block.item)
                fault = with_suggestion(fault, block.item, shared)
            elif type(block) is Subdiagram and block.diagram not in names:
                fault = tr('there is no diagram named "{name}".', name=block.diagram)
                fault = with_suggestion(fault, block.diagram, names)
            else:
                continue
            place = tr('diagram "{name}"', name=diagram.name), tr('block "{id}"', id=block.id)
            raise ValueError(f"{', '.join(place)}: {fault}")
    _check_nesting(nesting_of(diagrams))
    shares: dict[str, float] = defaultdict(float)
    for item, _, cause in causes_of_items(diagrams):
        shares[item] += cause.beta
        if shares[item] > 1 + 1e-12:
            raise ValueError(tr('the shares β of "{id}" add up to more than 1.', id=item))


def stock_of(holder: Record) -> str | None:
    maintenance = holder.__dict__.get("maintenance")
    return maintenance and maintenance.stock


def check_stocks(
    diagrams: Sequence[Diagram], shared: Mapping[str, SharedItem], stocks: Collection[str]
) -> None:
    """Raises ValueError."""

    def refuse(place: str, stock: str) -> NoReturn:
        fault = with_suggestion(tr('there is no stock named "{name}".', name=stock), stock, stocks)
        raise ValueError(f"{place}, maintenance: {fault}")

    for name, item in shared.items():
        if (stock := stock_of(item)) and stock not in stocks:
            refuse(tr('shared item "{name}"', name=name), stock)
    for diagram in diagrams:
        for block in diagram.blocks:
            if (stock := stock_of(block)) and stock not in stocks:
                place = tr('diagram "{name}"', name=diagram.name), tr('block "{id}"', id=block.id)
                refuse(", ".join(place), stock)


def _check_nesting(graph: nx.DiGraph) -> None:
    if not graph.number_of_edges():
        return
    if not nx.is_directed_acyclic_graph(graph):
        loop = [outer for outer, _ in nx.find_cycle(graph)]
        trail = " → ".join([*loop[:20], loop[0]])
        raise ValueError(
            tr('the diagram "{name}" is inside itself: {trail}.', name=loop[0], trail=trail)
        )
    if nx.dag_longest_path_length(graph) > limits.DIAGRAM_NESTING:
        raise ValueError(tr("diagrams are nested more than {n} deep.", n=limits.DIAGRAM_NESTING))
