"""The whole of `rbd markov --json` on chains of about 65,536 states, each in its own process.

Where the units are independent, 1 − A is checked against the product of their closed forms.

python -m tests.benchmarks.markov [WORD]
"""

import itertools
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from scipy import stats

import rbd_editor as rbd
from tests.builders import exponential, pairs, project_of

TARGET = 30
MISSION = 8760
MILD = np.geomspace(1e-4, 1e-3, 16), np.geomspace(0.02, 0.5, 16)
STIFF = (
    np.geomspace(1e-9, 1e-2, 16),
    np.random.default_rng(0).permutation(np.geomspace(1e-4, 10, 16)),
)


def down(rates, repairs):
    return rates / (rates + repairs) * -np.expm1(-(rates + repairs) * MISSION)


def any_of(chances):
    return -np.expm1(np.log1p(-chances).sum())


def blocks(links, names, rates, repairs, crews=None, **keys):
    units = {
        name: {"life": exponential(rate), "repair": exponential(repair) if repair else None, **keys}
        for name, rate, repair in zip(names, rates.tolist(), repairs.tolist(), strict=False)
    }
    return project_of(links, settings={"mission_time": MISSION, "crews": crews}, **units)


def in_pairs(rates, repairs, count=8, crews=None):
    names = [f"{side}{i}" for i in range(count) for side in "ab"]
    expected = any_of(down(rates, repairs).reshape(-1, 2).prod(axis=1))
    return blocks(pairs(count), names, rates, repairs, crews), None if crews else expected


def in_parallel(rates, repairs):
    names = "ABCDEFGHIJKLMNOP"
    project = blocks(f"start>{','.join(names)}>end", names, rates, repairs)
    return project, down(rates, repairs).prod()


def groups(count, n, k, crews=None):
    names, (rates, repairs) = "ABCDEFGH"[:count], (values[:count] for values in MILD)
    links = ">".join(["start", *names, "end"])
    project = blocks(links, names, rates, repairs, crews, kind="group", n=n, k=k)
    return project, None if crews else any_of(stats.binom.sf(n - k, n, down(rates, repairs)))


def written_out(count, n, k):
    """The chain of `groups`, state by state."""
    failures = list(itertools.product(range(n + 1), repeat=count))
    ids = {failed: str(number) for number, failed in enumerate(failures)}
    transitions = [
        {"from": ids[failed], "to": ids[*failed[:i], j + step, *failed[i + 1 :]], "rate": rate}
        for failed in failures
        for i, j in enumerate(failed)
        for step, rate in ((1, (n - j) * MILD[0][i]), (-1, j * MILD[1][i]))
        if rate
    ]
    states = [{"id": ids[failed], "up": max(failed) <= n - k} for failed in failures]
    diagram = {"type": "markov", "states": states, "transitions": transitions}
    data = {"format": "rbd", "version": 1, "mission_time": MISSION, "diagrams": [diagram]}
    return data, groups(count, n, k)[1]


CASES = {
    "16 blocks in pairs": lambda: in_pairs(*MILD),
    "16 blocks in pairs, stiff": lambda: in_pairs(*STIFF),
    "16 blocks in parallel": lambda: in_parallel(*MILD),
    "16 blocks in parallel, stiff": lambda: in_parallel(*STIFF),
    "16 blocks in parallel, half unrepaired": lambda: in_parallel(
        STIFF[0], STIFF[1] * (np.arange(16) % 2)
    ),
    "16 blocks, 14 crews": lambda: in_pairs(*MILD, crews=14),
    "16 blocks, 14 crews, stiff": lambda: in_pairs(*STIFF, crews=14),
    "8 blocks, 1 crew": lambda: in_pairs(*MILD, count=4, crews=1),
    "8 blocks, 1 crew, stiff": lambda: in_pairs(STIFF[0][::2], STIFF[1][::2], count=4, crews=1),
    "2 groups of 255": lambda: groups(2, 255, 235),
    "A group of 65,535, 400 crews": lambda: groups(1, 65_535, 65_100, crews=400),
    "Written out, 2 groups of 255": lambda: written_out(2, 255, 235),
    "Written out, 8 groups of 3": lambda: written_out(8, 3, 1),
    "Refused: 16 blocks, 1 crew": lambda: in_pairs(*MILD, crews=1),
    "Refused: 3 groups of 6, 2 crews": lambda: groups(3, 6, 3, crews=2),
}


def measure(name, file):
    project, expected = CASES[name]()
    if isinstance(project, dict):
        file.write_text(json.dumps(project))
    else:
        rbd.save(project, file)
    started = time.perf_counter()
    command = [sys.executable, "-m", "rbd_editor", "markov", file, "--json"]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        output = process.stdout.read()
        usage = os.wait4(process.pid, 0)[2]
    seconds, result = time.perf_counter() - started, json.loads(output or "{}")
    line = f"{name:40}{seconds:6.1f} s{usage.ru_utime + usage.ru_stime:6.1f} s of CPU"
    if result:
        line += f"{len(result['states']):8} states{result['transitions']:9} transitions"
    if result and expected:
        line += f"  error {abs(result['points'][0]['unavailability'] / expected - 1):.0e}"
    return line + "  MISS" * (seconds > TARGET or bool(result) == name.startswith("Refused"))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        for case in (case for case in CASES if " ".join(sys.argv[1:]) in case):
            print(measure(case, Path(folder, "chain.rbd")), flush=True)
