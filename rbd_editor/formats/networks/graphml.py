"""Reads GraphML, with the labels and places that yEd keeps in its own elements."""

from collections.abc import Iterator, Sequence

from rbd_editor.common import limits
from rbd_editor.common.i18n import tr
from rbd_editor.formats.exchange.contract import Choices, Imported, Source
from rbd_editor.formats.exchange.xml import Element, read_xml
from rbd_editor.formats.networks.graph import Attributes, Edge, Graph, Node, attribute
from rbd_editor.formats.networks.reading import imported_from


def read(sources: Sequence[Source], choices: Choices) -> Imported:
    return imported_from(graph_in(sources[0]), choices)


def graph_in(source: Source) -> Graph:
    root = read_xml(source)
    if not (graphs := list(root.all("graph"))):
        raise root.fault(tr("there is no <graph> in it."))
    keys = _Keys(root)
    graph = Graph(source, "GraphML", attribute(keys.of(graphs[0]), "label", "name") or "")
    # It may hold a whole project.
    graph.most_parts = limits.BLOCKS + 2 * limits.LINKS
    if len(graphs) > 1:
        graph.notes.append(tr("Only the first of its {n} graphs was read.", n=len(graphs)))
    _add(graph, graphs[0], keys)
    return graph


class _Keys:
    def __init__(self, root: Element) -> None:
        self._names: dict[str, str] = {}
        self._defaults: dict[str, Attributes] = {"node": {}, "edge": {}}
        for key in root.all("key"):
            name = self._names[key.required("id")] = key.get("attr.name") or key.get("id")
            if (default := key.first("default")) and default.text:
                for tag, defaults in self._defaults.items():
                    if key.get("for", "all") in (tag, "all"):
                        defaults[name] = default.text

    def of(self, element: Element) -> Attributes:
        found = dict(self._defaults.get(element.tag, ()))
        for data in element.all("data"):
            if data.text:
                found[self._names.get(data.get("key"), data.get("key"))] = data.text
        # What yEd shows is what its user last set.
        for data in element.all("data"):
            found |= dict(reversed(list(_drawn(data))))
        return found


def _drawn(element: Element) -> Iterator[tuple[str, object]]:
    for child in element.children:
        if child.tag in ("NodeLabel", "EdgeLabel", "Label.Text") and child.text:
            yield "label", child.text
        elif child.tag == "Label" and child.get("Text"):
            yield "label", child.get("Text")
        elif child.tag in ("Geometry", "RectD"):
            yield from _centre(child)
        else:
            yield from _drawn(child)


def _centre(box: Element) -> list[tuple[str, float]]:
    try:
        return [
            (
                axis,
                float(attribute(box.attributes, axis))
                + float(attribute(box.attributes, size) or 0) / 2,
            )
            for axis, size in (("x", "width"), ("y", "height"))
        ]
    except (TypeError, ValueError):
        return []


def _add(graph: Graph, element: Element, keys: _Keys) -> None:
    """A graph inside a node joins the graph around it."""
    directed = element.get("edgedefault").casefold() == "directed"
    for child in element.children:
        if child.tag == "node":
            inner = list(child.all("graph"))
            graph.add_node(Node(child.required("id"), keys.of(child), child.line, bool(inner)))
            for nested in inner:
                _add(graph, nested, keys)
        elif child.tag == "edge":
            own = child.get("directed").casefold()
            ends = child.required("source"), child.required("target")
            graph.add_edge(
                Edge(*ends, keys.of(child), child.line, own in ("true", "1") if own else directed)
            )
        elif child.tag == "hyperedge":
            hub = f"hyperedge {child.get('id') or len(graph.nodes)}"
            graph.add_node(Node(hub, keys.of(child), child.line))
            for end in child.all("endpoint"):
                graph.add_edge(Edge(hub, end.required("node"), line=end.line))
