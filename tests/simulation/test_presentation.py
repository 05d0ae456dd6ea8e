"""The sections of a simulation, and its timeline as it is drawn."""

from PySide6.QtCore import QPoint
from PySide6.QtGui import QColor
from PySide6.QtTest import QTest

import rbd_editor as rbd
from rbd_editor.gui.appearance import theme
from rbd_editor.gui.docks.plot_view import PlotView
from rbd_editor.present.plain_text import as_lines
from rbd_editor.present.simulation import simulation_sections
from rbd_editor.present.timeline import timeline_section
from tests.builders import exponential, pairs, project_of
from tests.repairable_mixtures import constant


def unit(life, repair, **keys):
    return {"kind": "component", "life": constant(life), "repair": constant(repair), **keys}


def text_of(project, time, runs):
    return "\n".join(as_lines(simulation_sections(rbd.simulate(project, time, runs=runs))))


def test_when_nothing_failed_it_says_so_and_shows_the_limit():
    text = text_of(project_of("start>A>end", exponential(1e-12)), 1, 100)
    assert "Reliability, with repair\t1\t0.9638 to 1" in text
    assert "The system failed in no run" in text and "Cost" not in text


def test_costs_stocks_and_ranking():
    block = unit(3, 1, maintenance={"stock": "S", "repair_cost": 50})
    settings = {"stocks": {"S": {"spares": 9}}, "downtime_cost": 7}
    text = text_of(project_of("start>A>B>end", unit(99, 1), settings, B=block), 10, 5000)
    assert all(words in text for words in ("Total\t114\t", "\nS\t2 (", "units\nB\t100%\t2 ("))


def test_a_long_timeline_is_cut_around_the_first_failure():
    project = project_of(pairs(6), unit(1e6, 1), a3=unit(0.9, 0.1), b3=unit(500, 1))
    plot, note = timeline_section(rbd.simulate(project, 1000, runs=1)).items
    assert len(plot.lines) == 9 and {"a3", "b3"} < {line.label for line in plot.lines}
    assert plot.lines[0].x[0] < 500.9 < plot.lines[0].x[-1] < 600 and not plot.lines[0].y.all()
    assert "Only 101 h" in note.text and "8 of 12 blocks" in note.text


def test_lanes_are_drawn_and_read_out(qtbot):
    project = project_of("start>A,B>end", A=unit(2, 6, name="$A^$"), B=unit(4, 0.0), C=unit(1, 1))
    view = PlotView("timeline")
    qtbot.addWidget(view)
    view.resize(600, 240)
    view.show()
    with qtbot.waitSignal(view.drawn):
        view.show_plot(timeline_section(rbd.simulate(project, 7, runs=1)).items[0])
    lanes = [line.label for line in view.plot.lines]

    def point(time, lane):
        return QPoint(
            int(view.frame.pixel_x(time)), int(view.frame.pixel_y(lanes.index(lane) + 0.2))
        )

    picture, paper = view.grab().toImage(), QColor(theme().paper)
    assert picture.pixelColor(point(1.5, "$A^$")) == picture.pixelColor(point(4.5, "B")) == paper
    assert picture.pixelColor(point(6.5, "$A^$")) == QColor(theme().ink)
    instant = picture.pixelColor(point(4, "System"))
    assert instant.red() > instant.blue() + 40
    QTest.mouseMove(view, point(4.5, "B"))
    qtbot.waitUntil(lambda: view.read_out()[1:] == ["$A^$: down"])
