import math
from pathlib import Path

import pytest

import rbd_editor as rbd
from tests.builders import exponential, single
from tests.cli.test_commands import run  # noqa: F401

# ruff: noqa: F811
SIX = "0.95 0.75 0.85 0.65 0.4 0.55"


def test_arrange(run):
    result = run(f"arrange --groups 2 {SIX} -o best.rbd --json")
    assert result["tdh"]["groups"] == [[0.95, 0.65, 0.4], [0.85, 0.75, 0.55]]
    assert result["best"]["names"] == [["P1", "P6", "P5"], ["P3", "P2", "P4"]]
    assert result["best"]["proven"] and "Top-down" in run(f"arrange --groups 2 {SIX}")
    assert run("evaluate best.rbd --json")["points"][0]["reliability"] == pytest.approx(
        0.9735521875
    )
    assert run("arrange --groups 2 best.rbd --json")["best"] == result["best"]
    nines = run(f"arrange --groups 1 0.{'9' * 20} 90% --json")
    assert nines["best"]["unreliability"] == 1e-21
    assert 'Part 2: a reliability must be a number from 0 to 1, not "95"' in run(
        "arrange --groups 1 0.9 95", status=2
    )


def test_arrange_a_table(run):
    Path("fans.csv").write_text("Part;MTBF (h);Qty\nOld;1000;2\nNew;9000,5;2\n")
    assert "fans.csv: The reliability of some parts depends" in run(
        "arrange --groups 2 fans.csv", 2
    )
    best = run("arrange --groups 2 fans.csv --time 100 --json")["best"]
    assert best["names"] == [["New 1", "Old 2"], ["New 2", "Old 1"]]
    assert best["groups"][0] == pytest.approx([math.exp(-100 / 9000.5), math.exp(-0.1)])


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("name,R,Q\nA,0.9,0.2", "row 2: its reliability and unreliability do not add up"),
        ("name,R,rate\nA,0.9,0.2", "row 2: it has both"),
        ("name,R\nA,0.9\nB,", "row 3: it has no reliability"),
        ("name,mtbf\nA,0", "row 2: "),
        ("name,R,qty\nA,0.9,1000000000", "At most 10000"),
        ("name,colour\nA,3", 'no column is "reliability"'),
    ],
)
def test_a_bad_table_of_parts(run, table, message):
    Path("t.csv").write_text(table)
    assert f"t.csv: {message}" in run("arrange --groups 1 t.csv", status=2)


def test_voting(run):
    words = "voting --dangerous 0.01 --safe 0.01 --max-dangerous 1e-4"
    result = run(f"{words} --max-safe 0.01 --json")
    assert (result["best"], result["designs"]["2/4"]["dangerous"]) == ("2/4", 3.97e-6)
    assert run(f"{words} --up-to 2 --json")["best"] is None
    assert "No design of up to 2 channels" in run(f"{words} --up-to 2")


def test_compare(run):
    unit = exponential(1e-3)
    rbd.save(single(unit), "one.rbd")
    rbd.save(rbd.k_of_n(2, [unit] * 3), "vote.rbd")
    result = run("compare one.rbd vote.rbd --time 2000 --json")
    assert result["best"] == ["one.rbd"] and result["spans"][-1]["end"] is None
    assert result["crossings"][0]["time"] == pytest.approx(1000 * math.log(2), rel=1e-14)
    assert "693.147181" in run("compare one.rbd vote.rbd")
    assert "one.rbd: A comparison needs two" in run("compare one.rbd", status=2)
    rbd.save(single(unit).pinned(), "pinned.rbd")
    assert run("compare pinned.rbd --json")["best"] == ["System", "Baseline"]
