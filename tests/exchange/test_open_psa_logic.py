"""Gates, names and files of Open-PSA."""

import itertools
import math

import pytest

import rbd_editor as rbd
from rbd_editor.common import limits
from rbd_editor.common.errors import InputError
from tests.exchange.files import event, events, gate, model, parameter, q_of, read, refusal

CHANCES = {"A": 0.1, "B": 0.25, "C": 0.4, "D": 0.7}
EVENTS = events(**CHANCES)

FORMULAS = {
    "A": lambda a, b, c, d: a,
    "and(A or(B not(C)) A)": lambda a, b, c, d: a and (b or not c),
    "nand(A B C)": lambda a, b, c, d: not (a and b and c),
    "nor(A B C)": lambda a, b, c, d: not (a or b or c),
    "xor(A B C)": lambda a, b, c, d: a ^ b ^ c,
    "xor(A B A)": lambda a, b, c, d: b,
    "iff(A B)": lambda a, b, c, d: a == b,
    "iff(A B C)": lambda a, b, c, d: (a == b) == c,
    "iff(A B C D)": lambda a, b, c, d: ((a == b) == c) == d,
    "imply(A B)": lambda a, b, c, d: b or not a,
    "imply(A not(A))": lambda a, b, c, d: not a,
    "atleast[min=2](A B and(C D))": lambda a, b, c, d: a + b + (c and d) >= 2,
    "atleast[min=2](A A B)": lambda a, b, c, d: a,
    "atleast[min=0](A B)": lambda a, b, c, d: True,
    "cardinality[min=1][max=2](A B C D)": lambda *states: 1 <= sum(states) <= 2,
    "cardinality[min=0][max=1](A B C D)": lambda *states: sum(states) <= 1,
    "cardinality[min=3][max=4](A B C D)": lambda *states: sum(states) >= 3,
    "and(A constant[value=true]())": lambda a, b, c, d: a,
    "or(B and(A constant[value=false]()))": lambda a, b, c, d: b,
}


@pytest.mark.parametrize("formula", FORMULAS)
def test_each_connective_has_its_truth_table(formula):
    expected = sum(
        math.prod(q if state else 1 - q for q, state in zip(CHANCES.values(), states, strict=True))
        for states in itertools.product([False, True], repeat=4)
        if FORMULAS[formula](*states)
    )
    assert q_of(read(model(gate("Top", formula), EVENTS))) == pytest.approx(expected, rel=1e-12)


def test_a_house_event_is_false_unless_it_says_otherwise():
    houses = (
        '<define-house-event name="Off"/>'
        '<define-house-event name="On"><constant value="true"/></define-house-event>'
    )
    imported = read(model(gate("Top", "or(and(A Off) and(B On))"), houses, EVENTS))
    assert q_of(imported) == 0.25
    assert imported.project.diagram().by_id()["On"].occurred


def test_labels_and_attributes_are_kept_and_the_import_says_what_it_did():
    text = model(
        gate("Top", "or(A B)"),
        '<define-basic-event name="A"><label> 泵 &lt;b&gt;\n  fails </label>'
        '<attributes><attribute name="room" value="12"/></attributes>'
        '<float value="0.1"/></define-basic-event>',
        events(B=0.2, Spare=0.3),
    )
    imported = read(text.replace("<opsa-mef>", "<opsa-mef><label>Plant</label>"))
    pump = imported.project.diagram("FT").by_id()["A"]
    assert (imported.project.title, pump.name, pump.description) == (
        "Plant",
        "泵 <b> fails",
        "room: 12",
    )
    assert imported.read == "Read 1 fault tree from Open-PSA: 1 gate and 2 events."
    assert imported.notes == ['Left out, as no top event depends on them: "Spare".']


def component(name, role, *definitions):
    return (
        f'<define-component name="{name}" role="{role}">{"".join(definitions)}</define-component>'
    )


PRIVATE = (
    component("P", "private", gate("G", "and(A B)"), event("A", "p"), parameter("p", 0.5)),
    component(
        "Q", "private", component("R", "private", event("A", 0.3), event("C", 0.6, 'role="public"'))
    ),
    events(A=0.1, B=0.2),
    parameter("p", 0.9),
)


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("and(P.G A)", 0.5 * 0.2 * 0.1),
        ("and(FT.P.G P.A)", 0.5 * 0.2),
        ("and(P.G Q.R.A FT.A C)", 0.5 * 0.2 * 0.3 * 0.1 * 0.6),
    ],
)
def test_a_name_means_the_private_one_in_its_own_container(formula, expected):
    assert q_of(read(model(gate("Top", formula), *PRIVATE))) == pytest.approx(expected)


def test_a_private_name_is_qualified_only_where_it_must_be():
    tree = read(model(gate("Top", "and(P.G A)"), *PRIVATE)).project.diagram()
    assert set(tree.by_id()) == {"Top", "G", "FT.P.A", "A", "B"}
    assert 'Refer to it as "FT.P.G"' in refusal(model(gate("Top", "and(G A)"), *PRIVATE))


def test_each_top_gate_gets_a_diagram_and_their_events_are_shared():
    text = model(gate("One", "and(G C)"), gate("Two", "or(G D)"), gate("G", "or(A B)"), EVENTS)
    imported = read(text)
    assert q_of(imported) == q_of(imported, diagram="One") == pytest.approx(0.325 * 0.4)
    assert q_of(imported, diagram="Two") == pytest.approx(1 - 0.675 * 0.3)
    assert set(imported.project.shared) == {"A", "B"}
    assert "2 top gates" in imported.notes[0]


def test_a_model_may_be_spread_over_files_in_any_order():
    tree = model(gate("Top", "and(A B)"), '<define-basic-event name="A"/>')
    data = f"<opsa-mef><model-data>{events(A=0.5, B=0.1)}</model-data></opsa-mef>"
    for imported in (read(tree, data), read(data, tree)):
        assert (q_of(imported), imported.notes) == (0.05, [])
    assert 'line 3: <event> "B" is not defined. If another file' in refusal(tree)
    assert "defines no gate" in refusal(data)


def test_the_last_of_two_definitions_holds_with_a_note():
    imported = read(model(gate("Top", "A"), event("A", 0.1), event("A", 0.2)))
    assert q_of(imported) == 0.2
    assert imported.notes[0].startswith('Defined more than once: "A"')


def test_an_include_reads_each_file_of_the_folder_once(tmp_path):
    (tmp_path / "data").mkdir()
    (tmp_path / "data" / "a.xml").write_text(f"<model-data>{event('A', 0.5)}</model-data>")
    (tmp_path / "b.xml").write_text(model(event("B", 0.1), outside='<include file="top.xml"/>'))
    includes = (
        '<include file="data\\a.xml"/>'
        '<xi:include xmlns:xi="http://www.w3.org/2001/XInclude" href="b.xml"/>'
    )
    (tmp_path / "top.xml").write_text(model(gate("Top", "and(A B)"), outside=includes))
    imported = rbd.import_file(tmp_path / "top.xml", tmp_path / "b.xml")
    assert (q_of(imported), imported.notes) == (0.05, [])
    for name, cause in [
        ("../b.xml", "same folder"),
        (tmp_path / "b.xml", "same folder"),
        ("c.xml", "no such"),
    ]:
        (tmp_path / "data" / "top.xml").write_text(model(outside=f'<include file="{name}"/>'))
        with pytest.raises(InputError, match=f"line 4: <include>.*{cause}"):
            rbd.import_file(tmp_path / "data" / "top.xml")


@pytest.mark.parametrize(
    "tag",
    [
        "define-event-tree",
        "define-initiating-event",
        "define-alignment",
        "define-substitution",
        "define-rule",
        "define-extern-library",
        "define-consequence",
    ],
)
def test_what_is_no_fault_tree_is_refused_by_name(tag):
    text = model(gate("Top", "A"), event("A", 0.1), outside=f'<{tag} name="X"/>')
    assert refusal(text) == f'file1.xml: line 6: <{tag}> "X" is not supported.'


@pytest.mark.parametrize(
    ("definitions", "said"),
    [
        (gate("Top", "pand(A B)"), "line 3: <pand> is not supported"),
        (gate("Top", "not(A B)"), "line 3: the number of elements in <not> must be 1, not 2"),
        (gate("Top", "A B"), "<define-gate> must be 1, not 2"),
        (gate("Top", "atleast[min=1][max=1](A B)"), '<atleast> with "max" is not supported'),
        (gate("Top", "event[name=A][negated=true]()"), '<event> with "negated" is not supported'),
        (gate("G", "A") + component("P", "public", gate("G", "B")), '"G" is already defined'),
        (gate("Top", "and()"), "<and> is empty"),
        (gate("Top", "atleast(A B)"), 'needs the attribute "min"'),
        (gate("Top", "atleast[min=3](A B)"), "at least 3 of at most 2"),
        (gate("Top", "atleast[min=1.5](A B)"), "whole number"),
        (gate("Top", "or(gate[name=A]() B)"), '"A" is defined as <basic-event>, not as <gate>'),
        (gate("Top", "or(A a)"), 'Did you mean "A"?'),
        (gate("Top", "A", 'role="secret"'), 'role "secret" is not supported'),
        (
            gate("Top", "G") + gate("G", "or(A H)") + gate("H", "G"),
            'line 4: the gate "G" feeds itself',
        ),
        (gate("G", "or(A G)"), 'the gate "G" feeds itself'),
        (gate("A", "B"), '"A" is already defined, in line 3 of file1.xml'),
        (
            gate("Top", "E") + '<define-basic-event name="E"/>',
            'line 4: the basic event "E" has no probability',
        ),
        ('<define-gate name="Top"><or>A or B</or></define-gate>', 'holds the text "A or B"'),
        (gate("x" * 1001, "A"), "more than 1000 characters"),
    ],
)
def test_a_fault_is_named_with_its_line(definitions, said):
    assert said in refusal(model(definitions, EVENTS))


def test_long_chains_of_gates_and_parameters_need_no_recursion():
    gates = [gate(f"G{i}", f"G{i + 1}") for i in range(1200)]
    parameters = [parameter(f"p{i}", f"p{i + 1}") for i in range(1200)]
    text = model(*gates, event("G1200", "p0"), *parameters, parameter("p1200", 0.125))
    assert q_of(read(text)) == 0.125


def test_formulas_may_nest_as_deep_as_xml_may():
    depth = limits.XML_NESTING - 4
    text = model(
        gate("Top", "not(" * depth + "A" + ")" * depth),
        event("A", "abs(" * depth + "0.1" + ")" * depth),
    )
    assert q_of(read(text)) == pytest.approx(0.1)


def test_the_limit_counts_the_gates_of_every_tree(monkeypatch):
    tops = [gate(f"T{i}", "G") for i in range(10)]
    monkeypatch.setattr(limits, "BLOCKS", 30)
    assert "limit of 30 gates and events" in refusal(model(*tops, gate("G", "or(A B C)"), EVENTS))
