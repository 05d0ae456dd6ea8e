import doctest
import importlib
import math
import subprocess
import sys

import pytest

import rbd_editor as rbd
from rbd_editor.common.bundled import FIRST_EXAMPLE


def test_parts_nest():
    pump = rbd.block("Pump", rbd.law("exponential", rate=1e-3), duty=0.5)
    branch = rbd.parallel(0.5, rbd.series(0.5, 0.8))
    project = rbd.series(rbd.parallel(pump, pump), rbd.k_of_n(2, [branch] * 3), mission_time=200)
    expected = (1 - math.expm1(-0.1) ** 2) * (3 * 0.7**2 - 2 * 0.7**3)
    assert rbd.evaluate(project).reliability == pytest.approx([expected])


def test_a_built_project_saves(tmp_path):
    project = rbd.series(rbd.load(FIRST_EXAMPLE), 0.5)
    rbd.save(project, tmp_path / "built.rbd")
    assert rbd.load(tmp_path / "built.rbd") == project
    half = rbd.evaluate(rbd.load(FIRST_EXAMPLE)).reliability / 2
    assert rbd.evaluate(project).reliability == pytest.approx(half)


@pytest.mark.parametrize(
    ("build", "words"),
    [
        (lambda: rbd.series(), "at least one"),
        (lambda: rbd.series(1.5), "at most 1"),
        (lambda: rbd.k_of_n(3, 0.9, 0.9), "greater than n"),
        (lambda: rbd.law("weibull", shpae=2, scale=1), '"shape"'),
        (lambda: rbd.series(0.9, mision_time=1), '"mission_time"'),
        (lambda: rbd.series(rbd.series(1, time_unit="y"), time_unit="h"), "time units"),
        (lambda: rbd.series(rbd.load(FIRST_EXAMPLE), time_unit="y"), "time units"),
    ],
)
def test_mistakes_are_explained(build, words):
    with pytest.raises(rbd.InputError, match=words):
        build()


def test_every_public_name_exists():
    assert all(getattr(rbd, name) for name in rbd.__all__)


def test_calculating_loads_neither_qt_nor_matplotlib():
    script = (
        "import sys, rbd_editor as r; [getattr(r, name) for name in r.__all__];"
        "r.life(r.load(sys.argv[1])); print({'PySide6', 'matplotlib'} & set(sys.modules))"
    )
    assert (
        subprocess.check_output([sys.executable, "-c", script, FIRST_EXAMPLE], text=True).strip()
        == "set()"
    )


@pytest.mark.parametrize(
    "module",
    [
        "rbd_editor",
        "rbd_editor.model.compose",
        "rbd_editor.design.allocation.api",
        "rbd_editor.design.improvement.api",
    ],
)
def test_docstring_examples_run(module):
    failed, attempted = doctest.testmod(importlib.import_module(module))
    assert attempted and not failed


@pytest.mark.parametrize(
    ("module", "slow"),
    [
        ("present.results", "scipy.sparse"),
        ("gui.window", "scipy.optimize"),
        ("gui.window", "openpyxl"),
    ],
)
def test_starting_leaves_slow_libraries_until_they_are_needed(module, slow):
    script = f"import sys, rbd_editor.{module}; print('{slow}' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "False"
