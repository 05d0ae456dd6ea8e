"""`rbd evaluate` on a small file, beside a Python that only imports the libraries it needs.

python -m tests.benchmarks.start_up
"""

import compileall
import statistics
import subprocess
import sys
import time
from pathlib import Path

import rbd_editor
from rbd_editor.common.bundled import FIRST_EXAMPLE

TARGET = 2
COMMANDS = {
    "imports alone": ["-c", "import numpy, networkx, scipy.special, pydantic"],
    "rbd evaluate": ["-m", "rbd_editor", "evaluate", FIRST_EXAMPLE],
    "rbd evaluate --json": ["-m", "rbd_editor", "evaluate", FIRST_EXAMPLE, "--json"],
}


def seconds(arguments):
    started = time.perf_counter()
    subprocess.run([sys.executable, *arguments], check=True, capture_output=True)
    return time.perf_counter() - started


def main():
    # As pip has done for the libraries. Python may have been told not to.
    compileall.compile_dir(Path(rbd_editor.__file__).parent, quiet=1)
    rounds = [[seconds(arguments) for arguments in COMMANDS.values()] for _ in range(16)][1:]
    for column, name in enumerate(COMMANDS):
        ratio = statistics.median(times[column] / times[0] for times in rounds)
        median = statistics.median(times[column] for times in rounds)
        print(f"{name:22}{1000 * median:6.0f} ms  ratio {ratio:.2f}  {'MISS' * (ratio > TARGET)}")


if __name__ == "__main__":
    main()
