"""The state probabilities of a large chain after a long time, from a few dozen linear solutions.

Arnoldi's method on B = σ(σ − Q)⁻¹ (van den Eshof and Hochbruck, 2006), whose cost does not depend
on stiffness. Each state is measured against its own rough chance, so that improbable ones keep
their digits. The start is first multiplied by B a few times, which removes what has long decayed.
A result counts only when three sizes of the basis agree on it, and no probability is lost.
"""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from rbd_editor.common.arrays import Array, Mask
from rbd_editor.dynamic.markov.reduced import Reduced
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
    relative precision, and so is that of the `minor` sets if all are SIZEABLE."""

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
            try:
                reduced = Reduced(small[:size, :size], shift, smoothing)
            except (np.linalg.LinAlgError, ValueError):
                return None
            weights = reduced.at(probes, averaged)
            rows = weights @ basis[:size] * scale * length + early * averaged
            tried = [*tried[-2:], rows]
            if exhausted := rest <= _EXHAUSTED * before:
                tried = [rows] * 3
            doubt = np.finfo(float).eps * np.abs(weights) @ np.abs(basis[:size])
            if len(tried) == 3 and self._agree(tried, doubt * scale * length):
                rows = (
                    reduced.at(steps, averaged) @ basis[:size] * scale * length + early * averaged
                )
                if self._conserves(rows, start.sum() * steps**averaged):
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

    def _conserves(self, rows: Array, totals: Array) -> bool:
        return bool(self._exits.any() or np.allclose(rows.sum(axis=1), totals, _AGREED, 0))

    def _agree(self, tried: Sequence[Array], rounding: Array) -> bool:
        *others, rows = tried
        error = rounding + sum(np.abs(other - rows) for other in others) + np.maximum(-rows, 0)
        chances = rows @ self._watched
        agreed = error @ self._watched <= _AGREED * chances + _FLOOR
        if (chances[:, self._is_minor] < SIZEABLE).any():
            agreed = agreed[:, ~self._is_minor]
        return bool(np.isfinite(rows).all() and agreed.all())
