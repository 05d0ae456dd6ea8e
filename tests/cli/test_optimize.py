import json
import subprocess
import sys
from pathlib import Path

import pytest

import rbd_editor as rbd
from tests.command_line import exit_status

TABLE = "Subsystem;Option;R (%);Cost (EUR)\nA;x;90;0,5\n;y;50;0,1\nB;x;80;1\n"


@pytest.fixture
def run(tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)

    def run(words, table=TABLE):
        Path("t.csv").write_text(table)
        code = exit_status(["rbd", "optimize", *words.split()])
        return code, *capfd.readouterr()

    return run


def test_a_table_is_solved_saved_and_solved_again_from_the_file(run):
    _, out, _ = run("t.csv --limit cost=2.6 --mix --max-units 3 --curve -o best.rbd --json")
    found = json.loads(out)
    assert found["choice"] == {"A": {"x": 1, "y": 1}, "B": {"x": 2}}
    assert (found["reliability"], found["used"]) == (pytest.approx(0.95 * 0.96), {"Cost": 2.6})
    assert found["curve"]["designs"][0]["reliability"] == pytest.approx(0.4)
    assert rbd.evaluate(rbd.load("best.rbd")).reliability == pytest.approx([0.912])
    _, out, _ = run("best.rbd --target 0.59")
    assert "2 × y" in out
    assert "Proven optimal, with mixing and at most 3 units" in out


def test_a_table_can_be_about_blocks(run):
    rbd.save(rbd.parallel(rbd.block("A", 0.7), rbd.block("B", 0.6)), "p.rbd")
    table = "block,cost\nA,1\nB,1\n"
    _, out, _ = run("t.csv --project p.rbd --limit cost=3 --json", table)
    assert json.loads(out)["unreliability"] == pytest.approx(0.3 * 0.3 * 0.4)


@pytest.mark.parametrize(
    ("words", "table", "message"),
    [
        ("--limit cost=1", TABLE, 't.csv: No design fits the limits. The limit on "Cost" is 1,'),
        ("--limit cost", TABLE, "COLUMN=MAX"),
        ("--limit cost=3 --limit COST=4", TABLE, "two limits"),
        ("--target 1", TABLE, "target: must be less than 1"),
        ("", TABLE + "B;z;80;-1\n", 'row 5: "Cost" must be at least 0'),
        ("", TABLE + "B;z;;1\n", "row 5: it has no reliability"),
        ("", TABLE + "b;x;70;1\n", '"B" has two options named "x"'),
        ("", "subsystem,cost\nA,1\n", 'no column is "reliability"'),
        ("-o t.csv", TABLE, "overwrite"),
    ],
)
def test_bad_input_is_explained(run, words, table, message):
    status, out, error = run(f"t.csv {words}", table)
    assert (status, out) == (2, "")
    assert message in error


@pytest.mark.skipif(sys.platform == "win32", reason="It calls the C library of Unix.")
def test_what_the_solver_prints_stays_out_of_the_json(tmp_path):
    (tmp_path / "t.csv").write_text(TABLE)
    script = (
        "import ctypes, scipy.optimize as s; from rbd_editor.cli.main import main; milp = s.milp;"
        "s.milp = lambda *a, **k: (ctypes.CDLL(None).puts(b'noise'), milp(*a, **k))[1]; main()"
    )
    words = ["optimize", tmp_path / "t.csv", "--limit", "cost=2", "--json"]
    done = subprocess.run([sys.executable, "-c", script, *words], capture_output=True, check=True)
    assert json.loads(done.stdout)["proven"]


def test_a_target_of_many_nines_has_its_curve(run):
    _, out, _ = run("t.csv --target 0.999999999999 --curve")
    assert "13 × x" in out
    assert "18 × x" in out
    assert "Reliability against cost" in out
