"""Writes a project as GraphML, with shapes and labels for yEd."""

from collections.abc import Iterable
from xml.etree.ElementTree import Element, SubElement

from rbd_editor.common.budget import Budget
from rbd_editor.common.i18n import tr
from rbd_editor.formats.exchange.contract import Written
from rbd_editor.formats.exchange.xml import xml_bytes
from rbd_editor.formats.networks.graph import Attributes, Node
from rbd_editor.formats.networks.own_graphs import nodes_and_edges
from rbd_editor.layout.geometry import Size, sizes_of
from rbd_editor.layout.placing import with_all_placed
from rbd_editor.model.diagram import Diagram
from rbd_editor.model.project import Project

_SPACES = {
    "xmlns": "http://graphml.graphdrawing.org/xmlns",
    "xmlns:y": "http://www.yworks.com/xml/graphml",
}
_TYPES = {bool: "boolean", int: "long", float: "double", str: "string"}
_GRAPHICS = "graphics"


def write(project: Project, diagram: Diagram, budget: Budget) -> Written:
    diagram = with_all_placed(diagram) if diagram.type == "rbd" else diagram
    nodes, edges = nodes_and_edges(project, diagram)
    root = Element("graphml", _SPACES)
    SubElement(root, "key", {"id": _GRAPHICS, "for": "node", "yfiles.type": "nodegraphics"})
    _declare(root, "node", (node.attributes for node in nodes))
    _declare(root, "edge", (edge.attributes for edge in edges))
    graph = SubElement(root, "graph", id="G", edgedefault="directed")
    # The id of a block may hold what that of an element may not.
    sizes, ids = sizes_of(diagram), _ids(nodes)
    for done, node in enumerate(nodes):
        budget.check(done / len(nodes))
        element = SubElement(graph, "node", id=ids[node.id])
        _draw(element, node, sizes[node.id])
        _fill(element, node.attributes)
    for edge in edges:
        element = SubElement(graph, "edge", source=ids[edge.source], target=ids[edge.target])
        _fill(element, edge.attributes)
    notes = []
    if diagram.name != project.diagram().name:
        notes.append(tr('When it is read again, "{name}" is the first diagram.', name=diagram.name))
    return Written(xml_bytes(root), notes)


def _ids(nodes: list[Node]) -> dict[str, str]:
    plain = all(node.id.isprintable() and node.id == node.id.strip() for node in nodes)
    return {node.id: node.id if plain else f"n{number}" for number, node in enumerate(nodes)}


def _declare(root: Element, tag: str, parts: Iterable[Attributes]) -> None:
    types = {name: _TYPES[type(value)] for part in parts for name, value in part.items()}
    for name, kind in types.items():
        key = {"id": _key(tag, name), "for": tag, "attr.name": name, "attr.type": kind}
        SubElement(root, "key", key)


def _key(tag: str, name: str) -> str:
    """Gephi knows the label and the place by the id of their key."""
    return name if tag == "node" else f"edge_{name}"


def _fill(element: Element, attributes: Attributes) -> None:
    for name, value in attributes.items():
        text = str(value).lower() if isinstance(value, bool) else str(value)
        SubElement(element, "data", key=_key(element.tag, name)).text = text


def _draw(element: Element, node: Node, size: Size) -> None:
    (width, height), own = size, node.attributes
    shape = SubElement(SubElement(element, "data", key=_GRAPHICS), "y:ShapeNode")
    box = {"width": width, "height": height}
    box |= (
        {"x": own["x"] - width / 2, "y": own["y"] - height / 2} if "x" in own and "y" in own else {}
    )
    SubElement(shape, "y:Geometry", {name: str(value) for name, value in box.items()})
    SubElement(shape, "y:Fill", color="#FFFFFF")
    SubElement(shape, "y:NodeLabel").text = own["label"]
    SubElement(shape, "y:Shape", type="ellipse" if width == height else "roundrectangle")
