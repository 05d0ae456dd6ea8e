"""The panels and the report of a Petri net, and opening a diagram as one."""

from pypdf import PdfReader

import rbd_editor as rbd
from rbd_editor.model.petri import PetriNet
from tests.builders import BRIDGE, project_of
from tests.gui.user import wait_until
from tests.petri import nets


def working(user):
    user.docks.bring_up("working")
    user.settle()
    return str(user.docks.working.explanation)


def test_a_diagram_opens_as_its_net(user):
    user.open(project_of(BRIDGE))
    before = user.document.project
    user.menu("Diagram", "Open as a Petri Net")
    wait_until(lambda: isinstance(user.diagram, PetriNet))
    assert "0.97848" in user.results()
    assert "Minimal cut sets (4)" in working(user) and "Minimal path sets (4)" in working(user)
    user.docks.bring_up("cut_sets")
    wait_until(lambda: user.docks.cut_sets.count.text() == "In all: 4.")
    user.activate()
    user.press("Ctrl+Z")
    assert user.document.project == before


def test_a_net_without_a_down_place_has_its_working_and_then_its_results(user):
    net = nets.standby()
    user.open(nets.project_of(net.replaced(down=None)))
    assert "No place is the down place" in user.results()
    assert "fail → stick" in working(user)
    user.document.edit("Down place", user.diagram.replaced(down="Down"))
    assert "0.772845818" in user.results()


def test_a_simulated_net_says_so(user):
    user.open(nets.project_of(nets.standby({"kind": "weibull", "shape": 2, "scale": 700})))
    assert "SIMULATED: at 800 h, the 95% interval of R is 0.7" in user.results()
    assert "simulated" in user.window.status.figure.text()


def test_the_reports_of_nets(qapp, tmp_path):
    cases = {
        "Generator matrix": nets.project_of(nets.standby(repair=nets.rate(0.1))),
        "Availability up to 800 h (simulated)": nets.project_of(
            nets.standby(repair=nets.fixed_time(10))
        ),
        "No place is the down place": nets.project_of(nets.standby().replaced(down=None)),
    }
    for said, project in cases.items():
        rbd.write_report(project, path := tmp_path / "net.pdf")
        printed = " ".join(" ".join(p.extract_text() for p in PdfReader(path).pages).split())
        assert all(text in printed for text in (said, "Places and transitions", "Incidence matrix"))
