"""A first place for every node, at any scale."""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.csgraph import laplacian, shortest_path
from scipy.sparse.linalg import cg

from rbd_editor.model.diagram import Point

Places = NDArray[np.float64]
# A row for each link, with the rows of its two nodes.
Links = NDArray[np.int_]

_PIVOTS = 40
_MOST_REFINED = 400


def first_places(
    count: int, links: Links, known: Mapping[int, Point], ends: Sequence[int]
) -> Places:
    joined = adjacency(count, links, np.ones(len(links)))
    if len(set(known.values())) >= max(2, count / 3):
        places = _among_neighbours(joined, known)
    else:
        places = _turned(_by_distances(joined), ends)
    # Nodes in one place, or in one line, must have a direction in which to part.
    places = (places - places.mean(axis=0)) / (np.ptp(places, axis=0).max() or 1)
    return places + np.random.default_rng(0).normal(0, 1e-5, places.shape)


def adjacency(count: int, links: Links, weights: NDArray[np.float64]) -> sparse.csr_array:
    one_way = sparse.coo_array((weights, tuple(links.T.astype(np.int32))), shape=(count, count))
    return (one_way + one_way.T).tocsr()


def _among_neighbours(joined: sparse.csr_array, known: Mapping[int, Point]) -> Places:
    """A node without a place goes to the mean of its neighbours."""
    places, fixed = np.zeros((joined.shape[0], 2)), list(known)
    places[fixed] = list(known.values())
    places[fixed] -= places[fixed].mean(axis=0)
    if len(free := np.setdiff1d(np.arange(len(places)), fixed)):
        rows = laplacian(joined).tocsr()[free]
        system = rows[:, free] + 1e-6 * sparse.identity(len(free))
        places[free] = np.transpose(
            [cg(system, pull, maxiter=500)[0] for pull in -(rows @ places).T]
        )
    return places


def _by_distances(joined: sparse.csr_array) -> Places:
    """Distances in the plane follow those in links: scaling from pivots, then stress."""
    count = joined.shape[0]
    pivots = np.unique(
        np.linspace(0, count - 1, count if count <= _MOST_REFINED else _PIVOTS).astype(int)
    )
    steps = shortest_path(joined, unweighted=True, indices=pivots).T
    steps[np.isinf(steps)] = steps[np.isfinite(steps)].max() + 1
    squares = steps**2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1)[:, None] + squares.mean()
    axes, sizes, _ = np.linalg.svd(centred, full_matrices=False)
    places = np.zeros((count, 2))
    places[:, : len(sizes[:2])] = axes[:, :2] * np.sqrt(sizes[:2])
    if not 2 < count <= _MOST_REFINED:
        return places
    places += np.random.default_rng(0).normal(0, 0.05, places.shape)
    weights = np.divide(1, squares, out=np.zeros_like(squares), where=squares > 0)
    inverse = np.linalg.pinv(np.diag(weights.sum(axis=1)) - weights, hermitian=True)
    for _ in range(60):
        apart = np.hypot(*(axis[:, None] - axis for axis in places.T))
        pull = weights * steps / np.maximum(apart, 1e-9)
        places = inverse @ (pull.sum(axis=1)[:, None] * places - pull @ places)
    return places


def _turned(places: Places, ends: Sequence[int]) -> Places:
    """So that the way from the first terminal to the second runs to the right."""
    if len(ends) < 2:
        return places
    x, y = places[ends[1]] - places[ends[0]]
    angle = np.arctan2(y, x)
    return places @ np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]])
