"""Searches any structure on the exact engine: a greedy design, exchanges, then branch and bound."""

import contextlib
import itertools

import numpy as np

from rbd_editor.common.arrays import Array, Indices, Mask
from rbd_editor.design.optimisation.effort import Effort, OutOfEffortError
from rbd_editor.design.optimisation.network import hazard_of
from rbd_editor.design.optimisation.pareto import Amounts
from rbd_editor.design.optimisation.problem import Found, Picks, Problem

# A gain below this share of −ln R is rounding.
_BETTER = 1 - 1e-12
_NODES_A_ROUND, _PARTS_A_CHANGE, _STRIPPED = 4000, 12, 0.4


def search(problem: Problem, slack: Amounts, start: Picks, effort: Effort) -> Found:
    """`start` is within the limits."""
    # However little effort is allowed, a design that is only half grown is of no use.
    run = _Search(problem, slack, start, Effort(problem.budget))
    with contextlib.suppress(OutOfEffortError):
        run.grow()
        run.effort = Effort(problem.budget, effort.share / 2)
        run.exchange()
        run.branch()
        return Found(tuple(run.picks), True)
    with contextlib.suppress(OutOfEffortError):
        run.effort = Effort(problem.budget, effort.share / 2)
        run.shake(start)
    least = min(run.hazard, *(bounds.min() for _, _, bounds in run.open))
    return Found(tuple(run.picks), False, float(least))


class _Search:
    def __init__(self, problem: Problem, slack: Amounts, start: Picks, effort: Effort) -> None:
        self.problem, self.slack, self.effort = problem, slack, effort
        self.candidates = problem.candidates
        self.picks, self.hazard = list(start), problem.hazard(start)
        # Batches of partial designs: their picks, what they leave of the slack, and their bounds.
        self.open: list[tuple[Indices, Amounts, Array]] = [
            (np.zeros((1, 0), np.intp), slack[None], np.array([problem.hazard((0,) * len(start))]))
        ]

    def _chances(self, r: Array, q: Array) -> Array:
        self.effort.spend(3 * (r.shape[1] + 100) * self.problem.network.formula.room_for_slopes)
        return self.problem.network.chances(r, q)

    def _corners(self, groups: list[tuple[int, ...]]) -> Array:
        """R and Q with the subsystems of each group working or failed, in every way.

        Both are linear in each subsystem's own, so this gives them for all its candidates.
        """
        states = np.array(list(itertools.product((1.0, 0.0), repeat=len(groups[0])))).T
        ways = states.shape[1]
        r, q = (
            np.repeat(x, ways * len(groups), 1) for x in self.problem.columns(tuple(self.picks))
        )
        for number, group in enumerate(groups):
            cells = list(group), slice(number * ways, (number + 1) * ways)
            r[cells], q[cells] = states, 1 - states
        return self._chances(r, q).reshape(2, len(groups), *[2] * len(groups[0])).swapaxes(0, 1)

    def _left(self) -> Amounts:
        left: Amounts = self.slack - self.problem.extra(tuple(self.picks))
        return left

    def grow(self) -> None:
        """Makes the changes that gain most for their share of what is left, while there are any."""
        count, sizes = len(self.picks), [len(c.r) for c in self.candidates]
        owners, starts = np.repeat(np.arange(count), sizes), np.cumsum([0, *sizes[:-1]])
        extra = np.concatenate([c.extra for c in self.candidates])
        chances = np.concatenate([[c.r, c.q] for c in self.candidates], axis=1)
        while True:
            self.effort.spend(5 * extra.size)
            left, now = self._left(), (starts + self.picks)[owners]
            more = extra - extra[now]
            rows = np.flatnonzero((more <= left).all(axis=1) & (np.arange(len(now)) < now))
            corners = self._corners([(part,) for part in range(count)])[owners[rows]]
            hazards = hazard_of(*np.einsum("ijk,ki->ji", corners, chances[:, rows]))
            if not (gains := hazards < _BETTER * self.hazard).any():
                return
            rows, hazards = rows[gains], hazards[gains]
            price = (more[rows] / np.maximum(left, 1)).astype(float).clip(min=0).sum(axis=1)
            rows = rows[np.argsort((hazards - self.hazard) / (price + 1e-12), kind="stable")]
            firsts = np.sort(np.unique(owners[rows], return_index=True)[1])
            for row in rows[firsts[: 1 + count // _PARTS_A_CHANGE]]:
                if (more[row] <= left).all():
                    self.picks[owners[row]], left = int(row - starts[owners[row]]), left - more[row]
            self.hazard = self.problem.hazard(tuple(self.picks))

    def exchange(self) -> None:
        """Refills two subsystems at a time in the best way, until no pair gains."""
        before = None
        while before != self.picks:
            before = list(self.picks)
            for first in range(len(self.picks) - 1):
                self._exchange_with(first)

    def _exchange_with(self, first: int) -> None:
        pairs: list[tuple[int, ...]] = [
            (first, other) for other in range(first + 1, len(self.picks))
        ]
        left, a = self._left(), self.candidates[first]
        for (_, second), corners in zip(pairs, self._corners(pairs), strict=True):
            b = self.candidates[second]
            self.effort.spend(20 * len(a.r) * b.extra.size)
            room = left + a.extra[self.picks[first]] + b.extra[self.picks[second]]
            hazards = hazard_of(*np.array([a.r, a.q]).T @ corners @ [b.r, b.q])
            too_much: Mask = a.extra[:, None] + b.extra > room
            hazards[too_much.any(axis=2)] = np.inf
            if hazards.min() < _BETTER * self.hazard:
                self.picks[first], self.picks[second] = divmod(int(hazards.argmin()), len(b.r))
                self.hazard = self.problem.hazard(tuple(self.picks))
                return

    def shake(self, lean: Picks) -> None:
        """Strips some subsystems and builds them up again, for as long as the effort lasts."""
        dice = np.random.default_rng(0)
        while True:
            self.effort.spend(0)
            picks = tuple(np.where(dice.random(len(lean)) < _STRIPPED, lean, self.picks).tolist())
            if (self.problem.extra(picks) <= self.slack).all():
                trial = _Search(self.problem, self.slack, picks, self.effort)
                trial.grow()
                trial.exchange()
                if trial.hazard < self.hazard:
                    self.picks, self.hazard = trial.picks, trial.hazard

    def branch(self) -> None:
        """The bound gives each open subsystem the best that it could afford if it were the last."""
        while self.open:
            picks, left, bounds = self.open[-1]
            c = self.candidates[picks.shape[1]]
            live = np.flatnonzero(bounds < _BETTER * self.hazard)
            now, later = np.split(live, [max(1, _NODES_A_ROUND // len(c.r))])
            fits: Mask = c.extra <= left[now, None]
            old, new = np.nonzero(fits.all(axis=2))
            grown, rest = np.column_stack([picks[now[old]], new]), left[now[old]] - c.extra[new]
            whole, hazards = self._bounds(grown, rest)
            self.open[-1:] = [(picks[later], left[later], bounds[later])] * bool(len(later))
            order = np.argsort(hazards, kind="stable")
            if not len(order) or hazards[order[0]] >= _BETTER * self.hazard:
                continue
            if grown.shape[1] == len(self.picks):
                self.picks, self.hazard = whole[order[0]].tolist(), float(hazards[order[0]])
            else:
                self.open.append((grown[order], rest[order], hazards[order]))

    def _bounds(self, picks: Indices, left: Amounts) -> tuple[Indices, Array]:
        columns, possible = list(picks.T), np.ones(len(picks), bool)
        for c in self.candidates[picks.shape[1] :]:
            self.effort.spend(3 * len(left) * c.extra.size)
            within: Mask = c.extra <= left[:, None]
            fits = within.all(axis=2)
            columns.append(np.argmax(fits, axis=1))
            possible &= np.any(fits, axis=1)
        given = np.array([(c.r[i], c.q[i]) for c, i in zip(self.candidates, columns, strict=True)])
        hazards = hazard_of(*self._chances(given[:, 0], given[:, 1]))
        return np.array(columns).T, np.where(possible, hazards, np.inf)
