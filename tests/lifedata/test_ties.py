"""A tied law follows its data, and is never out of date without a warning."""

import json

import jsonschema
import pytest

import rbd_editor as rbd
from rbd_editor.formats.rbd import from_bytes, json_schema, to_bytes
from rbd_editor.model import named_laws
from rbd_editor.model.studies import edits
from rbd_editor.model.studies.life_data import LifeDataStudy
from rbd_editor.model.studies.planning import SparesStudy
from rbd_editor.present.law_text import law_text
from rbd_editor.present.studies import findings_of
from tests.builders import exponential, project_of

VERSION_1_LIFE_DATA = """\
{
  "format": "rbd",
  "version": 1,
  "diagrams": [
    {
      "links": [
        {"from": "start", "to": "end"}
      ]
    }
  ],
  "studies": [
    {
      "kind": "life_data",
      "name": "Field",
      "confidence": 0.8,
      "law": "weibull3",
      "method": "rrx",
      "fixed": {"shape": 2, "scale": 1, "location": 3, "rate": 4, "mean": 5, "sd": 6, "mu": 7, "sigma": 8},
      "bounds": "likelihood_ratio",
      "mode": "seal",
      "competing": true,
      "at_stress": 40,
      "interval": 10,
      "data": [
        0, 12.5, [30, "S"], [4, "L", 2],
        {"time": 5, "status": "I", "count": 3, "time_upper": 9, "stress": 40, "mode": "seal"},
        {}
      ]
    },
    {
      "kind": "up_down",
      "name": "Log",
      "law": "gamma",
      "since": "2024-01-01 00:00",
      "until": "2025-01-01 00:00",
      "data": [
        {"unit": "A", "up": 5, "down": 1, "failed": "2024-03-01 08:00", "restored": "2024-03-01 09:00:30"}
      ]
    }
  ]
}
"""  # noqa: E501
LAW = "A life"


def tied(data=(100, 300, (600, "S")), law="exponential", **inputs):
    project = project_of("start>A>end", settings={"mission_time": 100}, A={"life": exponential(1)})
    study = LifeDataStudy(name="Field", diagram="System", block="A", law=law, data=data, **inputs)
    return rbd.tie(edits.add_study(project, study), "Field")


def with_data(project, data):
    return edits.replace_study(project, "Field", project.study("Field").changed(data=data))


def rate(project):
    return rbd.evaluate(project).hazard[0]


def warnings(project):
    return " ".join(rbd.evaluate(project).warnings)


def test_every_key_round_trips():
    assert to_bytes(from_bytes(VERSION_1_LIFE_DATA.encode())).decode() == VERSION_1_LIFE_DATA
    for content in (VERSION_1_LIFE_DATA, to_bytes(tied())):
        jsonschema.validate(json.loads(content), json_schema())


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"tied_law": "A life"', '"tied_law": "A lfe"', 'Did you mean "A life"'),
        ("100, 300", "100, -300", "entry 2 of data, time"),
        ('[600, "S"]', '[600, "X"]', "entry 3 of data, status"),
        ('[600, "S"]', "[]", "entry 3 of data"),
    ],
)
def test_faults_in_a_file_are_placed(old, new, words):
    with pytest.raises(rbd.InputError, match=words):
        from_bytes(to_bytes(tied()).replace(old.encode(), new.encode()))


def test_it_follows_new_data_and_warns_until_it_has():
    project = tied()
    assert rate(project) == pytest.approx(2 / 1000) and not warnings(project)
    assert 'from the study "Field"' in law_text(LAW, project)
    behind = with_data(project, [100, 300, 600])
    assert "out of date" in warnings(behind)
    assert rate(rbd.refit(behind)) == pytest.approx(3 / 1000) and not warnings(rbd.refit(behind))


def test_a_file_keeps_the_parameters_and_is_refitted_only_if_its_data_were_edited(monkeypatch):
    content = to_bytes(project := tied())
    assert json.loads(content)["laws"][LAW]["rate"] == pytest.approx(2 / 1000)
    edited = from_bytes(content.replace(b"100, 300", b"100, 300, 500"))
    assert rate(edited) == pytest.approx(3 / 1500) and not warnings(edited)
    monkeypatch.delattr("rbd_editor.lifedata.ties.study_estimate")
    assert from_bytes(content) == project


def test_with_no_fit_it_keeps_its_parameters_and_everything_warns():
    project = tied(law="weibull")
    stale = from_bytes(to_bytes(rbd.refit(with_data(project, [[600, "S"]]))))
    assert stale.laws == project.laws
    assert "out of date" in warnings(stale) and "OUT OF DATE" in law_text(LAW, stale)
    for study in (stale.study("Field"), SparesStudy(name="S", diagram="System", block="A")):
        assert "out of date" in str(findings_of(stale, study).sections[0])
    with pytest.raises(rbd.InputError, match="out of date"):
        rbd.confidence_band(stale)
    in_days = rbd.refit(rbd.with_time_unit(stale, "d"))
    assert "out of date" in warnings(in_days)
    assert not warnings(rbd.refit(with_data(in_days, [1, 2, 4])))


def test_an_edited_law_is_kept_with_a_warning_until_it_is_tied_again_or_untied():
    edited = tied().replaced(laws={LAW: rbd.law("exponential", rate=0.5)})
    edited = from_bytes(to_bytes(with_data(edited, [100, 900])))
    assert rate(edited) == 0.5 and "was edited" in warnings(edited)
    assert "was edited" in warnings(rbd.with_time_unit(edited, "min"))
    assert rate(rbd.tie(edited, "Field")) == pytest.approx(2 / 1000)
    assert not warnings(named_laws.untie_law(edited, LAW))


def test_the_tie_outlives_new_names_and_is_not_copied():
    project = edits.rename_study(named_laws.rename_law(tied(), LAW, "pump"), "Field", "Other")
    assert not warnings(project)
    project = edits.add_study(edits.rename_study(project, "Other", "Field"), project.studies[0])
    assert [study.tied_law for study in project.changed().studies] == ["pump", None]
    assert rate(rbd.refit(with_data(project, [50]))) == pytest.approx(1 / 50)


def test_deleting_either_end_changes_no_result():
    for rest in (named_laws.remove_law(tied(), LAW), edits.remove_study(tied(), "Field")):
        assert rate(from_bytes(to_bytes(rest))) == rate(tied()) and not warnings(rest)
        assert not any(study.tied_law for study in rest.studies)


def test_another_time_unit_changes_no_result_and_keeps_the_tie():
    rows = [100, 300, {"time": 200, "status": "I", "time_upper": 400}, [600, "S", 2]]
    project = tied(rows, "weibull", fixed={"location": 24})
    days = rbd.with_time_unit(project, "d")
    assert not warnings(days) and days.study("Field").fixed.location == 1
    refitted = rbd.tie(days, "Field")
    assert rbd.evaluate(refitted).reliability == pytest.approx(rbd.evaluate(project).reliability)


def test_a_mode_and_a_stress_choose_the_rows():
    rows = [
        {"time": t, "mode": m, "stress": s} for t, m, s in ((1, "a", 5), (3, "b", 5), (6, "a", 7))
    ]
    assert rate(tied(rows, mode="a")) == pytest.approx(2 / 10)
    assert rate(tied(rows, mode="a", at_stress=5)) == pytest.approx(1 / 4)
    joined = tied(rows, competing=True).laws[LAW]
    assert [part.rate for part in joined.parts] == pytest.approx([2 / 10, 1 / 10])


def test_an_allocation_leaves_a_tied_law_to_its_data():
    project = tied()
    block = project.diagram().blocks[0].changed(repair={"kind": "exponential", "mean": 10})
    project = project.with_diagram(project.diagram().replaced(blocks=(block,)))
    allocated = rbd.trade_off(project, 0.999, vary="life").allocation.project
    assert allocated.laws == project.laws and rate(allocated) < rate(project) / 10
