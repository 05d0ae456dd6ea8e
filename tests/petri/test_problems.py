import pytest

from rbd_editor.analysis.system import System
from tests.petri.nets import net_of, project_of, rate, standby

FAIL = ("Up > Down", rate(1))


@pytest.mark.parametrize(
    ("net", "said", "blocks", "fatal"),
    [
        (net_of({}), "has no place", (), True),
        (net_of({"Up": 1}, fail=FAIL), "No place is the down place", (), True),
        (net_of({"Up": 1}, "Down", fail=FAIL, spin="Up > Up"), "Time stops", ("spin",), True),
        (net_of({"Up": 0}, "Down", fail=FAIL), "No place holds a token", (), False),
        (net_of({"Up": 1, "x": 0}, "Down", fail=FAIL), '"x" has no arcs', ("x",), False),
        (net_of({"Down": 1}, "Down", t=("Down >", rate(1))), "so R is 0", ("Down",), False),
        (net_of({}, "Down", t=("> Down", rate(1))), "always enabled", ("t",), False),
        (net_of({"Up": 1}, "Down", fail=FAIL, t="2*Up >"), '"t" never fires', ("t",), False),
        (
            net_of({"Up": 1, "x": 1}, "Down", t="Up x > x", u="Down >"),
            "cannot fail",
            ("Down",),
            False,
        ),
        (net_of({"Up": 1}, "Down", fail=FAIL, t="Down > Up"), "in no time", ("Down",), False),
        (net_of({"Up": 1}, "Down", fail=FAIL, t=("Up >", rate(1))), "never fails", ("t",), False),
    ],
)
def test_what_a_half_drawn_net_lacks(net, said, blocks, fatal):
    (problem,) = (p for p in System(project_of(net)).problems if said in p.text)
    assert (problem.blocks, problem.fatal) == (blocks, fatal)


def test_a_sound_net_has_none():
    assert not System(project_of(standby(repair=rate(1)))).problems
