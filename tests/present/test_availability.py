import numpy as np
import pytest

from rbd_editor.analysis.structures import forget_structures
from rbd_editor.analysis.system import System
from rbd_editor.common.budget import Budget
from rbd_editor.present.availability import availability_plot, availability_sections
from rbd_editor.present.maintainability import maintainability_plot, maintainability_sections
from rbd_editor.present.plain_text import as_lines
from rbd_editor.present.sections import Figures
from tests.builders import exponential, mesh, project_of, weibull

UNIT = {"life": exponential(0.01), "repair": exponential(0.5)}


def text_of(project, **options):
    return "\n".join(as_lines(availability_sections(System(project, **options))))


def values_of(sections):
    figures = (item for section in sections for item in section.items if isinstance(item, Figures))
    return {figure.label: figure.value for item in figures for figure in item.rows}


def test_each_label_says_what_it_counts():
    upkeep = {"delay": {"kind": "constant", "value": 23}}
    project = project_of("start>A>end", {**UNIT, "maintenance": upkeep})
    expected = {
        "Downtime a year": "171.8 h",
        "MTBF (up + down)": "102 h",
        "Mean up time": "100 h",
        "Mean down time": "2 h",
        "Inherent (repair only)": "0.9803922",
        "Operational (+ delays)": "0.8",
    }
    assert expected.items() <= values_of(availability_sections(System(project))).items()


def test_there_is_no_year_in_kilometres():
    project = project_of("start>A,B>end", UNIT, {"time_unit": "km"})
    assert "year" in text_of(project.replaced(time_unit="d"))
    assert "year" not in text_of(project)


def test_what_must_be_known_is_said():
    pair = project_of("start>A,B>end", UNIT)
    assert '"B" has no repair law' in text_of(project_of("start>A>B>end", UNIT, B=exponential(1)))
    assert "queue for 1 crew" in text_of(pair.replaced(crews=1))
    planned = {**UNIT, "maintenance": {"every": 9, "duration": exponential(1)}}
    assert "go down together" in text_of(project_of("start>A,B>end", planned))
    assert "go down together" not in text_of(project_of("start>A,B>end", UNIT, B=planned))
    assert "What-if: 1 block" in text_of(pair, failed=["A"])
    forget_structures()
    assert "ESTIMATE" in text_of(project_of(mesh(6), UNIT), budget=Budget(subproblems=300))
    forget_structures()
    ageing = project_of("start>A,B>end", {**UNIT, "life": weibull(2, 9)}, {"crews": 1})
    assert "Use the simulation" in text_of(ageing)


def test_the_curve_reaches_its_steady_value_after_a_short_mission():
    system = System(project_of("start>A>end", UNIT, {"mission_time": 0.1}))
    plot = availability_plot(system, "unavailability")
    (line,) = plot.lines
    assert line.y == pytest.approx(-np.expm1(-0.51 * line.x) / 51)
    assert 9 < line.x[-1] < 20 and plot.y_mark[0] == pytest.approx(1 / 51)


def test_the_curve_shows_an_outage_that_is_narrower_than_a_pixel():
    unit = {"life": {"kind": "normal", "mean": 1003, "sd": 0.2}, "repair": weibull(5, 2)}
    system = System(project_of("start>A>end", unit, {"mission_time": 3000}))
    (line,) = availability_plot(system, "availability").lines
    assert line.y.min() < 0.05 and line.x[-1] < 4000


def test_maintainability():
    system = System(project_of("start>A,B>end", UNIT))
    assert values_of(maintainability_sections(system))["95% repair time"] == "5.99146 h"
    (done,) = maintainability_plot(system, "maintainability").lines
    assert done.y == pytest.approx(-np.expm1(-0.5 * done.x)) and done.y[-1] > 0.99
    assert maintainability_plot(system, "repair_rate").lines[0].y == pytest.approx(0.5)
