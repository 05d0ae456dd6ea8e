"""A graph as a network: nodes with names that tell them apart, and links that can carry."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace

from rbd_editor.common import limits
from rbd_editor.common.errors import InputError, with_suggestion
from rbd_editor.common.i18n import tr
from rbd_editor.common.listing import listed
from rbd_editor.common.spelling import folded
from rbd_editor.formats.networks.figures import FigureReader
from rbd_editor.formats.networks.graph import Attributes, Edge, Graph, Node, attribute, one_line
from rbd_editor.laws.base import Law
from rbd_editor.model.diagram import TERMINALS

_LONGEST_LABEL = 200
_MOST_OFFERED = 30


@dataclass(frozen=True)
class Site:
    """A node. `name` is its label, followed by its id if other nodes have that label too."""

    id: str
    label: str
    name: str
    laws: dict[str, Law]
    attributes: Attributes


@dataclass(frozen=True)
class Span:
    """A link, between the names of two sites."""

    source: str
    target: str
    label: str
    laws: dict[str, Law]
    directed: bool


class Network:
    def __init__(self, graph: Graph) -> None:
        self.source, self.format, self.title = graph.source, graph.format, one_line(graph.title)
        replace(graph, most_parts=limits.NETWORK_PARTS).check_size()
        self.notes = list(graph.notes)
        self._figures = FigureReader()
        linked = {end for edge in graph.edges for end in (edge.source, edge.target)}
        nodes = [node for node in graph.nodes.values() if node.id in linked or not node.is_group]
        if len(nodes) < len(graph.nodes):
            self.notes.append(tr("Groups were left out, and the nodes in them kept."))
        self.sites = {site.name: site for site in self._sites(nodes)}
        self.spans = self._spans(graph.edges)
        if not self.spans:
            raise self.source.fault(tr("there is no link between two nodes in it."))
        self.notes += self._figures.notes()

    def find(self, wanted: str) -> str:
        """The name of the one node with this name, label or id."""
        text, sites = one_line(wanted), self.sites.values()
        plain = folded(text)
        for found in (
            [site.name for site in sites if text in (site.label, site.name)],
            [site.name for site in sites if site.id in (wanted, wanted.removeprefix("#"))],
            [site.name for site in sites if plain in map(folded, (site.label, site.name))],
        ):
            if len(found) == 1:
                return found[0]
            if found:
                choices = [self._with_neighbours(name) for name in found[:_MOST_OFFERED]]
                message = tr(
                    '{n} nodes are labelled "{label}". Choose from: {choices}.',
                    n=len(found),
                    label=text[:60],
                    choices="; ".join(choices + ["…"] * (len(found) > len(choices))),
                )
                raise InputError(message)
        message = tr('no node is labelled "{label}".', label=text[:60])
        hinted = with_suggestion(message, text, self.sites)
        raise InputError(
            hinted if len(self.sites) <= 20 and hinted.endswith(".") else f"{hinted} {self.offer()}"
        )

    def offer(self) -> str:
        names = sorted(self.sites, key=str.casefold)
        shown = ", ".join(names[: 2 * _MOST_OFFERED])
        if more := len(names[2 * _MOST_OFFERED :]):
            shown = tr("{names} and {n} more", names=shown, n=more)
        return tr("The nodes are: {names}.", names=shown)

    def _with_neighbours(self, name: str) -> str:
        ends = ((span.source, span.target) for span in self.spans)
        near = dict.fromkeys(b if a == name else a for a, b in ends if name in (a, b))
        return (
            tr('"{name}" (beside {others})', name=name, others=", ".join(list(near)[:3]))
            if near
            else f'"{name}"'
        )

    def _sites(self, nodes: list[Node]) -> Iterable[Site]:
        labels = [
            _label(node.attributes) or one_line(node.id)[:_LONGEST_LABEL] or "?" for node in nodes
        ]
        uses = Counter(labels)
        if repeated := [label for label, count in uses.items() if count > 1]:
            text = tr(
                "Nodes with the same label are told apart by their ids: {names}.",
                names=listed(repeated),
            )
            self.notes.append(text)
        if alike := _spelt_alike(uses):
            text = tr(
                "These are spelt almost alike, and count as different nodes: {names}. If they "
                "are one node, spell them the same.",
                names=listed(alike),
            )
            self.notes.append(text)
        names = Names(label for label, count in uses.items() if count == 1)
        for node, label in zip(nodes, labels, strict=True):
            name = label
            if uses[label] > 1:
                is_hub = label == "None" and attribute(node.attributes, "hyperedge")
                name = names.new(f"{'hyperedge' if is_hub else label} #{one_line(node.id)[:60]}")
            elif label in TERMINALS:
                name = names.new(tr("{label} node", label=label))
            laws = self._laws(node, tr('node "{name}"', name=name))
            yield Site(node.id, label, name, laws, node.attributes)

    def _spans(self, edges: list[Edge]) -> list[Span]:
        name_of = {site.id: site.name for site in self.sites.values()}
        spans = []
        loops: dict[str, None] = {}
        for edge in edges:
            a, b = name_of[edge.source], name_of[edge.target]
            if a == b:
                loops[a] = None
                continue
            laws = self._laws(edge, tr('the link from "{a}" to "{b}"', a=a, b=b))
            spans.append(Span(a, b, _label(edge.attributes), laws, edge.directed))
        if loops:
            text = tr(
                "Links from a node to itself carry nothing, and were left out: {names}.",
                names=listed(loops),
            )
            self.notes.append(text)
        return spans

    def _laws(self, part: Node | Edge, place: str) -> dict[str, Law]:
        try:
            return self._figures.laws(part.attributes)
        except InputError as error:
            raise self.source.fault(f"{place}, {error}", part.line) from None


class Names:
    """Gives out names that are not taken."""

    def __init__(self, taken: Iterable[str], reserved: Iterable[str] = TERMINALS) -> None:
        self._taken = {*reserved, *taken}
        self._tried: dict[str, int] = defaultdict(lambda: 1)

    def new(self, wanted: str) -> str:
        name = wanted
        while name in self._taken:
            self._tried[wanted] += 1
            name = f"{wanted} ({self._tried[wanted]})"
        self._taken.add(name)
        return name


def _spelt_alike(labels: Iterable[str]) -> list[str]:
    spellings = defaultdict(list)
    for label in labels:
        spellings[folded(label).rstrip(".")].append(label)
    return [label for group in spellings.values() if len(group) > 1 for label in group]


def _label(attributes: Attributes) -> str:
    label = attribute(attributes, "label", "name")
    return "" if label is None else one_line(label)[:_LONGEST_LABEL]
