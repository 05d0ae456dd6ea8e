import json

import jsonschema
import pytest
from pypdf import PdfReader

import rbd_editor as rbd
from rbd_editor.common.budget import Budget
from rbd_editor.formats.rbd import json_schema, to_bytes
from rbd_editor.lifedata.acceptance import acceptance_for
from rbd_editor.lifedata.bayes import bayes_for
from rbd_editor.lifedata.demonstration import demonstration_for
from rbd_editor.lifedata.life_test import life_test_for
from tests.formats.test_studies_in_files import VERSION_1_STUDIES, load  # noqa: F401

# ruff: noqa: F811
VERSION_1_LIFE_TESTS = (
    VERSION_1_STUDIES.partition('  "studies"')[0]
    + """\
  "studies": [
    {"kind": "life_test", "name": "Times", "diagram": "System", "block": "A", "units": 4, "replace": true, "duration": 48, "failure_times": [{"time": 24}], "confidence": 0.8, "time": 12, "use": "estimate"},
    {"kind": "life_test", "name": "Totals", "total_time": 240, "failures": 2, "terminated": "failure"},
    {"kind": "demonstration", "name": "MTBF", "mtbf": 48, "confidence": 0.6, "failures": 1, "units": 3},
    {"kind": "demonstration", "name": "Wear", "reliability": 0.9, "time": 24, "shape": 2, "test_time": 48},
    {"kind": "acceptance", "name": "Lot", "plan": "attributes", "good_share": 0, "bad_share": 1, "producer_risk": 0.05, "consumer_risk": 0.2, "units": 5, "failures": 0},
    {"kind": "acceptance", "name": "Fixed", "plan": "fixed", "good_mtbf": 48, "bad_mtbf": 24, "total_time": 240, "failures": 7},
    {"kind": "acceptance", "name": "Sequential", "plan": "sequential", "good_mtbf": 48, "bad_mtbf": 24, "wald": true, "elapsed": 48, "failure_times": [{"time": 24}]},
    {"kind": "bayes", "name": "Rate", "diagram": "System", "block": "A", "figure": "rate", "mean_rate": 0.1, "worst_rate": 0.2, "certainty": 0.9, "total_time": 48, "failures": 2, "confidence": 0.8, "use": "limit"},
    {"kind": "bayes", "name": "Gamma", "figure": "rate", "prior_failures": 2, "prior_time": 24, "total_time": 48},
    {"kind": "bayes", "name": "R", "figure": "reliability", "mean_reliability": 0.9, "worst_reliability": 0.8, "units": 9},
    {"kind": "bayes", "name": "Beta", "figure": "reliability", "prior_failures": 1, "prior_successes": 1, "units": 9},
    {"kind": "stress_strength", "name": "Load", "life": {"kind": "stress_strength", "stress": {"kind": "constant", "value": 3}, "strength": {"kind": "normal", "mean": 5, "sd": 1}}}
  ]
}
"""  # noqa: E501
)


def test_they_open_and_save_unchanged(load):
    assert to_bytes(load(VERSION_1_LIFE_TESTS)).decode() == VERSION_1_LIFE_TESTS
    jsonschema.validate(json.loads(VERSION_1_LIFE_TESTS), json_schema())


def test_results_follow_the_time_unit(load):
    def results(project, hours):
        study = project.study
        return [
            *(life_test_for(study(name)).lower * hours for name in ("Times", "Totals")),
            *(demonstration_for(study(name)).total_time * hours for name in ("MTBF", "Wear")),
            *(bayes_for(study(name)).rate.limit / hours for name in ("Rate", "Gamma")),
            acceptance_for(study("Fixed"), Budget()).producer_risk,
            acceptance_for(study("Sequential"), Budget()).verdict.time * hours,
            study("Load").life.strength.mean,
        ]

    project = load(VERSION_1_LIFE_TESTS)
    assert results(rbd.with_time_unit(project, "d"), 24) == pytest.approx(results(project, 1))


def test_they_are_all_in_the_report(load, tmp_path, qapp):
    project = load(VERSION_1_LIFE_TESTS)
    rbd.write_report(project, tmp_path / "tests.pdf")
    text = " ".join(page.extract_text() for page in PdfReader(tmp_path / "tests.pdf").pages)
    text = " ".join(text.split())
    assert all(f"Study: {study.name}" in text for study in project.studies)
    assert "cannot be worked out" not in text and "CONTINUE" in text
