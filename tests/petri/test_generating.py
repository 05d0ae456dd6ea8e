"""Diagram, tree, net and brute force agree on random systems."""

import random

import pytest

import rbd_editor as rbd
from rbd_editor.analysis.nets.flow import flow_of
from rbd_editor.analysis.nets.matrix_sets import matrix_sets
from rbd_editor.analysis.system import System
from rbd_editor.common.budget import Budget
from rbd_editor.model.named_laws import map_laws
from tests.mixtures import Table, small_projects
from tests.petri.nets import net_of, project_of, random_arcs, rate, standby
from tests.trees.forest import random_trees

LIFE, REPAIR = rbd.law("exponential", rate=1e-3), rbd.law("exponential", rate=0.02)
WEAR = rbd.law("weibull", shape=2.5, scale=900)


def close(value, rel=1e-9):
    return pytest.approx(value, rel=rel, abs=0)


def from_the_matrix(project, cuts):
    net = project.diagram()
    return set(map(frozenset, matrix_sets(flow_of(net), cuts, Budget())[net.down]))


def repaired(project, chance):
    def mended(holder):
        has_one = hasattr(holder, "repair") and chance.random() < 0.8
        return holder.replaced(repair=rbd.law("exponential", rate=3)) if has_one else holder

    diagrams = tuple(d.replaced(blocks=tuple(map(mended, d.blocks))) for d in project.diagrams)
    return project.replaced(
        diagrams=diagrams, shared={name: mended(item) for name, item in project.shared.items()}
    )


def systems(seed, scale=1):
    chance = random.Random(seed)
    return [*small_projects(chance, 6, scale, most=7), *random_trees(chance, 6, scale=scale)]


@pytest.mark.parametrize("scale", [1, 1e-7])
def test_a_diagram_its_tree_and_their_nets_agree(scale):
    for project in systems(1, scale):
        table, tree = Table(project), rbd.to_fault_tree(project)
        q = table.total(False)
        assert rbd.evaluate(project).unreliability[0] == close(q)
        assert rbd.evaluate(tree).unreliability[0] == close(q)
        for net in map(rbd.to_petri_net, (project, tree)):
            assert rbd.evaluate(net).unreliability[0] == close(q)
            assert rbd.markov(net).unreliability[0] == close(q)
            assert from_the_matrix(net, cuts=True) == table.cut_sets()
            assert from_the_matrix(net, cuts=False) == table.path_sets()
            assert set(map(frozenset, rbd.cut_sets(net).sets)) == table.cut_sets()


def test_they_agree_with_repair_too():
    chance = random.Random(2)
    for plain in systems(2):
        project = repaired(plain, chance)
        net, expected = rbd.to_petri_net(project), rbd.markov(project)
        assert rbd.availability(net).unavailability == close(expected.unavailability)
        assert rbd.evaluate(net).unreliability == close(expected.unreliability)
        assert from_the_matrix(net, cuts=True) == Table(plain).cut_sets()
        assert not [p.text for p in System(net).problems if "no time" in p.text]
        bare = rbd.to_petri_net(project, repair=False)
        assert rbd.chances(bare)[1] == close(rbd.chances(project)[1])


def test_whatever_is_read_as_a_flow_has_the_figures_of_its_chain():
    chance, read = random.Random(4), 0
    for _ in range(300):
        failures = {
            f"f{p}": (f"{p} > {chance.choice('abc')} {chance.choice('abcd')}", rate(1))
            for p in "xyz"
        }
        gates = {f"g{i}": random_arcs(chance, "abcd", 0.1) for i in range(chance.randint(1, 2))}
        tokens = {"x": 1, "y": 1, "z": 1, "a": chance.randint(0, 1), "d": 0}
        net = net_of(tokens, "d", **failures, **gates)
        if not isinstance(flow_of(net), str):
            read += 1
            project = project_of(net, mission_time=1)
            assert rbd.chances(project)[1] == close(rbd.markov(project).unreliability)
    assert read > 25


@pytest.mark.parametrize(
    "part",
    [
        lambda: rbd.group("G", LIFE, n=4, k=2, repair=REPAIR, beta=0.1),
        lambda: rbd.group(
            "G", LIFE, n=5, k=2, repair=REPAIR, rule="consecutive_failed", circular=True
        ),
        lambda: rbd.standby("S", [LIFE] * 2, repair=REPAIR, switch=0.9),
        lambda: rbd.load_sharing("L", LIFE, n=3, k=2, repair=REPAIR),
        lambda: rbd.markov_diagram([(1, 2, 0.01), (2, 3, 0.01), (3, 1, 0.1)], down="3"),
        lambda: project_of(standby(repair=rate(0.1))),
        lambda: rbd.parallel(0.9, 1.0, 0.0),
        lambda: rbd.parallel(0.9, 0.0),
    ],
)
def test_each_kind_of_block_keeps_its_figures(part):
    project = rbd.parallel(part(), rbd.block("B", LIFE, repair=REPAIR, duty=0.5))
    bare, net = (rbd.to_petri_net(project, repair=repair) for repair in (False, True))
    assert rbd.chances(bare, 800)[1] == close(rbd.chances(project, 800)[1])
    expected = rbd.availability(project, 800).unavailability
    assert rbd.availability(net, 800).unavailability == close(expected)


def test_any_laws_stay_exact_without_repair():
    project = rbd.series(
        rbd.group("G", WEAR, n=30, k=25, beta=0.05, duty=0.4),
        rbd.block("B", rbd.law("lognormal", mu=7, sigma=1), duty=2),
    )
    assert rbd.chances(rbd.to_petri_net(project), 800)[1] == close(rbd.chances(project, 800)[1])


def test_ageing_spares_wait_their_turn():
    project = rbd.series(rbd.standby("S", [WEAR] * 3, switch=0.8))
    estimate = rbd.simulate(rbd.to_petri_net(project), 1500).reliability
    assert estimate.value == pytest.approx(rbd.chances(project, 1500)[0][0], abs=0.018)


def test_named_laws_stay_named():
    project = map_laws(rbd.series(LIFE, LIFE), lambda _: "pump").replaced(laws={"pump": LIFE})
    assert {each.delay for each in rbd.to_petri_net(project).diagram().transitions} == {"pump"}


def test_repair_is_left_out_where_crews_are_short():
    project = rbd.parallel(*(rbd.block(name, LIFE, repair=REPAIR) for name in "AB")).replaced(
        crews=1
    )
    net = rbd.to_petri_net(project)
    assert "Repair is left out" in net.diagram().places[-1].description
    assert rbd.life(net).mttf == close(1500)


def test_what_has_no_net_is_refused_by_name():
    with pytest.raises(rbd.InputError, match="NOT or an XOR"):
        rbd.to_petri_net(
            rbd.fault_tree(rbd.gate("xor", rbd.event("A", LIFE), rbd.event("B", LIFE)))
        )
    with pytest.raises(rbd.TooComplexError, match='No Petri net can be made of "Fans"'):
        rbd.to_petri_net(rbd.series(rbd.load_sharing("Fans", WEAR, n=3, k=2)))
    with pytest.raises(rbd.InputError, match="independent failures"):
        rbd.cut_sets(project_of(standby()))
