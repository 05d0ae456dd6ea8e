"""Reads GML. Links may repeat and labels too, whatever the file declares."""

import html
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from rbd_editor.common import limits
from rbd_editor.common.i18n import tr
from rbd_editor.formats.exchange.contract import Choices, Imported, Source
from rbd_editor.formats.networks.graph import Attributes, Edge, Graph, Node, attribute
from rbd_editor.formats.networks.reading import imported_from

_TOKEN = re.compile(r'\n|#[^\n]*|"[^"]*"?|[\[\]]|[^\s\[\]"]+')
_KEY = re.compile(r"[^\W\d]\S*")
_ENTITY = re.compile(r"&#?\w{1,10};")
_YES = ("1", "true")


@dataclass(slots=True)
class _List:
    key: str
    line: int
    values: Attributes = field(default_factory=dict)
    lists: list["_List"] = field(default_factory=list)

    def all(self, key: str) -> list["_List"]:
        return [inner for inner in self.lists if inner.key.casefold() == key]


def read(sources: Sequence[Source], choices: Choices) -> Imported:
    return imported_from(graph_in(sources[0]), choices)


def graph_in(source: Source) -> Graph:
    if not (graphs := _parsed(source).all("graph")):
        raise source.fault(tr('GML holds its network in "graph [ … ]", and this file has none.'))
    top = graphs[0]
    graph = Graph(source, "GML", attribute(top.values, "label", "name") or "")
    if len(graphs) > 1:
        graph.notes.append(tr("Only the first of its {n} graphs was read.", n=len(graphs)))
    for node in top.all("node"):
        name, is_group = _take(source, node, "id"), node.values.pop("isGroup", "") in _YES
        graph.add_node(Node(name, _attributes(node), node.line, is_group))
    for edge in top.all("edge"):
        ends = _take(source, edge, "source"), _take(source, edge, "target")
        directed = edge.values.pop("directed", attribute(top.values, "directed")) in _YES
        graph.add_edge(Edge(*ends, _attributes(edge), edge.line, directed))
    return graph


def _take(source: Source, entry: _List, key: str) -> str:
    spelt = next(
        (name for name in (key, *entry.values) if name.casefold() == key and name in entry.values),
        None,
    )
    if spelt is None:
        raise source.fault(tr('this {kind} has no "{key}".', kind=entry.key, key=key), entry.line)
    return entry.values.pop(spelt)


def _attributes(entry: _List) -> Attributes:
    drawn: Attributes = {}
    for graphics in entry.all("graphics"):
        drawn |= {key: graphics.values[key] for key in "xy" if key in graphics.values}
    for label in entry.all("labelgraphics"):
        drawn.setdefault("label", label.values.get("text", ""))
    return drawn | entry.values


def _tokens(source: Source) -> Iterator[tuple[str, int]]:
    line = 1
    for count, found in enumerate(_TOKEN.finditer(source.text)):
        token = found[0]
        if count > limits.GML_WORDS:
            raise source.fault(tr("it has more than the limit of {n} words.", n=limits.GML_WORDS))
        if token[0] == '"' and not token[1:].endswith('"'):
            raise source.fault(tr("a quotation mark is never closed."), line)
        if token[0] not in "\n#":
            yield token, line
        line += token.count("\n")


def _parsed(source: Source) -> _List:
    opened = [_List("", 1)]
    tokens = _tokens(source)
    for key, line in tokens:
        if key == "]" and len(opened) > 1:
            opened.pop()
            continue
        if not _KEY.fullmatch(key):
            cause = tr("GML has a key here, such as node or label, not {text}.", text=key[:40])
            raise source.fault(cause, line)
        value, _ = next(tokens, ("]", line))
        if value == "]":
            raise source.fault(tr('"{key}" has no value.', key=key[:40]), line)
        if value != "[":
            text = _ENTITY.sub(lambda found: html.unescape(found[0]), value.strip('"'))
            opened[-1].values.setdefault(key, text)
        elif len(opened) > limits.XML_NESTING:
            cause = tr("elements are nested more than {n} deep.", n=limits.XML_NESTING)
            raise source.fault(cause, line)
        else:
            opened.append(_List(key, line))
            opened[-2].lists.append(opened[-1])
    if len(opened) > 1:
        cause = tr('"{key} [" is never closed. Is the file cut short?', key=opened[-1].key[:40])
        raise source.fault(cause, opened[-1].line)
    return opened[0]
