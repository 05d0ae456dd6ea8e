import mpmath
import pytest

import rbd_editor as rbd
from rbd_editor.design.poisson import poisson_tails
from rbd_editor.design.spares import spares, spares_for, with_spares
from rbd_editor.model.studies.planning import SparesStudy
from tests.builders import exponential, project_of, single, weibull


def summed(count, mean):
    """Term by term, in 60 digits."""
    with mpmath.workdps(60):
        term = total = mpmath.exp(-mpmath.mpf(mean))
        for n in range(1, count + 1):
            term *= mpmath.mpf(mean) / n
            total += term
        return total, 1 - total


@pytest.mark.parametrize("mean", [1e-9, 0.3, 4, 57.5, 2000])
@pytest.mark.parametrize("confidence", [0.01, 0.5, 0.95, 0.999999999999])
def test_the_stock_is_the_least_that_is_enough(mean, confidence):
    result = spares(mean / 50, 5, 10, confidence)
    enough, short = summed(result.spares, result.expected_failures)
    assert enough >= confidence
    assert not result.spares or summed(result.spares - 1, mean)[0] < confidence
    assert result.probability == pytest.approx(float(enough), rel=1e-11)
    assert result.shortage == pytest.approx(float(short), rel=1e-10, abs=0)
    assert result.spares in [row.spares for row in result.table] and len(result.table) < 30


def test_the_table_is_poisson_s():
    for row in spares(1e-3, 4, 1000, 0.9).table:
        exactly = mpmath.exp(-4) * 4**row.spares / mpmath.factorial(row.spares)
        assert row.exactly == pytest.approx(float(exactly), rel=1e-12)
        assert row.probability == pytest.approx(float(summed(row.spares, 4)[0]), rel=1e-12)


@pytest.mark.parametrize("count", [118_000, 120_000, 122_500])
def test_the_tails_of_a_large_mean(count):
    expected = tuple(map(float, summed(count, 120_000)))
    assert poisson_tails(count, 120_000) == pytest.approx(expected, rel=1e-11, abs=0)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((-1, 1, 1, 0.9), "rate"),
        ((1, 1.5, 1, 0.9), "whole number"),
        ((1, 1, float("nan"), 0.9), "time"),
        ((1, 1, 1, 1), "confidence"),
        ((1e20, 1, 1, 0.9), "at most"),
    ],
)
def test_bad_input(arguments, words):
    with pytest.raises(rbd.InputError, match=words):
        spares(*arguments)


def about(project, block, diagram=None):
    diagram = project.diagram(diagram).name
    return spares_for(project, SparesStudy(name="S", diagram=diagram, block=block, time=1000))


def test_a_block_gives_its_units_duty_and_mean_life():
    group = {"kind": "group", "n": 4, "k": 2, "life": weibull(2, 500), "duty": 0.5}
    result = about(project_of("start>G>end", G=group), "G")
    assert result.expected_failures == pytest.approx(4 * 500 / (500 * float(mpmath.gamma(1.5))))
    assert "not constant" in result.warnings[0]


def test_every_copy_of_a_subdiagram_draws_on_the_stock():
    train = rbd.subdiagram("Train", single(exponential(1e-3)))
    project = rbd.parallel(train, train, train)
    assert about(project, "A", "Train").expected_failures == pytest.approx(3)


def test_a_stock_that_others_draw_on_is_left_alone():
    block = {"life": exponential(1e-3), "maintenance": {"stock": "Store"}}
    stocks = {"stocks": {"Store": {"spares": 1, "lead_time": exponential(0.1)}}}
    project = project_of("start>A>B>end", settings=stocks, A=block, B=block)
    new = with_spares(project, project.diagram().name, "A", 7).changed()
    first, second = (new.stocks[b.maintenance.stock] for b in new.diagram().blocks)
    assert (first.spares, second.spares) == (7, 1) and first.lead_time == second.lead_time
