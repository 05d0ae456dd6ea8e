import pytest

from rbd_editor.drawing.net_items import PlaceItem
from tests.gui.test_nets import said
from tests.gui.user import wait_until
from tests.petri.nets import net_of, project_of, rate, standby


def tokens(user):
    places = (item for item in user.scene.nodes.values() if isinstance(item, PlaceItem))
    return {item.name: item.tokens for item in places if item.tokens}


def lit(user):
    return {name for name, item in user.scene.nodes.items() if getattr(item, "lit", False)}


def standing(user):
    return user.space.game_bar.standing.whole


@pytest.fixture
def player(user):
    user.open(project_of(standby()))
    user.push("Token game")
    return user


def test_clicks_fire_what_is_lit_and_the_project_stays_as_it_was(player):
    saved = player.document.project
    assert lit(player) == {"fail"}
    player.click("switch")
    assert '"switch" needs 1 token in "Demand", which holds 0.' in said(player)
    player.click("fail")
    assert (tokens(player), lit(player)) == ({"Demand": 1, "Spare": 1}, {"switch", "stick"})
    assert {ends for ends, arc in player.scene.links.items() if arc.just_fired} == {
        ("Running", "fail"),
        ("fail", "Demand"),
    }
    player.click("run_out")
    assert 'inhibited by "Spare"' in said(player)
    player.click("stick")
    assert standing(player) == "The system is down. Deadlock: nothing can fire."
    assert player.space.game_bar.history.whole == "2 firings: fail → stick"
    player.push("Back")
    player.click("switch")
    assert tokens(player) == {"Running": 1}
    player.push("Reset")
    assert tokens(player) == {"Running": 1, "Spare": 1}
    player.click("fail")
    player.push("Done")
    assert (tokens(player), lit(player)) == ({"Running": 1, "Spare": 1}, set())
    assert player.document.project is saved and not player.document.history.canUndo()


def test_keys_step_back_and_forth_along_the_same_way(player):
    for transition in ("fail", "switch", "fail", "run_out"):
        player.click(transition)
    player.press("[", "[", "[", "]", "]")
    assert tokens(player) == {"Demand": 1}
    player.press("Home", "]", "]")
    assert tokens(player) in ({"Running": 1}, {"Down": 1})
    player.press("Escape")
    assert not player.space.game_bar.isVisible()


def test_immediate_transitions_go_first_unless_that_is_switched_off(user):
    user.open(project_of(net_of({"a": 1}, now="a > a", later=("a > b", rate(1)))))
    user.press("G")
    user.click("later")
    assert lit(user) == {"now"} and "waits" in said(user)
    user.push("Immediate first")
    user.click("later")
    assert standing(user) == "Deadlock: nothing can fire."
    user.push("Immediate first")
    assert tokens(user) == {"a": 1}
    user.push("To a deadlock")
    assert "leaves timing out" in said(user)
    wait_until(lambda: tokens(user) == {"b": 1})


def test_each_deadlock_is_replayed_in_turn(user, monkeypatch):
    monkeypatch.setattr("rbd_editor.gui.commands.token_game._STEP_MS", 1)
    user.open(project_of(net_of({"a": 2}, "c", left="2*a > b", on="b > c", right="2*a > d")))
    for key, end in (("D", "d"), ("D", "c"), ("D", "d"), ("Shift+D", "c")):
        user.press(key)
        wait_until(lambda end=end: tokens(user) == {end: 1})
        assert "Deadlock" in standing(user)
    user.open(project_of(standby(repair=rate(1))))
    assert not user.space.game_bar.isVisible()
    user.press("D")
    assert "no deadlock" in said(user)


def test_the_game_follows_an_edit_and_ends_with_its_net(player):
    player.click("fail")
    player.click("switch")
    player.click("Spare")
    player.press("+")
    assert tokens(player) == {"Running": 1, "Spare": 1}
    player.press("-", "-")
    assert (tokens(player), lit(player)) == ({"Demand": 1}, {"run_out"})
    player.press("Ctrl+T")
    assert not player.space.game_bar.isVisible() and not player.canvas.mode
    player.press("Ctrl+PgUp")
    assert (tokens(player), lit(player)) == ({"Running": 1}, set())
