"""The state probabilities of a large chain after a long time, from a few dozen linear solutions.

Arnoldi's method on B = σ(σ − Q)⁻¹ (van den Eshof and Hochbruck, 2006), whose cost does not depend
on stiffness. Each state is measured against its own rough chance, so that improbable ones keep
their digits. The start is first multiplied by B a few times, which removes what has long decayed.
A result counts only when three sizes of the basis agree on it.
"""

from collections.abc import Sequence

import numpy as np
from scipy import linalg, sparse

from rbd_editor.common.arrays import Array, Mask
from rbd_editor.dynamic.markov.sojourn import Deadline, Sojourns

# One projection serves times from its end back to this share of it.
WINDOW = 1 / 5
SIZEABLE = 1e-2
_MOST_VECTORS = 72
_ROUGH_STEPS = 3
_AGREED = 1e-9
_EXHAUSTED = 1e-12
_FLOOR = 1e-280


class Projection:
    """`exits` lead out of the chain. The chance of each of the `watched` sets is checked to
    relative precision, and so is that of the `minor` sets where it is SIZEABLE."""

    def __init__(
        self,
        rates: sparse.csr_array,
        exits: Array,
        watched: Sequence[Mask],
        deadline: Deadline,
        minor: Sequence[Mask] = (),
    ) -> None:
        self._rates, self._exits, self._deadline = rates, exits, deadline
        self._watched = np.array([*watched, *minor], dtype=float).T
        self._is_minor = np.arange(len(watched) + len(minor)) >= len(watched)

    def after(self, start: Array, steps: Array, averaged: bool, smoothing: int) -> Array | None:
        """A row for each time, which is its integral if `averaged`. None if it does not settle."""
        shift = (30 + 2 * smoothing) / steps.max()
        sojourns = Sojourns(self._rates, self._exits + shift, self._deadline)

        def later(chances: Array) -> Array:
            return shift * sojourns.solve(chances)

        # The integral to t is Σ Bᵏ (p(0) − p(t)) / σ, plus that of the smoothed start.
        early, first = np.zeros(len(start)), start
        for _ in range(smoothing):
            first = later(first)
            early += first / shift
        if not first.any():
            return np.tile(early * averaged, (len(steps), 1))
        scale = self._rough(first, float(steps.min()))
        offset = 2 * later(scale) if sojourns.iterates else None

        def applied(vector: Array) -> Array:
            if offset is None:
                return later(vector * scale) / scale
            # The iteration takes no negative entries.
            size = np.abs(vector).max()
            return np.asarray((later((vector / size + 2) * scale) - offset) * size / scale)

        basis = np.empty((_MOST_VECTORS + 1, len(start)))
        small = np.zeros((_MOST_VECTORS + 1, _MOST_VECTORS))
        length = np.linalg.norm(first / scale)
        basis[0] = first / scale / length
        probes = np.unique(np.quantile(steps, [0, 0.3, 0.6, 1], method="nearest"))
        tried: list[Array] = []
        for size in range(1, _MOST_VECTORS + 1):
            vector = applied(basis[size - 1])
            before = np.linalg.norm(vector)
            for _ in range(2):
                overlap = basis[:size] @ vector
                vector -= overlap @ basis[:size]
                small[:size, size - 1] += overlap
            small[size, size - 1] = rest = np.linalg.norm(vector)
            reduced = _Reduced(small[:size, :size], shift, smoothing, averaged)
            weights = reduced.at(probes)
            rows = weights @ basis[:size] * scale * length + early * averaged
            tried = [*tried[-2:], rows]
            if exhausted := rest <= _EXHAUSTED * before:
                tried = [rows] * 3
            doubt = np.finfo(float).eps * np.abs(weights) @ np.abs(basis[:size])
            if len(tried) == 3 and self._agree(tried, doubt * scale * length):
                rows = reduced.at(steps) @ basis[:size] * scale * length + early * averaged
                return np.asarray(np.maximum(rows, 0))
            if exhausted:
                break
            basis[size] = vector / rest
        return None

    def _rough(self, start: Array, steps: float) -> Array:
        """About the most that each state's chance comes to by then."""
        shift = _ROUGH_STEPS / steps
        sojourns, total = Sojourns(self._rates, self._exits + shift, self._deadline), start.copy()
        for _ in range(_ROUGH_STEPS):
            total += (start := shift * sojourns.solve(start))
        return np.asarray(total + _FLOOR * total.max())

    def _agree(self, tried: Sequence[Array], rounding: Array) -> bool:
        *others, rows = tried
        error = rounding + sum(np.abs(other - rows) for other in others) + np.maximum(-rows, 0)
        allowed = _AGREED * np.maximum(rows @ self._watched, SIZEABLE * self._is_minor) + _FLOOR
        return bool(np.isfinite(rows).all() and (error @ self._watched <= allowed).all())


class _Reduced:
    """The chain as the basis sees it."""

    def __init__(self, small: Array, shift: float, smoothing: int, averaged: bool) -> None:
        self._shift, self._averaged = shift, averaged
        size = len(small)
        try:
            inverse = np.linalg.inv(small)
        except np.linalg.LinAlgError:
            inverse = np.full_like(small, np.nan)
        # A last column makes the exponential give its own integral too.
        self._generator = np.zeros((size + 1, size + 1))
        self._generator[:size, :size], self._generator[0, size] = np.eye(size) - inverse, 1
        self._undone, power = np.zeros_like(small), np.eye(size)
        for _ in range(smoothing):
            self._undone += power
            power = power @ inverse
        self._unsmoothed = power

    def at(self, steps: Array) -> Array:
        if not np.isfinite(self._generator).all():
            return np.full((len(steps), len(self._undone)), np.nan)
        moved = linalg.expm(self._generator * (self._shift * steps)[:, None, None])[:, :-1]
        if self._averaged:
            return np.asarray((moved[..., -1] - moved[..., 0] @ self._undone.T) / self._shift)
        return np.asarray(moved[..., 0] @ self._unsmoothed.T)
