import math

import pytest
from scipy import optimize

import rbd_editor as rbd
from rbd_editor.design.scaling import stretched, with_laws_stretched
from rbd_editor.design.trade_off import trade_off
from rbd_editor.laws.catalogue import LAWS
from rbd_editor.present.trade_off import trade_off_sections
from tests.builders import exponential, links_of, project_of, weibull


def repaired(mttf, mttr, **keys):
    return {"life": exponential(1 / mttf), "repair": exponential(1 / mttr), **keys}


ONE = project_of("start>A>end", A=repaired(1000, 20))
MIXED = {"life": weibull(2, 900), "repair": {"kind": "lognormal", "mu": 3, "sigma": 0.5}}
PLANT = project_of("start>A,B>C>end", A=MIXED, B=repaired(500, 30), C=repaired(20_000, 8))


def plant_availability(life=1, repair=1):
    means = (900 * math.gamma(1.5), math.exp(3.125)), (500, 30), (20_000, 8)
    a, b, c = (life * up / (life * up + repair * down) for up, down in means)
    return (a + b - a * b) * c


def test_one_block_gets_the_textbook_answer():
    result = trade_off(ONE, 0.99)
    assert (result.present.mean_up_time, result.present.mean_down_time) == pytest.approx((1000, 20))
    assert result.allocation.factor == 0.505  # 1000/99 h, rounded down
    assert trade_off(ONE, 0.99, vary="life").allocation.factor == 1.98


@pytest.mark.parametrize("vary", ["repair", "life"])
@pytest.mark.parametrize("target", [0.3, 0.9, 0.9995, 0.999999])
def test_the_allocation_just_reaches_the_target(vary, target):
    exact = optimize.brentq(lambda f: plant_availability(**{vary: f}) - target, 1e-6, 1e6)
    allocation = trade_off(PLANT, target, vary=vary).allocation
    reached = plant_availability(**{vary: allocation.factor})
    assert allocation.factor == pytest.approx(exact, rel=1e-3) and reached >= target
    assert allocation.design.availability == pytest.approx(reached, rel=1e-12)
    assert trade_off(allocation.project, target, vary=vary).allocation.factor == 1
    assert allocation.blocks[1].allocated_mttr / allocation.blocks[1].allocated_mttf == (
        pytest.approx(0.06 * allocation.factor ** (1 if vary == "repair" else -1))
    )


def test_one_crew_counts():
    pair = project_of("start>A,B>end", repaired(100, 10), {"crews": 1})
    load = 0.1 * trade_off(pair, 0.999).allocation.factor
    assert 0.998e-3 < 2 * load**2 / (1 + 2 * load + 2 * load**2) <= 1e-3


def test_a_limit_may_bind_or_be_out_of_reach():
    result = trade_off(ONE, 0.99, greatest_mttr=4, least_mtbf=1500)
    assert result.goal.missed(result.present) == ("availability", "mtbf", "mttr")
    assert (result.allocation.factor, result.allocation.binding) == (0.2, "mttr")
    assert result.goal.missed(result.allocation.design) == ("mtbf",)
    assert trade_off(ONE, 0.99, least_mtbf=5000, vary="life").allocation.factor == 5


@pytest.mark.parametrize(
    ("project", "words"),
    [
        (project_of("start>A>end"), "No block has a repair law"),
        (project_of("start>A>B>end", A=repaired(100, 1), B=0.98), "only 0.98"),
        (project_of("start>A>B>end", A=repaired(100, 1), B=exponential(1e-6)), "stays down"),
        (project_of("start>A,B>end", A=repaired(100, 1), B=0.9999), "whatever"),
    ],
)
def test_where_nothing_can_be_allocated(project, words):
    result = trade_off(project, 0.999)
    assert result.allocation is None and words in result.reason
    assert trade_off_sections(result)[1].items[0].band


@pytest.mark.parametrize("limits", [(None, None), (500, 8), (500, 1), (1e-3, 1e6)])
def test_the_shaded_region_is_the_allowed_one(limits):
    least, greatest = limits
    result = trade_off(ONE, 0.99, least_mtbf=least, greatest_mttr=greatest)
    plot, table = trade_off_sections(result)[1].items
    assert plot.band.x[0] == (least or 0) and plot.dots[0][:2] == pytest.approx((1000, 20))
    edge = [*zip(plot.band.x[1:], plot.band.high[1:], strict=True)]
    for mtbf, mttr in edge + [tuple(map(float, row)) for row in table.rows]:
        assert mttr == pytest.approx(min(mtbf / 99, greatest or math.inf), rel=1e-5)


@pytest.mark.parametrize("kind", LAWS)
def test_any_law_stretches(kind):
    law = LAWS[kind].typical(100)
    assert stretched(law, 2.5).chances([125, 300])[1] == pytest.approx(law.chances([50, 120])[1])


def test_a_named_law_changes_only_if_nothing_else_uses_it():
    laws = {"laws": {"fix": exponential(0.1), "both": exponential(0.01)}}
    blocks = {"A": {"life": "both", "repair": "fix"}, "B": {"life": "both", "repair": "both"}}
    project = project_of("start>A>B>end", settings=laws, **blocks)
    new = with_laws_stretched(project, project.diagram().name, "repair", 0.5)
    a, b = new.diagram().blocks
    assert (a.repair, new.laws["fix"].rate) == ("fix", 0.2)
    assert (b.repair.rate, new.laws["both"].rate) == (0.02, 0.01)


def test_it_reaches_subdiagrams_shared_items_and_standby_units():
    unit = repaired(100, 5)
    inner = [{"id": "S", "kind": "standby", "units": [unit, unit]}]
    outer = [{"id": "T", "kind": "subdiagram", "diagram": "In"}]
    outer.append({"id": "P", "kind": "shared", "item": "Power"})
    ends = {"In": ["start", "S", "end"], "Out": ["start", "T", "P", "end"]}
    diagrams = [
        {"name": n, "blocks": b, "links": links_of(">".join(ends[n]))}
        for n, b in (("Out", outer), ("In", inner))
    ]
    project = rbd.Project.model_validate({"shared": {"Power": unit}, "diagrams": diagrams})
    allocation = trade_off(project, 0.99).allocation
    load = 0.05 * allocation.factor
    standby = (1 + load) / (1 + load + load**2 / 2)
    assert allocation.design.availability == pytest.approx(standby / (1 + load), rel=1e-12)
    assert [block.name for block in allocation.blocks] == ["Power", "S"]


def test_a_markov_diagram_is_placed_but_not_allocated():
    states = [{"id": "Up"}, {"id": "Down", "up": False}]
    rates = [{"from": "Up", "to": "Down", "rate": 0.01}, {"from": "Down", "to": "Up", "rate": 0.5}]
    chain = {"type": "markov", "states": states, "transitions": rates}
    result = trade_off(rbd.Project.model_validate({"diagrams": [chain]}), 0.99)
    assert (result.present.mean_up_time, result.present.mean_down_time) == pytest.approx((100, 2))
    assert result.allocation is None and "Markov" in result.reason
