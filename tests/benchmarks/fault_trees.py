"""The Open-PSA trees of a folder, such as the Aralia set, beside SCRAM. Times are CPU seconds.

python -m tests.benchmarks.fault_trees FOLDER [--in-full]

It needs `scram` on the path, and Linux. Each tree has a process of its own, which is timed once its
modules are loaded. `--in-full` adds cut sets, importance and a curve, and the trees SCRAM gives up.
"""

import argparse
import math
import multiprocessing
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from xml.etree import ElementTree

import numpy as np

from rbd_editor.analysis.api import cut_sets, evaluate, importance
from rbd_editor.analysis.system import System
from rbd_editor.common.errors import TooComplexError
from rbd_editor.formats.exchange.importing import import_file

TARGET = 3
BEYOND_SCRAM = "das9701", "nus9601"
MOST_SECONDS, MOST_MEGABYTES = 60, 2000


def timed(run):
    start = time.process_time()
    return run(), time.process_time() - start


def seconds_of_child(*command):
    def so_far():
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])

    before = so_far()
    subprocess.run(command, check=True, capture_output=True, timeout=600)
    return so_far() - before


def scram(path):
    with tempfile.TemporaryDirectory() as folder:
        report = Path(folder, "report.xml")
        options = "--bdd", "--probability", "true", "--limit-order", "1"
        seconds = seconds_of_child("scram", *options, path, "-o", report)
        return float(
            ElementTree.parse(report).find(".//sum-of-products").get("probability")
        ), seconds


def curve(project):
    """The set's chances are fixed, so they are scaled to stand for 1,000 times."""
    system = System(project)
    start = system.lives.chances(np.array([project.mission_time]))[1]

    def run(scales):
        q = -np.expm1(np.log1p(-start) * scales)
        return system.formula.chances(1 - q, q)

    scales = np.geomspace(1e-3, 100, 1000)
    return system.evaluator.in_chunks(run, scales, system.formula.room_for_chances)


def ours(path, in_full):
    project, reading = timed(lambda: import_file(path).project)
    result, solving = timed(lambda: evaluate(project))
    more = ""
    if in_full:
        more += f"{timed(lambda: importance(project))[1]:11.2f}"
        more += f"{timed(lambda: curve(project))[1]:7.2f}"
        if result.coherent and result.exact:
            try:
                count, seconds = timed(lambda: cut_sets(project, limit=10).count)
                more += f"{seconds:7.2f}{count:16,}"
            except TooComplexError:
                more += "  refused"
    return (
        result,
        reading,
        solving,
        resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024,
        more,
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--in-full", action="store_true")
    arguments = parser.parse_args()
    paths = sorted(arguments.folder.glob("*.xml"))
    if not paths or not shutil.which("scram"):
        sys.exit("This needs a folder of Open-PSA files, and `scram`.")
    # Some modules are loaded only when they are first needed.
    import_file(min(paths, key=lambda path: path.stat().st_size))
    heading = " Importance  Curve   Sets           Count" * arguments.in_full
    print(f"{'Tree':10}{'Q':>12}  SCRAM   Read  Solve    MB{heading}")
    totals = np.zeros(3)
    for path in paths:
        if (beyond := path.stem in BEYOND_SCRAM) and not arguments.in_full:
            continue
        with ProcessPoolExecutor(1, multiprocessing.get_context("fork")) as pool:
            measured = pool.submit(ours, path, arguments.in_full).result()
        result, reading, solving, megabytes, more = measured
        q, peer = result.unreliability[0], math.nan
        if beyond:
            if not result.exact:
                more += "  between {:.4g} and {:.4g}".format(*result.unreliability_bounds[:, 0])
            more += "  MISS" * (solving > MOST_SECONDS or megabytes > MOST_MEGABYTES)
        else:
            expected, peer = scram(path)
            totals += peer, reading, solving
            more += "  WRONG" * (not (result.exact and math.isclose(q, expected, rel_tol=1e-5)))
        times = f"{peer:7.2f}{reading:7.2f}{solving:7.2f}"
        print(f"{path.stem:10}{q:12.5e}{times}{megabytes:6}{more}", flush=True)
    peer, reading, solving = totals.tolist()
    print(f"{'In all':22}{peer:7.2f}{reading:7.2f}{solving:7.2f}")
    ratio = (reading + solving) / peer
    print(f"Reading and solving: {ratio:.2f} of SCRAM's time  {'MISS' * (ratio > TARGET)}")


if __name__ == "__main__":
    main()
