"""Builds a module's decision diagram from the top down, one variable and one whole level at a time.

A gate is *open* while it is undecided and some chain of undecided gates leads from it to the top.
What is left to decide depends only on which gates are open, and on the counts of votes and XORs, so
that is a state, and equal states are one node. Only gates with both decided and undecided variables
under them need be held. Each has one integer with a bit for each state, so a single `&` or `|`
takes a step in all of them. No diagram is made for any gate but the top.
"""

import itertools
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rbd_editor.common.arrays import Indices
from rbd_editor.engine.decision_diagram import FAILS, WORKS, DecisionDiagram, Level
from rbd_editor.engine.gates.bit_rows import bits_of, columns_of, distinct, words_of
from rbd_editor.engine.gates.circuit import ODD
from rbd_editor.engine.gates.modules import Module

# Up to this many states cost less to carry along than to compare.
_FEW_STATES = 256
_WORK_A_LEVEL = 150
_WORK_A_MERGER = 600
_WORK_A_GATE = 4


class Sweep:
    """`width` and `bits` are of the next level, and `states` of those before it.

    `work` counts what has been done, in units of about one state of a few hundred gates.
    """

    def __init__(self, module: Module, order: Sequence[int]) -> None:
        self.module, self.order = module, order
        self.levels: list[Level] = []
        self.width, self.bits, self.states, self.work = 1, 0, 0, 0
        first, self._last = module.spans(order)
        self._starting: list[list[int]] = [[] for _ in order]
        self._all_started = [0] * len(first)
        # Each gate's own column says where it is open. Those of its counts follow all of these.
        self._counts: dict[int, tuple[range, range]] = {}
        self._happened = size = len(first)
        size += 1
        for gate, node in enumerate(module.gates, module.variables):
            self._starting[first[gate]].append(gate)
            self._all_started[gate] = max([first[part] for part in module.inputs[gate]])
            if not node.is_plain:
                a, b = (n.bit_length() for n in _counts_of(node.need, len(node.inputs)))
                self._counts[gate] = range(size, size + a), range(size + a, size + a + b)
                size += a + b
        self._columns = [0] * size
        self._held: list[int] = []
        held = sum(self._last[module.variables :]) - sum(first[module.variables :])
        # The work that even the narrowest diagram would take.
        self.overhead = (_WORK_A_LEVEL + _WORK_A_MERGER) * len(order) + _WORK_A_GATE * held

    def advance(self) -> None:
        """Decide the next variable. The sweep is over when `width` is 0."""
        depth, width = len(self.levels), self.width
        variable, failed = self.order[depth], (1 << width) - 1
        everywhere = failed << width | failed
        for gate in self._starting[depth]:
            self._start(gate, everywhere)
        self._held = sorted(self._held + self._starting[depth])
        changed = self._decide(variable, failed, failed << width, depth)
        self._close_unneeded(changed, self._starting[depth])
        self._held = [gate for gate in self._held if self._last[gate] > depth]
        # Most sweeps are thrown away, and until then half the memory will do.
        targets: NDArray[Any] = self._next_states(2 * width).astype(np.int32)
        self.levels.append(Level(variable, targets[:width], targets[width:]))
        self.states += width

    def keep(self, states: Indices, instead: int) -> None:
        """Go on with only these states of the next level. The branches to others get `instead`."""
        held = [*self._held_columns(), self._happened]
        words = words_of([self._columns[column] for column in held], 2 * self.width)
        for column, bits in zip(held, columns_of(words.take(states, 1), len(held)), strict=True):
            self._columns[column] = bits | bits << len(states)
        nodes = np.r_[FAILS, WORKS, np.full(self.width, instead)]
        nodes[states + 2] = np.arange(2, len(states) + 2)
        last, self.width = self.levels[-1], len(states)
        self.levels[-1] = Level(last.variable, nodes[last.if_failed], nodes[last.if_working])

    @property
    def outlook(self) -> float:
        """The work still to do, if the levels stay as wide as they are."""
        return self.width * (len(self.order) - len(self.levels))

    def diagram(self) -> DecisionDiagram:
        return DecisionDiagram.from_levels(self.levels)

    def _start(self, gate: int, everywhere: int) -> None:
        self._columns[gate] = everywhere
        if gate in self._counts:
            node = self.module.gates[gate - self.module.variables]
            starts = (0, 0) if node.need == ODD else _counts_of(node.need, len(node.inputs))
            for digits, count in zip(self._counts[gate], starts, strict=True):
                for i, digit in enumerate(digits):
                    self._columns[digit] = everywhere if count >> i & 1 else 0

    def _decide(self, variable: int, happened: int, never: int, depth: int) -> list[int]:
        """Pass the variable's state up through the gates. Returns those that it decides."""
        module, columns, counts = self.module, self._columns, self._counts
        parents, gate_inputs, is_and = module.parents, module.gate_inputs, module.is_and
        # Of a plain gate, where an input has settled it. Of another, the news of each input.
        settled: dict[int, int] = {}
        news: dict[int, list[tuple[int, int]]] = {}
        changed = []
        for part in (variable, *self._held):
            if part in settled or part in news:
                was_open, waiting = columns[part], -1
                if self._all_started[part] <= depth:
                    waiting = 0
                    for below in gate_inputs[part]:
                        waiting |= columns[below]
                if part in counts:
                    happened, never = self._count(part, news[part], waiting)
                else:
                    happened = was_open & settled[part]
                    never = 0 if waiting < 0 else was_open ^ (was_open & (happened | waiting))
                    if is_and[part]:
                        happened, never = never, happened
                if not (happened or never):
                    continue
                columns[part] = was_open ^ (happened | never)
                changed.append(part)
            elif part != variable:
                continue
            for gate, negated in parents[part]:
                if gate in counts:
                    told = (never, happened) if negated else (happened, never)
                    news.setdefault(gate, []).append(told)
                else:
                    where = happened if negated == is_and[gate] else never
                    settled[gate] = settled[gate] | where if gate in settled else where
        if changed and changed[-1] == module.top:
            columns[self._happened] |= happened
        return changed

    def _count(self, gate: int, news: list[tuple[int, int]], waiting: int) -> tuple[int, int]:
        """Where a vote or an XOR has now happened, and where it never will."""
        columns, is_open = self._columns, self._columns[gate]
        if self.module.gates[gate - self.module.variables].need == ODD:
            odd = self._counts[gate][0][0]
            for happened, _ in news:
                columns[odd] ^= happened & is_open
            decided = is_open & ~waiting
            return decided & columns[odd], decided & ~columns[odd]
        outcome = [0, 0]
        for told in news:
            for side, digits in enumerate(self._counts[gate]):
                # Count down in binary. What is borrowed beyond the last digit has passed 0.
                borrow = told[side] & is_open
                for digit in digits:
                    columns[digit] ^= borrow
                    borrow &= columns[digit]
                outcome[side] |= borrow
        return outcome[0], outcome[1]

    def _close_unneeded(self, changed: list[int], started: list[int]) -> None:
        """Close each gate wherever all the gates that it feeds are closed."""
        columns, parents, inputs = self._columns, self.module.parents, self.module.gate_inputs
        held = self._held

        def below(gate: int) -> list[int]:
            # The inputs of a wide gate far outnumber those of them that are held.
            return inputs[gate] if len(inputs[gate]) < len(held) else held

        doubtful = set(started).union(*map(below, changed))
        for gate in held[-2::-1]:
            if gate in doubtful and columns[gate]:
                needed = 0
                for parent, _ in parents[gate]:
                    needed |= columns[parent]
                if (is_open := columns[gate] & needed) != columns[gate]:
                    columns[gate] = is_open
                    doubtful.update(below(gate))

    def _held_columns(self) -> list[int]:
        counts = [self._counts[gate] for gate in self._counts.keys() & self._held]
        return self._held + [digit for both in counts for digits in both for digit in digits]

    def _next_states(self, states: int) -> Indices:
        """Merge equal states, and give each a twin for the next variable. Returns their nodes."""
        columns, held = self._columns, self._held_columns()
        for gate in self._counts.keys() & self._held:
            for digit in itertools.chain(*self._counts[gate]):
                columns[digit] &= columns[gate]
        self.work += _WORK_A_LEVEL + _WORK_A_GATE * len(held)
        is_open = columns[self.module.top]
        if is_open and states <= _FEW_STATES:
            for column in (*held, self._happened):
                columns[column] |= columns[column] << states
            self.width = states
            return np.arange(2, states + 2)
        targets = np.where(bits_of(columns[self._happened], states), FAILS, WORKS)
        columns[self._happened] = self.width = 0
        if is_open:
            unlike: dict[int, int] = {}
            places = [unlike.setdefault(columns[column], len(unlike)) for column in held]
            undecided = np.flatnonzero(bits_of(is_open, states))
            words = words_of(list(unlike), states).take(undecided, axis=1)
            words, nodes = distinct(words)
            targets[undecided] = nodes + 2
            self.width, self.bits = words.shape[1], 64 * words.size
            self.work += _WORK_A_MERGER + states * (1 + len(words)) // 4
            twinned = [bits | bits << self.width for bits in columns_of(words, len(unlike))]
            for column, place in zip(held, places, strict=True):
                columns[column] = twinned[place]
        return targets


def _counts_of(need: int, inputs: int) -> tuple[int, int]:
    """How many inputs may happen, and how many may not, with a vote still undecided."""
    return (1, 0) if need == ODD else (need - 1, inputs - need)
