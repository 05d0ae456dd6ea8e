"""Compiling and evaluating large diagrams, beside RePyability (the `benchmark` extra).

python -m tests.benchmarks.engine
"""

import gc
import multiprocessing
import random
import resource
import sys
import time
import tracemalloc

import numpy as np

import rbd_editor as rbd
from rbd_editor.analysis import structures
from rbd_editor.analysis.system import System
from rbd_editor.model.blocks import Junction
from rbd_editor.model.diagram import END, START, TERMINALS, Link
from tests.builders import bridges, grid, mesh, pairs, project_of, vote, weibull

# Our case, the peer's case, and how many times faster we mean to be.
RACES = [
    (("bridges", 2000), ("bridges", 2000), 10),
    (("pairs", 5000), ("pairs", 5000), 10),
    (("weibull_bridges", 200), ("weibull_bridges", 200), 3),
    (("grid", 12), ("grid", 12), 1),
    (("mesh", 8), ("mesh", 8), 5),
    (("vote", 1000), ("vote", 1000), 20),
    (("mesh", 10), ("mesh", 8), 1),
]
# Each of these has 10,000 blocks, and is run again at ten times the size.
GROWING = [("bridges", 2000), ("pairs", 5000)]
MOST_GROWTH = 13
MOST_CHANGE_BY_SHUFFLING = 0.5
MOST_BYTES = 10**9

RUNS = 7
ENOUGH_SECONDS = 6
LIMIT_SECONDS = 120
LIMIT_BYTES = 5 * 10**9


def weibull_bridges(size):
    names = [f"{letter}{stage}" for stage in range(size) for letter in "abcde"]
    lives = {name: weibull(1.5 + 0.25 * (i % 5), 1000 + i) for i, name in enumerate(names)}
    return project_of(bridges(size), **lives)


def wide_vote(size):
    lives = {f"u{i}": 0.4 + 0.2 * i / (size - 1) for i in range(size)}
    return project_of(f"start>{','.join(lives)}>V>end", V=vote(size // 2), **lives)


def problem(family, size):
    """A project, and the times at which to evaluate it."""
    if family == "weibull_bridges":
        return weibull_bridges(size), np.linspace(1, 1000, 1000)
    if family == "vote":
        return wide_vote(size), np.ones(1)
    links = {"bridges": bridges, "pairs": pairs, "grid": grid, "mesh": mesh}[family](size)
    return project_of(links), np.ones(1)


def shuffled(project, seed):
    """The same diagram, with other ids and its blocks and links in another order."""
    diagram, chance = project.diagram(), random.Random(seed)
    numbers = chance.sample(range(len(diagram.blocks)), len(diagram.blocks))
    ids = {block.id: f"n{number}" for block, number in zip(diagram.blocks, numbers, strict=True)}
    ids |= {name: name for name in TERMINALS}
    blocks = [block.replaced(id=ids[block.id]) for block in diagram.blocks]
    links = [Link.between(ids[k.source], ids[k.target], k.two_way) for k in diagram.links]
    chance.shuffle(blocks)
    chance.shuffle(links)
    diagram = diagram.replaced(blocks=tuple(blocks), links=tuple(links))
    # Read back, so that the blocks lie in memory as those of a file would.
    project = project.replaced(diagrams=(diagram,))
    return type(project).model_validate(project.model_dump(by_alias=True))


def timed(solve):
    """The least time of several runs, since other work can only add to it; and R."""
    seconds = []
    while len(seconds) < RUNS and sum(seconds) < ENOUGH_SECONDS:
        structures.forget_structures()
        gc.collect()
        started = time.perf_counter()
        reliability = solve()
        seconds.append(time.perf_counter() - started)
    return min(seconds), reliability


def ours(family, size, seed=None):
    """R and Q, compiling included."""
    project, times = problem(family, size)
    if seed is not None:
        project = shuffled(project, seed)
    return timed(lambda: System(project).chances(times)[0])


def ours_in_full(family, size):
    """With the density and hazard that `evaluate` adds, and the peer's `sf` does not."""
    project, times = problem(family, size)
    evaluate = rbd.evaluate
    return timed(lambda: evaluate(project, times).reliability)


def our_memory(family, size):
    """The peak of the whole process, and the most that the evaluation itself allocates."""
    project, times = problem(family, size)
    rbd.evaluate(project, times)
    unit = 1 if sys.platform == "darwin" else 1024
    resident = unit * resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    structures.forget_structures()
    tracemalloc.start()
    rbd.evaluate(project, times)
    return resident, tracemalloc.get_traced_memory()[1]


def peer(family, size):
    from repyability import Network, NonRepairableRBD, PerfectReliability
    from surpyval import FixedEventProbability, Weibull

    def model(block):
        if isinstance(block, Junction):
            return PerfectReliability
        if block.life.kind == "weibull":
            return Weibull.from_params([block.life.scale, block.life.shape])
        return FixedEventProbability.from_params(1 - block.life.reliability)

    project, times = problem(family, size)
    diagram = project.diagram()
    models = {block.id: model(block) for block in diagram.blocks}
    edges = [link.ends for link in diagram.links]
    needs = {block.id: block.k for block in diagram.blocks if isinstance(block, Junction)}
    del project, diagram
    if family == "mesh":
        links = {number: (*ends, PerfectReliability) for number, ends in enumerate(edges)}
        return timed(lambda: Network(links, START, END, nodes=models).sf(times))
    return timed(lambda: NonRepairableRBD(edges, models, k=needs).sf(times))


def apart(function, *arguments):
    """The result from a fresh process, or None if it passes the limit on time or memory."""
    limit = resource.RLIMIT_AS, (LIMIT_BYTES, LIMIT_BYTES)
    with multiprocessing.get_context("spawn").Pool(1, resource.setrlimit, limit) as pool:
        try:
            return pool.apply_async(function, arguments).get(LIMIT_SECONDS)
        except (multiprocessing.TimeoutError, MemoryError):
            return None


def report(case, text, met):
    print(f"{case[0]:>16}{case[1]:6}  {text}  {'MISS' * (not met)}", flush=True)


def race():
    print("Against the peer")
    peers = {}
    for case, rival, target in RACES:
        seconds, reliability = apart(ours, *case)
        if rival not in peers:
            peers[rival] = apart(peer, *rival)
        if not peers[rival]:
            report(case, f"{1000 * seconds:7.1f} ms  the peer passed its limits", False)
            continue
        peer_seconds, peer_reliability = peers[rival]
        if case == rival:
            np.testing.assert_allclose(reliability, peer_reliability, rtol=1e-9)
        ratio = peer_seconds / seconds
        text = f"{1000 * seconds:7.1f} ms  peer {1000 * peer_seconds:7.0f} ms"
        report(case, f"{text}  speed {ratio:4.1f}, target {target}", ratio >= target)
        in_full, _ = apart(ours_in_full, *case)
        text = f"{1000 * in_full:7.1f} ms  with density and hazard"
        report(("", ""), f"{text}  speed {peer_seconds / in_full:4.1f}", True)


def shuffle():
    print("Time when shuffled, against time in order")
    for case, *_ in RACES:
        seconds, reliability = apart(ours, *case)
        results = [apart(ours, *case, seed) for seed in range(2)]
        for _, other in results:
            np.testing.assert_allclose(other, reliability, rtol=1e-11)
        ratios = [other / seconds for other, _ in results]
        met = all(abs(ratio - 1) < MOST_CHANGE_BY_SHUFFLING for ratio in ratios)
        report(case, "  ".join(f"{ratio:.2f}" for ratio in ratios), met)


def grow():
    print("100,000 blocks, against 10,000")
    for family, size in GROWING:
        cases = (family, size), (family, 10 * size)
        (short, _), (long, _) = (apart(ours, *case) for case in cases)
        (_, little), (resident, much) = (apart(our_memory, *case) for case in cases)
        for text, ratio in (
            (f"time {1000 * long:.0f} ms", long / short),
            (f"allocated {much / 1e6:.0f} MB", much / little),
        ):
            report(cases[1], f"{text}, {ratio:.1f} times", ratio <= MOST_GROWTH)
        report(cases[1], f"whole process {resident / 1e6:.0f} MB", resident <= MOST_BYTES)


if __name__ == "__main__":
    race()
    shuffle()
    grow()
