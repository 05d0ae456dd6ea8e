import math

import pytest

from tests.cli.test_commands import run  # noqa: F401

# ruff: noqa: F811


def test_mtbf(run):
    words = "mtbf --units 4 --failure 30 --failure 10 --duration 50 --time 7"
    result = run(f"{words} --json")
    assert (result["total_time"], result["mtbf"]) == (140, 70)
    assert result["reliability"]["estimate"] == pytest.approx(math.exp(-0.1))
    assert "40 + (4 − 2) · 50" in run(words)
    none = run("mtbf --total-time 9 --failures 0 --terminated time --json")
    assert (none["mtbf"], none["interval"][1]) == (None, None)
    assert "after the end" in run(f"{words} --failure 51", status=2)
    assert "'time' or 'failure'" in run("mtbf --total-time 9 --failures 1 --terminated x", status=2)


def test_demonstrate(run):
    assert run("demonstrate --reliability 0.9 --json")["units"] == 22
    assert "2302.59" in run("demonstrate --mtbf 1000")


def test_acceptance(run):
    plan = run("acceptance attributes --good 0 --bad 0.1 --json")["plan"]
    assert plan == {"units": 22, "failures": 0}
    assert "greater than the one asked" in run("acceptance sequential --good 3 --bad 1 --wald")
    result = run("acceptance sequential --good 3 --bad 1 --elapsed 9 --json")
    assert result["verdict"]["decision"] == "accept" and result["plan"]["reject"][0] is None
    assert "'sequential'" in run("acceptance other --good 3 --bad 1", status=2)


def test_bayes(run):
    words = "bayes reliability --prior-failures 1 --prior-successes 1 --units 8 --failures 0"
    assert run(f"{words} --json")["reliability"]["limit"] == pytest.approx(0.1 ** (1 / 9))
    assert "0.005" in run("bayes rate --total-time 100 --failures 0")


def test_stress_strength(run):
    words = "stress-strength --stress exponential,mean=1 --strength"
    assert run(f"{words} constant,value=3 --json")["safety_margin"] == pytest.approx(2)
    assert "0.75" in run(f"{words} exponential,mean=3")
    assert "Write a law as" in run(f"{words} constant,3", status=2)
    assert 'pair.rbd: block "A": The law is not' in run("stress-strength pair.rbd --block A", 2)
