"""Every figure of availability for a year's mission: from cold, and again as after an edit.

python -m tests.benchmarks.availability
"""

import functools
import timeit

import rbd_editor as rbd
from tests.builders import BRIDGE, bridges, exponential, pairs, project_of, weibull

YEAR = {"mission_time": 8760}
CONSTANT = {"life": exponential(1e-4), "repair": exponential(0.1)}
CALENDAR = {"every": 720, "policy": "interval", "duration": {"kind": "constant", "value": 2}}


def ageing(shape, scale=9000, **keys):
    repair = {"kind": "lognormal", "mu": 2, "sigma": 0.6}
    return {"life": weibull(shape, scale), "repair": repair, **keys}


def cases():
    yield "bridge, constant rates", project_of(BRIDGE, CONSTANT, YEAR)
    yield "bridge, Weibull", project_of(BRIDGE, ageing(1.8), YEAR)
    yield "bridge, calendar", project_of(BRIDGE, ageing(2.5, maintenance=CALENDAR), YEAR)
    yield "10,000 like blocks", project_of(bridges(2000), ageing(1.9), YEAR)
    unlike = {
        f"{side}{i}": ageing(1.21 + i / 30, 9000 + (side == "a"))
        for i in range(50)
        for side in "ab"
    }
    yield "100 unlike blocks", project_of(pairs(50), settings=YEAR, **unlike)
    yield "5,000 sharp cycles", project_of("start>A>end", ageing(30, 1000), {"mission_time": 5e6})
    yield "6 blocks, 1 crew", project_of(pairs(3), CONSTANT, {**YEAR, "crews": 1})
    yield "8 blocks, 2 crews", project_of(pairs(4), CONSTANT, {**YEAR, "crews": 2})


if __name__ == "__main__":
    rbd.availability(project_of("start>A>end", ageing(1.1)))
    for name, project in cases():
        cold, again = timeit.repeat(
            functools.partial(rbd.availability, project), number=1, repeat=2
        )
        print(f"{name:24}{1000 * cold:7.0f} ms {1000 * again:7.0f} ms")
