"""Moves nodes a little, so that no link runs through a node that is not its own."""

import numpy as np
from numpy.typing import NDArray

from rbd_editor.layout.maps.seeding import Links, Places
from rbd_editor.layout.maps.spreading import distances

_ROUNDS = 6
# Nodes times links. A larger or denser network is left as it is.
_MOST_WORK = 3_000_000
_ANGLES = np.linspace(0, 2 * np.pi, 12, endpoint=False)
_RING = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])
_MOVES = np.concatenate([[[0, 0]], *(_RING * reach for reach in (0.2, 0.45, 0.8, 1.2))])
_REACH = 2.3


def untangled(places: Places, links: Links, halves: Places) -> Places:
    """`halves` are half the width and height of each node."""
    if len(places) * len(links) > _MOST_WORK or len(links) > 6 * len(places):
        return places
    places = places.copy()
    for _ in range(_ROUNDS):
        in_trouble: set[int] = set()
        for a, b in links.tolist():
            hit = set(np.flatnonzero(crosses(places[a], places[b], places, halves)).tolist()) - {
                a,
                b,
            }
            in_trouble |= hit and hit | {a, b}
        moves = 0
        for node in sorted(in_trouble):
            choices = places[node] + _MOVES
            best = np.argmin(
                _faults(node, choices, places, links, halves) + 0.3 * distances(_MOVES)
            )
            places[node], moves = choices[best], moves + bool(best)
        if not moves:
            break
    return places


def crosses(a: Places, b: Places, centres: Places, halves: Places) -> NDArray[np.bool_]:
    """Whether the line from a to b meets the box. The arguments broadcast."""
    run, offset = (b - a) / 2, centres - (a + b) / 2
    x, y, width, height = run[..., 0], run[..., 1], halves[..., 0], halves[..., 1]
    return (
        (np.abs(offset[..., 0]) < np.abs(x) + width)
        & (np.abs(offset[..., 1]) < np.abs(y) + height)
        & (
            np.abs(x * offset[..., 1] - y * offset[..., 0])
            <= np.abs(x) * height + np.abs(y) * width
        )
    )


def _faults(node: int, choices: Places, places: Places, links: Links, halves: Places) -> Places:
    here, is_own = choices[:, None], (links == node).any(axis=1)
    others = np.arange(len(places)) != node
    near = places[others & (distances(places - places[node]) < _REACH)]
    faults = 100.0 * (distances(here - near) < 0.97).sum(axis=1)
    a, b = places[links[~is_own].T]
    passing = crosses(a, b, places[node], halves[node] + _REACH)
    faults += crosses(a[passing], b[passing], here, halves[node]).sum(axis=1)
    for end in (links[is_own].sum(axis=1) - node).tolist():
        beside = others & crosses(places[node], places[end], places, halves + _REACH)
        beside[end] = False
        faults += crosses(here, places[end], places[beside], halves[beside]).sum(axis=1)
    return faults
