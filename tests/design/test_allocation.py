import math
import random
from decimal import Decimal

import pytest

import rbd_editor as rbd
from rbd_editor.design.allocation.binding import UnreachableError
from rbd_editor.model.project import Project
from rbd_editor.model.studies.allocation import METHODS
from tests.builders import BRIDGE, exponential, fixed, links_of, project_of, weibull
from tests.mixtures import small_projects

TABLE = {
    "A": {"rate": 1e-4, "parts": 30, "scores": [[5, 6], [7, 2]]},
    "B": {"rate": 3e-4, "parts": 90, "importance": 0.5, "time": 4, "scores": [[2, 3], [None, 5]]},
}
TIMED = {"mission_time": 100}


def q_of(project):
    return rbd.evaluate(project).unreliability[0]


def nested(inner, outer, **settings):
    """Each is a pair of links and blocks."""
    diagrams = [
        {"name": name, "links": links_of(links), "blocks": blocks}
        for name, (links, blocks) in (("System", outer), ("Train", inner))
    ]
    return Project.model_validate({"diagrams": diagrams, **TIMED, **settings})


def train(name):
    return {"id": name, "kind": "subdiagram", "diagram": "Train"}


TRAINS = nested(
    ("start>P>S>end", [{"id": "P", "life": "pump"}, {"id": "S", "kind": "shared", "item": "Grid"}]),
    ("start>T1,T2>V>end", [train("T1"), train("T2"), {"id": "V", "life": exponential(1e-4)}]),
    laws={"pump": weibull(2, 500)},
    shared={"Grid": {"life": exponential(2e-4)}},
)


@pytest.mark.parametrize(
    ("method", "weight"),
    [
        ("equal", 1 / 2),
        ("arinc", 1 / 4),
        ("rating-product", 24 / (24 + 8)),
        ("rating-sum", 10 / (10 + 6)),
    ],
)
def test_weights(method, weight):
    share = rbd.allocate(method, TABLE, 0.9, time=10).items["A"]
    assert (share.weight, share.reliability) == pytest.approx((weight, 0.9**weight))
    assert share.rate == pytest.approx(-weight * math.log(0.9) / 10)
    linear = rbd.allocate(method, TABLE, 0.9, linear=True).items["A"]
    assert linear.reliability == pytest.approx(1 - 0.1 * weight) and linear.rate is None


def test_agree():
    result = rbd.allocate("agree", TABLE, 0.9, time=10)
    rates = [30 * -math.log(0.9) / (120 * 10), 90 * -math.log(0.9) / (120 * 0.5 * 4)]
    assert [share.rate for share in result.shares] == pytest.approx(rates)
    assert result.reliability == pytest.approx(0.9)
    linear = rbd.allocate("agree", TABLE, 0.9, linear=True)
    assert linear.items["B"].unreliability == pytest.approx(0.75 * 0.1 / 0.5)
    assert linear.reliability == pytest.approx(0.975 * 0.925)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("linear", [False, True])
def test_a_series_diagram_agrees_with_its_table(method, linear):
    inputs = {name: {key: row[key] for key in ("parts", "scores")} for name, row in TABLE.items()}
    table = {name: row | {"rate": TABLE[name]["rate"]} for name, row in inputs.items()}
    project = project_of("start>A>B>end", settings=TIMED, A=exponential(1e-4), B=exponential(3e-4))
    expected = rbd.allocate(method, table, 0.9, time=100, linear=linear)
    found = rbd.allocate(method, project, 0.9, inputs=inputs, linear=linear)
    assert [s.rate for s in found.shares] == pytest.approx([s.rate for s in expected.shares])


def test_twelve_nines_keep_their_digits():
    target = 0.999999999999
    exact = float(1 - (1 - Decimal("1e-12")) ** Decimal("0.25"))
    share = rbd.allocate("arinc", TABLE, target).items["A"]
    assert share.unreliability == pytest.approx(exact, rel=1e-14, abs=0)
    alone = rbd.allocate("equal", {"A": {}}, 1e-12, linear=True)
    assert alone.reliability == pytest.approx(1e-12, rel=1e-13, abs=0)
    result = rbd.allocate("equal", project_of("start>A,B>end"), target)
    assert result.items["A"].unreliability == pytest.approx(1e-6, rel=1e-13, abs=0)
    assert 0.9999e-12 < q_of(result.project) <= 1e-12


def test_locks_and_quantities_in_a_table():
    table = TABLE | {"C": {"rate": 2e-4, "quantity": 3}}
    result = rbd.allocate("equal", table, 0.9, time=100, lock="B")
    assert result.items["B"].rate == pytest.approx(3e-4) and result.items["B"].weight is None
    assert result.items["C"].hazard == pytest.approx((-math.log(0.9) - 0.03) / 4)
    with pytest.raises(UnreachableError, match='enough to free "C"') as raised:
        rbd.allocate("equal", table, 0.96, time=100, lock=["B", "C"])
    assert raised.value.binding == ("C", "B")


def test_only_the_locks_that_bind_are_named():
    project = project_of("start>A,B>C>D>E>end", A=0.5, C=0.999, D=0.9)
    with pytest.raises(UnreachableError, match=r'0\.8991.*enough to free "D"') as raised:
        rbd.allocate("equal", project, 0.99, lock=["A", "C", "D"])
    assert raised.value.binding == ("D", "C")
    with pytest.raises(rbd.InputError, match="nothing to allocate"):
        rbd.allocate("equal", project_of("start>A,B>end"), 0.8, lock="A")


def test_copies_share_a_figure_and_a_shared_item_counts_once():
    result = rbd.allocate("arinc", TRAINS, 0.999)
    assert set(result.items) == {"T1/P", "T2/P", "Grid", "V"}
    assert sum(share.weight for share in result.items.values()) == pytest.approx(1)
    pump, grid, valve = (result.items[name] for name in ("T1/P", "Grid", "V"))
    assert (pump.hazard / valve.hazard, grid.hazard / valve.hazard) == pytest.approx((4, 2))
    system = (1 - pump.unreliability**2) * grid.reliability * valve.reliability
    assert system == pytest.approx(0.999, rel=1e-13)
    assert result.subdiagrams[0].reliability == pytest.approx(pump.reliability * grid.reliability)
    assert result.project.laws["pump"].shape == 2 and result.project.laws["pump"].scale > 500
    assert rbd.allocate("arinc", TRAINS, 0.99, lock="T2/P").items["T1/P"].kept == "locked"


def test_a_named_law_stays_for_a_block_that_is_locked():
    project = project_of("start>A>B>end", "x", TIMED | {"laws": {"x": exponential(1e-4)}})
    after = rbd.allocate("equal", project, 0.985, lock="A").project
    assert after.laws == project.laws and after.diagram().blocks[0].life == "x"
    assert q_of(after) == pytest.approx(0.015, rel=1e-4)


def test_members_of_a_common_cause_keep_one_law():
    project = project_of("start>A,B>C>end", exponential(1e-3), TIMED)
    causes = [{"name": "Fire", "beta": 0.1, "members": ["A", "B"]}]
    project = project.with_diagram(project.diagram().changed(common_causes=causes))
    inputs = {"A": {"parts": 1}, "B": {"parts": 3}, "C": {"parts": 4}}
    result = rbd.allocate("agree", project, 0.99, inputs=inputs)
    a, b, c = (share.hazard for share in result.shares)
    assert a == b == pytest.approx(c / 2)
    assert (1 - math.expm1(-0.9 * a) ** 2) * math.exp(-0.1 * a - c) == pytest.approx(0.99)
    assert q_of(result.project) == pytest.approx(0.01, rel=1e-4)
    assert rbd.allocate("equal", project, 0.9, lock="A").items["B"].kept == "tied"


def test_forced_markov_and_loose_blocks_keep_their_figures():
    chain = {
        "name": "Chain",
        "type": "markov",
        "states": [{"id": "up"}, {"id": "down", "up": False}],
        "transitions": [{"from": "up", "to": "down", "rate": 1e-5}],
    }
    blocks = [
        {"id": "M", "kind": "subdiagram", "diagram": "Chain"},
        {"id": "F", "life": fixed(0.9), "forced": "failed"},
        *({"id": name, "life": fixed(0.9)} for name in "AX"),
    ]
    diagram = {"blocks": blocks, "links": links_of("start>M>A,F>end")}
    project = Project.model_validate({"diagrams": [diagram, chain], **TIMED})
    result = rbd.allocate("equal", project, 0.99)
    assert [share.kept for share in result.shares] == ["markov", "forced", "", "unused"]
    assert result.items["A"].reliability == pytest.approx(0.99 / math.exp(-1e-3))
    assert q_of(result.project) == pytest.approx(0.01, rel=1e-3)
    with pytest.raises(UnreachableError, match=r'"M" \(Markov diagram or'):
        rbd.allocate("equal", project, 0.9999)
    with pytest.raises(rbd.InputError, match="no blocks"):
        rbd.allocate("equal", project, 0.9, diagram="Chain")


NORMAL = {"kind": "normal", "mean": 300, "sd": 40}
KINDS = [
    fixed(0.9),
    {"kind": "fixed", "unreliability": 1e-3},
    weibull(3, 400) | {"location": 20},
    {"kind": "lognormal", "mu": 6, "sigma": 1},
    {"kind": "gamma", "shape": 2, "rate": 1e-3},
    NORMAL,
    {"kind": "competing", "parts": [fixed(0.99), weibull(0.5, 1e4)]},
    {"kind": "stress_strength", "stress": NORMAL, "strength": NORMAL | {"mean": 400}},
    {"life": exponential(1e-3), "duty": 0.25},
    {"kind": "group", "n": 3, "k": 2, "beta": 0.05, "life": weibull(2, 300)},
    {"kind": "group", "n": 2, "k": 1, "life": fixed(0.8)},
    {"kind": "load_sharing", "n": 3, "k": 2, "life": exponential(1e-3)},
    {
        "kind": "standby",
        "switch": 0.9,
        "units": [{"life": exponential(1e-3), "dormant": exponential(1e-4)}] * 2,
    },
    {"kind": "standby", "units": [{"life": weibull(2, 200)}] * 2},
]


def mixture(links, kinds):
    names = dict.fromkeys(link["from"] for link in links_of(links) if link["from"] != "start")
    blocks = [
        {"id": name, **(kind if kind.keys() & {"life", "units"} else {"life": kind})}
        for name, kind in zip(names, kinds, strict=True)
    ]
    diagram = {"blocks": blocks, "links": links_of(links)}
    return Project.model_validate({"diagrams": [diagram], **TIMED})


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("q", [0.3, 1e-9])
def test_every_kind_of_block_is_scaled_to_its_share(kind, q):
    after = rbd.allocate(
        "equal", mixture("start>A>end", [kind]), float(1 - Decimal(str(q)))
    ).project
    assert q * (1 - 2e-4) < q_of(after) <= q * (1 + 1e-12)


@pytest.mark.parametrize("seed", range(6))
def test_applying_meets_the_target_and_once_is_enough(seed):
    dice = random.Random(seed)
    project = mixture(BRIDGE, dice.sample(KINDS[:5] + KINDS[6:-1], 5))
    method, linear = [("equal", False), ("equal", True), ("arinc", False)][seed % 3]
    after = rbd.allocate(method, project, 0.9999, linear=linear).project
    assert 0.999e-4 < q_of(after) <= 1e-4 * (1 + 1e-12)
    again = rbd.allocate(method, after, 0.9999, linear=linear)
    assert again.is_met and not any(map(again.misses, again.shares))
    assert again.project == after


def test_mixtures_of_nesting_and_dependence_are_brought_to_the_target():
    for project in small_projects(random.Random(1), 25):
        if q_of(project) > 0:
            assert (
                0.00999
                < q_of(rbd.allocate("arinc", project, 0.99).project.changed())
                <= 0.01 * (1 + 1e-12)
            )


def test_a_law_that_no_scaling_helps_is_named():
    project = mixture("start>A>end", [NORMAL | {"sd": 150}])
    with pytest.raises(rbd.InputError, match='"A" that reliable'):
        _ = rbd.allocate("equal", project, 0.999).project


def test_a_million_copies_cost_no_more_than_what_is_drawn():
    project = rbd.series(0.9)
    for level in range(6):
        project = rbd.series(*[rbd.subdiagram(f"L{level}", project)] * 10)
    (share,) = rbd.allocate("equal", project, 0.9).shares
    assert (share.copies, share.hazard) == pytest.approx(
        (1e6, -math.log(0.9) / 1e6), rel=1e-9, abs=0
    )


@pytest.mark.parametrize(
    ("method", "table", "options", "words"),
    [
        ("arinc", {"A": {}}, {}, 'rate of "A"'),
        ("arinc", {"A": {"rate": 0}}, {}, "every failure rate is 0"),
        ("agree", {"A": {}}, {}, 'parts of "A"'),
        ("rating-sum", {"A": {"scores": [[1, 2]]}, "B": {"scores": [[1]]}}, {}, '"2" for "B"'),
        ("rating-sum", {"A": {"scores": [[11]]}}, {}, "at most 10"),
        ("rating-sum", {"A": {"scores": [1]}}, {}, "for each rater"),
        ("equal", {"A": {"rat": 1}}, {}, 'Did you mean "rate"'),
        ("equal", {}, {}, "no items"),
        ("equal", TABLE, {"lock": "A"}, "needs a rate and a time"),
        ("equal", TABLE, {"lock": "Z"}, 'no item "Z"'),
        ("arnic", TABLE, {}, 'Did you mean "arinc"'),
    ],
)
def test_mistakes_are_explained(method, table, options, words):
    with pytest.raises(rbd.InputError, match=words):
        rbd.allocate(method, table, 0.9, **options)
