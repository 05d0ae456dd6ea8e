"""A system that is one Markov chain: a Markov diagram, or blocks that queue for repair crews."""

from functools import cached_property

import numpy as np

from rbd_editor.analysis.chains import Generated, NotExponentialError, chain_of, chain_of_parts
from rbd_editor.analysis.downtime_shares import downtime_of_parts
from rbd_editor.analysis.needs_simulation import NeedsSimulationError, NoChainError
from rbd_editor.analysis.repair_layout import Layout
from rbd_editor.analysis.repair_units import Steady
from rbd_editor.analysis.upkeep import Counting, counted
from rbd_editor.common.arrays import Array
from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import TooComplexError
from rbd_editor.common.i18n import tr
from rbd_editor.dynamic.markov.process import ChainProcess
from rbd_editor.engine.formula import Formula
from rbd_editor.model.state_model import StateModel


class ChainedRepair:
    process: ChainProcess

    def chances(self, times: Array) -> Array:
        return self.process.chances(times)

    def means(self, since: float, times: Array) -> Array:
        return self.process.mean_chances(since, times)

    def edges(self, end: float) -> Array:
        first = min(1 / self.process.pace, end)
        return np.geomspace(first, end, 12)

    def steady(self) -> Steady:
        return Steady(*self.process.steady, self.process.frequency)

    def long_run(self, counting: Counting) -> Array:
        return np.array(self.process.steady)

    def downtime_of_parts(self) -> Array:
        return np.zeros(0)


class DrawnChain(ChainedRepair):
    def __init__(self, diagram: StateModel, budget: Budget) -> None:
        self._diagram, self._budget = diagram, budget

    @cached_property
    def process(self) -> ChainProcess:  # type: ignore[override]
        return ChainProcess(chain_of(self._diagram, self._budget), self._budget)


class QueuedRepair(ChainedRepair):
    def __init__(self, layout: Layout, formula: Formula, crews: int, budget: Budget) -> None:
        self._layout, self._formula, self._budget = layout, formula, budget
        self._generated = self._generate(crews)
        self.process = ChainProcess(self._generated.chain, budget)

    def long_run(self, counting: Counting) -> Array:
        for part in self._layout.parts:
            upkeep = getattr(part.block, "maintenance", None)
            if not part.forced and counted(upkeep, counting, part.block.label):
                raise no_upkeep_with_crews(part.block.label)
        return super().long_run(counting)

    def downtime_of_parts(self) -> Array:
        chain, occupancy = self.process.chain, self.process.steady_occupancy
        down = np.flatnonzero(~chain.up & (occupancy > 0))
        cases, case_of = np.unique(self._generated.parts_up(down), axis=1, return_inverse=True)
        weights = np.bincount(case_of.ravel(), occupancy[down]).astype(float)
        chances = np.array([cases, ~cases], dtype=float)
        return downtime_of_parts(self._formula, chances, weights, self._budget)

    def _generate(self, crews: int) -> Generated:
        try:
            return chain_of_parts(self._layout.parts, self._formula, crews, self._budget)
        except (NotExponentialError, NoChainError) as error:
            raise NeedsSimulationError(f"{tr('Repairs may wait for a crew.')} {error}") from None
        except TooComplexError:
            reason = tr("Repairs may wait for a crew, and the queue has too many states.")
            raise NeedsSimulationError.because(reason) from None


def no_upkeep_with_crews(block: str) -> NeedsSimulationError:
    reason = tr("With limited crews, preventive replacement and delays have no exact method.")
    return NeedsSimulationError.because(reason, block)
