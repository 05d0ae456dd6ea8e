"""Reads a plain list of links, one a line, as networkx, igraph and SNAP write it."""

import ast
import re
from collections.abc import Iterator, Sequence
from itertools import islice

from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.formats.exchange.contract import Choices, Imported, Source
from rbd_editor.formats.networks import edge_tables
from rbd_editor.formats.networks.graph import Attributes, Edge, Graph
from rbd_editor.formats.networks.reading import imported_from

_WORD = re.compile(r'"([^"]*)"|(\S+)')
_LONGEST_LINE = 10_000
_LINES_TRIED = 2000
_LAST_RESORT = 0.5


def fit(source: Source, choices: Choices) -> float:
    """Without headings, it is known by terminals being asked for, or by nodes in both columns."""
    if headed := edge_tables.fit(source, choices):
        return headed
    if choices.network.source is not None:
        return _LAST_RESORT
    if source.sheets:
        return 0
    try:
        lines = [_words(text[:_LONGEST_LINE]) for _, text in islice(_lines(source), _LINES_TRIED)]
    except InputError:
        return 0
    if not lines or any(len(words) < 2 for words in lines):
        return 0
    firsts, seconds = ({words[end] for words in lines} for end in (0, 1))
    return _LAST_RESORT * (2 * len(firsts & seconds) >= min(len(firsts), len(seconds)))


def _lines(source: Source) -> Iterator[tuple[int, str]]:
    lines = enumerate(source.text.split("\n"), 1)
    return ((line, text) for line, text in lines if text.strip()[:1] not in "#%")


def read(sources: Sequence[Source], choices: Choices) -> Imported:
    source = sources[0]
    if source.sheets or source.fields(edge_tables.LAYOUT, choices):
        return edge_tables.read(sources, choices)
    graph = Graph(source, tr("an edge list"))
    has_more = False
    for line, text in _lines(source):
        if len(text) > _LONGEST_LINE:
            raise source.fault(tr("it has more than {n} characters.", n=_LONGEST_LINE), line)
        head, brace, tail = text.partition("{")
        words = _words(re.sub(r"\s#\s.*", "", head))
        if len(words) < 2:
            raise source.fault(tr("a link needs two nodes, as in: A B"), line)
        # Or else a name with a space in it would become a link to nowhere.
        if any(not re.match(r"[-+.]?\d", word) for word in words[2:]):
            cause = tr(
                "there are more than two names. Part them with a tab, or put a name that has "
                "spaces in quotes."
            )
            raise source.fault(cause, line)
        has_more |= len(words) > 2
        attributes = _attributes(source, brace + tail, line) if brace else {}
        graph.add_listed(Edge(words[0], words[1], attributes, line))
    if has_more:
        note = tr(
            "The numbers after the two nodes have no heading, and were left out. To use them, "
            "start the file with a line such as: from to reliability"
        )
        graph.notes.append(note)
    return imported_from(graph, choices)


def _words(text: str) -> list[str]:
    for separator in "\t;,":
        if separator in re.sub('"[^"]*"', "", text.strip()):
            cells = re.findall(f'(?:"[^"]*"|[^{separator}])+', text)
            return [word for cell in cells if (word := cell.strip().strip('"'))]
    return [word for quoted, bare in _WORD.findall(text) if (word := quoted or bare)]


def _attributes(source: Source, text: str, line: int) -> Attributes:
    try:
        # numpy's numbers are written with their type around them.
        found = ast.literal_eval(re.sub(r"\bnp\.\w+(?=\()", "", text.strip()))
        return {str(name): value for name, value in found.items()}
    except (ValueError, SyntaxError, TypeError, AttributeError, MemoryError, RecursionError):
        cause = tr("write the attributes as in: {example}", example="{'reliability': 0.99}")
        raise source.fault(cause, line) from None
