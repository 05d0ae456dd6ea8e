import json
import math
import os
import subprocess
import sys

import pytest
from pypdf import PdfReader

import rbd_editor as rbd
from rbd_editor.model.settings import Sweep
from tests.builders import BRIDGE, exponential, project_of, single
from tests.command_line import exit_status


@pytest.fixture
def run(tmp_path, monkeypatch, capsys, qapp):
    monkeypatch.chdir(tmp_path)
    rbd.save(project_of("start>A,B>end", exponential(0.01), {"mission_time": 10}), "pair.rbd")

    def run(words, status=0):
        code = exit_status(["rbd", *words.split()])
        out, err = capsys.readouterr()
        assert code == status, err
        return err if status == 2 else json.loads(out) if "--json" in words else out

    return run


def test_evaluate_as_json(run):
    start, later = run("evaluate pair.rbd --time 0 --time 100 --json")["points"]
    assert (start["reliability"], start["average_failure_rate"]) == (1, None)
    assert later["unreliability"] == pytest.approx(math.expm1(-1) ** 2, rel=1e-14)


def test_evaluate_as_text(run):
    assert "0.990944083" in run("evaluate pair.rbd")
    assert "0.600423599" in run("evaluate pair.rbd --time 10 --time 100")
    assert "Parallel: Q is the product" in run("evaluate pair.rbd --explain")
    assert "0.904837418" in run("evaluate pair.rbd --failed A --age 50")


def test_only_a_missed_require_exits_with_one(run):
    assert "PASS" in run("evaluate pair.rbd --require 0.99")
    assert "FAIL" in run("evaluate pair.rbd --require 0.99 --time 10 --time 20", status=1)
    rbd.save(single(0.5, required_reliability=0.9), "weak.rbd")
    assert run("evaluate weak.rbd --json")["requirement"] == {"reliability": 0.9, "met": False}


def test_life(run):
    life = run("life pair.rbd --reliability 0.75 --until 1e9 --json")
    assert (life["mttf"], life["mean_mission_duration"]) == pytest.approx((150, 150))
    assert life["lives"][0]["time"] == pytest.approx(100 * math.log(2))
    assert "150 h" in run("life pair.rbd")


def test_sweep_and_solve(run):
    points = run("sweep pair.rbd --block A --parameter n --from 1 --to 3 --json")["points"]
    assert [p["unreliability"] for p in points] == pytest.approx(
        [(-math.expm1(-0.1)) ** n for n in (2, 3, 4)]
    )
    assert "69.3147181 h" in run("solve pair.rbd --parameter mission_time --target 0.75")


def test_the_files_own_baseline_and_sweep(run):
    pinned = single(0.99).pinned().baseline
    rbd.save(single(0.9, baseline=pinned, sweep=Sweep(block="A", parameter="n")), "own.rbd")
    assert "-0.09" in run("evaluate own.rbd")
    assert run("evaluate own.rbd --json")["baseline"]["points"][0]["reliability"] == 0.99
    assert run("solve own.rbd --baseline --json")["value"] == 2


def test_report_and_export(run, tmp_path):
    pages = run("report pair.rbd -o out.pdf --paper Letter --section results --json")["pages"]
    reader = PdfReader("out.pdf")
    assert (len(reader.pages), reader.pages[0].mediabox.width) == (pages, 612)
    run("export pair.rbd -o out.svg")
    assert ">0.9048<" in (tmp_path / "out.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("evaluate nowhere.rbd", "nowhere.rbd: cannot be read"),
        ("evaluate .", "cannot be read"),
        ("evaluate pair.rbd --time=-5", "pair.rbd: The time must be"),
        ("evaluate pair.rbd --require 95", "between 0 and 1"),
        ("evaluate pair.rbd --failed C", 'no block "C"'),
        ("life pair.rbd --reliability 1", "between 0 and 1"),
        ("report pair.rbd -o pair.rbd", "overwrite the project"),
        ("report pair.rbd -o no/folder.pdf", "no such file or folder"),
        ("report pair.rbd -o x.pdf --paper a3", "paper"),
        ("report pair.rbd -o x.pdf --logo pair.rbd", "no picture"),
        ("export pair.rbd -o x.doc", ".png, .svg"),
        ("sweep pair.rbd", "--parameter"),
    ],
)
def test_bad_input_exits_with_two(run, words, message):
    assert message in run(words, status=2)


def test_names_stay_text_even_on_a_legacy_console(tmp_path):
    block = {"name": "[red]泵\x1b[2J", "life": exponential(1)}
    rbd.save(project_of(BRIDGE, A=block), tmp_path / "泵.rbd")
    command = [sys.executable, "-m", "rbd_editor", "evaluate", tmp_path / "泵.rbd", "--explain"]
    out = subprocess.check_output(command, env=os.environ | {"PYTHONIOENCODING": "cp1252"})
    assert b"[red]\\u6cf5" in out
    assert b"\x1b" not in out


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux can be without a display")
@pytest.mark.parametrize("display", [{}, {"DISPLAY": "no display"}])
def test_without_a_display_the_editor_reports_on_an_example(tmp_path, display):
    hidden = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    bare = {name: value for name, value in os.environ.items() if name not in hidden} | display
    # Such a machine often has no fonts either.
    (tmp_path / "fonts.conf").write_text("<fontconfig/>")
    bare["FONTCONFIG_FILE"] = str(tmp_path / "fonts.conf")
    command = [sys.executable, "-m", "rbd_editor.cli.editor"]
    assert "0.984918668" in subprocess.check_output(command, env=bare, cwd=tmp_path, text=True)
    assert "0.984918668" in PdfReader(tmp_path / "pump-station.pdf").pages[0].extract_text()
