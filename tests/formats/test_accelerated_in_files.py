import json

import jsonschema
import numpy as np
import pytest

import rbd_editor as rbd
from rbd_editor.common.budget import Budget
from rbd_editor.common.bundled import EXAMPLES
from rbd_editor.formats.rbd import from_bytes, json_schema, to_bytes
from rbd_editor.lifedata.accelerated.study import acceleration_of
from rbd_editor.lifedata.system_band import confidence_band
from rbd_editor.lifedata.ties import tie

VERSION_1_ACCELERATED = """\
{
  "format": "rbd",
  "version": 1,
  "mission_time": 3000,
  "diagrams": [
    {
      "blocks": [
        {"id": "A", "life": {"kind": "exponential", "rate": 0.001}}
      ],
      "links": [
        {"from": "start", "to": "A"},
        {"from": "A", "to": "end"}
      ]
    }
  ],
  "studies": [
    {
      "kind": "accelerated_test",
      "name": "Test",
      "diagram": "System",
      "block": "A",
      "confidence": 0.8,
      "relation": "inverse_power",
      "stress_unit": "kV",
      "use": 1,
      "law": "lognormal",
      "shape": 0.5,
      "bounds": "likelihood_ratio",
      "mode": "arc",
      "source": "data",
      "data": [
        {"time": 900, "stress": 2, "mode": "arc"},
        {"time": 500, "stress": 2, "mode": "leak"},
        {"time": 600, "status": "I", "count": 2, "time_upper": 800, "stress": 2, "mode": "arc"},
        {"time": 60, "stress": 4, "mode": "arc"},
        {"time": 140, "stress": 4, "mode": "arc"}
      ],
      "lives": [{"stress": 2, "life": 800}, {"stress": 3, "life": 200}, {"stress": 4, "life": 90}]
    }
  ]
}
"""


def test_every_key_round_trips():
    assert to_bytes(from_bytes(VERSION_1_ACCELERATED.encode())).decode() == VERSION_1_ACCELERATED
    jsonschema.validate(json.loads(VERSION_1_ACCELERATED), json_schema())


@pytest.mark.parametrize(
    "changes", [{}, {"shape": None}, {"shape": None, "law": "normal"}, {"source": "lives"}]
)
def test_a_system_of_one_block_has_the_bounds_of_its_study(changes):
    project = from_bytes(VERSION_1_ACCELERATED.encode())
    study = project.studies[0].changed(**changes)
    band = confidence_band(tie(project.changed(studies=(study,)), "Test"))
    hazard = acceleration_of(study, Budget()).cumulative_hazard(3000)
    expected = -np.expm1([-hazard.low, -hazard.high])
    assert band.unreliability_bounds == pytest.approx(expected, rel=0.02)


def test_another_time_unit_changes_no_result():
    project = rbd.load(EXAMPLES / "led-driver.rbd")
    years = rbd.evaluate(from_bytes(to_bytes(rbd.with_time_unit(project, "y"))))
    assert years.reliability == pytest.approx(rbd.evaluate(project).reliability, rel=1e-9)
    assert years.warnings == ()
