"""One diagram of a project, ready to be evaluated at any times."""

import math
from collections.abc import Iterable, Sequence
from functools import cached_property

from rbd_editor.analysis.addresses import forced_by_name, with_houses_set
from rbd_editor.analysis.block_lives import BlockLives
from rbd_editor.analysis.coherence import NotCoherentError, why_not_coherent
from rbd_editor.analysis.evaluator import Evaluator
from rbd_editor.analysis.expansion import Expansion
from rbd_editor.analysis.nest import Nest
from rbd_editor.analysis.problems import Problem, fatal_problems, warnings_of
from rbd_editor.analysis.solver import Solver
from rbd_editor.common.arrays import Array
from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import InputError, TooComplexError, with_suggestion
from rbd_editor.common.i18n import tr
from rbd_editor.engine.compiler import Method
from rbd_editor.engine.formula import Formula
from rbd_editor.engine.plan import Plan
from rbd_editor.model.blocks import Block
from rbd_editor.model.fault_tree import FaultTree
from rbd_editor.model.project import Project
from rbd_editor.model.references import diagrams_inside


class System:
    """`failed` and `working` name what to force, beside what is forced in the project.

    `drawn` and `forced` are about the diagram's own blocks. `blocks`, `lives`, `formula` and `plan`
    are about all that fails independently, which differs where there are shared items, common
    causes or subdiagrams.
    """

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
        self.method = _method(method or project.method)
        self.budget = budget or Budget()
        self._failed, self._working = (
            [names] if isinstance(names, str) else list(names) for names in (failed, working)
        )
        project, failed, working = with_houses_set(
            project, project.diagram(diagram), self._failed, self._working
        )
        self.project, self.diagram = project, project.diagram(diagram)
        asked = forced_by_name(project, self.diagram, failed, working)
        self.nest = Nest(project, self.diagram, asked)
        top = self.nest.top
        self.structure, self.drawn, self.forced = top.structure, top.blocks, top.forced
        self.solver = Solver(self.nest, self.method, self.budget)

    @cached_property
    def faults(self) -> list[Problem]:
        """The problems that leave no result."""
        return fatal_problems(self.nest)

    @cached_property
    def problems(self) -> list[Problem]:
        return self.faults + warnings_of(self.nest)

    @cached_property
    def evaluator(self) -> Evaluator:
        self.require_result()
        return self.solver.evaluator(self.nest.top)

    @property
    def exact(self) -> bool:
        return not self.evaluator.bounds()

    @property
    def simulated(self) -> tuple[str, ...]:
        """A sentence for each Petri net in it whose life has to be simulated."""
        self.require_result()
        return tuple(sampling.text for sampling in self.solver.sampled_nets().values())

    @property
    def horizon(self) -> float:
        """The last time for which there is a result. Only a simulated net sets one."""
        self.require_result()
        return min((s.life.horizon for s in self.solver.sampled_nets().values()), default=math.inf)

    def lasting(self, time: float) -> "System":
        """One that has results up to `time`."""
        if time <= self.horizon:
            return self
        return self.for_project(self.project.replaced(mission_time=float(time)))

    @property
    def is_tree(self) -> bool:
        return isinstance(self.diagram, FaultTree)

    @property
    def coherent(self) -> bool:
        """Whether no failure can mend it. If one can, Q is the chance of being down at a time."""
        return self.nest.top.coherent

    def require_coherent(self, consequence: str) -> None:
        """`consequence` is a sentence that says what does not hold otherwise."""
        self.require_result()
        if not self.coherent:
            raise NotCoherentError(f"{why_not_coherent(self.nest)} {consequence}")

    @cached_property
    def expansion(self) -> Expansion:
        return self.solver.for_reasons(self.nest.top)

    @property
    def blocks(self) -> list[Block]:
        return self.expansion.blocks

    @property
    def lives(self) -> BlockLives:
        return self.solver.lives(self.expansion)

    @property
    def formula(self) -> Formula:
        self.require_result()
        return self.solver.formula(self.expansion)

    @property
    def plan(self) -> Plan:
        if not isinstance(formula := self.formula, Plan):
            raise TooComplexError(tr("The diagram is too closely interlinked for this."))
        return formula

    @cached_property
    def is_part(self) -> bool:
        """Whether it is a subdiagram of the project's system."""
        diagrams = self.project.diagrams
        if self.diagram is diagrams[0]:
            return False
        return any(inner is self.diagram for inner in diagrams_inside(diagrams, diagrams[0].name))

    @property
    def required(self) -> float | None:
        """The project's requirement, which says nothing of a part."""
        return None if self.is_part else self.project.required_reliability

    def require_result(self) -> None:
        if self.faults:
            place = tr('diagram "{name}"', name=self.diagram.name)
            told = self.faults if self.structure.connected else self.problems
            raise InputError(f"{place}: {' '.join(problem.text for problem in told[:5])}")

    def lives_of_drawn(self, blocks: Sequence[Block]) -> BlockLives:
        """Each block's own, from all causes; NaN for one that has none as yet."""
        inner = self.nest.top.inner
        wholes = self.solver.net_lives(blocks)
        wholes |= {b.id: self.solver.whole(inner[b.id]) for b in blocks if b.id in inner}
        seen = list(map(self.project.seen, blocks)) if self.nest.top.items else blocks
        return BlockLives(self.project, seen, self.forced, wholes=wholes, tolerant=True)

    def for_project(self, project: Project) -> "System":
        """The same diagram, method and forced blocks, in a project with other parameters."""
        return System(
            project,
            self.diagram.name,
            method=self.method,
            failed=self._failed,
            working=self._working,
            budget=self.budget,
        )

    def subsystems(self) -> list["System"]:
        """Each diagram that is used inside this one, by itself."""
        return [
            System(self.project, diagram.name, method=self.method, budget=self.budget)
            for diagram in diagrams_inside(self.project.diagrams, self.diagram.name)
        ]

    def baseline(self) -> "System | None":
        """This diagram as it was pinned, if it was and had a result."""
        return self._baseline

    @cached_property
    def _baseline(self) -> "System | None":
        if not self.project.baseline:
            return None
        pinned = self.project.as_pinned()
        if all(diagram.name != self.diagram.name for diagram in pinned.diagrams):
            return None
        system = System(pinned, self.diagram.name, budget=self.budget)
        return None if system.faults else system

    def chances(self, times: Array) -> Array:
        """R and Q, as two rows."""
        return self.evaluator.chances(times)

    def cumulative_hazard(self, times: Array, chances: Array | None = None) -> Array:
        return self.evaluator.cumulative_hazard(times, chances)

    def hazard(self, times: Array, chances: Array | None = None) -> Array:
        return self.evaluator.hazard(times, chances)


def _method(name: str) -> Method:
    try:
        return Method(name)
    except ValueError:
        message = tr('There is no method "{name}".', name=name)
        raise InputError(with_suggestion(message, name, Method)) from None
