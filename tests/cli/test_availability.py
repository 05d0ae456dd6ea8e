import json
import math

import pytest

import rbd_editor as rbd
from tests.builders import exponential, project_of, weibull
from tests.command_line import exit_status

UNIT = {"life": exponential(0.1), "repair": exponential(0.4)}


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(command, options="", status=0, block=UNIT, links="start>A,B>end"):
        rbd.save(project_of(links, block), "plant.rbd")
        code = exit_status(["rbd", command, "plant.rbd", *options.split()])
        out, err = capsys.readouterr()
        assert code == status, err
        return err if status == 2 else json.loads(out) if "--json" in options else out

    return run


def test_a_window(run):
    data = run("availability", "--time 2 --time 6 --since 2 --json", links="start>A>end")
    first, last = (point["mission_availability"] for point in data["points"])
    assert first == data["points"][0]["availability"] == pytest.approx(0.8 + 0.2 / math.e)
    assert last == pytest.approx(0.8 + 0.1 * (math.exp(-1) - math.exp(-3)))
    assert (data["mtbf"], data["downtime_hours_a_year"]) == pytest.approx((12.5, 1752))


def test_crews_and_a_requirement(run):
    assert "PASS" in run("availability", "--require 0.96")
    assert "FAIL" in run("availability", "--require 0.96 --crews 1", status=1)
    assert run("availability", "--crews 1 --json")["unavailability"] == pytest.approx(1 / 13)


def test_what_has_no_exact_method_is_null_or_refused(run):
    ageing = {**UNIT, "life": weibull(2, 10)}
    sharing = {**ageing, "kind": "load_sharing", "n": 2, "k": 1}
    data = run("availability", "--json", block=sharing)
    assert data["steady"] and data["points"][0]["availability"] is None
    assert "rbd simulate" in data["reasons"]["points"]
    error = run("availability", "--crews 1", status=2, block=ageing)
    assert all(words in error for words in ("plant.rbd", 'block "A"', "simulation"))


@pytest.mark.parametrize("options", ["--since 2", "--crews 0", "--require 2", "--time nan"])
def test_bad_options(run, options):
    assert "plant.rbd" in run("availability", options, status=2)


def test_maintainability(run):
    data = run("maintainability", "--time 5 --json")
    assert (data["mttr"], data["max_95"]) == pytest.approx((2.5, 2.5 * math.log(20)))
    assert data["points"] == [
        pytest.approx({"time": 5, "maintainability": 1 - math.exp(-2), "repair_rate": 0.4})
    ]
    assert "0.864664717" in run("maintainability", "--time 5")
    assert "repair law" in run("maintainability", status=2, block=exponential(1))
