import numpy as np
import pytest

import rbd_editor as rbd
from rbd_editor.analysis.system import System
from rbd_editor.present.markov import markov_plots, markov_sections, markov_working
from rbd_editor.present.plain_text import as_lines
from tests.builders import exponential, pairs, project_of

PAIR = [("Both", "One", 0.02), ("One", "None", 0.01), ("One", "Both", 0.05), ("None", "One", 0.05)]
UNIT = {"life": exponential(1e-4), "repair": exponential(0.1)}


def test_the_equations_of_a_repaired_pair():
    lines = as_lines(markov_working(System(rbd.markov_diagram(PAIR, "None"))))
    assert {
        "1\t0.05\t−0.06\t0.01",
        "dP₁/dt = −0.06·P₁ + 0.02·P₀ + 0.05·P₂",
        "0.06·π₁ = 0.02·π₀ + 0.05·π₂",
        "A = π₀ + π₁ = 0.945945946",
        "0.06·T₁ = 1 + 0.05·T₀",
        "MTTF = T₀ = 400 h",
    } <= set(lines)


def test_a_large_chain_is_summarised_and_loses_nothing():
    system = System(project_of(pairs(4), UNIT, {"mission_time": 100}))
    rows = markov_sections(system)[-1].items[-1].rows
    assert len(rows) == 42
    assert sum(row[1] == "down" for row in rows) == 21
    assert sum(float(row[-1]) for row in rows) == pytest.approx(1, abs=1e-6)
    assert "… and 232 more" in as_lines(markov_working(system))
    lines = markov_plots(system, keys=["states"])["states"].lines
    assert lines[-1].label == "251 other states"
    assert sum(line.y for line in lines) == pytest.approx(1)


def test_a_likely_state_never_reads_as_certain():
    chain = rbd.markov_diagram([("Up", "Down", 1e-9), ("Down", "Up", 10)], "Down")
    assert "Up\tup\t0.9999999999\t0.9999999999" in as_lines(markov_sections(System(chain)))


@pytest.mark.parametrize("log_x", [False, True])
def test_each_curve_shows_its_whole_shape(log_x):
    plots = markov_plots(System(rbd.markov_diagram(PAIR, "None")), log_x=log_x)
    r, u = (plots[key].lines[0].y for key in ("reliability", "unavailability"))
    assert r[0] > 0.999 and 0.005 < r[-1] < 0.03
    assert u[-1] == pytest.approx(2 / 37, rel=0.02)
    assert u[len(u) // 4] < 0.6 * u[-1]


@pytest.mark.parametrize("mission", [0, 1e-200, 1e100])
@pytest.mark.parametrize(
    ("moves", "down"),
    [
        ([("a", "b", 0)], "b"),
        ([("a", "b", 1)], ["a", "b"]),
        ([("a", "b", 1e-300), ("a", "c", 1e-300)], "b"),
        ([("a", "b", 1e100), ("b", "a", 1e-100)], "b"),
        ([("a", "b", 1e-320), ("b", "a", 5e-324)], "b"),
    ],
)
def test_odd_chains_show_only_numbers(moves, down, mission):
    system = System(rbd.markov_diagram(moves, down, mission_time=mission))
    assert "nan" not in " ".join(as_lines(markov_sections(system) + markov_working(system))).lower()
    for plot in (
        plot for log in (False, True) for plot in markov_plots(system, None, log).values()
    ):
        assert all((np.diff(line.x) > 0).all() and np.isfinite(line.y).all() for line in plot.lines)
