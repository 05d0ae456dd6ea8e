import json

import pytest
from pytest import approx

import rbd_editor as rbd
from rbd_editor.formats.rbd import from_bytes, to_bytes
from rbd_editor.model.edits import replace_blocks
from tests.command_line import exit_status
from tests.parts.lists import BOARD, block, fit_of, read, saved

# Every key of the study in version 1.
VERSION_1 = """\
{
  "format": "rbd",
  "version": 1,
  "diagrams": [
    {
      "blocks": [
        {"id": "A", "life": {"kind": "exponential", "rate": 1e-06}}
      ]
    }
  ],
  "studies": [
    {
      "kind": "prediction",
      "name": "P",
      "diagram": "System",
      "inputs": [
        {"block": "A", "diagram": "System", "locked": true, "name": "A", "assembly": "B", "quantity": 2, "rate": 1e-06, "quality": 2, "environment": 3, "temperature": 60, "reference_temperature": 25, "activation_energy": 0.5}
      ],
      "quality": 4,
      "environment": 5,
      "temperature": 50,
      "reference_temperature": 40,
      "activation_energy": 0.7,
      "assemblies": {"B": 2}
    }
  ]
}
"""  # noqa: E501


def rate(fit):
    return rbd.law("exponential", rate=fit / 1e9)


def test_every_key_round_trips():
    assert to_bytes(from_bytes(VERSION_1.encode())).decode() == VERSION_1


def test_factors_and_arrhenius():
    project = read("Name,Qty,FIT,πQ,Tj (K)\nA,2,10,,398.15\nB,1,100,3,\n").project
    assert "temperature of 1 part does not count" in rbd.predict(project).warnings[0]
    given = {"quality": 2, "environment": 4, "reference_temperature": 55, "activation_energy": 0.7}
    result = rbd.predict(project, **given)
    # exp(0.7 / k · (1/328.15 − 1/398.15)) = 77.645
    assert result.parts[0].factors == (2, 4, approx(77.645, rel=1e-4))
    assert result.fit == approx(2 * 10 * 2 * 4 * 77.645 + 100 * 3 * 4, rel=1e-4)
    assert result.mtbf == approx(1e9 / result.fit) and not result.warnings
    applied = rbd.with_prediction(project, **given)
    assert fit_of(applied) == approx(result.fit)
    assert rbd.with_prediction(applied, **given) == applied
    in_days = rbd.predict(rbd.with_time_unit(applied, "d"))
    assert in_days.fit == approx(result.fit) and not in_days.warnings


def test_a_block_that_leaves_its_prediction_is_warned_of_on_both_sides():
    project = read(BOARD).project
    diode = block(project, "Supply", "Diode").replaced(life=rate(99))
    edited = project.with_diagram(replace_blocks(project.diagram("Supply"), [diode]))
    for result in (
        rbd.evaluate(edited),
        rbd.evaluate(edited, diagram="Supply"),
        rbd.predict(edited),
    ):
        assert 'predicts: "Diode"' in result.warnings[0]
    assert not rbd.evaluate(edited, diagram="Control").warnings
    assert rbd.with_prediction(edited) == project


def test_a_drawn_diagram_counts_every_unit_and_a_shared_item_once():
    power = rbd.shared("Power", rate(1000))
    train = rbd.subdiagram("Train", rbd.series(power, rbd.group("Pumps", rate(10), 2, 3, duty=0.5)))
    spare = rbd.standby("Pair", [rate(100)] * 2)
    project = rbd.series(rbd.parallel(train, train), spare, rbd.block("Seal", 0.99))
    result = rbd.predict(project, environment=2)
    assert result.fit == approx(2 * (1000 + 2 * 3 * 10 * 0.5 + 200)) and not result.in_series
    assert 'not in the total: "Seal"' in result.warnings[0]
    applied = rbd.with_prediction(project, environment=2)
    assert applied.shared["Power"].life.rate == approx(2e-6) and not rbd.evaluate(applied).warnings
    *_, duty, redundancy = rbd.export_parts(applied, "out.csv")
    assert 'no duty: "Pumps"' in duty and "no redundancy" in redundancy
    assert fit_of(rbd.import_file("out.csv").project) == approx(2 * (1000 + 2 * 3 * 10 + 200))


@pytest.mark.parametrize("name", ["out.csv", "out.xlsx"])
def test_the_way_out_and_back(name):
    text = BOARD + ",Supply,,2,\nControl,=1+1,,1,\nControl/DC/DC,电感,L-1,3,0.125\n"
    given = {"environment": 2, "temperature": 70, "reference_temperature": 40}
    project = rbd.with_prediction(read(text).project, **given, activation_energy=0.4)
    rbd.export_parts(project, name)
    back = rbd.import_file(name).project
    assert fit_of(back) == approx(fit_of(project), rel=1e-11)
    assert [d.by_id() for d in back.diagrams] == [d.by_id() for d in project.diagrams]
    assert rbd.revise(project, name).project.diagrams == project.diagrams


def test_commands(capsys):
    def run(*words):
        code = exit_status(["rbd", *words])
        return code, *capsys.readouterr()

    saved("Part,Qty,Failure rate\nDiode,10,2\nFan,1,80\n")
    status, _, error = run("life", "parts.csv")
    assert status == 2 and "--rate-unit" in error and "rbd import" in error
    assert run("import", "parts.csv", "-o", "p.rbd", "--rate-unit", "FIT")[0] == 0
    found = json.loads(run("predict", "p.rbd", "--quality", "3", "-o", "p.rbd", "--json")[1])
    assert (found["fit"], found["parts"][0]["share"]) == (approx(300), approx(0.8))
    saved("Part,Qty,FIT\nDiode,5,2\n")
    assert "1 changed, 0 added, 1 dropped" in run("revise", "p.rbd", "parts.csv", "-o", "q.rbd")[1]
    assert json.loads(run("life", "q.rbd", "--json")[1])["mttf"] == approx(1e9 / 30)
    assert run("predict", "p.rbd", "--quality", "-1")[0] == 2
