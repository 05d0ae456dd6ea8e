"""How quickly the window answers, each figure beside its limit. It needs a display, or Xvfb.

python -m tests.benchmarks.window
"""

import gc
import os
import statistics
import tempfile
import time
from pathlib import Path

from PySide6.QtCore import QEventLoop, QPoint, QPointF, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import rbd_editor as rbd
from rbd_editor.gui.application import configure_application
from rbd_editor.gui.document import Selection
from tests.builders import bridges, mesh, pairs, project_of, weibull
from tests.gui.user import LEFT, NO_KEY, User


def with_own_laws(links):
    blocks = project_of(links).diagram().blocks
    laws = {b.id: weibull(1.5 + 0.25 * (i % 5), 1000 + i) for i, b in enumerate(blocks)}
    return project_of(links, settings={"mission_time": 200}, **laws)


def report(name, times, limit=None):
    median, worst = 1000 * statistics.median(times), 1000 * max(times)
    verdict = f"{median / limit:5.2f} of {limit} ms {'MISS' * (median > limit)}" if limit else ""
    print(f"{name:52}{median:7.1f} ms (worst {worst:6.1f})  {verdict}", flush=True)
    return median


def idle(milliseconds):
    loop = QEventLoop()
    QTimer.singleShot(milliseconds, loop.quit)
    loop.exec()


def until_figures_show(user, act):
    """From the start of `act` until the new system figure and the canvas are painted."""
    loop, feed = QEventLoop(), user.docks.results.mission_feed
    feed.delivered.connect(loop.quit)
    feed.failed.connect(loop.quit)
    started = time.perf_counter()
    act()
    if feed.pending:
        loop.exec()
    QApplication.processEvents()
    return time.perf_counter() - started


def rest(user):
    user.settle()
    idle(250)


def focus_on_a_block(user, zoom=1.0):
    block = user.diagram.blocks[len(user.diagram.blocks) // 2]
    user.canvas.zoom_by(zoom / user.canvas.zoom)
    user.canvas.look_at(QPointF(block.x, block.y))
    user.document.select(Selection.of([block.id]))
    rest(user)
    return block.id


def edits(user, name, project):
    user.open(project)
    focus_on_a_block(user)
    typing, adding = [], []
    for digit in "12345678":
        user.fill("Shape", "1.", enter=False)
        rest(user)
        typing.append(until_figures_show(user, lambda digit=digit: user.type(digit)))
    user.press("F6")
    for key in "SP" * 4:
        rest(user)
        adding.append(until_figures_show(user, lambda key=key: user.press(key)))
    report(f"{name}: parameter to figures", typing, 100)
    report(f"{name}: new block to figures", adding, 100)


def frames(step, count=40):
    times = []
    for number in range(count):
        started = time.perf_counter()
        step(number)
        QApplication.processEvents()
        times.append(time.perf_counter() - started)
    return times


def drag_frames(user, block):
    origin, viewport = user.at(block), user.canvas.viewport()
    QTest.mousePress(viewport, LEFT, NO_KEY, origin)
    times = frames(lambda n: QTest.mouseMove(viewport, origin + QPoint(5 + 3 * n, 5 + 2 * n)))
    user.canvas.cancel_tool()
    QTest.mouseRelease(viewport, LEFT, NO_KEY, origin)
    return times


def large(user, name, project, folder):
    file = folder / "large.rbd"
    rbd.save(project, file)
    user.open(project_of("start>A>end"))
    report(
        f"{name}: open, lay out, first figures",
        [until_figures_show(user, lambda: user.window.storage.open(file))],
        3000,
    )
    canvas = user.canvas
    for view, zoom in (("fitted", canvas.zoom), ("at 31%", 0.31), ("at 100%", 1)):
        block = focus_on_a_block(user, zoom)
        report(
            f"{name}, {view}: pan", frames(lambda n: canvas.pan_by(QPointF(3 - 6 * (n % 2), 0))), 33
        )
        report(
            f"{name}, {view}: zoom", frames(lambda n: canvas.zoom_by(1.02 ** (1 - 2 * (n % 2)))), 33
        )
        report(f"{name}, {view}: drag", drag_frames(user, block), 33)


def edit_cost(user):
    """How long a key holds the window, with its repaint, in a small and a large diagram."""
    keys = {"Up": "nudge", "P": "add a block", "Delete": "delete it"}
    times = {(size, key): [] for size in (40, 400) for key in keys}
    for size in (40, 400) * 3:
        user.open(project_of(bridges(size)))
        for _ in range(3):
            focus_on_a_block(user)
            for key in keys:
                rest(user)
                times[size, key] += frames(lambda n, key=key: user.press(key), 1)
    for key, name in keys.items():
        small, large = (report(f"bridges {size}: {name}", times[size, key]) for size in (40, 400))
        print(f"{'ten times the blocks cost':52}{large / small:7.2f} times as much")


def while_computing(user):
    user.window.storage.start(project_of(mesh(10)))
    focus = user.diagram.blocks[50]
    user.canvas.zoom_by(1 / user.canvas.zoom)
    user.canvas.look_at(QPointF(focus.x, focus.y))
    times = []
    while user.docks.results.mission_feed.pending:
        times += frames(lambda n: user.canvas.pan_by(QPointF(3 - 6 * n, 0)), 2)
    report("mesh 10, while it computes: pan", times)
    user.window.storage.start(project_of(mesh(10), 0.8, Extra=0.5))
    idle(700)
    user.space.analyst.cancel()
    report(
        "mesh 10: Cancel, then another project's figures",
        [until_figures_show(user, lambda: user.window.storage.start(project_of("start>A>end")))],
    )


def main():
    with tempfile.TemporaryDirectory() as folder:
        os.environ["RBD_EDITOR_HOME"] = folder
        application = QApplication([])
        configure_application()
        gc.freeze()
        user = User()
        edits(user, "weibull bridges 40", with_own_laws(bridges(40)))
        edits(user, "weibull pairs 100", with_own_laws(pairs(100)))
        large(user, "bridges 400", project_of(bridges(400)), Path(folder))
        large(user, "pairs 1000", project_of(pairs(1000)), Path(folder))
        stacks = ">".join(",".join(f"u{i}_{j}" for j in range(40)) + f">j{i}" for i in range(50))
        large(user, "50 stacks of 40", project_of(f"start>{stacks}>end"), Path(folder))
        edit_cost(user)
        while_computing(user)
        user.window.shut_down()
        application.quit()


if __name__ == "__main__":
    main()
