"""Simulated events a second on one core, beside RePyability's simulation of the same system.

python -m tests.benchmarks.simulation

An event is the failure or the repair of a block. Both make the same runs, so both are credited with
the same events. The times are of the processor, and the best of three.
"""

import time
from importlib.metadata import version

import surpyval
from repyability import RepairableRBD

from rbd_editor import simulate
from tests.builders import bridges, exponential, links_of, project_of, weibull

TARGET = 10
TIME = 2000
LAWS = {
    "exponential": (
        {"life": exponential(0.005), "repair": exponential(0.1)},
        (surpyval.Exponential.from_params([0.005]), surpyval.Exponential.from_params([0.1])),
    ),
    "Weibull, lognormal": (
        {"life": weibull(1.5, 200), "repair": {"kind": "lognormal", "mu": 2, "sigma": 0.5}},
        (surpyval.Weibull.from_params([200, 1.5]), surpyval.LogNormal.from_params([2, 0.5])),
    ),
}
# The name, the bridges, the runs and the crews. The target is for those with a crew for each block.
CASES = (("bridge", 1, 10_000, None), ("20 bridges", 20, 500, None), ("bridge, 1 crew", 1, 8000, 1))


def timed(run):
    started = time.process_time()
    result = run()
    return time.process_time() - started, result


def compare(size, runs, crews, block, models):
    project = project_of(bridges(size), {"kind": "component", **block})
    edges = [(link["from"], link["to"]) for link in links_of(bridges(size))]
    laws = dict(zip(("reliability", "repairability"), models, strict=True))
    components = {block.id: laws for block in project.diagram().blocks}
    rival = RepairableRBD(edges, components, repair_crews=crews)
    # Its plain simulation, with a curve of as many points as ours: that is its fastest.
    plain = {"curve_points": 200, "control_variate": False, "conditional": False}
    our_times, their_times = [], []
    for seed in range(3):
        seconds, ours = timed(
            lambda s=seed: simulate(project, TIME, runs=runs, seed=s, crews=crews, jobs=1)
        )
        our_times.append(seconds)
        seconds, theirs = timed(
            lambda s=seed: rival.availability(TIME, mc_samples=runs, seed=s, **plain)
        )
        their_times.append(seconds)
    mean = ours.mission_availability
    assert abs(theirs.system_uptime / (runs * TIME) - mean.value) < 2 * (mean.high - mean.low)
    return ours.events / min(our_times), ours.events / min(their_times)


def main():
    print(f"Million events a second; RePyability {version('repyability')}")
    for name, size, runs, crews in CASES:
        for laws, (block, models) in LAWS.items():
            ours, theirs = compare(size, runs, crews, block, models)
            miss = "MISS" * (ours < TARGET * theirs and not crews)
            print(
                f"{name:16}{laws:20}{ours / 1e6:6.2f}{theirs / 1e6:7.3f}",
                f" ratio {ours / theirs:5.1f}  {miss}",
                flush=True,
            )


if __name__ == "__main__":
    main()
