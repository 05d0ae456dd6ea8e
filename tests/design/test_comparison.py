import math
import random

import numpy as np
import pytest

import rbd_editor as rbd
from rbd_editor.analysis.system import System
from rbd_editor.design.comparison import comparison_of
from rbd_editor.model import subdiagrams
from rbd_editor.model.studies.choosing import ComparisonStudy
from rbd_editor.present.comparison import comparison_sections
from rbd_editor.present.plain_text import as_lines
from rbd_editor.present.studies import findings_of
from tests.analysis.test_estimates import cramped  # noqa: F401
from tests.builders import exponential, mesh, project_of, single, weibull

E = exponential(1e-3)


def times_of(*designs):
    return [crossing.time for crossing in rbd.compare(designs, 1).crossings]


def chain(*rates):
    """A Markov diagram that is down once it has passed through all its states."""
    states = [{"id": f"S{i}", "up": i < len(rates)} for i in range(len(rates) + 1)]
    steps = [{"from": f"S{i}", "to": f"S{i + 1}", "rate": rate} for i, rate in enumerate(rates)]
    return rbd.Project(diagrams=[{"type": "markov", "states": states, "transitions": steps}])


@pytest.mark.parametrize("rate", [1e9, 1e-3, 1e-12])
def test_two_of_three_crosses_one_unit_at_its_median(rate):
    unit = exponential(rate)
    result = rbd.compare({"one": single(unit), "vote": rbd.k_of_n(2, [unit] * 3)}, 0.1 / rate)
    (crossing,) = result.crossings
    assert crossing.time == pytest.approx(math.log(2) / rate, rel=1e-14)
    assert (crossing.before, crossing.after, result.best) == ("vote", "one", ("vote",))
    assert [(s.start, s.end, s.best) for s in result.spans] == [
        (0, crossing.time, ("vote",)),
        (crossing.time, math.inf, ("one",)),
    ]
    vote = result.designs["vote"]
    assert vote.mttf == pytest.approx(5 / 6 / rate) and vote.availability is None
    assert result.designs["one"].b10 == pytest.approx(-math.log(0.9) / rate)


@pytest.mark.parametrize("hazard", [1e-200, 1e-18, 0.5, 50, 460])
def test_crossings_where_both_are_near_one_or_near_zero(hazard):
    a, b = (single(weibull(shape, 7 / hazard ** (1 / shape))) for shape in (1, 3))
    assert times_of(a, b) == pytest.approx([7], rel=1e-13)


@pytest.mark.parametrize("gap", [0.5, 1e-2, 1e-4])
@pytest.mark.parametrize("unit", [1, 3.7, 8123])
def test_two_crossings_close_together_are_both_found(gap, unit):
    # H is c + t² against (2 + gap)·t, so they cross at 1 and at 1 + gap.
    curved = rbd.series(math.exp(-1 - gap), weibull(2, unit))
    found = times_of(curved, single(exponential((2 + gap) / unit)))
    assert found == pytest.approx([unit, unit * (1 + gap)], rel=1e-10)


def test_a_jump_is_a_crossing():
    assert times_of(single({"kind": "constant", "value": 123.0}), single(E)) == [123]


def test_sharp_small_steps_are_not_missed():
    def stepping(time, spare):
        return rbd.series(0.5, rbd.parallel({"kind": "normal", "mean": time, "sd": 0.1}, spare))

    early = rbd.series(stepping(1000, 0.999), 0.9999)
    late = rbd.series(
        stepping(990, 0.9995), rbd.parallel({"kind": "constant", "value": 1010}, 0.998)
    )
    assert times_of(early, late) == pytest.approx([990, 1000, 1010], abs=0.3)


@pytest.mark.parametrize(
    "twins",
    [
        (single(exponential(3e-3)), rbd.series(E, E, E)),
        (rbd.k_of_n(2, E, E, E), rbd.series(rbd.group("G", E, 2, 3)), chain(3e-3, 2e-3)),
        (rbd.k_of_n(7, [E] * 20), rbd.series(rbd.group("G", E, 7, 20))),
        (rbd.parallel(E, E), rbd.series(rbd.load_sharing("L", E, 1, 2, exponent=0))),
        (
            single({"kind": "gamma", "shape": 3, "scale": 1000}),
            rbd.series(rbd.standby("S", [E] * 3)),
            chain(1e-3, 1e-3, 1e-3),
        ),
        (
            single({"kind": "gamma", "shape": 5, "scale": 10}),
            rbd.series(rbd.standby("S", [{"kind": "gamma", "shape": 2.5, "scale": 10}] * 2)),
        ),
        (single(weibull(2, 100)), rbd.series([weibull(2, 200)] * 4)),
        (single(0.81), rbd.series(0.9, 0.9)),
    ],
)
def test_equal_designs_never_cross(twins):
    result = rbd.compare(twins, 100)
    assert result.crossings == () and len(result.best) == len(twins)
    assert [span.best for span in result.spans] == [result.best]


def test_curves_that_meet_in_one_point_leave_no_sliver():
    result = rbd.compare({str(k): single(weibull(k, 1234.5)) for k in (0.7, 1.3, 2.9, 5)}, 1)
    assert len(result.crossings) == 6
    assert [span.best for span in result.spans] == [("5",), ("0.7",)]


def test_the_spans_agree_with_a_fine_grid():
    rng, times = random.Random(3), np.geomspace(1, 3000, 3000)

    def law():
        return weibull(rng.uniform(0.5, 4), rng.uniform(500, 2000))

    for _ in range(4):
        designs = {n: rbd.parallel(rbd.series(law(), law()), law()) for n in "abcd"}
        hazards = [rbd.evaluate(design, times).cumulative_hazard for design in designs.values()]
        spans = rbd.compare(designs).spans
        found = [next(s.best for s in spans if s.start <= t < s.end) for t in times]
        assert found == [("abcd"[row],) for row in np.argmin(hazards, axis=0)]


def test_units_are_converted_and_repair_gives_an_availability():
    hours = rbd.series(rbd.block("A", E, repair=exponential(0.099)), mission_time=48)
    days = single(exponential(0.048), time_unit="d", mission_time=2)
    a, b = rbd.compare([hours, days]).designs.values()
    assert (a.availability, b.availability, b.mttf) == (
        pytest.approx(0.99),
        None,
        pytest.approx(500),
    )
    for other, message in (
        (single(E, time_unit="km"), "Design 2: .* different ways"),
        (single(E, mission_time=5), "Give a time"),
        (0.9, "Design 2 is no project"),
    ):
        with pytest.raises(rbd.InputError, match=message):
            rbd.compare([hours, other])


def test_the_study_follows_its_diagrams():
    project = single(E)
    for _ in range(2):
        project = subdiagrams.duplicate_diagram(project, "System")
    project = project.changed(studies=[ComparisonStudy(name="C", designs=("System", "System (3)"))])
    project = subdiagrams.rename_diagram(project, "System", "Old")
    assert project.studies[0].designs == ("Old", "System (3)")
    project = subdiagrams.remove_diagram(project, "System (3)")
    assert project.studies[0].designs == ("Old",)
    assert "Tick two" in " ".join(as_lines(findings_of(project, project.studies[0]).sections))


def test_an_estimate_is_marked_and_does_not_cross_its_own_exact_curve(cramped):  # noqa: F811
    tangle = project_of(mesh(6), exponential(0.1))
    true = System(tangle)
    assert true.exact
    cramped()
    result = comparison_of({"true": true, "rough": System(tangle), "unit": System(single(0.5))})
    assert [design.exact for design in result.designs.values()] == [True, False, True]
    assert {(c.before, c.after, c.exact) for c in result.crossings} == {
        ("true", "unit", True),
        ("rough", "unit", False),
    }
    assert "rough (estimate)\t≈" in "\n".join(as_lines(comparison_sections(result)))
