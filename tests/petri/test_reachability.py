import random

import pytest

from rbd_editor.analysis.nets.reachability import reachability_of
from rbd_editor.common.budget import Budget, CancelledError
from rbd_editor.model.firing import FiringRule
from tests.petri.nets import net_of, random_arcs, standby


def plain_search(net, most):
    rule = FiringRule(net)
    seen, pending = {tuple(rule.initial.values())}, [rule.initial]
    for marking in pending:
        for after in (rule.fire(marking, each) for each in rule.enabled(marking)):
            if tuple(after.values()) not in seen:
                seen.add(tuple(after.values()))
                pending.append(after)
        if len(seen) > most:
            return None
    return pending


def test_random_nets_agree_with_the_plain_firing_rule():
    chance, verdicts = random.Random(1), set()
    for _ in range(150):
        tokens = {place: chance.randint(0, 2) for place in "abcd"}
        net = net_of(tokens, **{f"t{i}": random_arcs(chance, "abcd") for i in range(4)})
        rule, result = FiringRule(net), reachability_of(net, most=300)
        markings = plain_search(net, 300)
        verdicts.add(result.bounded)
        assert bool(result.bounded) == bool(markings)
        if markings:
            assert result.markings == len(markings)
            assert result.firings == sum(len(rule.enabled(m)) for m in markings)
            assert result.deadlocks == sum(not rule.enabled(m) for m in markings)
            assert result.bounds == {place: max(m[place] for m in markings) for place in tokens}
        for way in result.ways_to_deadlock:
            end = rule.after(way.sequence)
            assert not rule.enabled(end)
            assert {place: n for place, n in end.items() if n} == way.marking
        for growth in result.growth:
            end = rule.after(growth.sequence + growth.loop * 20)
            assert all(end[place] >= 20 for place in growth.places)
    assert verdicts >= {True, False}


def test_the_standby_pair_ends_down():
    result = reachability_of(standby())
    assert (result.markings, result.deadlocks, result.dead_transitions) == (5, 1, ())
    assert result.way_down.sequence == ("fail", "stick")


def test_an_inhibitor_arc_bounds_a_net_that_covers_itself():
    result = reachability_of(net_of({}, fill="!300*a > a"))
    assert (result.bounded, result.markings, result.bounds) == (True, 301, {"a": 300})


def test_an_inhibitor_arc_elsewhere_does_not_hide_growth():
    result = reachability_of(net_of({"a": 1}, make="a !c > a b", stop="a !b > c"))
    assert (result.bounded, result.markings, result.deadlocks) == (False, None, None)
    assert [(each.loop, each.places) for each in result.growth] == [(("make",), ("b",))]
    assert result.ways_to_deadlock[0].sequence == ("stop",)


def test_growth_is_found_far_from_the_start():
    net = net_of({"a": 5000}, split="a > 2*b", make="10000*b > 10000*b c")
    assert reachability_of(net).growth[0].places == ("c",)


def test_the_search_stops_at_its_limit_and_can_be_cancelled():
    net = net_of({"a": 10**9}, move="a > b")
    assert reachability_of(net, most=1000).bounded is None
    with pytest.raises(CancelledError):
        reachability_of(net, Budget(cancelled=True))


def test_an_empty_net_has_one_marking():
    assert reachability_of(net_of({})).markings == 1
