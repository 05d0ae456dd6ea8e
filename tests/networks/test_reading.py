"""Networks from files, against enumeration."""

import math
import random
import re

import networkx as nx
import openpyxl
import pytest

import rbd_editor as rbd
from rbd_editor.common import limits
from rbd_editor.common.errors import InputError
from tests.exchange.test_fuzzing import ODD
from tests.networks.samples import LINKS, SAMPLES, YED, ZOO, enumerated, imported, r_of

BOTH = enumerated(LINKS, "A", "D", 0.95, 0.8)
CHANCES = [0.9, 0.8, 0.7, 0.6, 0.5, 0.25, 0.1]
OWN = enumerated(LINKS, "A", "D", link=CHANCES)


@pytest.mark.parametrize("name", SAMPLES)
def test_every_format_gives_the_same_bridge(name):
    for encoding in ("utf-8-sig", "utf-16"):
        content = SAMPLES[name].replace("\n", "\r\n").encode(encoding)
        found = imported(name, content, node_reliability=0.95, link_reliability=0.8)
        assert r_of(found) == pytest.approx(BOTH)
    assert "4 nodes and 6 links" in found.read
    assert re.search("parallel.*to itself", " ".join(found.notes))


def test_what_is_not_given_is_perfect():
    assert r_of(imported("a.gml", ZOO, node_reliability=0.9)) == pytest.approx(0.81 * 0.99)
    nothing = imported("a.gml", ZOO)
    assert (r_of(nothing), nothing.project.title) == (1, "Bridge & Co")
    assert "nothing can fail" in " ".join(nothing.notes)


@pytest.mark.parametrize("seed", range(12))
def test_random_graphs_through_networkx_and_its_files(seed):
    rng, kind = random.Random(seed), (nx.MultiGraph, nx.MultiDiGraph)[seed % 2]
    links = ["AB", "BD", *("".join(rng.sample("ABCD", 2)) for _ in range(4))]
    chances = [rng.random() for _ in links]
    graph = kind([(a, b, {"reliability": r}) for (a, b), r in zip(links, chances, strict=True)])
    expected = pytest.approx(enumerated(links, "A", "D", 0.9, chances, kind))
    assert r_of(rbd.from_networkx(graph, "A", "D", node_reliability=0.9)) == expected
    for name, write in (("a.gml", nx.write_gml), ("a.graphml", nx.write_graphml)):
        write(graph, name)
        found = rbd.import_network(name, "A", "D", node_reliability=0.9, one_way=True)
        assert r_of(found) == expected


def test_directed_files_are_two_way_unless_asked():
    found = imported("a.graphml", YED, "D", "A", link_reliability=0.8)
    assert r_of(found) == pytest.approx(enumerated(LINKS, "A", "D", link=0.8))
    assert "read as two-way" in found.notes[0]
    with pytest.raises(InputError, match='no links lead from "D" to "A"'):
        imported("a.graphml", YED, "D", "A", one_way=True)
    nx.write_gml(graph := nx.DiGraph(["AD", "DA"]), "both.gml")
    assert r_of(rbd.import_network("both.gml", "A", "D", link_reliability=0.8)) == 0.8
    graph.edges["A", "D"]["reliability"] = 0.5
    nx.write_gml(graph, "both.gml")
    with pytest.raises(InputError, match="different figures"):
        rbd.import_network("both.gml", "A", "D")


def test_a_list_that_gives_every_link_twice_is_remarked_on():
    assert "counts twice" in imported("a.edges", "A B\nB A\nB D\nD B\n").notes[0]


@pytest.mark.parametrize("slip", ["BERGEN", "Bergen.", "Ｂｅｒｇｅｎ"])
def test_a_name_spelt_in_two_ways_is_remarked_on(slip):
    found = imported("a.csv", f"from,to\nA,Bergen\n{slip},D\nA,D\n", link_reliability=0.9)
    assert f'different nodes: "Bergen", "{slip}"' in " ".join(found.notes)


def test_a_link_that_lacks_the_figure_which_others_have_is_named():
    text = "from,to,reliability\nA,B,0.9\nB,D,n/a\n"
    found = imported("a.csv", text)
    assert r_of(found) == pytest.approx(0.9)
    assert found.notes == ['These have no figure, so they never fail: "B - D".']
    assert not imported("a.csv", text, link_reliability=0.5).notes


def test_figures_in_the_file_come_first():
    text = ZOO.replace('"A"', '"A" FIT 1e6').replace('"D"', '"D" MTBF "50 d" mttr 4')
    found = imported("a.gml", text, node_reliability=0.9, time=120)
    assert r_of(found) == pytest.approx(math.exp(-0.22) * 0.99)
    assert found.project.diagram().by_id()["D"].repair == rbd.law("exponential", mean=4)
    assert 'No unit is given for "mttr"' in " ".join(found.notes)
    only_links = imported("a.gml", text, link_reliability=0.8, failing="links")
    assert r_of(only_links) == pytest.approx(enumerated(LINKS, "A", "D", link=0.8))


def test_graphml_defaults_and_hyperedges():
    text = """<graphml><key id="r" for="all" attr.name="Reliability"><default>0.5</default></key>
    <graph><node id="A"/><node id="B"/><node id="D"><data key="r">90%</data></node>
    <hyperedge><endpoint node="A"/><endpoint node="B"/></hyperedge><edge source="B" target="D"/>
    </graph></graphml>"""
    assert r_of(imported("a.xml", text, node_reliability=0.2)) == pytest.approx(0.5**3 * 0.9 * 0.2)


@pytest.mark.parametrize(
    ("headings", "encoding", "separator", "names"),
    [
        ("Von;Nach;Zuverlässigkeit", "cp1252", ";", ("Köln", "Fürth", "Gießen", "Lübeck")),
        ("起點,終點,可靠度", "cp950", ",", ("台北", "新竹", "台中", "高雄")),
        ("起点,终点,可靠度", "gbk", ",", ("北京", "上海", "广州", "深圳")),
        ("from to reliability", "utf-8", " ", "ABCD"),
    ],
)
def test_tables_as_excel_saves_them(headings, encoding, separator, names):
    name = dict(zip("ABCD", names, strict=True))
    rows = [(name[a], name[b], r) for (a, b), r in zip(LINKS, CHANCES, strict=True)]
    text = "\r\n".join([headings, *(separator.join(map(str, row)) for row in rows)])
    text = text.replace(".", ",") if separator == ";" else text
    assert r_of(imported("a.csv", text.encode(encoding), names[0], names[3])) == pytest.approx(OWN)
    book = openpyxl.Workbook()
    for row in (headings.split(separator), *rows):
        book.active.append(row)
    book.save("a.xlsx")
    assert r_of(rbd.import_network("a.xlsx", names[0], names[3])) == pytest.approx(OWN)


def test_a_table_with_start_and_end_needs_no_choice(tmp_path):
    (tmp_path / "a.csv").write_text(
        "From,To,Name,Failure rate (FPMH)\nstart,X,a,100\nX,end,b,400\n"
    )
    assert r_of(rbd.import_file("a.csv", time=1000)) == pytest.approx(math.exp(-0.5))


def test_terminals_by_label_or_id():
    twins = ZOO.replace('"C"', '"B"')
    with pytest.raises(InputError, match=r'2 nodes are labelled "B".*"B #1" \(beside A.*"B #2"'):
        imported("a.gml", twins, last="B")
    for last in ("B #2", "#2", "2", " b #2"):
        assert 'between "A" and "B #2"' in imported("a.gml", twins, "a", last).read
    with pytest.raises(InputError, match=r'no node is labelled "Q".*A, B #1, B #2, D'):
        imported("a.gml", twins, last="Q")


@pytest.mark.parametrize(
    ("name", "text", "choices", "said"),
    [
        ("a.gml", ZOO[:-3], {}, "line 1: .*never closed"),
        ("a.gml", ZOO.replace("target 3", "target 8"), {}, r'line \d+: a link ends at "8"'),
        ("a.gml", ZOO.replace("id 1", "id 0"), {}, "line 10: two nodes"),
        ("a.gml", ZOO.replace('"A"', '"A" reliability 99'), {}, 'line 4: node "A", reliability'),
        ("a.gml", "graph [" + "a [" * 999, {}, "nested"),
        ("a.gml", ZOO, {"last": "A"}, "both terminals"),
        ("a.gml", ZOO, {"link_reliability": math.nan}, "from 0 to 1"),
        ("a.gml", ZOO, {"link_reliability": 0.5, "failing": "nodes"}, "only nodes"),
        ("a.edges", "A D\nNew York Boston\n", {}, "line 2: there are more than two names"),
        ("a.dft", "toplevel A; A prob=0.5;", {}, "no network"),
    ],
    ids=range(10),
)
def test_refusals(name, text, choices, said):
    with pytest.raises(InputError, match=f"^{name}: .*{said}"):
        imported(name, text, **choices)


def test_the_limit_on_size(monkeypatch):
    monkeypatch.setattr(limits, "NETWORK_PARTS", 10)
    for name, text in SAMPLES.items():
        with pytest.raises(InputError, match="limit of 10 nodes and links"):
            imported(name, text)


@pytest.mark.parametrize("name", [*SAMPLES, "own.graphml"])
def test_damaged_files_are_read_or_refused_by_name(name, tmp_path):
    if is_own := name not in SAMPLES:
        rbd.export_file(imported("a.gml", ZOO, link_reliability=0.9).project, name)
    text, rng = SAMPLES.get(name) or (tmp_path / name).read_text(), random.Random(name)
    refusals = []
    for _ in range(150 if is_own else 30):
        tokens = re.findall(r"[\w.+-]+|.", text, re.DOTALL)
        words = [i for i, token in enumerate(tokens) if token[0].isalnum()]
        for _ in range(rng.randint(1, 2)):
            place = rng.choice([rng.choice(words), rng.randrange(len(tokens))])
            tokens[place] = rng.choice([rng.choice([*ODD, "[", "]", "mtbf"]), rng.choice(tokens)])
        try:
            (tmp_path / name).write_text("".join(tokens), encoding="utf-8")
            if is_own:
                rbd.import_file(name)
            else:
                assert 0 < r_of(rbd.import_network(name, "A", "D", link_reliability=0.5)) < 1
        except InputError as error:
            refusals.append(str(error))
    assert refusals
    assert all(said.startswith(name) for said in refusals)
