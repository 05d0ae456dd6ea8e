import json
from pathlib import Path

import pytest

import rbd_editor as rbd
from tests.builders import exponential, project_of
from tests.command_line import exit_status

UNIT = {"life": exponential(0.01), "repair": exponential(0.05)}


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    rbd.save(project_of("start>A,B>end", UNIT, {"mission_time": 200, "crews": 2}), "pair.rbd")

    def run(arguments, status=0):
        code = exit_status(["rbd", "markov", *arguments.split()])
        out, err = capsys.readouterr()
        assert code == status, err
        return err if status else json.loads(out) if "--json" in arguments else out

    return run


def test_json(run):
    data = run("pair.rbd --time 0 --time 1e9 --json")
    assert (data["mttf"], data["steady"], data["crews"]) == pytest.approx((400, 35 / 36, None))
    first, last = (point["states"] for point in data["points"])
    assert first == {"S0": 1, "S1": 0, "S2": 0, "S3": 0}
    assert list(last.values()) == pytest.approx([25 / 36, 5 / 36, 5 / 36, 1 / 36])
    assert data["states"]["S3"] == {
        "name": "A, B failed",
        "up": False,
        "steady": pytest.approx(1 / 36),
    }
    assert run("pair.rbd --failed A --json")["mttf"] == pytest.approx(100)
    assert run("pair.rbd --working A --json")["mttf"] is None


def test_the_saved_chain_stands_alone(run):
    assert "Wrote chain.rbd" in run("pair.rbd --crews 1 -o chain.rbd")
    data = run("chain.rbd --json")
    assert (data["steady"], data["points"][0]["time"]) == pytest.approx((35 / 37, 200))


def test_the_working_is_for_the_crews_asked(run):
    assert "B waiting" in run("pair.rbd --crews 1 --explain").partition("Numbering")[2]
    assert "MTTF = T₀ = 400 h" in run("pair.rbd --explain --json")["working"]


def test_the_project_is_not_overwritten(run):
    before = Path("pair.rbd").read_bytes()
    assert "another file" in run("pair.rbd -o ./pair.rbd", status=2)
    assert Path("pair.rbd").read_bytes() == before


@pytest.mark.parametrize("options", ["--crews 0", "--time -1", "--time nan", "-o nowhere/a.rbd"])
def test_bad_options_are_explained(run, options):
    assert ".rbd" in run(f"pair.rbd {options}", status=2)
