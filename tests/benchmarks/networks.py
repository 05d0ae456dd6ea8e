"""Every GML and GraphML network in a folder, between two nodes that are far apart.

python -m tests.benchmarks.networks FOLDER [WORD]
"""

import argparse
import time
from pathlib import Path

import networkx as nx

import rbd_editor as rbd
from rbd_editor.formats.exchange.importing import source_at
from rbd_editor.formats.networks import gml, graphml

SECONDS = 2
# The target is for networks of up to this many nodes.
MOST_NODES = 200
READERS = {".gml": gml, ".graphml": graphml}
FAILING = {"nodes": (0.99, None), "links": (None, 0.9), "both": (0.99, 0.9)}


def far_apart(graph):
    linked = nx.Graph((edge.source, edge.target) for edge in graph.edges)
    first = list(nx.shortest_path_length(linked, max(linked, key=linked.degree)))[-1]
    return f"#{first}", f"#{list(nx.shortest_path_length(linked, first))[-1]}"


def measure(path):
    graph = READERS[path.suffix].graph_in(source_at(path))
    ends, cells = far_apart(graph), []
    for name, (nodes, links) in FAILING.items():
        started = time.process_time()
        imported = rbd.import_network(path, *ends, node_reliability=nodes, link_reliability=links)
        loaded = time.process_time()
        result = rbd.evaluate(imported.project)
        seconds = time.process_time() - loaded
        missed = len(graph.nodes) <= MOST_NODES and (seconds > SECONDS or not result.exact)
        marks = " estimate" * (not result.exact) + " MISSED" * missed
        cells.append(f"{name} {seconds:5.2f} s R {result.reliability[0]:.9f}{marks}")
    size = f"{len(graph.nodes):4} nodes {len(graph.edges):4} links"
    print(f"{path.name:18} {size}  load {loaded - started:4.2f} s ", "  ".join(cells), flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("word", nargs="?", default="")
    arguments = parser.parse_args()
    for path in sorted(arguments.folder.iterdir()):
        if path.suffix in READERS and arguments.word in path.name:
            measure(path)


if __name__ == "__main__":
    main()
