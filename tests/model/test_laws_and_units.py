import pytest

import rbd_editor as rbd
from rbd_editor.laws.catalogue import LAWS
from rbd_editor.model import named_laws
from rbd_editor.model.excerpts import extract, paste
from rbd_editor.model.project import blank_project
from tests.builders import arcs, exponential, project_of, single, weibull

LAWS_IN_USE = {
    "wear": weibull(2, 9000),
    "pump": {"kind": "competing", "parts": ["wear", exponential(1e-5)]},
}
STATION = project_of("start>A>B>C>end", "pump", {"laws": LAWS_IN_USE, "mission_time": 2000}, C=0.5)


def reliability(project):
    return pytest.approx(rbd.evaluate(project).reliability[0], rel=1e-12)


@pytest.mark.parametrize("kind", LAWS.values())
def test_changing_the_time_unit_changes_no_result(kind):
    hours = single({"life": kind.typical(5000)}, mission_time=4000, age=100)
    years = rbd.with_time_unit(hours, "y")
    assert years.mission_time == pytest.approx(4000 / 8760)
    assert rbd.evaluate(years).reliability[0] == reliability(hours)
    assert rbd.evaluate(years).hazard == pytest.approx(rbd.evaluate(hours).hazard * 8760)
    assert rbd.with_time_unit(years, "h") == hours


def test_a_law_that_is_both_a_life_and_a_stress():
    load = {"kind": "stress_strength", "stress": "wear", "strength": "own"}
    laws = {"wear": weibull(2, 9000), "own": weibull(2, 30000)}
    project = project_of(
        "start>A>B>end", settings={"laws": laws, "mission_time": 900}, A="wear", B=load
    )
    days = rbd.with_time_unit(project.pinned(), "d")
    assert rbd.evaluate(days).reliability[0] == reliability(project)
    assert rbd.evaluate(days.as_pinned()).reliability[0] == reliability(project)


def test_between_hours_and_cycles_the_numbers_stay():
    assert rbd.with_time_unit(STATION, "cycles") == STATION.replaced(time_unit="cycles")


def test_renaming_and_removing_a_named_law_change_no_result():
    renamed = named_laws.rename_law(STATION, "wear", "磨損").changed()
    assert list(renamed.laws) == ["磨損", "pump"]
    assert named_laws.uses(renamed) == {"磨損": 2, "pump": 2}
    removed = named_laws.remove_law(renamed, "磨損").changed()
    assert rbd.evaluate(removed).reliability[0] == reliability(STATION)


def test_pasting_brings_inner_links_and_laws_in_the_new_unit():
    target = rbd.with_time_unit(blank_project(), "d").changed(laws={"wear": exponential(1)})
    project, ids = paste(target, target.diagram(), extract(STATION, STATION.diagram(), {"A", "B"}))
    assert arcs(project.changed().diagram()) == {tuple(ids)}
    assert project.laws["wear"] == rbd.law(**exponential(1))
    assert project.resolve("pump").parts[0] == rbd.law(**weibull(2, 375))


def test_pasting_into_the_same_project_shares_its_laws():
    project, ids = paste(STATION, STATION.diagram(), extract(STATION, STATION.diagram(), {"A"}))
    assert project.laws == STATION.laws
    assert ids == ["A2"]


def test_hours_are_not_pasted_as_cycles():
    target = blank_project().changed(time_unit="cycles")
    with pytest.raises(rbd.InputError, match="cannot be converted"):
        paste(target, target.diagram(), extract(STATION, STATION.diagram(), {"A"}))
