"""The shape of what the conversions give, and the command. Their figures are in test_agreement."""

import json

import pytest

import rbd_editor as rbd
from tests.builders import BRIDGE, arcs, arcs_of, mesh, project_of, vote
from tests.command_line import exit_status
from tests.trees.forest import tree_project


def gates_of(project):
    tree = rbd.to_fault_tree(project).diagram()
    inputs = tree.inputs()
    return [(gate.k or gate.kind, *inputs[gate.id]) for gate in tree.gates]


def q_of(project, diagram=None):
    return rbd.evaluate(project, diagram=diagram).unreliability[0]


def test_series_parallel_and_votes_are_one_gate_each():
    project = project_of("start>A>B,C>D>E,F,H>V>end", V=vote(2))
    assert gates_of(project) == [
        ("or", "A", "G2", "D", "G3"),
        ("and", "B", "C"),
        (2, "E", "F", "H"),
    ]
    assert gates_of(rbd.to_block_diagram(rbd.to_fault_tree(project))) == gates_of(project)


def test_a_bridge_is_its_cut_sets():
    _, *cuts = gates_of(project_of(BRIDGE))
    assert {"".join(sorted(cut[1:])) for cut in cuts} == {"AB", "DE", "ACE", "BCD"}


def test_a_two_way_mesh():
    project = project_of(mesh(4))
    assert q_of(rbd.to_fault_tree(project)) == pytest.approx(q_of(project), rel=1e-12)


def test_a_deep_tree_needs_no_recursion():
    gates = [f"G{i}={('and', 'or')[i % 2]}:E{i},G{i + 1}" for i in range(1200)]
    blocks = rbd.to_block_diagram(tree_project(" ".join(gates)))
    assert len(rbd.to_fault_tree(blocks).diagram().gates) == 1200


def test_a_repeated_event_becomes_a_shared_item_and_one_event_again():
    blocks = rbd.to_block_diagram(tree_project("Top=or:G,H G=and:A,B H=and:A,start"))
    assert list(blocks.shared) == ["A"]
    assert q_of(blocks) == pytest.approx(0.019)
    assert len(rbd.to_fault_tree(blocks).diagram().events) == 3


def test_house_events_are_built_in():
    project = tree_project("Top=or:A,G G=and:B,H", H=False)
    assert arcs(rbd.to_block_diagram(project).diagram()) == arcs_of("start>A>end")
    assert q_of(rbd.to_block_diagram(tree_project("Top=or:A,H", H=True))) == 1


def test_the_cause_of_shared_items_is_not_doubled():
    pair = rbd.parallel(rbd.shared("X", 0.9), rbd.shared("Y", 0.9), rbd.block("Z", 0.9))
    project = rbd.common_cause(pair, "Fire", 0.2, ["X", "Y"])
    both = rbd.to_fault_tree(project, beside="Tree")
    assert [q_of(both), q_of(both, "Tree")] == pytest.approx([q_of(project)] * 2)
    mixed = rbd.common_cause(pair, "Fire", 0.2, ["X", "Z"])
    assert q_of(rbd.to_fault_tree(mixed)) == pytest.approx(q_of(mixed))
    with pytest.raises(rbd.InputError, match="Fire"):
        rbd.to_fault_tree(mixed, beside="Tree")


def test_the_commands(tmp_path, monkeypatch, capsys):
    def run(arguments, status=0):
        code = exit_status(["rbd", *arguments.split(), "--json"])
        out, err = capsys.readouterr()
        assert code == status, err
        return err if status else json.loads(out)

    monkeypatch.chdir(tmp_path)
    rbd.save(project_of(BRIDGE), "bridge.rbd")
    assert run("convert bridge.rbd -o tree.rbd")["to"] == "fault-tree"
    assert run("convert tree.rbd -o again.rbd")["to"] == "block-diagram"
    for name in ("tree", "again"):
        assert run(f"evaluate {name}.rbd")["points"][0]["reliability"] == pytest.approx(0.97848)
    assert "is being read" in run("convert tree.rbd -o tree.rbd", 2)
    rbd.save(tree_project("Top=xor:A,B"), "xor.rbd")
    assert "No block diagram can show that" in run("convert xor.rbd -o out.rbd", 2)
    assert run("evaluate xor.rbd")["points"][0]["hazard"] is None
    assert run("cuts xor.rbd")["count"] is None
