"""One diagram of a project, ready to be evaluated at any times."""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property

import numpy as np

from rbd_editor.analysis.block_lives import BlockLives
from rbd_editor.analysis.problems import Problem, find_problems
from rbd_editor.analysis.structures import structure_of
from rbd_editor.common.arrays import Array
from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import InputError, with_suggestion
from rbd_editor.common.i18n import tr
from rbd_editor.engine.arithmetic import LOGARITHMIC
from rbd_editor.engine.compiler import Method
from rbd_editor.engine.plan import Plan
from rbd_editor.laws.base import density_of
from rbd_editor.model.blocks import Forced
from rbd_editor.model.project import Project

# Times are taken in chunks, so that no intermediate array passes about this many numbers.
_CHUNK = 4_000_000
# Below this R, terms of the sum may have underflowed, and the plan is rerun on logarithms.
_TINY = 1e-280
# Beyond this H, the rounding of the logarithms would show in the hazard.
_LARGEST_PRECISE_LOG = 1e6
_STATES = ("failed", "working")


class System:
    """`failed` and `working` name blocks to force, beside those forced in the project."""

    def __init__(
        self,
        project: Project,
        diagram: str | None = None,
        *,
        method: str | None = None,
        failed: Iterable[str] = (),
        working: Iterable[str] = (),
        budget: Budget | None = None,
    ) -> None:
        self.project = project
        self.diagram = project.diagram(diagram)
        self.method = _method(method or project.method)
        self.budget = budget or Budget()
        self.blocks = self.diagram.equipment()
        self.forced = self._forced_states(failed, working)
        self.structure = structure_of(self.diagram)
        self.lives = BlockLives(project, self.blocks, self.forced)

    @cached_property
    def problems(self) -> list[Problem]:
        return find_problems(self.project, self.diagram, self.structure, self.forced)

    @cached_property
    def plan(self) -> Plan:
        if not self.structure.connected:
            place = tr('diagram "{name}"', name=self.diagram.name)
            raise InputError(f"{place}: {' '.join(p.text for p in self.problems[:5])}")
        return self.structure.plan(self.method, self.budget)

    def for_project(self, project: Project) -> "System":
        """The same diagram, method and forced blocks, in a project with other parameters."""
        forced = {state: [b for b, s in self.forced.items() if s == state] for state in _STATES}
        return System(project, self.diagram.name, method=self.method, budget=self.budget, **forced)

    def baseline(self) -> "System | None":
        """This diagram as it was pinned, if it was and had a result."""
        if not self.project.baseline:
            return None
        pinned = self.project.as_pinned()
        if all(diagram.name != self.diagram.name for diagram in pinned.diagrams):
            return None
        system = System(pinned, self.diagram.name, budget=self.budget)
        return system if system.structure.connected else None

    def chances(self, times: Array) -> Array:
        """R and Q, as two rows."""

        def run(times: Array) -> tuple[Array, Array]:
            return self.plan.chances(*self.lives.chances(times))

        return self.in_chunks(run, times, self.plan.room_for_chances)

    def cumulative_hazard(self, times: Array, chances: Array | None = None) -> Array:
        r, q = self.chances(times) if chances is None else chances
        with np.errstate(divide="ignore"):
            hazard = np.where(q < 0.5, -np.log1p(-q), -np.log(r))
        if (tiny := r < _TINY).any():

            def run(times: Array) -> tuple[Array, Array]:
                return self.plan.chances(*self._logarithms(times), LOGARITHMIC)

            hazard[tiny] = -self.in_chunks(run, times[tiny], self.plan.room_for_chances)[0]
        return hazard

    def hazard(self, times: Array, chances: Array | None = None) -> Array:
        """NaN where it is not defined."""
        r = (self.chances(times) if chances is None else chances)[0]
        tiny = r < _TINY
        hazard = np.empty_like(times)
        for chosen, run in ((~tiny, self._density), (tiny, self._hazard_from_logarithms)):
            if chosen.any():
                hazard[chosen] = self.in_chunks(run, times[chosen], self.plan.room_for_slopes)[0]
        with np.errstate(over="ignore"):
            return np.divide(hazard, r, out=hazard, where=~tiny)

    def in_chunks(self, run: Callable[[Array], Sequence[Array]], times: Array, room: int) -> Array:
        """The rows that `run` returns, where one time takes `room` numbers to work out."""
        size = max(1, _CHUNK // room)
        results = []
        for first in range(0, max(len(times), 1), size):
            self.budget.check()
            with np.errstate(over="ignore"):
                results.append(np.array(run(times[first : first + size])))
        return np.concatenate(results, axis=1)

    def _density(self, times: Array) -> list[Array]:
        if not (hazards := self.lives.hazard(times)).any():
            return [np.zeros_like(times)]
        r, q = self.lives.chances(times)
        return [self.plan.density(r, q, density_of(hazards, r))]

    def _hazard_from_logarithms(self, times: Array) -> list[Array]:
        log_r, log_q = self._logarithms(times)
        system = self.plan.chances(log_r, log_q, LOGARITHMIC)[0]
        with np.errstate(invalid="ignore"):
            share = np.exp(self.plan.birnbaum(log_r, log_q, LOGARITHMIC) + log_r - system)
            hazard = density_of(self.lives.hazard(times), share).sum(axis=0)
        return [np.where(system > -_LARGEST_PRECISE_LOG, hazard, np.nan)]

    def _logarithms(self, times: Array) -> tuple[Array, Array]:
        log_r = -self.lives.cumulative_hazard(times)
        with np.errstate(divide="ignore"):
            return log_r, np.log(-np.expm1(log_r))

    def _forced_states(self, failed: Iterable[str], working: Iterable[str]) -> dict[str, Forced]:
        asked: dict[str, Forced] = {}
        groups: dict[Forced, Iterable[str]] = {"failed": failed, "working": working}
        for state, names in groups.items():
            for name in [names] if isinstance(names, str) else names:
                if asked.setdefault(self.block_id(name), state) != state:
                    raise InputError(tr('"{name}" cannot be both failed and working.', name=name))
        return {block.id: block.forced for block in self.blocks if block.forced} | asked

    def block_id(self, name: str) -> str:
        """The id of the block that can fail and has this id, or else this name."""
        found = [b.id for b in self.blocks if b.id == name]
        found = found or [b.id for b in self.blocks if b.name == name]
        if len(found) == 1:
            return found[0]
        if found:
            ids = ", ".join(found)
            raise InputError(
                tr('Several blocks are named "{name}". Give an id: {ids}.', name=name, ids=ids)
            )
        message = tr('There is no block "{name}" that can fail.', name=name)
        raise InputError(with_suggestion(message, name, [block.id for block in self.blocks]))


def _method(name: str) -> Method:
    try:
        return Method(name)
    except ValueError:
        message = tr('There is no method "{name}".', name=name)
        raise InputError(with_suggestion(message, name, Method)) from None
