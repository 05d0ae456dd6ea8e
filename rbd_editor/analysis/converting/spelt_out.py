"""The failure of a whole system as gates over machines: every copy, unit and cause is spelt out."""

import functools
from collections.abc import Callable, Sequence

from rbd_editor.analysis.converting.machines import Machine, unit_machine, whole_machine
from rbd_editor.analysis.converting.to_tree import tree_of
from rbd_editor.analysis.expansion import Placed
from rbd_editor.analysis.logic import Logic
from rbd_editor.analysis.repairables import Part, parts_of
from rbd_editor.analysis.system import System
from rbd_editor.common.errors import InputError, TooComplexError
from rbd_editor.common.i18n import tr
from rbd_editor.engine.consecutive import consecutive_plan
from rbd_editor.engine.gates.graph import FIRST_EVENT, HAPPENED, NEVER
from rbd_editor.model.blocks import Block, Component, Equipment, Group
from rbd_editor.model.gates import Gate, House

MOST_UNITS = 1_000


class SpeltOut:
    """Event i of `logic` is machine i being down. `names` are of those gates that have one."""

    def __init__(self, system: System, repaired: bool) -> None:
        self._budget, self._repaired = system.budget, repaired
        self._tree = functools.cache(lambda copy: tree_of(copy.diagram, system.budget))
        self.machines: list[Machine] = []
        self.names: dict[int, str] = {}
        parts, expansion = parts_of(system)
        failures = list(map(self._add, parts, expansion.blocks))
        self.logic = Logic(len(self.machines))
        self._rows = [failure() for failure in failures]
        for part, row in zip(parts, self._rows, strict=True):
            self._name(row, tr("{name} failed", name=part.block.label))
        self.top = self._failure_of(expansion.top)

    def _add(self, part: Part, drawn: Block) -> Callable[[], int]:
        """Adds its machines. Its gates can be made only once all machines are counted."""
        block = part.block
        if part.forced or not part.share:
            return lambda: HAPPENED if part.forced == "failed" else NEVER
        if isinstance(block, Group) and part.share == 1:
            assert isinstance(drawn, Equipment)
            return self._add_group(block, drawn)
        if isinstance(block, Component):
            assert isinstance(drawn, Equipment)
            machine = unit_machine(block.id, block.label, block, drawn, part.share, self._repaired)
        else:
            machine = whole_machine(part, self._repaired, self._budget)
        event = self._event(machine)
        return lambda: event

    def _add_group(self, group: Group, drawn: Equipment) -> Callable[[], int]:
        def unit(suffix: str, share: float) -> int:
            if not share:
                return NEVER
            id_, label = f"{group.id} {suffix}", f"{group.label} {suffix}"
            return self._event(unit_machine(id_, label, group, drawn, share, self._repaired))

        units = [unit(str(number + 1), 1 - group.beta) for number in range(group.n)]
        cause = unit(tr("common cause"), group.beta)
        return lambda: self.logic.any_of([self._group_failure(group, units), cause])

    def _group_failure(self, group: Group, units: Sequence[int]) -> int:
        if group.rule == "k_of_n":
            return self.logic.at_least(group.n - group.k + 1, units)
        plan = consecutive_plan(group.k, group.n, group.rule == "consecutive_good", group.circular)
        return self.logic.of_step(plan.steps[0], units)

    def _event(self, machine: Machine) -> int:
        if len(self.machines) == MOST_UNITS:
            raise TooComplexError(
                tr("A net is made of at most {n} blocks and units.", n=MOST_UNITS)
            )
        self.machines.append(machine)
        return FIRST_EVENT + len(self.machines) - 1

    def _failure_of(self, placed: Placed) -> int:
        self._budget.check()
        tree, parts = self._tree(placed.copy), dict[str, int]()
        blocks, inputs, entries = tree.by_id(), tree.inputs(), placed.entries
        entry_of = dict(zip((block.id for block in placed.copy.blocks), entries, strict=True))
        for name in tree.branch():
            block = blocks[name]
            if isinstance(block, Gate):
                parts[name] = self._gate(block, [parts[one] for one in inputs[name]])
                self._name(parts[name], block.name or block.id * (tree is placed.copy.diagram))
            elif isinstance(block, House):
                parts[name] = HAPPENED if block.occurred else NEVER
            elif isinstance(entry := entry_of[name], Placed):
                parts[name] = self._failure_of(entry)
            else:
                parts[name] = self.logic.any_of([self._rows[row] for row in entry])
                self._name(parts[name], tr("{name} is down", name=block.label))
        assert tree.top
        return parts[tree.top]

    def _gate(self, gate: Gate, inputs: list[int]) -> int:
        if gate.kind in ("not", "xor"):
            message = tr(
                'The gate "{name}" is a NOT or an XOR, which no flow of failures can show.',
                name=gate.label,
            )
            raise InputError(message)
        return self.logic.at_least(
            {"or": 1, "and": len(inputs)}.get(gate.kind, gate.k or 1), inputs
        )

    def _name(self, part: int, name: str) -> None:
        if name and self.logic.gate(part):
            self.names.setdefault(part, name)
