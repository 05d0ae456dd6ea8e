"""All six importances of all blocks, beside one evaluation. Both find the diagram compiled.

python -m tests.benchmarks.importance
"""

import statistics
import timeit

import rbd_editor as rbd
from tests.builders import bridges, exponential, grid, mesh, pairs, project_of

TARGET = 4
CASES = {
    "bridges 2000": bridges(2000),
    "pairs 5000": pairs(5000),
    "grid 12": grid(12),
    "mesh 8": mesh(8),
}


def ratio(project):
    def once():
        importance = timeit.timeit(lambda: rbd.importance(project), number=1)
        return importance / timeit.timeit(lambda: rbd.evaluate(project), number=1)

    return statistics.median([once() for _ in range(10)][1:])


if __name__ == "__main__":
    for name, links in CASES.items():
        cost = ratio(project_of(links, exponential(0.1)))
        print(f"{name:14}{cost:5.2f} evaluations  {'MISS' * (cost > TARGET)}")
