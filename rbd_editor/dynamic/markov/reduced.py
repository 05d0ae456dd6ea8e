"""The chain as the basis of a `projection` sees it: a small matrix H that stands for σ(σ − Q)⁻¹."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import linalg

from rbd_editor.common.arrays import Array

# A mode that decays this many σ faster than the slowest is gone by the earliest time of a window.
_GONE = 12


class Reduced:
    """Modes that are gone are split off first: their rates would swamp the others in rounding."""

    def __init__(self, small: Array, shift: float, smoothing: int) -> None:
        self._shift, self._smoothing = shift, smoothing
        form, turn, kept = linalg.schur(small, sort=_lasting(np.linalg.eigvals(small), shift))
        slow, link, fast = form[:kept, :kept], form[:kept, kept:], form[kept:, kept:]
        across = linalg.solve_sylvester(slow, -fast, link) if link.size else link
        self._turn, gone = turn[:, :kept], turn[0, kept:]
        self._start = turn[0, :kept] + across @ gone
        area = np.linalg.solve(np.eye(len(fast)) - fast, fast @ gone)
        self._area_of_gone = (turn[:, kept:] - self._turn @ across) @ area
        self._inverse = np.linalg.inv(slow)

    def at(self, steps: Array, averaged: bool) -> Array:
        """The weights of the basis, with a row for each time."""
        size = len(self._start)
        # A last column makes the exponential give its own integral too.
        generator = np.zeros((size + 1, size + 1))
        generator[:size] = np.column_stack([np.eye(size) - self._inverse, self._start])
        # Each smoothing is undone along with a share of the time, which keeps the factors small.
        moved = linalg.expm(generator * (self._shift * steps / self._smoothing)[:, None, None])
        onward, gained = moved[:, :size, :size], moved[:, :size, size:]
        undoing = onward @ self._inverse
        now = smooth = np.tile(self._start[:, None], (len(steps), 1, 1))
        area, undone = np.zeros_like(now), np.zeros_like(now)
        for _ in range(self._smoothing):
            now, smooth, area = undoing @ now, onward @ smooth, onward @ area + gained
            undone = undoing @ undone + smooth
        if averaged:
            whole = (area - undone)[..., 0] @ self._turn.T + self._area_of_gone
            return np.asarray(whole / self._shift)
        return np.asarray(now[..., 0] @ self._turn.T)


def _lasting(values: NDArray[Any], shift: float) -> Callable[[float, float], bool]:
    """Parts the eigenvalues in a wide gap, so that rounding moves none across."""

    def decay(value: Any) -> Any:
        # No rate is above 1, so a mode that turns fast must also decay, whatever rounding says.
        rate = 1 / (value + 1e-100) - 1
        return np.maximum(np.real(rate), shift * np.abs(rate) ** 2 / 2)

    decays = decay(values)
    limit = max(decays.min(), 0) + _GONE
    edges = np.unique([limit, *decays[(decays > limit) & (decays < 8 * limit)], 8 * limit])
    widest = np.argmax(edges[1:] / edges[:-1])
    edge = edges[widest : widest + 2].mean()
    return lambda real, imaginary: bool(decay(complex(real, imaginary)) < edge)
