import math

import pytest

import rbd_editor as rbd
from tests.builders import exponential, project_of, weibull
from tests.cli.test_commands import run  # noqa: F401

# ruff: noqa: F811
COSTS = "--preventive-cost 1 --failure-cost 5"


@pytest.fixture(autouse=True)
def _a_pump(run):
    pump = {"name": "Pump", "life": weibull(2.5, 1000), "repair": exponential(0.05)}
    rbd.save(project_of("start>A>end", A=pump), "pump.rbd")


def test_spares(run):
    result = run("spares --rate 0.001 --units 2 --time 500 --confidence 0.9 --json")
    assert (result["spares"], result["probability"]) == (2, pytest.approx(2.5 / math.e))
    assert "2 (needed)" in run("spares --rate 0.001 --units 2 --time 500 --confidence 0.9")


def test_replacement(run):
    law = "--law weibull --parameter shape=2.5 --parameter scale=1000"
    assert run(f"replacement {law} {COSTS} --json")["age"] == pytest.approx(493.05, abs=0.005)
    assert "493.047 h" in run(f"replacement pump.rbd --block Pump {COSTS}")
    assert "never pays" in run(f"replacement pair.rbd --block B {COSTS}")
    assert run(f"replacement pair.rbd --block B {COSTS} --json")["age"] is None


def test_trade_off_saves_a_design_that_meets_the_target(run):
    result = run("trade-off pump.rbd --target 0.99 -o new.rbd --json")
    assert result["present"]["missed"] == ["availability"]
    mttr = result["allocation"]["blocks"][0]["allocated_mttr"]
    assert mttr == pytest.approx(1000 * math.gamma(1.4) / 99, rel=1e-3)
    assert 0.99 <= run("availability new.rbd --json")["steady"] < 0.99001
    assert "792" in run("trade-off --target 0.99 --greatest-mttr 8")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("spares --rate -1 --time 5", "The rate"),
        (f"replacement {COSTS}", "Give either"),
        (f"replacement pump.rbd --block X {COSTS}", 'pump.rbd: The diagram "System" has no block'),
        (f"replacement --law weibull --parameter shape {COSTS}", "NAME=NUMBER"),
        (f"replacement --law weibul {COSTS}", '"weibull"'),
        ("trade-off --target 1", "less than 1"),
        ("trade-off --target 0.9 -o x.rbd", "need a FILE"),
        ("trade-off pair.rbd --target 0.9", "pair.rbd: No block has a repair law"),
    ],
)
def test_bad_input(run, words, message):
    assert message in run(words, 2)
