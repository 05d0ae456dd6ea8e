"""Networks in Python: from a file, and to and from networkx."""

import os
from dataclasses import replace
from pathlib import Path
from typing import Any

import networkx as nx

from rbd_editor.common import limits
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.formats.exchange.contract import Choices, Imported, Source
from rbd_editor.formats.exchange.importing import checked_time, read_sources, source_at
from rbd_editor.formats.networks.choices import NetworkChoices
from rbd_editor.formats.networks.graph import Edge, Graph, Node
from rbd_editor.formats.networks.network import Names
from rbd_editor.formats.networks.own_graphs import holds_a_project, nodes_and_edges
from rbd_editor.formats.networks.reading import imported_from
from rbd_editor.laws.base import Law
from rbd_editor.model.project import Project


def import_network(
    path: str | os.PathLike[str],
    source: str,
    target: str,
    *,
    node_reliability: float | Law | None = None,
    link_reliability: float | Law | None = None,
    failing: str = "both",
    one_way: bool = False,
    time: float | None = None,
) -> Imported:
    """Read GraphML, GML, SNDlib or an edge list, between the nodes with these two labels.

    The figures in the file come first, then the reliability or law given here; with neither, a node
    or link is perfect. With `failing` "nodes" or "links", the others are perfect in any case.
    """
    chosen = NetworkChoices(
        str(source), str(target), node_reliability, link_reliability, failing, one_way
    )
    return read_sources([source_at(Path(path))], Choices(time=time, network=chosen))


def to_networkx(project: Project, diagram: str | None = None) -> nx.DiGraph:
    """A node for each block and terminal, and an edge for each direction of each link.

    It is a MultiDiGraph if an edge repeats. `from_networkx` gives the whole project back.
    """
    nodes, edges = nodes_and_edges(project, project.diagram(diagram))
    repeats = len({(edge.source, edge.target) for edge in edges}) < len(edges)
    graph = (nx.MultiDiGraph if repeats else nx.DiGraph)(name=project.diagram(diagram).name)
    graph.add_nodes_from((node.id, node.attributes) for node in nodes)
    graph.add_edges_from((edge.source, edge.target, edge.attributes) for edge in edges)
    return graph


def from_networkx(
    graph: nx.Graph,
    source: Any = None,
    target: Any = None,
    *,
    node_reliability: float | Law | None = None,
    link_reliability: float | Law | None = None,
    time: float | None = None,
) -> Project:
    """The network between two nodes, given as themselves or by label. A DiGraph is one-way.

    A node's or edge's own `reliability`, `unreliability`, `failure_rate` or `mtbf` comes first,
    then the reliability or law given here; with neither it is perfect.

    >>> import rbd_editor as rbd
    >>> ring = rbd.from_networkx(nx.cycle_graph(4), 0, 2, link_reliability=0.9)
    >>> round(float(rbd.evaluate(ring).reliability[0]), 4)
    0.9639
    """
    if not isinstance(graph, nx.Graph):
        raise InputError(tr("This is no networkx graph: {kind}.", kind=type(graph).__name__))
    own = Graph(Source(Path("graph"), b""), "networkx", str(graph.name))
    own.most_parts = limits.BLOCKS + 2 * limits.LINKS
    names = Names((), reserved=())
    ids = {node: names.new(str(node)) for node in graph}
    for node, attributes in graph.nodes(data=True):
        own.add_node(Node(ids[node], {str(key): value for key, value in attributes.items()}))
    for a, b, attributes in graph.edges(data=True):
        values = {str(key): value for key, value in attributes.items()}
        own.add_edge(Edge(ids[a], ids[b], values, directed=graph.is_directed()))
    first, last = (
        None if end is None else f"#{ids[end]}" if end in graph else str(end)
        for end in (source, target)
    )
    chosen = NetworkChoices(first, last, node_reliability, link_reliability)
    chosen = replace(chosen, one_way=graph.is_directed() and not holds_a_project(own))
    project = imported_from(own, Choices(network=chosen)).project
    return project if time is None else project.replaced(mission_time=checked_time(time))
