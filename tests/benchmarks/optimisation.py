"""Times the 33 cases of Fyffe, Hines and Lee's problem, and checks each against a plain recursion.

    python -m tests.benchmarks.optimisation TABLE.csv

The table has the columns subsystem, option, reliability, cost and weight.
"""

import csv
import itertools
import math
import sys
import time
from pathlib import Path

import numpy as np

import rbd_editor as rbd

COST, WEIGHTS, MOST_UNITS, MOST_SECONDS = 130, range(159, 192), 8, 10


def by_recursion(path):
    """The best R for every weight, from a full table of cost and weight."""
    rows = list(csv.DictReader(path.read_text(encoding="utf-8").splitlines()))
    best = np.ones((COST + 1, WEIGHTS.stop))
    for _, group in itertools.groupby(rows, lambda row: row["subsystem"]):
        options, before, best = list(group), best, np.zeros_like(best)
        for count in range(1, MOST_UNITS + 1):
            for units in itertools.combinations_with_replacement(options, count):
                cost, weight = (sum(int(unit[key]) for unit in units) for key in ("cost", "weight"))
                r = 1 - math.prod(1 - float(unit["reliability"]) for unit in units)
                left = best[cost:, weight:]
                np.maximum(left, r * before[: left.shape[0], : left.shape[1]], out=left)
    return best[COST]


def main(path):
    expected, seconds, faults = by_recursion(path), [], 0
    for weight in WEIGHTS:
        began = time.perf_counter()
        best = rbd.optimize(path, {"cost": COST, "weight": weight}, mix=True, max_units=MOST_UNITS)
        seconds.append(time.perf_counter() - began)
        agrees = best.proven and math.isclose(best.reliability, expected[weight], rel_tol=1e-12)
        faults += not agrees or seconds[-1] > MOST_SECONDS
        verdict = "proven, agrees" if agrees else "WRONG OR NOT PROVEN"
        print(f"weight {weight}  R {best.reliability:.10f}  {seconds[-1]:5.2f} s  {verdict}")
    print(f"median {np.median(seconds):.2f} s, slowest {max(seconds):.2f} s, {faults} missed")
    return faults


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])) if len(sys.argv) == 2 else __doc__)
