import json

import pytest

import rbd_editor as rbd
from rbd_editor.common import limits
from tests.builders import BRIDGE, exponential, project_of
from tests.command_line import exit_status
from tests.petri import nets


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    rbd.save(nets.project_of(nets.standby()), "pair.rbd")
    rbd.save(project_of(BRIDGE, {"life": exponential(0.1), "repair": exponential(2)}), "bridge.rbd")

    def run(arguments, status=0):
        code = exit_status(["rbd", *arguments.split()])
        out, err = capsys.readouterr()
        assert code == status, err
        return err if status else json.loads(out) if "--json" in arguments else out

    return run


def test_markings_and_deadlocks(run):
    found = run("petri pair.rbd --json --explain")
    assert (found["bounded"], found["markings"], found["deadlocks"]) == (True, 5, 1)
    assert found["ways_to_deadlock"] == [{"sequence": ["fail", "stick"], "marking": {"Down": 1}}]
    assert found["incidence"]["switch"] == {"Demand": -1, "Spare": -1, "Running": 1}
    assert found["cut_sets"] is None
    assert "fail → stick" in run("petri pair.rbd")


def test_the_sets_of_a_diagram_from_its_matrix(run):
    found = run("petri bridge.rbd --explain --json")
    for key, command in (("cut_sets", "cuts"), ("path_sets", "paths")):
        assert sorted(map(sorted, found[key])) == sorted(
            map(sorted, run(f"{command} bridge.rbd --json")["sets"])
        )


def test_converting_with_and_without_repair(run):
    for flag, command in (("", "markov"), ("--no-repair", "evaluate")):
        run(f"convert bridge.rbd --to petri-net {flag} -o net.rbd")
        own, expected = (run(f"{c} --json") for c in ("evaluate net.rbd", f"{command} bridge.rbd"))
        assert own["points"][0]["reliability"] == pytest.approx(
            expected["points"][0]["reliability"]
        )


def test_a_simulated_availability_has_its_intervals(run):
    rbd.save(nets.project_of(nets.standby(repair=nets.fixed_time(50))), "fixed.rbd")
    found = run("availability fixed.rbd --json")
    low, high = found["simulations"][0]["availability"]
    assert (found["exact"], found["steady"]) == (False, None)
    assert low < found["points"][0]["availability"] < high


def test_what_does_not_apply_says_why(run, monkeypatch):
    assert "independent failures" in run("cuts pair.rbd", 2)
    assert "has no blocks" in run("allocate equal pair.rbd --target 0.9", 2)
    monkeypatch.setattr(limits, "NET_CELLS", 3)
    rbd.save(nets.project_of(nets.net_of({"p": 1}, t="p > q", u="q > p")), "loop.rbd")
    assert "loop.rbd: The net is too large" in run("petri loop.rbd", 2)
