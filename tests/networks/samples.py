"""One bridge, as many programs write it, and the reliability of any network by enumeration."""

import itertools
import math
from pathlib import Path

import networkx as nx

import rbd_editor as rbd

# From A to D, with a parallel link and a loop.
LINKS = ["AB", "AC", "BC", "BD", "CD", "CD", "BB"]
_NUMBERS = [("ABCD".index(a), "ABCD".index(b)) for a, b in LINKS]

ZOO = "\n".join(
    [
        'graph [\n  Source "a map"\n  label "Bridge &amp; Co"',
        *(
            f'  node [\n    id {i}\n    label "{name}"\n    Longitude {x}\n    Latitude {y}\n  ]'
            for i, (name, x, y) in enumerate(
                zip("ABCD", (0, 5, 5, 9), (50, 53, 47, 50), strict=True)
            )
        ),
        *(f'  edge [\n    source {a}\n    target {b}\n    id "e0"\n  ]' for a, b in _NUMBERS),
        "]\n",
    ]
)
YED_GML = "\n".join(
    [
        'Creator\t"yFiles"\ngraph\n[\n\tdirected\t1\n\tnode [ id 9 label "All" isGroup 1 ]',
        *(
            f'\tnode\n\t[ id {i} graphics [ x {i}0.0 y 1.E-05 ] LabelGraphics [ text "{name}" ] ]'
            for i, name in enumerate("ABCD")
        ),
        *(f"\tedge [ source {a} target {b} ] # drawn" for a, b in _NUMBERS),
        "]",
    ]
)
YED = "\n".join(
    [
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="urn:y">',
        '<key for="node" id="d6" yfiles.type="nodegraphics"/>',
        '<graph edgedefault="directed"><node id="g"><graph edgedefault="directed">',
        *(
            f'<node id="g::{i}"><data key="d6"><y:ShapeNode>'
            f'<y:Geometry x="{i}0" y="{i % 2}" width="30" height="30"/>'
            f"<y:NodeLabel>{name}<y:LabelModel/></y:NodeLabel></y:ShapeNode></data></node>"
            for i, name in enumerate("ABCD")
        ),
        "</graph></node>",
        *(f'<edge source="g::{a}" target="g::{b}"/>' for a, b in _NUMBERS),
        "</graph></graphml>",
    ]
)
SNDLIB = "\n".join(
    [
        "?SNDlib native format; type: network; version: 1.0\n# nodes\nNODES (",
        *(f"  {name} ( {i}.5 5{i % 2}.0 )" for i, name in enumerate("ABCD")),
        ")\nLINKS (",
        *(
            f"  L{i} ( {a} {b} ) 0.00 0.00 0.00 1.00 ( 155.00 1.00 )"
            for i, (a, b) in enumerate(LINKS)
        ),
        ")\nDEMANDS (\n  D1 ( A D ) 1 195.00 UNLIMITED\n)",
    ]
)
SNDLIB_XML = "".join(
    [
        '<network xmlns="urn:sndlib"><networkStructure><nodes>',
        *(
            f'<node id="{name}"><coordinates><x>1</x><y>2</y></coordinates></node>'
            for name in "ABCD"
        ),
        "</nodes><links>",
        *(f'<link id="L"><source>{a}</source><target>{b}</target></link>' for a, b in LINKS),
        "</links></networkStructure></network>",
    ]
)
SAMPLES = {
    "zoo.gml": ZOO,
    "yed.gml": YED_GML,
    "yed.graphml": YED,
    "sndlib.txt": SNDLIB,
    "sndlib.xml": SNDLIB_XML,
    "plain.txt": "# links\n" + "".join(f"{a} {b}\n" for a, b in LINKS),
    "weighted.edgelist": "".join(f"{a} {b} 0.5\n" for a, b in LINKS),
    "dicts.edgelist": "".join(f"{a} {b} {{'weight': 2, 'a': 1}}\n" for a, b in LINKS),
    "bare.csv": "".join(f"{a},{b}\n" for a, b in LINKS),
    "gephi.csv": "Source,Target,Type\n" + "".join(f"{a},{b},Undirected\n" for a, b in LINKS),
}


def imported(name, content, first="A", last="D", **choices):
    Path(name).write_bytes(content.encode() if isinstance(content, str) else content)
    return rbd.import_network(name, first, last, **choices)


def r_of(project):
    return float(rbd.evaluate(getattr(project, "project", project)).reliability[0])


def enumerated(links, first, last, node=1.0, link=1.0, kind=nx.Graph):
    """`link` is one reliability, or one for each link."""
    chances = dict.fromkeys(itertools.chain(*links), node)
    chances |= dict(enumerate(link if isinstance(link, list) else [link] * len(links)))
    total = 0.0
    for states in itertools.product(*([True, False][: 1 + (r < 1)] for r in chances.values())):
        up = dict(zip(chances, states, strict=True))
        graph = kind([(a, b) for i, (a, b) in enumerate(links) if up[i] and up[a] and up[b]])
        if first in graph and last in graph and nx.has_path(graph, first, last):
            total += math.prod(r if up[part] else 1 - r for part, r in chances.items())
    return total
