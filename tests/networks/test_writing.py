"""Projects to GraphML and networkx and back; DOT and Mermaid."""

import json
import random
import re
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import pytest

import rbd_editor as rbd
from rbd_editor.common.bundled import example_files
from rbd_editor.common.errors import InputError
from rbd_editor.formats.rbd import from_bytes
from rbd_editor.layout.placing import laid_out
from tests.builders import project_of
from tests.formats.test_rbd import VERSION_1
from tests.mixtures import random_project
from tests.networks.samples import r_of

ODD_NAMES = ['<b>"泵"</b> &amp; $$x$$', "a\\N \\", "`*end*` #1; [x]|%%", "1. fa:fa-car"]
ODD = rbd.series(*(rbd.block(name, rbd.law("fixed", reliability=0.9)) for name in ODD_NAMES))


def one_of_each_type():
    found = {d.type: (p, d) for p in map(rbd.load, example_files()) for d in p.diagrams}
    assert len(found) == 4
    return found.values()


@pytest.mark.parametrize("path", example_files(), ids=lambda path: path.stem)
def test_the_examples_come_back_whole(path):
    project = rbd.load(path)
    rbd.export_file(project, "a.graphml")
    back = rbd.import_file("a.graphml")
    assert (laid_out(back.project), list(back.notes)) == (laid_out(project), [])
    assert rbd.from_networkx(rbd.to_networkx(project)) == project


def test_every_key_and_odd_text_come_back():
    odd = ODD.diagram()
    odd = odd.changed(blocks=(odd.blocks[0].changed(name=" a\n\x07\uffff"), *odd.blocks[1:]))
    for project in (from_bytes(VERSION_1.encode()), laid_out(ODD.with_diagram(odd))):
        rbd.export_file(project, "a.graphml")
        assert rbd.import_file("a.graphml").project == laid_out(project)


def test_figures_survive_a_passage_through_another_program():
    for seed in range(15):
        project = random_project(random.Random(seed))
        rbd.export_file(project, "a.graphml")
        graph = nx.convert_node_labels_to_integers(nx.read_graphml("a.graphml"))
        nx.write_graphml(graph, "b.graphml")
        assert r_of(rbd.import_file("b.graphml")) == pytest.approx(r_of(project), rel=1e-12)


def test_another_diagram_becomes_the_first():
    project = next(p for p in map(rbd.load, example_files()) if len(p.diagrams) > 1)
    name = project.diagrams[1].name
    assert name in rbd.export_file(project, "a.graphml", diagram=name)[0]
    assert rbd.import_file("a.graphml").project.diagram().name == name


def test_what_another_program_changes_counts_or_is_named():
    graph = rbd.to_networkx(project_of("start>A A>end start>B B>end"))
    assert graph.nodes["A"]["reliability"] == pytest.approx(0.9)
    graph.remove_edge("B", "end")
    graph.add_edges_from([("B", "C"), ("C", "end")])
    with pytest.raises(InputError, match=r'node "C".*needs a reliability'):
        rbd.from_networkx(graph)
    nx.set_node_attributes(
        graph, {"A": {"reliability": 0.1, "label": "Pump"}, "C": {"reliability": 0.5}}
    )
    nx.write_graphml(graph, "a.graphml")
    found = rbd.import_file("a.graphml")
    assert r_of(found) == pytest.approx(1 - 0.9 * 0.55)
    assert re.search('"C".*"Pump"', " ".join(found.notes))
    graph.remove_node("start")
    with pytest.raises(InputError, match="rbd_project"):
        rbd.from_networkx(graph)


def test_any_node_can_be_a_terminal_and_a_law_a_life():
    law = rbd.law("weibull", shape=2, scale=10)
    grid = rbd.from_networkx(nx.grid_2d_graph(1, 3), (0, 0), (0, 2), node_reliability=law, time=5)
    assert r_of(grid) == pytest.approx(0.4723665527)


@pytest.mark.skipif(not shutil.which("dot"), reason="needs Graphviz")
def test_graphviz_draws_every_type_and_keeps_text_as_text():
    def drawn(project, kind, diagram=None):
        rbd.export_file(project, "a.dot", diagram=diagram)
        done = subprocess.run(["dot", f"-T{kind}", "a.dot"], capture_output=True, check=True)
        assert not done.stderr
        return done.stdout

    for project, diagram in one_of_each_type():
        found = json.loads(drawn(project, "json", diagram.name))
        members = sum(len(cause.members) for cause in diagram.common_causes)
        assert len(found["edges"]) == len(diagram.links) + members
    texts = ElementTree.fromstring(drawn(ODD, "svg")).itertext()
    assert set(ODD_NAMES) <= set(texts)


def test_mermaid_keeps_text_as_text():
    rbd.export_file(ODD, "a.mmd")
    labels = re.findall(r'\["(.*)<br>R = 0.9"\]', Path("a.mmd").read_text(encoding="utf-8"))
    assert [
        re.sub(r"#(\d+);", lambda found: chr(int(found[1])), label) for label in labels
    ] == ODD_NAMES
    assert not re.search(r'[<>"$`*%|\\:]', "".join(labels))
    for project, diagram in one_of_each_type():
        rbd.export_file(project, "a.mmd", diagram=diagram.name)
        text = Path("a.mmd").read_text(encoding="utf-8")
        assert len(re.findall(r"\n    n\d+ <?--[->o]", text)) == len(diagram.links)
