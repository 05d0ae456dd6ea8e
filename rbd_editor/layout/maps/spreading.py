"""Opens up the cities of a map and shrinks its oceans, until nodes are at least 1 apart.

Neighbours in a triangulation keep their bearing and get a new distance, by least squares.
"""

import math

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import laplacian
from scipy.sparse.linalg import splu
from scipy.spatial import Delaunay, KDTree

from rbd_editor.layout.maps.seeding import Links, Places, adjacency

MOST_SPREAD = 3000
_ROUNDS = 25
_USUAL_DISTANCE = 1.35


def spread(places: Places) -> Places:
    if len(places) > MOST_SPREAD:
        return _on_a_grid(places)
    if len(places) < 2:
        return places
    for round_ in range(_ROUNDS):
        pairs = _neighbours(places)
        runs = places[pairs[:, 0]] - places[pairs[:, 1]]
        lengths = np.maximum(distances(runs), 1e-12)
        wanted = lengths if round_ else _USUAL_DISTANCE * (lengths / np.median(lengths)) ** 0.45
        if round_ and lengths.min() >= 1:
            break
        wanted = np.maximum(wanted, 1.08)
        # The long sides of the hull say little, and must not hold the map open.
        weights = wanted**-3 * np.where(lengths < 1, 3, 1)
        places = _fitted(len(places), pairs, runs * (wanted / lengths)[:, None], weights)
    return _parted(places)


def distances(runs: Places) -> Places:
    """Blocks are boxes, so the larger of the two sides counts."""
    return np.abs(runs).max(axis=-1)


def _neighbours(places: Places) -> Links:
    if len(places) < 5:
        return np.transpose(np.triu_indices(len(places), 1))
    corners = Delaunay(places, qhull_options="QJ").simplices
    sides = np.concatenate([corners[:, :2], corners[:, 1:], corners[:, ::2]])
    return np.unique(np.sort(sides, axis=1), axis=0)


def _fitted(count: int, pairs: Links, runs: Places, weights: Places) -> Places:
    system = laplacian(adjacency(count, pairs, weights)) + 1e-9 * sparse.identity(count)
    pull = np.zeros((count, 2))
    np.add.at(pull, pairs[:, 0], weights[:, None] * runs)
    np.add.at(pull, pairs[:, 1], -weights[:, None] * runs)
    return splu(system.tocsc()).solve(pull)


def _parted(places: Places) -> Places:
    """Pushes apart the few that are still too close."""
    for _ in range(200):
        if not len(pairs := KDTree(places).query_pairs(0.98, p=np.inf, output_type="ndarray")):
            return places
        runs = places[pairs[:, 0]] - places[pairs[:, 1]]
        push = runs * (1.02 / np.maximum(distances(runs), 1e-12) - 1)[:, None] / 2
        np.add.at(places, pairs[:, 0], push)
        np.add.at(places, pairs[:, 1], -push)
    return _on_a_grid(places)


def _on_a_grid(places: Places) -> Places:
    """Columns from west to east, each from north to south."""
    side = math.ceil(math.sqrt(len(places)))
    columns = np.argsort(np.argsort(places[:, 0])) // side
    rows = np.argsort(np.lexsort((places[:, 1], columns))) % side
    return np.column_stack([columns, rows]).astype(np.float64) * _USUAL_DISTANCE
