import json
import math
from pathlib import Path

import pytest

import rbd_editor as rbd
from tests.command_line import exit_status

TABLE = "Time (d),Status,Mode\n2,F,seal\n3,F,gear\n5,F,seal\n10,F,gear\n20,S,\n"


@pytest.fixture
def run(tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)

    def run(words, table=TABLE):
        Path("t.csv").write_text(table)
        code = exit_status(["rbd", "fit", "t.csv", *words.split()])
        return code, *capfd.readouterr()

    return run


def test_a_law_with_its_bounds(run):
    found = json.loads(run("--law exponential --time 5 --b-life 50 --json")[1])
    spread = math.exp(1.6448536 / 2)
    assert found["law"] == {"kind": "exponential", "rate": pytest.approx(0.1)}
    assert found["bounds"] == {"rate": pytest.approx([0.1 / spread, 0.1 * spread])}
    assert found["points"][0]["reliability_bounds"][0] == pytest.approx(math.exp(-0.5 * spread))
    assert found["lives"][0]["time"] == pytest.approx(10 * math.log(2))
    assert (found["time_unit"], "ranking" in found) == ("d", False)
    in_hours = json.loads(run("--law exponential --mode seal --time-unit h --json")[1])
    assert in_hours["mttf"] == pytest.approx(480)


def test_every_ranked_law_can_go_in_a_project(run):
    found = json.loads(run("--bounds likelihood-ratio --json")[1])
    assert found["law"] == found["ranking"][0]["law"]
    assert len(found["ranking"]) + len(found["refused"]) == 11
    assert all(rbd.law(**entry["law"]) for entry in found["ranking"])


def test_modes_are_joined(run):
    found = json.loads(run("--law exponential --by-mode --time 10 --json")[1])
    assert list(found["modes"]) == ["seal", "gear"]
    assert rbd.law(**found["law"]).chances(10)[0] == pytest.approx(math.exp(-1))
    assert found["points"][0]["reliability"] == pytest.approx(math.exp(-1))


@pytest.mark.parametrize(
    ("words", "table", "shown"),
    [
        ("--time 4", TABLE, ["4 failed, 1 suspended", "R(4 d)", "ΔAICc", "too few failures"]),
        ("--law weibull --method rrx --fix shape=2", TABLE, ["fixed", "Correlation"]),
        ("--law weibull --by-mode", TABLE, ["competing causes", "Mode gear"]),
        ("--law weibull --fix shape=1", "time,status\n5,S\n", ["Weibayes", "∞", "one-sided"]),
        ("--column failed=Censor", "time,Censor\n5,1\n7,1\n9,0\n", ["2 failed, 1 suspended"]),
    ],
)
def test_what_is_printed(run, words, table, shown):
    status, out, _ = run(words, table)
    assert status == 0
    assert [text for text in shown if text not in out] == []


@pytest.mark.parametrize(
    ("words", "table", "message"),
    [
        ("--fix shape=2", TABLE, "--fix needs --law"),
        ("--law weibull --fix shape", TABLE, "NAME=NUMBER"),
        ("--law weibull --fix shape=1 --fix shape=2", TABLE, "twice"),
        ("--mode sael", TABLE, 'Did you mean "seal"'),
        ("--time -1", TABLE, "0 or more"),
        ("--b-life 100", TABLE, "percentage"),
        ("", "time,Censor\n5,1\n9,0\n", "--column"),
        ("", "time,status\n5,S\n", "t.csv: there is no failure"),
    ],
)
def test_bad_input(run, words, table, message):
    status, out, error = run(words, table)
    assert (status, out) == (2, "")
    assert message in error
