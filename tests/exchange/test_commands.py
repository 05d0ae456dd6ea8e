"""`rbd import`, `rbd export`, and other programs' files as any command's FILE."""

import json
import math
from pathlib import Path

import pytest

import rbd_editor as rbd
from tests.builders import BRIDGE, exponential, project_of
from tests.command_line import exit_status
from tests.exchange.files import events, gate, model, one_event, q_of

PAIRS = "toplevel T; T or L R; L and A B; R and C D; " + "".join(
    f"{name} lambda={rate};" for name, rate in zip("ABCD", [0.1, 0.2, 0.3, 0.4], strict=True)
)


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Gives the output, read as JSON if it is that, and what went to standard error."""
    monkeypatch.chdir(tmp_path)
    Path("tree.xml").write_text(model(gate("Top", "and(A B)")))
    Path("data.xml").write_text(model(events(A="exponential(0.01 t)", B=0.5, Idle=0.1)))
    Path("tested.xml").write_text(one_event("periodic-test(1e-3 100 0 t)"))
    Path("pairs.dft").write_text(PAIRS)

    def run(words, status=0):
        code = exit_status(["rbd", *words.split()])
        out, err = capsys.readouterr()
        assert code == status, err
        return json.loads(out) if "--json" in words else out, err

    return run


def test_import_says_what_it_read_and_saves_a_project(run):
    out, err = run("import tree.xml data.xml -o plant.rbd --time 20")
    assert out == "Read 1 fault tree from Open-PSA: 1 gate and 2 events.\nWrote plant.rbd\n"
    assert err == 'rbd: warning: tree.xml: Left out, as no top event depends on them: "Idle".\n'
    assert q_of(rbd.load("plant.rbd")) == pytest.approx(-0.5 * math.expm1(-0.2))
    data, _ = run("import tree.xml data.xml -o plant.rbd --json")
    assert (data["output"], len(data["notes"])) == ("plant.rbd", 2)


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ("import tree.xml -o out.rbd", 'tree.xml: line 3: <event> "A" is not defined'),
        ("import absent.xml -o out.rbd", "absent.xml: cannot be read"),
        ("import pairs.dft -o out.rbd --time -1", "mission time must be"),
        ("import pairs.dft -o pairs.dft", "is being read"),
        ("import pairs.dft -o data.xml", "a project ends in .rbd"),
        ("import pairs.dft -o absent/out.rbd", "no such file or folder"),
        ("arrange --groups 2 pairs.dft -o pairs.dft", "a project ends in .rbd"),
        ("export tested.xml -o tested.xml", "is being read"),
        ("export pairs.dft -o out.dft", "must end in one of .png, .svg, .xml"),
        ("evaluate tested.xml --time 10 --time 20", "hold at one time only"),
        ("evaluate tested.xml --age 10", "hold at one time only"),
    ],
)
def test_a_refusal_changes_no_file(run, words, said):
    before = {path: path.read_bytes() for path in Path().iterdir()}
    assert said in run(words, status=2)[1]
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_a_file_is_read_for_the_time_that_is_asked(run):
    for time, since_test in [(30, 30), (250, 50)]:
        data, err = run(f"evaluate tested.xml --time {time} --json")
        assert data["points"][0]["unreliability"] == pytest.approx(-math.expm1(-1e-3 * since_test))
        assert f"fixed at its value for {time} h" in err


def test_export_and_back(run):
    rbd.save(project := project_of(BRIDGE, exponential(0.01), {"mission_time": 30}), "bridge.rbd")
    data, _ = run("export bridge.rbd -o out.XML --json")
    assert data["notes"] == ["Give the other program the mission time, 30 h."]
    (point,) = run("evaluate out.XML --json")[0]["points"]
    assert (point["time"], point["unreliability"]) == (30, pytest.approx(q_of(project), rel=1e-12))


@pytest.mark.parametrize(
    "words",
    [
        "life",
        "importance --time 2",
        "cuts",
        "arrange --groups 2",
        "allocate equal --target 0.99",
        "improve --target 0.99",
    ],
)
def test_a_command_takes_the_file_as_it_takes_its_import(run, words):
    run("import pairs.dft -o pairs.rbd")
    Path("pairs.txt").write_text(PAIRS)
    expected = run(f"{words} pairs.rbd --json")[0]
    assert run(f"{words} pairs.dft --json")[0] == run(f"{words} pairs.txt --json")[0] == expected


def test_optimize_takes_it_for_a_project_and_not_for_a_table(run):
    run("import pairs.dft -o pairs.rbd")
    expected = run("optimize pairs.rbd", status=2)[1].replace("pairs.rbd", "pairs.dft")
    assert run("optimize pairs.dft", status=2)[1].endswith(expected)
