"""The block diagram of a network between two terminals.

A node that can fail is a block, and a perfect one a junction. A link that can fail is a block
between its two nodes, and a perfect one a plain link.
"""

from collections import Counter, defaultdict
from dataclasses import replace
from numbers import Real
from typing import Any, NamedTuple

import networkx as nx

from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr, tr_n
from rbd_editor.common.listing import listed
from rbd_editor.formats.exchange.contract import Choices, Imported
from rbd_editor.formats.networks.choices import FAILING, NetworkChoices, TerminalsNeededError
from rbd_editor.formats.networks.network import Names, Network, Span
from rbd_editor.formats.networks.places import places_of
from rbd_editor.laws.base import Law
from rbd_editor.laws.fixed import Fixed
from rbd_editor.layout.maps.placing import map_positions
from rbd_editor.model.diagram import END, START, TERMINALS
from rbd_editor.model.edits import move

_Data = dict[str, Any]


class _Settled(NamedTuple):
    laws: dict[str, Law]
    first: str
    last: str
    spans: list[Span]
    notes: list[str]


def check_choices(network: Network, chosen: NetworkChoices) -> _Settled:
    """Raises InputError if no diagram can be built with them."""
    notes: list[str] = []
    try:
        laws = _usual_laws(chosen)
    except InputError as error:
        raise network.source.fault(str(error)) from None
    first, last = _terminals(network, chosen)
    spans = _spans(network, chosen, notes)
    _check_way(network, spans, first, last)
    return _Settled(laws, first, last, spans, notes)


def built(network: Network, choices: Choices) -> Imported:
    chosen = choices.network
    laws, first, last, spans, notes = check_choices(network, chosen)

    def figures(kind: str, own: dict[str, Law]) -> _Data:
        if chosen.failing not in (f"{kind}s", "both"):
            return {}
        return dict(own) or ({"life": kind} if kind in laws else {})

    blocks = [_node(name, figures("node", site.laws)) for name, site in network.sites.items()]
    failing_nodes = sum("life" in block for block in blocks)
    figured = [(span, figures("link", span.laws)) for span in spans]
    link_blocks, links = _links(network, figured)
    left_perfect = []
    if failing_nodes:
        left_perfect += [block["id"] for block in blocks if "life" not in block]
    if link_blocks:
        left_perfect += [f"{span.source} - {span.target}" for span, given in figured if not given]
    blocks += link_blocks
    links = [{"from": START, "to": first}, *links, {"from": last, "to": END}]
    used = {block["life"] for block in blocks if isinstance(block.get("life"), str)}
    project = network.source.project(
        {
            "title": network.title[:200] or network.source.title,
            "laws": {name: law for name, law in laws.items() if name in used},
            "diagrams": [
                {"name": tr("Network"), "straight": True, "blocks": blocks, "links": links}
            ],
        }
    )
    places = places_of({name: site.attributes for name, site in network.sites.items()})
    diagram = project.diagram()
    project = project.with_diagram(move(diagram, map_positions(diagram, places)))
    if left_perfect:
        text = tr("These have no figure, so they never fail: {names}.", names=listed(left_perfect))
        notes.insert(0, text)
    if not failing_nodes and not link_blocks:
        notes.append(tr("No reliability was given for nodes or links, so nothing can fail."))
    if choices.time is None and any(
        not isinstance(project.resolve(b.life), Fixed) for b in diagram.equipment()
    ):
        notes.append(tr("No mission time was given, so it is 1 h."))
    if 0 < len(places) < len(network.sites):
        missing = len(network.sites) - len(places)
        notes.append(
            tr_n(
                "{n} node has no coordinates, and was put among its neighbours.",
                "{n} nodes have no coordinates, and were put among their neighbours.",
                missing,
            )
        )
    read = tr(
        'Read {nodes} and {links} from {format}, between "{a}" and "{b}". {i} of the nodes and '
        "{j} of the links can fail.",
        nodes=tr_n("{n} node", "{n} nodes", len(network.sites)),
        links=tr_n("{n} link", "{n} links", len(spans)),
        format=network.format,
        a=first,
        b=last,
        i=failing_nodes,
        j=len(link_blocks),
    )
    return Imported(project, read, [*notes, *network.notes])


def _usual_laws(chosen: NetworkChoices) -> dict[str, Law]:
    """Named laws, so that one edit changes all the nodes or all the links."""
    if chosen.failing not in FAILING:
        raise InputError(tr("what fails must be one of: {choices}.", choices=", ".join(FAILING)))
    laws = {}
    for kind, given in (("node", chosen.nodes), ("link", chosen.links)):
        if given is not None and chosen.failing not in (f"{kind}s", "both"):
            raise InputError(
                tr(
                    "a {kind} reliability is given, but only {others} are to fail.",
                    kind=kind,
                    others=chosen.failing,
                )
            )
        if isinstance(given, Law):
            laws[kind] = given
        elif isinstance(given, Real) and 0 <= float(given) <= 1:
            laws[kind] = Fixed(reliability=float(given))
        elif given is not None:
            raise InputError(
                tr(
                    "the {kind} reliability must be from 0 to 1, not {value}.",
                    kind=kind,
                    value=given,
                )
            )
    return laws


def _terminals(network: Network, chosen: NetworkChoices) -> tuple[str, str]:
    labels = {site.label for site in network.sites.values()}
    wanted = [
        own if given is None and own in labels else given
        for given, own in zip((chosen.source, chosen.target), TERMINALS, strict=True)
    ]
    if wanted[0] is None or wanted[1] is None:
        cause = tr("this is a network, and needs two terminals.")
        raise TerminalsNeededError(f"{network.source.path}: {cause}", network)
    try:
        first, last = network.find(wanted[0]), network.find(wanted[1])
    except InputError as error:
        raise network.source.fault(str(error)) from None
    if first == last:
        raise network.source.fault(tr('both terminals are "{name}". Pick two nodes.', name=first))
    return first, last


def _spans(network: Network, chosen: NetworkChoices, notes: list[str]) -> list[Span]:
    """Drawing programs declare every graph directed, so that counts only if the user says so."""
    spans = network.spans
    if not any(span.directed for span in spans):
        notes += [tr("The file declares no link directed, so all are two-way.")] * chosen.one_way
    elif not chosen.one_way:
        spans = _two_way(network)
        notes.append(
            tr(
                "The file declares links directed. They were read as two-way; to keep the "
                "directions, import it with one-way links (--one-way)."
            )
        )
        if pairs := len(network.spans) - len(spans):
            notes.append(
                tr_n(
                    "{n} pair of opposite links became one link.",
                    "{n} pairs of opposite links became one link each.",
                    pairs,
                )
            )
    ends = Counter(
        (s.source, s.target) if s.directed else frozenset((s.source, s.target)) for s in spans
    )
    if parallel := len(spans) - len(ends):
        notes.append(
            tr_n(
                "{n} link runs parallel to another, and counts as a link of its own.",
                "{n} links run parallel to others, and each counts as a link of its own.",
                parallel,
            )
        )
    written = {(span.source, span.target) for span in spans if not span.directed}
    if len(written) > 2 and all(pair[::-1] in written for pair in written):
        text = tr(
            "Every link is listed in both directions, and so counts twice. If the two are one "
            "cable, the result is too good: list each link once."
        )
        notes.insert(0, text)
    return spans


def _two_way(network: Network) -> list[Span]:
    """There and back is one cable. As two, it would give a redundancy that is not there."""
    unanswered: dict[tuple[str, str, frozenset[Any]], int] = defaultdict(int)
    kept = []
    for span in network.spans:
        a, b, laws = span.source, span.target, frozenset(span.laws.items())
        if span.directed and unanswered[b, a, laws]:
            unanswered[b, a, laws] -= 1
            continue
        unanswered[a, b, laws] += span.directed
        kept.append(replace(span, directed=False))
    lone = {(a, b) for (a, b, _), count in unanswered.items() if count}
    for a, b in sorted(ends for ends in lone if ends[::-1] in lone):
        cause = tr(
            'the links from "{a}" to "{b}" and back have different figures, so they are not one '
            "two-way link. Import it with one-way links (--one-way).",
            a=a,
            b=b,
        )
        raise network.source.fault(cause)
    return kept


def _check_way(network: Network, spans: list[Span], first: str, last: str) -> None:
    graph = nx.DiGraph((span.source, span.target) for span in spans)
    graph.add_edges_from((span.target, span.source) for span in spans if not span.directed)
    graph.add_nodes_from((first, last))
    if not nx.has_path(graph, first, last):
        raise network.source.fault(tr('no links lead from "{a}" to "{b}".', a=first, b=last))


def _node(name: str, figures: _Data) -> _Data:
    if figures:
        return {"id": name, "size": "small", **figures}
    return {"id": name, "kind": "junction", "size": "small"}


def _links(network: Network, spans: list[tuple[Span, _Data]]) -> tuple[list[_Data], list[_Data]]:
    names, blocks = Names(network.sites), []
    labels = Counter(span.label for span, _ in spans)
    two_way: dict[tuple[str, str], bool] = {}
    for span, figures in spans:
        a, b = span.source, span.target
        if figures:
            name = names.new(f"{a} - {b}")
            # A label that many links have, such as "10 Gbit/s", is no name.
            label = {"name" if labels[span.label] == 1 else "description": span.label}
            blocks.append({"id": name, "size": "tag", **label, **figures})
            two_way[a, name] = two_way[name, b] = not span.directed
        elif (b, a) in two_way:
            two_way[b, a] = True
        else:
            two_way[a, b] = two_way.get((a, b), False) or not span.directed
    return blocks, [{"from": a, "to": b, "two_way": both} for (a, b), both in two_way.items()]
