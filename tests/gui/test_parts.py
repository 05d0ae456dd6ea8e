"""Parts lists in the window: opened, predicted, revised and written."""

from pytest import approx

import rbd_editor as rbd
from tests.parts.lists import BOARD, fit_of, read, saved


def test_a_rate_with_no_unit_is_asked_about(user):
    def choose_unit(dialog):
        assert "no known unit" in user.texts(dialog)
        user.choose("Failure rate in", "FPMH", dialog)
        user.push("Import", dialog)

    with user.answering(saved("Part,Qty,Failure rate\nDiode,10,2\n"), choose_unit):
        user.press("Ctrl+O")
    assert "50000 h" in user.results()


def test_a_factor_goes_into_the_blocks_in_one_step(user):
    user.open(read(BOARD).project)
    document = user.space.document
    document.show_study("Prediction")
    user.settle()
    user.fill("Environment", "4", user.window)
    assert fit_of(document.project) == approx(4 * 1340)
    document.history.undo()
    assert fit_of(document.project) == approx(1340) and document.study.environment is None


def test_a_revised_list_is_one_step_and_a_list_comes_out(user):
    user.open(read(BOARD).project)
    document = user.space.document
    document.show_study("Prediction")
    before = document.project
    with user.answering(saved(BOARD.replace("1000", "2000") + "Radio,Amplifier,,1,60\n")):
        user.menu("File", "Update from Parts List…")
    assert "1 changed, 1 added, 0 dropped" in user.texts(user.window)
    with user.answering("out.csv"):
        user.menu("File", "Export Parts List…")
    assert fit_of(rbd.import_file("out.csv").project) == approx(2400)
    user.press("Ctrl+Z")
    assert document.project == before
