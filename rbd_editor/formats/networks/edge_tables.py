"""Reads a table with a link in each row."""

from collections.abc import Sequence

from rbd_editor.common.i18n import mark, tr
from rbd_editor.formats.exchange.contract import Choices, Imported, Source
from rbd_editor.formats.networks.figures import FIGURES
from rbd_editor.formats.networks.graph import Edge, Graph
from rbd_editor.formats.networks.reading import imported_from
from rbd_editor.formats.tables.layout import Field, Layout

_FROM = (
    "source|src|from node|source node|from node id|node 1|node a|a end|origin|from bus|von|quelle|"
    "起点|起點|源|来源|來源|源节点|源節點|节点1|節點1"
)
_TO = (
    "target|dst|to node|target node|to node id|node 2|node b|b end|z end|destination|to bus|nach|"
    "ziel|终点|終點|目标|目標|目标节点|目標節點|节点2|節點2"
)
LAYOUT = Layout(
    (
        Field("from", mark("From"), _FROM, required=True),
        Field("to", mark("To"), _TO, required=True),
        Field("label", mark("Name"), "link|bezeichnung|名称|名稱"),
        *FIGURES.fields,
    )
)
# A name and a rate make a parts list too, but the two ends settle it.
_BOTH_ENDS = 50


def fit(source: Source, choices: Choices) -> float:
    return _BOTH_ENDS * ({"from", "to"} <= source.fields(LAYOUT, choices))


def read(sources: Sequence[Source], choices: Choices) -> Imported:
    rows = sources[0].rows(LAYOUT, choices)
    graph = Graph(sources[0], tr("an edge list"), notes=list(rows.remarks))
    # The values are in hours by now. A heading without a unit stays so, and is remarked on.
    names = {
        key: f"{key} ({unit})"
        for key, unit in (("failure_rate", "1/h"), ("mtbf", "h"), ("mttr", "h"))
        if rows.units.get(key)
    }
    for entry in rows.entries:
        values = {names.get(key, key): value for key, value in entry.values.items()}
        graph.add_listed(Edge(values.pop("from"), values.pop("to"), values, entry.row))
    return imported_from(graph, choices)
