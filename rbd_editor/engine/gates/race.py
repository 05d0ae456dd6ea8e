"""Finds a module's decision diagram by trying several orders of its variables side by side.

The sweep that promises to end soonest takes the next step. A poor order widens fast, so it is left
waiting before it has cost much. Another order joins only when all those before it look dearer than
a fresh start. Work is counted, not timed, so every machine finds the same diagram.
"""

import heapq
import itertools
import math
from contextlib import suppress
from dataclasses import replace

from rbd_editor.engine.bdd import NodeTable, TableFullError
from rbd_editor.engine.decision_diagram import DecisionDiagram
from rbd_editor.engine.gates.effort import Effort
from rbd_editor.engine.gates.gate_by_gate import gate_by_gate
from rbd_editor.engine.gates.modules import Module
from rbd_editor.engine.gates.orders import orders, orders_by_depth
from rbd_editor.engine.gates.sweep import Sweep

# In units of a sweep's work.
_WORK_OF_AN_ENTRY = 25
_WORK_BEFORE_A_TABLE = 2_000_000
# The states that a level may hold, and their bits.
_WIDEST = 1_000_000
_MOST_BITS = 200_000_000
# Of all levels together. Importance takes some 80 bytes for each.
_MOST_STATES = 8_000_000


class Diagrams:
    """Keeps the diagrams that it has found, so that like modules share one."""

    def __init__(self) -> None:
        self._found: dict[Module, DecisionDiagram] = {}

    def of(self, module: Module, effort: Effort) -> DecisionDiagram | None:
        """None if the effort does not reach."""
        effort.spend(0)
        if (diagram := self._found.get(module)) or effort.is_spent:
            return diagram
        if diagram := _Race(module, effort).run():
            diagram = self._found[module] = replace(diagram, monotone=module.is_monotone)
        return diagram


class _Race:
    def __init__(self, module: Module, effort: Effort) -> None:
        self.module, self.effort = module, effort
        self._orders = orders(module)
        self._started: list[list[int]] = []
        self._waiting: list[tuple[float, int, Sweep]] = []
        self._next_start = 0.0
        self._work = 0
        self._next_table = _WORK_BEFORE_A_TABLE

    def run(self) -> DecisionDiagram | None:
        self._start_another()
        if diagram := self._by_table_if_long(self._waiting[0][2]):
            return diagram
        while not self.effort.is_spent:
            if not self._waiting or self._waiting[0][0] > self._next_start:
                self._start_another()
            if not self._waiting:
                break
            if diagram := self._advance() or self._table_if_due():
                return diagram
        return None

    def _start_another(self) -> None:
        order = next((order for order in self._orders if order not in self._started), None)
        if order is None:
            self._next_start = math.inf
            return
        sweep = Sweep(self.module, order)
        self._started.append(order)
        heapq.heappush(self._waiting, (0, len(self._started), sweep))
        self._next_start += sweep.overhead

    def _advance(self) -> DecisionDiagram | None:
        _, number, sweep = heapq.heappop(self._waiting)
        before = sweep.work
        sweep.advance()
        self._work += sweep.work - before
        self.effort.spend(sweep.work - before)
        if not sweep.width:
            self._waiting.clear()
            return sweep.diagram()
        if sweep.width <= _WIDEST and sweep.bits <= _MOST_BITS and sweep.states <= _MOST_STATES:
            heapq.heappush(self._waiting, (sweep.outlook, number, sweep))
        return None

    def _by_table_if_long(self, sweep: Sweep) -> DecisionDiagram | None:
        """In a long chain of gates, a sweep would hold all of them at every level."""
        size = sum(len(gate.inputs) for gate in self.module.gates)
        if sweep.overhead < max(_WORK_BEFORE_A_TABLE // 2, 400 * size):
            return None
        most = min(sweep.overhead, self.effort.work) // _WORK_OF_AN_ENTRY
        for entries, order in itertools.product((6 * size, most), orders_by_depth(self.module)):
            if self.effort.is_spent:
                break
            if diagram := self._by_table(order, min(entries, most)):
                return diagram
        return None

    def _table_if_due(self) -> DecisionDiagram | None:
        """Now and then a quarter as much again goes to the other way of building."""
        if self._work < self._next_table and self._waiting:
            return None
        entries = min(self._next_table, self.effort.work) // (4 * _WORK_OF_AN_ENTRY)
        self._next_table *= 3
        return self._by_table(self._started[0], entries)

    def _by_table(self, order: list[int], entries: int) -> DecisionDiagram | None:
        with suppress(TableFullError):
            return gate_by_gate(self.module, order, NodeTable(entries, self.effort.budget))
        self.effort.spend(entries * _WORK_OF_AN_ENTRY)
        return None
