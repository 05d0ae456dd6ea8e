"""A graph as a file has it, whatever its format, before it means anything."""

from dataclasses import dataclass, field
from typing import Any

from rbd_editor.common import limits
from rbd_editor.common.i18n import tr
from rbd_editor.formats.exchange.contract import Source
from rbd_editor.formats.tables.layout import folded

Attributes = dict[str, Any]


@dataclass(slots=True)
class Node:
    id: str
    attributes: Attributes = field(default_factory=dict)
    line: int | None = None
    # It only frames other nodes in a drawing.
    is_group: bool = False


@dataclass(slots=True)
class Edge:
    source: str
    target: str
    attributes: Attributes = field(default_factory=dict)
    line: int | None = None
    directed: bool = False


@dataclass
class Graph:
    """`notes` say what the reader left out."""

    source: Source
    format: str
    title: str = ""
    nodes: dict[str, Node] = field(default_factory=dict)
    edges: list[Edge] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    most_parts: int = field(default_factory=lambda: limits.NETWORK_PARTS)

    def add_node(self, node: Node) -> None:
        if node.id in self.nodes:
            raise self.source.fault(tr('two nodes have the id "{id}".', id=node.id[:60]), node.line)
        self.nodes[node.id] = node
        self.check_size()

    def add_edge(self, edge: Edge) -> None:
        self.edges.append(edge)
        self.check_size()

    def add_listed(self, edge: Edge) -> None:
        """In a list of links, a node exists by being named."""
        for end in (edge.source, edge.target):
            if end not in self.nodes:
                self.add_node(Node(end, line=edge.line))
        self.add_edge(edge)

    def check_ends(self) -> None:
        for edge in self.edges:
            for end in (edge.source, edge.target):
                if end not in self.nodes:
                    cause = tr('a link ends at "{id}", which is no node.', id=end[:60])
                    raise self.source.fault(cause, edge.line)

    def check_size(self) -> None:
        if len(self.nodes) + len(self.edges) > self.most_parts:
            cause = tr("it has more than the limit of {n} nodes and links.", n=self.most_parts)
            raise self.source.fault(cause)


def attribute(attributes: Attributes, *names: str) -> Any:
    """The first of these that is filled in, in any letter case."""
    found = {
        folded(name): value for name, value in reversed(attributes.items()) if _is_filled(value)
    }
    return next((found[name] for name in names if name in found), None)


def _is_filled(value: object) -> bool:
    return not isinstance(value, str) or value != ""


def one_line(text: object) -> str:
    return " ".join("".join(c if c.isprintable() else " " for c in str(text)[:2000]).split())
