"""Times `rbd evaluate` on parts lists of growing length, as CSV and as xlsx.

    python -m tests.benchmarks.parts [ROWS ...]

Each figure is of a whole process. Growth is the cost of a row beyond the start-up, against that in
the shortest list: 1 is linear. The hazard is checked against the sum of the rows.
"""

import json
import math
import os
import random
import subprocess
import sys
import tempfile
from pathlib import Path

from rbd_editor.formats.tables.writing import write_table

HEADINGS = ("Assembly", "Ref Des", "Part number", "Qty", "Failure rate (FIT)", "MTTR (h)")
ROWS_A_BOARD = 100


def write_list(path, count, nested):
    """Returns the total rate."""
    draw = random.Random(count)
    rows = [
        (
            f"Rack {n // 5000}/Board {n // ROWS_A_BOARD}" if nested else "",
            f"U{n}",
            f"PN-{draw.randrange(5000)}",
            draw.choice((1, 1, 2, 4, 12)),
            round(draw.uniform(0.05, 40), 4),
            draw.choice((1, 2, 8)),
        )
        for n in range(count)
    ]
    write_table(path, [HEADINGS, *rows])
    return math.fsum(row[3] * row[4] for row in rows) / 1e9


def measured(path, count, nested):
    """Seconds of CPU, and megabytes."""
    rate = write_list(path, count, nested)
    command = [sys.executable, "-m", "rbd_editor", "evaluate", str(path), "--time", "10", "--json"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        hazard = json.load(process.stdout)["points"][0]["hazard"]
        usage = os.wait4(process.pid, 0)[2]
    assert math.isclose(hazard, rate, rel_tol=1e-9), (hazard, rate)
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def main(counts):
    print(f"{'list':12}{'rows':>8}{'CPU s':>8}{'MB':>6}{'growth in time':>16}{'in memory':>11}")
    with tempfile.TemporaryDirectory() as folder:
        for suffix, nested in ((".csv", False), (".csv", True), (".xlsx", False)):
            path, first = Path(folder, f"parts{suffix}"), None
            idle = measured(path, 3, nested)
            for count in counts:
                seconds, memory = measured(path, count, nested)
                each = (seconds - idle[0]) / count, (memory - idle[1]) / count
                first = first or each
                print(
                    f"{suffix + ' nested' * nested:12}{count:8}{seconds:8.1f}{memory:6.0f}"
                    f"{each[0] / first[0]:16.2f}{each[1] / first[1]:11.2f}",
                    flush=True,
                )


if __name__ == "__main__":
    main([int(text) for text in sys.argv[1:]] or [12_500, 25_000, 50_000])
