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
