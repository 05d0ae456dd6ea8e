"""The time until a net is first down. This module chooses the method."""

from dataclasses import dataclass, replace
from functools import cached_property

from rbd_editor.analysis.chains import life_of_numbers
from rbd_editor.analysis.needs_simulation import NoChainError
from rbd_editor.analysis.nets.flow import flow_of
from rbd_editor.analysis.nets.timing import chain_of_net, timed_net
from rbd_editor.common.arrays import Array
from rbd_editor.common.budget import Budget
from rbd_editor.common.i18n import tr, tr_n
from rbd_editor.common.memo import Memo
from rbd_editor.dynamic.markov.large_life import LargeFirstFailure
from rbd_editor.dynamic.markov.life import MOST_UP_STATES
from rbd_editor.dynamic.petri.sampled_life import (
    SEED,
    SampledLife,
    is_followed_to_the_end,
    sampled_life,
)
from rbd_editor.dynamic.survival import Survival
from rbd_editor.model.petri import PetriNet
from rbd_editor.model.project import Project

_large: Memo[LargeFirstFailure] = Memo(2)
_sampled: Memo[SampledLife] = Memo(16)


@dataclass(frozen=True)
class Sampling:
    """That a net was simulated, and why."""

    name: str
    reason: str
    life: SampledLife

    def side(self, upper: int) -> Survival:
        return replace(self.life, side=upper)

    @property
    def text(self) -> str:
        how = tr_n(
            'The Petri net "{name}" is simulated: {n} run, seed {seed}, with 95% intervals.',
            'The Petri net "{name}" is simulated: {n} runs, seed {seed}, with 95% intervals.',
            self.life.runs,
            name=self.name,
            seed=SEED,
        )
        return f"{how} {self.reason}"


class NetLife:
    """Nothing is worked out until it is asked for."""

    def __init__(self, project: Project, net: PetriNet, budget: Budget) -> None:
        self._project, self._budget = project, budget
        self._net = net.with_delays(project.resolve)

    def cumulative_hazard(self, times: Array) -> Array:
        return self._life.cumulative_hazard(times)

    def hazard(self, times: Array) -> Array:
        return self._life.hazard(times)

    @property
    def sampling(self) -> Sampling | None:
        """None if the life is exact."""
        return self._found if isinstance(self._found, Sampling) else None

    @property
    def method(self) -> str:
        if self.sampling:
            return self.sampling.text
        if self._by_flow:
            return tr(
                'The Petri net "{name}" is solved exactly. Its failures are independent and their '
                "tokens only flow on, so it is solved as the fault tree that its matrix describes.",
                name=self._net.name,
            )
        return tr(
            'The Petri net "{name}" is solved exactly, as a Markov chain of the markings in which '
            "time passes.",
            name=self._net.name,
        )

    @property
    def _life(self) -> Survival:
        return self._found.life if isinstance(self._found, Sampling) else self._found

    @cached_property
    def _found(self) -> Survival | Sampling:
        try:
            return self._by_flow or self._by_chain()
        except NoChainError as error:
            reason = error.reason
        timed, mission = timed_net(self._net), self._project.mission_time
        key = timed, None if is_followed_to_the_end(timed) else mission
        life = _sampled.get(key, lambda: sampled_life(timed, mission, self._budget))
        return Sampling(self._net.name, reason, life)

    @cached_property
    def _by_flow(self) -> Survival | None:
        # Imported here, since a system is made of such lives.
        from rbd_editor.analysis.nets.as_tree import tree_system

        flow = flow_of(self._net)
        if isinstance(flow, str) or flow.repaired:
            return None
        system = tree_system(self._project, self._net, flow, self._budget)
        return system if system.exact else None

    def _by_chain(self) -> Survival:
        found = chain_of_net(self._net, self._budget, until_down=True)
        if found.chain.up.sum() <= MOST_UP_STATES:
            return life_of_numbers(found.chain)
        life = _large.get(found, lambda: LargeFirstFailure(found.chain, self._budget))
        life.budget = self._budget
        return life
