import pytest

import rbd_editor as rbd
from rbd_editor.formats.pasted_rows import paste_rows, rows_as_text
from rbd_editor.model.block_cells import COLUMNS
from rbd_editor.model.project import blank_project
from tests.builders import arcs, arcs_of, project_of, single, weibull


def pasted(text, project=None, blocks=(), columns=("name", "law", "rate")):
    project = project or blank_project()
    return paste_rows(project, project.diagram(), text, blocks, columns)


def test_a_parts_list_with_a_title_units_and_quantities():
    result = pasted(
        "Parts list\t\t\r\n\r\n名稱\tFailure Rate [FIT]\tQTY\tSupplier\r\n"
        '泵\t500\t2\tAcme\r\n"Fan\nunit"\t1,500\t\t\r\n'
    )
    pump, fan = result.diagram.blocks
    assert (pump.name, pump.life.rate, pump.n, pump.k) == ("泵", 5e-7, 2, 2)
    assert (fan.name, fan.life.rate) == ("Fan\nunit", 1.5e-6)
    assert arcs(result.diagram) == arcs_of("start>B1>B2>end")
    assert result.remarks == [
        "Updated: 0. Added in series: 2.",
        "Columns left out: Supplier.",
        '"1,500" was read as 1500.',
    ]


def test_the_parameters_choose_the_law():
    rows = "name\tMTBF (y)\tβ\tη\tR\nA\t2\t\t\t\nB\t\t1,5\t900\t\nC\t\t\t\t99%\n"
    lives = [block.life for block in pasted(rows).diagram.blocks]
    assert lives == [
        rbd.law("exponential", mean=17520),
        rbd.law(**weibull(1.5, 900)),
        rbd.law("fixed", reliability=0.99),
    ]


def test_known_names_are_updated_and_only_they():
    project = project_of("start>A>B>end", "pump", {"laws": {"pump": weibull(2, 100)}})
    diagram = pasted("Name\tScale\nB\t300", project).diagram
    assert [block.life for block in diagram.blocks] == ["pump", rbd.law(**weibull(2, 300))]


def test_bare_cells_go_where_the_cursor_is():
    project = project_of("start>A>end")
    diagram = pasted("0,5\n0,6\n", project, project.diagram().blocks, ["reliability"]).diagram
    assert rbd.evaluate(project.with_diagram(diagram)).reliability[0] == pytest.approx(0.3)


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("Name\tRate\nA\t1e-6\nB\tsoon", "Row 3: Failure rate: Type a number"),
        ("Name\tReliability\nA\t90", "Row 2: Reliability: must be at most 1"),
        ("Name\tRate\tShape\nA\t1\t2\t", "does not have these parameters"),
        ("Name\tShape\nA\t2", "Scale"),
        ("Name\tRate\tMTBF\nA\t0.001\t500", "disagree"),
        ("Name\tMTBF\tMTTF\nA\t1\t2", "Two columns"),
        ("Name\tLaw\nA\tweibul", 'Did you mean "weibull"'),
    ],
)
def test_bad_rows_are_named(rows, words):
    with pytest.raises(rbd.InputError, match=words):
        pasted(rows)


def test_copied_rows_paste_back_and_hold_no_formula():
    block = {
        "kind": "group",
        "n": 4,
        "k": 3,
        "name": "=1+1",
        "life": weibull(1 / 3, 7),
        "duty": 0.5,
    }
    project = single(block)
    text = rows_as_text(project, project.diagram().blocks, list(COLUMNS))
    assert "\n'=1+1\t" in text
    (copy,) = pasted(text).diagram.blocks
    assert copy.replaced(id="A") == project.diagram().blocks[0]


def test_an_empty_cell_skips_its_block():
    project = project_of("start>A>B>C>end")
    diagram = pasted("0.1\n\n0.3\n", project, project.diagram().blocks, ["reliability"]).diagram
    assert [block.life.reliability for block in diagram.blocks] == [0.1, 0.9, 0.3]


def test_namesakes_are_matched_in_order_and_lost_sharing_is_told():
    valve = {"name": "Valve", "life": "valve"}
    project = project_of("start>A>B>end", valve, {"laws": {"valve": weibull(1, 5)}})
    result = pasted("Name\tFIT\nValve\t100\nValve\t200", project)
    assert [block.life.rate for block in result.diagram.blocks] == [1e-7, 2e-7]
    assert "no longer shares" in result.remarks[1]
