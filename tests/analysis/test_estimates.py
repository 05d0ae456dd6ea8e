import functools
import json

import numpy as np
import pypdf
import pytest
from typer.testing import CliRunner

import rbd_editor as rbd
from rbd_editor.analysis import system
from rbd_editor.analysis.structures import forget_structures
from rbd_editor.cli.commands import app
from rbd_editor.common.budget import Budget
from tests.builders import exponential, mesh, project_of

TIMES = [0.1, 1, 3]


@pytest.fixture
def cramped(monkeypatch):
    """Call it to leave too little room for an exact result."""

    def cramp():
        forget_structures()
        monkeypatch.setattr(system, "Budget", functools.partial(Budget, subproblems=400))

    yield cramp
    forget_structures()


def tangle(**settings):
    project = project_of(mesh(6), exponential(0.1), settings)
    return rbd.common_cause(project, "C", 0.2, ["r1c1", "r4c4"])


@pytest.mark.parametrize("age", [None, 1])
def test_the_true_figures_lie_within_the_bounds(cramped, age):
    true, life = rbd.evaluate(tangle(), TIMES, age=age), rbd.life(tangle())
    cramped()
    result, lives = rbd.evaluate(tangle(), TIMES, age=age), rbd.life(tangle())
    assert true.exact and life.exact and not result.exact and not lives.exact
    for name in ("reliability", "unreliability"):
        low, high = getattr(result, f"{name}_bounds")
        for figures in (true, result):
            assert np.all((low < getattr(figures, name)) & (getattr(figures, name) < high))
    assert set(lives.bounds) == {"mttf", "median", "b10", "characteristic_life"}
    assert all(low < getattr(life, name) < high for name, (low, high) in lives.bounds.items())
    assert "estimates" in result.warnings[-1]
    for refused in (rbd.cut_sets, rbd.chances):
        with pytest.raises(rbd.TooComplexError):
            refused(tangle())


def test_an_estimate_is_marked_in_the_json_and_the_report_and_passes_nothing(cramped, tmp_path):
    required = float(rbd.evaluate(tangle()).reliability[0])
    project, file = tangle(required_reliability=required), tmp_path / "mesh.rbd"
    rbd.save(project, file)
    cramped()
    for command in ("life", "importance", "evaluate"):
        data = json.loads(CliRunner().invoke(app, [command, str(file), "--json"]).stdout)
        assert data["exact"] is False
    low, high = data["points"][0]["reliability_bounds"]
    assert low < required < high and data["requirement"]["met"] is False
    rbd.write_report(project, tmp_path / "mesh.pdf")
    text = " ".join(page.extract_text() for page in pypdf.PdfReader(tmp_path / "mesh.pdf").pages)
    assert all(word in text for word in ("ESTIMATE", "UNDECIDED", "bound"))
    assert "PASS" not in text
