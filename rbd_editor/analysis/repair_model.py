"""Chooses the exact method for a system under repair."""

import weakref

from rbd_editor.analysis.arguments import checked_count
from rbd_editor.analysis.chained_repair import (
    ChainedRepair,
    DrawnChain,
    QueuedRepair,
    no_upkeep_with_crews,
)
from rbd_editor.analysis.independent_repair import IndependentRepair
from rbd_editor.analysis.repair_layout import Layout
from rbd_editor.analysis.repairables import repairables_of
from rbd_editor.analysis.system import System
from rbd_editor.analysis.upkeep import Counting
from rbd_editor.common.arrays import Array
from rbd_editor.common.i18n import tr
from rbd_editor.engine.formula import Midway
from rbd_editor.model.state_model import StateModel

_MOST_CREWS = 1_000_000


class RepairModel:
    """`crews` overrides the project's. `self.crews` is None where no repair can have to wait."""

    def __init__(self, system: System, crews: int | None = None) -> None:
        if crews is not None:
            crews = checked_count(crews, tr("The number of crews"), 1, _MOST_CREWS)
        self._available = crews or system.project.crews
        repairables = repairables_of(system)
        self.expansion, formula = repairables.expansion, repairables.formula
        self.exact = not isinstance(formula, Midway)
        self.coherent = system.coherent
        self.layout = Layout(system.project, repairables.parts)
        limited = self._available and self._available < self.layout.crews_wanted()
        self.crews = self._available if limited else None
        self.method: IndependentRepair | ChainedRepair
        if isinstance(system.diagram, StateModel):
            self.method = DrawnChain(
                system.diagram.with_delays(system.project.resolve), system.budget
            )
        elif self.crews:
            self.method = QueuedRepair(self.layout, formula, self.crews, system.budget)
        else:
            self.method = IndependentRepair(self.layout, formula, system.budget)

    def long_run(self, counting: Counting) -> Array:
        """The steady A and 1 − A; and for an estimate, the least and the most that 1 − A can be."""
        layout = self.layout
        # A unit that is never repaired may still take a crew to be replaced.
        extra = [row for row, unit in enumerate(layout.units) if not unit.repair]
        extra = [row for row in extra if (plan := layout.units[row].maintenance) and plan.every]
        wanted = layout.crews_wanted() + sum(layout.counts[row] for row in extra)
        if counting and extra and self._available and self._available < wanted:
            raise no_upkeep_with_crews(layout.units[extra[0]].block)
        return self.method.long_run(counting)

    def adds_downtime(self, counting: Counting) -> bool:
        """Whether anything counts in it that does not in the one before."""
        plans = (getattr(p.block, "maintenance", None) for p in self.layout.parts if not p.forced)
        if counting is Counting.ACHIEVED:
            return any(plan and plan.every for plan in plans)
        return any(plan and (plan.delay or plan.stock) for plan in plans)


_MODELS: weakref.WeakKeyDictionary[System, RepairModel] = weakref.WeakKeyDictionary()


def repair_model_of(system: System) -> RepairModel:
    """With the project's crews. Figures and curves share it, since a chain is slow to build."""
    if system not in _MODELS:
        _MODELS[system] = RepairModel(system)
    return _MODELS[system]
