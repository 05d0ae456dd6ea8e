import math
import random

import numpy as np
import pytest

import rbd_editor as rbd
from rbd_editor.analysis import solver
from rbd_editor.analysis.system import System
from rbd_editor.analysis.working import work_out
from rbd_editor.engine import assembly, repeats
from rbd_editor.engine.conditioning import Conditioned
from rbd_editor.engine.copies import Copies
from rbd_editor.model.project import Project
from tests.builders import BRIDGE, exponential, project_of, weibull
from tests.mixtures import Table, small_projects


def close(value, rel=1e-10):
    return pytest.approx(value, rel=rel, abs=0)


def check_figures(project, table):
    result = rbd.evaluate(project)
    assert result.reliability[0] == close(table.total(True))
    assert result.unreliability[0] == close(table.total(False))
    assert result.density[0] == close(table.density(), 1e-9)


def check_importance(project, table, rel=1e-9):
    result, q = rbd.importance(project), table.total(False)
    assert set(result.blocks) == set(table.rates)
    for row, name in enumerate(result.blocks):
        assert result.birnbaum[row] == pytest.approx(table.birnbaum(name), rel=1e-9, abs=rel * q)
        if q and (floor := table.q_given(name, True)):
            assert result.rrw[row] == close(q / floor)


@pytest.mark.parametrize("scale", [1, 1e-7, 30])
def test_any_mix_agrees_with_brute_force(scale):
    for project in small_projects(random.Random(scale), 40, scale):
        table = Table(project)
        check_figures(project, table)
        check_importance(project, table, rel=0)
        assert set(map(frozenset, rbd.cut_sets(project).sets)) == table.cut_sets()
        assert set(map(frozenset, rbd.path_sets(project).sets)) == table.path_sets()
        if working := work_out(System(project), 1):
            assert working.result.q == close(table.total(False))


@pytest.mark.parametrize("scale", [1, 1e-7])
def test_like_copies_worked_out_once_agree_with_brute_force(monkeypatch, scale):
    monkeypatch.setattr(solver, "_MOST_FOR_FIGURES", 0)
    monkeypatch.setattr(solver, "_drawn", lambda copy: 0)
    kinds = set()
    for project in small_projects(random.Random(5), 40, scale):
        check_figures(project, Table(project))
        formula = System(project).evaluator.formula
        kinds.add((type(formula), type(getattr(formula, "inner", None))))
    assert (Conditioned, Copies) in kinds


def test_where_no_one_diagram_fits_the_repeated_blocks_are_conditioned_on(monkeypatch):
    monkeypatch.setattr(repeats, "_TABLE_SIZES", ())
    monkeypatch.setattr(assembly, "_recent", {})
    conditioned = 0
    for project in small_projects(random.Random(6), 25):
        table = Table(project)
        check_figures(project, table)
        check_importance(project, table, rel=1e-13)
        conditioned += isinstance(System(project).formula, Conditioned)
    assert conditioned > 10


def test_forcing_reaches_one_copy_a_shared_item_or_a_cause():
    rng = random.Random(7)
    for project in small_projects(rng, 40):
        table = Table(project)
        name = rng.choice(sorted(table.rates))
        forced = rbd.evaluate(project, failed=[name])
        assert forced.unreliability[0] == close(table.q_given(name, False))
        assert any("forced failed" in warning for warning in forced.warnings)


def nested(levels, innermost):
    part = innermost
    for level in range(levels):
        use = rbd.subdiagram(f"L{level}", part)
        part = rbd.series(rbd.parallel(use, use), rbd.parallel(use, use))
    return part


def nested_q(levels, q):
    for _ in range(levels):
        q = q * q * (2 - q * q)
    return q


def test_a_million_nested_copies_are_never_spelt_out():
    project = nested(10, rbd.block("A", exponential(0.96)))
    system, q = System(project), -math.expm1(-0.96)
    result = rbd.evaluate(project, [1, 1 + 1e-7, 1 - 1e-7])
    assert system.nest.top.size == 4**10
    assert system.evaluator.formula.room_for_slopes < 100
    assert result.unreliability[0] == close(nested_q(10, q))
    assert result.density[0] == close(-np.diff(result.unreliability[1:])[0] / 2e-7, 1e-6)
    importance, inner = rbd.importance(project), nested_q(9, q)
    assert importance.birnbaum == close([inner * (1 - inner**2)] * 4)
    assert rbd.cut_sets(project).count == 2


def test_a_shared_item_at_the_bottom_of_a_million_copies():
    leaf = rbd.series(rbd.shared("Power", exponential(0.1)), rbd.block("A", exponential(0.96)))
    project = nested(10, leaf)
    expected = math.exp(-0.1) * (1 - nested_q(10, -math.expm1(-0.96)))
    assert rbd.evaluate(project).reliability[0] == close(expected)
    with pytest.raises(rbd.TooComplexError, match="every block of every copy"):
        rbd.importance(project)
    assert "too large to work through" in str(rbd.explain(project))


def test_the_hazard_of_nested_copies_holds_where_r_underflows():
    use = rbd.subdiagram("In", rbd.series(*[exponential(1)] * 30, rbd.shared("S", exponential(2))))
    result = rbd.evaluate(rbd.series([use] * 30), 5)
    assert result.cumulative_hazard[0] == close(5 * 902)
    assert result.hazard[0] == close(902, 1e-9)


def test_two_long_trains_tied_stage_by_stage_stay_small():
    stages, life = 40, exponential(0.1)
    project = rbd.parallel(
        rbd.series(rbd.parallel(rbd.block(f"{side}{i}", life), 0.5) for i in range(stages))
        for side in "LR"
    )
    for i in range(stages):
        project = rbd.common_cause(project, f"C{i}", 0.3, [f"L{i}", f"R{i}"])
    own, common = math.exp(-0.07), math.exp(-0.03)
    one = 1 - 0.5 * (1 - own * common)
    both = common * (1 - 0.5 * (1 - own)) ** 2 + (1 - common) * 0.25
    assert rbd.evaluate(project).reliability[0] == close(2 * one**stages - both**stages)
    assert System(project).plan.room_for_slopes < 10_000


def test_a_bridge_drawn_as_its_paths_is_the_bridge():
    item = {name: rbd.shared(name, weibull(1.5, 2 + i)) for i, name in enumerate("ABCDE")}
    paths = rbd.parallel(rbd.series(item[n] for n in path) for path in ("AD", "BE", "ACE", "BCD"))
    bridge = project_of(BRIDGE, **{n: weibull(1.5, 2 + i) for i, n in enumerate("ABCDE")})
    assert rbd.life(paths).mttf == close(rbd.life(bridge).mttf)


def pair_with_cause(beta=0.2, rate=1e-3):
    pair = rbd.parallel([rbd.block(name, exponential(rate)) for name in "AB"], mission_time=100)
    return rbd.common_cause(pair, "Cable", beta, "AB")


def test_a_pair_with_a_common_cause_has_the_textbook_mttf():
    project = pair_with_cause()
    assert rbd.life(project).mttf == close(2000 - 1000 / 1.8)
    assert "= 1444.44" in str(rbd.explain(project))
    group = rbd.series(rbd.group("G", exponential(1e-3), 1, 2, beta=0.2), mission_time=100)
    assert rbd.evaluate(project).hazard == close(rbd.evaluate(group).hazard)


def test_a_member_that_is_forced_working_works_whatever_the_cause_does():
    assert rbd.evaluate(pair_with_cause(), working="A").unreliability[0] == 0
    assert rbd.evaluate(pair_with_cause(), failed="Cable").reliability[0] == 0


def test_a_cause_of_shared_items_is_one_for_all_copies():
    supplies = rbd.parallel(rbd.shared(name, exponential(0.5)) for name in "AB")
    train = rbd.subdiagram("Train", rbd.common_cause(supplies, "Mains", 0.4, "AB"))
    project = rbd.series(train, train)
    assert rbd.evaluate(project).reliability[0] == close(
        math.exp(-0.2) * (1 - math.expm1(-0.3) ** 2)
    )
    assert set(rbd.importance(project).blocks) == {"A", "B", "Mains"}


def test_groups_and_standby_blocks_can_be_members():
    life = exponential(0.5)
    for make in (lambda n: rbd.group(n, life, 2, 3), lambda n: rbd.standby(n, [life, life])):
        r = rbd.evaluate(rbd.series(make("A"))).reliability[0]
        project = rbd.common_cause(rbd.parallel(make("A"), make("B")), "C", 0.25, "AB")
        assert rbd.evaluate(project).reliability[0] == close(r**0.25 * (1 - (1 - r**0.75) ** 2))


def test_members_need_the_same_law_however_it_is_written():
    def pair(second):
        blocks = rbd.block("A", exponential(1e-3)), rbd.block("B", second)
        return rbd.common_cause(rbd.parallel(blocks, mission_time=100), "Cable", 0.2, "AB")

    same = rbd.evaluate(pair({"kind": "exponential", "mean": 1000}))
    assert same.unreliability == close(rbd.evaluate(pair_with_cause()).unreliability)
    with pytest.raises(rbd.InputError, match=r'"Cable" must have the same law.*"A" and "B"'):
        rbd.evaluate(pair(exponential(2e-3)))


def test_namesakes_stay_apart_in_the_results():
    project = rbd.series(rbd.block("P", 0.9), rbd.shared("P", 0.8), rbd.block("T/M", 0.7))
    project = rbd.series(project, rbd.subdiagram("T", rbd.block("M", 0.6)))
    assert rbd.evaluate(project).reliability[0] == close(0.9 * 0.8 * 0.7 * 0.6)
    assert rbd.importance(project).blocks == ("P", "P (2)", "T/M", "T/M (2)")


def with_inner(links, outer="start>S>end"):
    top = project_of(outer, S={"kind": "junction"}).diagram()
    blocks = [{"id": "S", "kind": "subdiagram", "diagram": "In"}]
    blocks += [block for block in top.blocks if block.id != "S"]
    inner = project_of(links).diagram().replaced(name="In")
    return Project.model_validate({"diagrams": [{"blocks": blocks, "links": top.links}, inner]})


def test_a_subdiagram_without_a_path_is_named_unless_it_is_left_out():
    with pytest.raises(rbd.InputError, match='in the subdiagram "In"'):
        rbd.evaluate(with_inner("start>A"))
    result = rbd.evaluate(with_inner("start>A", "start>B>end start>S"))
    assert result.reliability[0] == 0.9
    assert any(warning.startswith('In "In": No link leaves') for warning in result.warnings)


def test_a_subdiagram_that_cannot_fail_is_in_no_set():
    project = with_inner("start>end start>A>end", BRIDGE.replace("C", "S"))
    assert rbd.evaluate(project).reliability[0] == close(0.99**2)
    assert set(map(frozenset, rbd.cut_sets(project).sets)) == {frozenset("AB"), frozenset("DE")}


def test_standby_and_load_sharing_blocks_take_part_in_a_diagram():
    life = exponential(0.5)
    spare, load = rbd.standby("S", [life, life]), rbd.load_sharing("L", life, 1, 2)
    result = rbd.evaluate(rbd.series(spare, load.replaced(duty=0.5), 0.9), 2)
    assert result.reliability[0] == close(2 / math.e * 2 / math.e * 0.9)
    assert result.hazard[0] == close(0.25 + 0.25)
    assert rbd.evaluate(rbd.series(spare, 0.9), working="S").reliability[0] == 0.9


def test_rounding_does_not_grow_with_the_depth_of_nesting():
    result = rbd.evaluate(nested(60, rbd.block("A", exponential(0.1))))
    assert (result.reliability[0], result.unreliability[0]) == (1, 0)


def test_the_working_has_the_textbook_formulas_of_a_cause_and_of_cold_spares():
    formula = "R = R(Cable) · (1 − (1 − R(A)) · (1 − R(B)))"
    assert rbd.explain(pair_with_cause()).formula == formula
    spares = rbd.series(rbd.standby("S", [exponential(0.5)] * 4, k=2, switch=0.9))
    assert "R(S) = exp(−2λt) · (1 + p·2λt + (p·2λt)^2/2!)" in str(rbd.explain(spares))
    assert rbd.evaluate(spares).reliability[0] == close(math.exp(-1) * (1 + 0.9 + 0.405))


@pytest.mark.parametrize("room", [0, 10**6])
def test_where_nothing_exact_fits_the_repeated_blocks_are_bounded(monkeypatch, room):
    monkeypatch.setattr(repeats, "_TABLE_SIZES", ())
    monkeypatch.setattr(assembly, "_recent", {})
    monkeypatch.setattr(assembly, "_MOST_WORK_A_TIME", 0)
    monkeypatch.setattr(assembly, "_MOST_WORK_FOR_A_BOUND", room)
    estimates = 0
    for project in small_projects(random.Random(8), 25):
        result = rbd.evaluate(project, [1, 1 - 1e-6, 1 + 1e-6])
        if not result.exact:
            estimates += 1
            low, high = result.unreliability_bounds[:, 0]
            assert low - 1e-12 <= Table(project).total(False) <= high + 1e-12
            slope = np.diff(result.unreliability[1:])[0] / 2e-6
            assert result.density[0] == pytest.approx(slope, abs=1e-7)
    assert estimates > 10
