"""The search of markings on nets of many shapes, and the figures of large timed nets.

python -m tests.benchmarks.petri [WORD] [--pnml FOLDER]
"""

import argparse
import math
import time
from pathlib import Path

import rbd_editor as rbd
from rbd_editor.analysis.nets.reachability import reachability_of
from rbd_editor.model.firing import FiringRule
from tests.petri.nets import net_of, project_of, rate

SECONDS_FOR_100_000 = 10


def units(count):
    fail = {f"f{i}": (f"u{i} > d{i} failed", rate(1e-3 * (i + 1))) for i in range(count)}
    mend = {f"r{i}": (f"d{i} failed > u{i}", rate(0.1)) for i in range(count)}
    return {f"u{i}": 1 for i in range(count)}, fail | mend


def switches(count):
    tokens, transitions = units(count)
    return net_of(tokens, **transitions), 2**count


def ring(places, tokens):
    moves = {f"t{i}": f"p{i} > p{(i + 1) % places}" for i in range(places)}
    return net_of({"p0": tokens}, **moves), math.comb(places + tokens - 1, tokens)


def philosophers(count):
    transitions = {}
    for i in range(count):
        left, right = f"fork{i}", f"fork{(i + 1) % count}"
        transitions |= {
            f"a{i}": f"think{i} {left} > left{i}",
            f"b{i}": f"think{i} {right} > right{i}",
            f"c{i}": f"left{i} {right} > eat{i}",
            f"d{i}": f"right{i} {left} > eat{i}",
            f"e{i}": f"eat{i} > think{i} {left} {right}",
        }
    tokens = {f"{name}{i}": 1 for name in ("think", "fork") for i in range(count)}
    return net_of(tokens, **transitions), 3**count


SEARCHES = {
    "17 repairable units": lambda: switches(17),
    "11 philosophers": lambda: philosophers(11),
    "ring of 450 places, 2 tokens": lambda: ring(450, 2),
    "ring of 4 places, 83 tokens": lambda: ring(4, 83),
    "one row, growing to an inhibitor": lambda: (net_of({}, t="!100000*a > a"), 100_001),
    "at the limit: 999,999 markings": lambda: (net_of({"a": 999_998}, t="a > 2*b"), 999_999),
}


def timed(work):
    started = time.process_time()
    return work(), time.process_time() - started


def plain_seconds(net, markings=300):
    """What the firing rule by name takes for a marking."""
    rule = FiringRule(net)

    def search():
        found = [rule.initial]
        for done, marking in enumerate(found, 1):
            found += [rule.fire(marking, each) for each in rule.enabled(marking)]
            if done == markings:
                break
        return done

    count, seconds = timed(search)
    return seconds / count


def search(name, net, expected=None):
    result, seconds = timed(lambda: reachability_of(net))
    assert expected in (None, result.markings)
    share = seconds / result.searched * 100_000
    miss = "  MISSED" * (result.searched >= 100_000 and share > SECONDS_FOR_100_000)
    faster = plain_seconds(net) * result.searched / max(seconds, 1e-6)
    print(
        f"{name:36}{result.searched:9} markings {seconds:6.2f} s {share:6.2f} s for 100,000"
        f"{faster:6.1f} times the plain rule{miss}"
    )


def figures(count):
    tokens, transitions = units(count)
    vote = {
        "trip": f"{count // 2}*failed !Down > {count // 2}*failed Down",
        "clear": f"Down !{count // 2}*failed >",
    }
    project = project_of(net_of(tokens, "Down", **transitions, **vote))
    analyses = {"evaluate": rbd.evaluate, "life": rbd.life, "availability": rbd.availability}
    times = (f"{name} {timed(lambda f=f: f(project))[1]:.1f} s" for name, f in analyses.items())
    print(f"chain of {2**count} states:", ", ".join(times))


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument("word", nargs="?", default="")
    parser.add_argument("--pnml", type=Path)
    asked = parser.parse_args()
    for name, make in SEARCHES.items():
        if asked.word in name:
            search(name, *make())
    for path in sorted(asked.pnml.glob("*.pnml")) if asked.pnml else ():
        try:
            search(path.name, rbd.import_file(path).project.diagram())
        except rbd.InputError:
            print(f"{path.name:36} is refused")
    for count in (12, 16) if asked.word in "chain" else ():
        figures(count)


if __name__ == "__main__":
    main()
