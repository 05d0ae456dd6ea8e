"""A layered binary decision diagram: what a decomposition, a vote or a truth table compiles to.

Each level tests one variable. Its nodes point into the next level, whose first two nodes are always
FAILS and WORKS. In the arrays of probabilities, axis 0 is the variable.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rbd_editor.common.arrays import Array, Indices, Mask
from rbd_editor.common.errors import TooComplexError
from rbd_editor.common.i18n import tr
from rbd_editor.engine import double_length, node_by_node
from rbd_editor.engine.arithmetic import PLAIN, Arithmetic

FAILS = 0
WORKS = 1
_ENDS = np.array([FAILS, WORKS])
_MOST_PAIRS = 30_000_000
_LOST_AT_DOUBLE_LENGTH = 1e-29
# A diagram this small, on rows this long, is run node by node.
_FEW_NODES = 64
_LONG_ROW = 1000


@dataclass(frozen=True, eq=False)
class Level:
    variable: int
    if_failed: Indices
    if_working: Indices

    @cached_property
    def by_target(self) -> tuple[Indices, Indices, Indices]:
        """Sorts the failed, then working branches by target: order, group starts, targets."""
        branches = np.concatenate([self.if_failed, self.if_working])
        order = np.argsort(branches, kind="stable")
        targets, starts = np.unique(branches[order], return_index=True)
        return order, starts, targets

    def mix(self, below: Array, r: Array, q: Array, arithmetic: Arithmetic) -> Array:
        """r·(the value if it works) + q·(the value if it failed), for every node."""
        working, failed = below.take(self.if_working, 0), below.take(self.if_failed, 0)
        arithmetic.multiply(working, r[self.variable], out=working)
        arithmetic.multiply(failed, q[self.variable], out=failed)
        return arithmetic.add(working, failed, out=working)


@dataclass(frozen=True, eq=False)
class DecisionDiagram:
    levels: tuple[Level, ...]
    root: int
    # False if a failure may help, as under a NOT gate. Slopes then have a sign.
    monotone: bool = True

    @classmethod
    def from_levels(cls, levels: Sequence[Level], leftover: int = 0) -> "DecisionDiagram":
        """Merge equal nodes and drop variables that never matter.

        These levels list only their nodes from 2 on, the first of which is the root. The last may
        point to `leftover` further nodes, which fail.
        """
        merged = np.concatenate([_ENDS, np.full(leftover, FAILS)])
        kept: list[Level] = []
        for level in reversed(levels):
            below = _merge(level.variable, merged[level.if_failed], merged[level.if_working], kept)
            merged = np.concatenate([_ENDS, below])
        return cls(tuple(reversed(kept)), int(merged[2]))

    @classmethod
    def from_table(cls, variables: Sequence[int], outcomes: Mask) -> "DecisionDiagram":
        """Factor the sum over a truth table's rows. Bit i of a row's number is variable i."""
        nodes = outcomes.astype(np.intp)
        kept: list[Level] = []
        for variable in variables:
            nodes = _merge(variable, nodes[0::2], nodes[1::2], kept)
        return cls(tuple(reversed(kept)), int(nodes[0]))

    @classmethod
    def at_least(cls, need: int, count: int) -> "DecisionDiagram":
        """Works when `need` of `count` variables do. A node is how many have worked so far."""
        levels = []
        for variable in range(count):
            fewest = max(0, need - (count - variable))
            most = min(variable, need - 1)
            shift = fewest - max(0, need - (count - variable - 1))
            # Node i goes on to i + shift, or one further. Only the first and last can end there.
            failed = np.arange(shift, shift + most - fewest + 3)
            working = failed + 1
            failed[:2] = working[:2] = _ENDS
            if shift:
                failed[2] = FAILS
            if most + 1 == need:
                working[-1] = WORKS
            levels.append(Level(variable, failed, working))
        return cls(tuple(levels), 2)

    @cached_property
    def size(self) -> int:
        return sum(len(level.if_failed) - 2 for level in self.levels)

    @cached_property
    def width(self) -> int:
        return max((len(level.if_failed) for level in self.levels), default=2)

    def chances(self, r: Array, q: Array, arithmetic: Arithmetic) -> tuple[Array, Array]:
        if self._suits_node_by_node(r):
            return node_by_node.chances(self._nodes, r, q, arithmetic)
        for values in self._upward(r, q, arithmetic):  # noqa: B007
            pass
        return values[self.root, 0], values[self.root, 1]

    def slopes(self, r: Array, q: Array, with_floors: bool = True) -> Array:
        """Of each variable: ∂R/∂r by subtraction, the size subtracted from, and Q if it works."""
        if not with_floors and self.monotone and self._suits_node_by_node(r):
            return node_by_node.slopes(self._nodes, r, q)
        *below, top = self._upward(r, q, PLAIN)
        result = np.zeros((2 + with_floors, *r.shape))
        result[2:] = top[self.root, 1]
        reaches = self._downward(r, q, PLAIN)
        for level, values, reach in zip(self.levels, below[::-1], reaches, strict=True):
            working, failed = values.take(level.if_working, 0), values.take(level.if_failed, 0)
            # R(works) − R(failed) equals Q(failed) − Q(works); the smaller pair loses less.
            gain = np.minimum(working[:, 0], failed[:, 1])
            loss = np.minimum(failed[:, 0], working[:, 1])
            same = level.if_failed == level.if_working
            gain[same] = loss[same] = 0
            if self.monotone:
                terms = np.maximum(gain - loss, 0), gain, working[:, 1]
            else:
                terms = gain - loss, np.maximum(gain, loss), working[:, 1]
            for row, term in enumerate(terms[: len(result)]):
                result[row, level.variable] = np.einsum("n...,n...->...", reach, term)
        return result

    def careful_slopes(self, r: Array, q: Array, arithmetic: Arithmetic) -> Array:
        """∂R/∂r with no subtraction: the chance that one branch works while the other fails."""
        if not self._pairs and arithmetic is PLAIN:
            return self._slopes_at_double_length(r, q)
        helps = self._chance_of_pairs(WORKS, r, q, arithmetic)
        if self.monotone:
            return helps
        harms = self._chance_of_pairs(FAILS, r, q, arithmetic)
        # A slope below 0 has no logarithm.
        return helps - harms if arithmetic is PLAIN else np.where(harms > -np.inf, np.nan, helps)

    def _chance_of_pairs(self, end: int, r: Array, q: Array, arithmetic: Arithmetic) -> Array:
        """Of each variable: that its working leads to `end`, and its failure to the other end."""
        if not self._pairs:
            raise TooComplexError(tr("The hazard would take too much memory to work out."))
        pair_levels, differ, ends = self._pairs
        gap = np.where(differ & (ends == end), arithmetic.one, arithmetic.zero)
        gap = gap.reshape(-1, *[1] * (r.ndim - 1))
        gap = gap * np.ones(r.shape[1:])
        slopes = np.full_like(r, arithmetic.zero)
        reaches = list(self._downward(r, q, arithmetic))
        for (level, own_pairs), reach in zip(pair_levels[::-1], reaches[::-1], strict=True):
            terms = arithmetic.multiply(reach, gap[own_pairs])
            slopes[level.variable] = arithmetic.add.reduce(terms, axis=0)
            gap = level.mix(gap, r, q, arithmetic)
        return slopes

    def _slopes_at_double_length(self, r: Array, q: Array) -> Array:
        """By subtraction, with 16 digits to spare. A difference lost even so counts as none."""
        high, low = np.zeros((2, 2, 2, *r.shape[1:]))
        high[WORKS, 0] = high[FAILS, 1] = 1
        slopes, reaches = np.zeros_like(r), list(self._downward(r, q, PLAIN))
        for level in reversed(self.levels):
            up, down = ((high[n], low[n]) for n in (level.if_working, level.if_failed))
            gaps, sizes = double_length.difference(up, down), np.maximum(up[0], down[0])
            gaps[abs(gaps) < _LOST_AT_DOUBLE_LENGTH * sizes] = 0
            gap = np.where(sizes[:, 0] < sizes[:, 1], gaps[:, 0], -gaps[:, 1])
            slopes[level.variable] = np.einsum("n...,n...->...", reaches.pop(), gap)
            # The ends are scaled too, so that the rounding in r + q is the same on every path.
            high, low = double_length.added(
                double_length.scaled(up, r[level.variable]),
                double_length.scaled(down, q[level.variable]),
            )
        return slopes

    def _suits_node_by_node(self, r: Array) -> bool:
        return self.size <= _FEW_NODES and r.size >= _LONG_ROW * len(r) and bool(self._nodes)

    @cached_property
    def _nodes(self) -> list[node_by_node.Node]:
        """The nodes up to the root whose branches differ; none if the root is an end."""
        nodes: list[node_by_node.Node] = []
        below = [FAILS, WORKS]
        for level in reversed(self.levels):
            numbers = [FAILS, WORKS]
            for failed, working in zip(level.if_failed[2:], level.if_working[2:], strict=True):
                if below[failed] == below[working]:
                    numbers.append(below[failed])
                else:
                    nodes.append((level.variable, below[failed], below[working]))
                    numbers.append(len(nodes) + WORKS)
            below = numbers
        return nodes[: max(below[self.root] - WORKS, 0)]

    def _upward(self, r: Array, q: Array, arithmetic: Arithmetic) -> Iterator[Array]:
        """R and Q (axis 1) of the nodes of each level, starting below the last."""
        ends = np.full((2, 2, *r.shape[1:]), arithmetic.zero)
        ends[WORKS, 0] = ends[FAILS, 1] = arithmetic.one
        values = ends
        yield values
        for level in reversed(self.levels):
            values = level.mix(values, r, q, arithmetic)
            values[:2] = ends
            yield values

    def _downward(self, r: Array, q: Array, arithmetic: Arithmetic) -> Iterator[Array]:
        """The chance of arriving at each node of each level."""
        targets, arriving = np.array([self.root]), np.full((1, *r.shape[1:]), arithmetic.one)
        for level in self.levels:
            reach = np.full((len(level.if_failed), *r.shape[1:]), arithmetic.zero)
            reach[targets] = arriving
            yield reach
            order, starts, targets = level.by_target
            branches = [arithmetic.multiply(reach, p[level.variable]) for p in (q, r)]
            arriving = arithmetic.add.reduceat(np.concatenate(branches)[order], starts, axis=0)

    @cached_property
    def _pairs(self) -> tuple[list[tuple[Level, Indices]], Mask, Indices] | None:
        """The diagram of pairs (better node, worse node); which final pairs differ, and how.

        Beside each level of pairs: where each of the original nodes' own two branches went.
        None if there are too many.
        """
        better = worse = np.zeros(0, dtype=np.intp)
        pair_levels = []
        total = 0
        for level in self.levels:
            failed, working, count = level.if_failed, level.if_working, len(better)
            better = np.concatenate([failed[better], working[better], working])
            worse = np.concatenate([failed[worse], working[worse], failed])
            keys = np.where(better == worse, 0, better * self.width + worse)
            keys, number = np.unique(keys, return_inverse=True)
            better, worse = np.divmod(keys, self.width)
            pairs = Level(level.variable, number[:count], number[count : 2 * count])
            pair_levels.append((pairs, number[2 * count :]))
            if (total := total + len(keys)) > _MOST_PAIRS:
                return None
        return pair_levels, better != worse, better


def _merge(variable: int, failed: Indices, working: Indices, kept: list[Level]) -> Indices:
    """Append a level of distinct nodes to `kept`, and return each given node's number in it."""
    if np.array_equal(failed, working):
        return failed
    radix = max(int(failed.max()), int(working.max()), WORKS) + 1
    keys = np.where((failed == working) & (failed <= WORKS), failed - 2, failed * radix + working)
    keys, number = np.unique(np.concatenate([_ENDS - 2, keys]), return_inverse=True)
    if_failed, if_working = np.divmod(keys[2:], radix)
    kept.append(Level(variable, np.r_[_ENDS, if_failed], np.r_[_ENDS, if_working]))
    return number[2:]
