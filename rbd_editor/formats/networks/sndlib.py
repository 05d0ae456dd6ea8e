"""Reads the nodes and links of SNDlib's own two formats."""

import re
from collections.abc import Sequence

from rbd_editor.common.i18n import tr
from rbd_editor.formats.exchange.contract import Choices, Imported, Source
from rbd_editor.formats.exchange.xml import Element, read_xml
from rbd_editor.formats.networks.graph import Attributes, Edge, Graph, Node
from rbd_editor.formats.networks.reading import imported_from

_NODE = re.compile(r"([^\s(]+)\s*(?:\(\s*(?:([^\s)]+)\s+([^\s)]+)\s*)?\))?")
_LINK = re.compile(r"([^\s(]+)\s*\(\s*([^\s)]+)\s+([^\s)]+)\s*\).*")


def read(sources: Sequence[Source], choices: Choices) -> Imported:
    graph = Graph(sources[0], "SNDlib")
    graph.notes.append(tr("Demands, capacities and costs were left out."))
    (_from_xml if sources[0].text.lstrip().startswith("<") else _from_native)(graph)
    return imported_from(graph, choices)


def _place(x: str | None, y: str | None) -> Attributes:
    return {"longitude": x, "latitude": y} if x and y else {}


def _from_native(graph: Graph) -> None:
    section, source = "", graph.source
    for line, whole in enumerate(source.text.split("\n"), 1):
        if not (text := whole.partition("#")[0].strip()):
            continue
        if opening := re.fullmatch(r"([A-Z_]+)\s*\(", text):
            section = opening[1]
        elif text == ")":
            section = ""
        elif section == "NODES" and (node := _NODE.fullmatch(text)):
            graph.add_node(Node(node[1], _place(node[2], node[3]), line))
        elif section == "LINKS" and (link := _LINK.fullmatch(text)):
            graph.add_edge(Edge(link[2], link[3], line=line))
        elif section in ("NODES", "LINKS"):
            form = "A ( 18.6 54.2 )" if section == "NODES" else "L1 ( A B ) …"
            raise source.fault(tr("this line should be like: {form}", form=form), line)
    if section in ("NODES", "LINKS"):
        raise source.fault(tr("{section} is never closed. Is the file cut short?", section=section))


def _from_xml(graph: Graph) -> None:
    root = read_xml(graph.source)
    if not (structure := root.first("networkStructure")):
        raise root.fault(tr("there is no <networkStructure> in it, as SNDlib writes."))
    for node in (node for nodes in structure.all("nodes") for node in nodes.all("node")):
        place = node.first("coordinates") or node
        graph.add_node(
            Node(node.required("id"), _place(_text(place, "x"), _text(place, "y")), node.line)
        )
    for link in (link for links in structure.all("links") for link in links.all("link")):
        graph.add_edge(Edge(_text(link, "source"), _text(link, "target"), line=link.line))


def _text(element: Element, tag: str) -> str:
    return next((child.text for child in element.all(tag)), "")
