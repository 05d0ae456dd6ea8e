"""Blocks whose units act on each other under repair: standby, load sharing and Markov diagrams.

Constant rates make a Markov chain. Two kinds of block are also insensitive: in the long run only
the means of some laws matter, so exponential laws can stand in for them. These are load sharing
(a symmetric queue feeding an infinite-server one), and like standby units with constant failure
rates and a sure switch (a birth-and-death source feeding an infinite-server queue).
"""

import dataclasses
import functools
import math

from rbd_editor.analysis.chains import NotExponentialError, chain_of_part
from rbd_editor.analysis.durations import mean_of, rate_of
from rbd_editor.analysis.needs_simulation import NeedsSimulationError, NoChainError
from rbd_editor.analysis.repair_units import Steady
from rbd_editor.analysis.repairables import Part
from rbd_editor.analysis.upkeep import Counting, counted, mean_wait
from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import TooComplexError
from rbd_editor.common.i18n import tr
from rbd_editor.dynamic.markov.process import ChainProcess
from rbd_editor.laws.base import Law
from rbd_editor.laws.weibull_family import Exponential
from rbd_editor.model.blocks import LoadSharing, Standby


class CoupledBlock:
    def __init__(self, part: Part, budget: Budget) -> None:
        self._part, self._budget = part, budget

    @functools.cached_property
    def process(self) -> ChainProcess:
        return self._process_of(self._part)

    def steady(self, counting: Counting) -> Steady:
        block = self._part.block
        upkeep = counted(getattr(block, "maintenance", None), counting, block.label)
        if upkeep and upkeep.every:
            raise no_planned_replacement(block.label)
        delay = mean_wait(upkeep.delay, block.label) if upkeep else 0
        if stand_in := self._by_means(delay):
            process = self._process_of(dataclasses.replace(self._part, block=stand_in))
        elif delay:
            reason = tr("A delay has no exact method in a block of this kind with these laws.")
            raise NeedsSimulationError.because(reason, block.label)
        else:
            process = self.process
        return Steady(*process.steady, process.frequency)

    def _by_means(self, delay: float) -> LoadSharing | Standby | None:
        block = self._part.block
        if isinstance(block, LoadSharing):
            life, repair = with_same_mean(block.life), with_same_mean(block.repair, delay)
            return block.replaced(life=life, repair=repair) if life and repair else None
        if isinstance(block, Standby) and block.switch == 1 and len(set(block.units)) == 1:
            unit = block.units[0]
            laws = (law for law in (unit.life, unit.dormant) if isinstance(law, Law))
            repair = with_same_mean(unit.repair, delay)
            if repair and all(rate_of(law) is not None for law in laws):
                return block.replaced(units=(unit.replaced(repair=repair),) * len(block.units))
        return None

    def _process_of(self, part: Part) -> ChainProcess:
        try:
            return ChainProcess(chain_of_part(part, self._budget), self._budget)
        except NotExponentialError:
            reason = (
                tr("Repaired standby units need constant rates for an exact result.")
                if isinstance(part.block, Standby)
                else tr("Repaired units that share a load need constant rates for an exact result.")
            )
        except NoChainError as error:
            place = tr('block "{id}"', id=part.block.label)
            raise NoChainError(f"{place}: {error.reason}") from None
        except TooComplexError:
            reason = tr("Its Markov chain has too many states.")
        raise NeedsSimulationError.because(reason, part.block.label)


def with_same_mean(law: Law | str | None, added: float = 0) -> Exponential | None:
    mean = mean_of(law) + added if isinstance(law, Law) else math.inf
    return Exponential(mean=mean) if 1e-100 < mean < 1e100 else None


def no_planned_replacement(block: str) -> NeedsSimulationError:
    reason = tr("Preventive replacement has no exact method in this block.")
    return NeedsSimulationError.because(reason, block)
