"""Two plans that enclose a network whose cores are too wide to decompose.

Each wide core is replaced by narrower networks, one that works only if the core does and one that
works whenever it does, and these are solved exactly. Being networks they are monotone, and they
are bounds in every state, so at any probabilities. Probabilities serve only to choose among them.
The cost is some tens of decompositions of the size allowed.
"""

import time
from collections import Counter
from collections.abc import Hashable, Mapping
from contextlib import suppress
from dataclasses import replace
from itertools import zip_longest

import numpy as np

from rbd_editor.common.arrays import Array
from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import TooComplexError
from rbd_editor.engine.arithmetic import LOGARITHMIC
from rbd_editor.engine.decision_diagram import FAILS, WORKS, DecisionDiagram
from rbd_editor.engine.decomposition import decompose
from rbd_editor.engine.network import Network
from rbd_editor.engine.optimistic import optimistic_families
from rbd_editor.engine.pessimistic import pessimistic_families
from rbd_editor.engine.plan import Plan
from rbd_editor.engine.routes import Routes
from rbd_editor.engine.steps import FIRST_BLOCK, Step, StepKind, StepRecorder
from rbd_editor.engine.tightest import Share, plans_that_fit

# In each plan, so that it can be run at thousands of times.
MOST_NODES = 300_000
# However many cores there are, each may have this many.
_FEWEST_NODES = 1000
_MOST_SECONDS = 25.0
# The blocks' unreliabilities at which bounds are compared.
_TRIAL_CHANCES = np.array([0.001, 0.1, 0.2, 0.3])
# A gap in the logarithm of the odds that is not worth narrowing.
_CLOSE_ENOUGH = 1e-4


class OpenCores:
    """Collects the cores of a diagram unsolved, so that they can share the nodes allowed."""

    def __init__(self, solved: dict[Hashable, DecisionDiagram]) -> None:
        self._solved = solved
        self._stand_ins: dict[Hashable, DecisionDiagram] = {}
        self._cores: dict[DecisionDiagram, tuple[Network, Hashable]] = {}

    def stand_in(self, core: Network, key: Hashable) -> DecisionDiagram:
        if key not in self._stand_ins:
            self._stand_ins[key] = DecisionDiagram((), FAILS)
            self._cores[self._stand_ins[key]] = core, key
        return self._stand_ins[key]

    def bound(self, outline: Plan, budget: Budget) -> tuple[Plan, Plan]:
        """The pessimistic and optimistic plans of an outline that was compiled with stand-ins."""
        deadline = time.monotonic() + min(budget.seconds, _MOST_SECONDS)
        uses = Counter(step.diagram for step in outline.steps if step.diagram in self._cores)
        nodes, waiting = MOST_NODES, uses.total()
        exact: dict[DecisionDiagram, Plan] = {}
        wide = []
        halfway = (time.monotonic() + deadline) / 2
        # The small cores first: what they leave goes to the others.
        for stand_in, (core, key) in sorted(self._cores.items(), key=lambda e: len(e[1][0].part)):
            allowed = max(nodes // (2 * uses[stand_in] if waiting > 1 else 1), _FEWEST_NODES)
            if key not in self._solved:
                share = Share(whole=budget, progress=0, nodes=allowed, deadline=halfway)
                with suppress(TooComplexError):
                    self._solved[key] = decompose(core, share, halfway)
            if (diagram := self._solved.get(key)) and diagram.size <= allowed:
                inputs = tuple(range(FIRST_BLOCK, FIRST_BLOCK + len(core.part)))
                step = Step(StepKind.DECOMPOSITION, inputs, diagram)
                exact[stand_in] = Plan(len(inputs), [step], FIRST_BLOCK + len(inputs))
                nodes -= diagram.size * uses[stand_in]
                waiting -= uses[stand_in]
            else:
                wide.append(stand_in)
        if not wide:
            plan = _filled_in(outline, exact)
            return plan, plan
        lower, upper = exact.copy(), exact.copy()
        allowed = max(nodes // waiting, _FEWEST_NODES)
        for done, stand_in in enumerate(wide):
            until = _part_of_the_time(deadline, len(wide) - done)
            share = Share(whole=budget, progress=done / len(wide), nodes=allowed, deadline=until)
            lower[stand_in], upper[stand_in] = _enclose(self._cores[stand_in][0], share, len(wide))
        return _filled_in(outline, lower), _filled_in(outline, upper)


def _part_of_the_time(deadline: float, parts: int) -> float:
    now = time.monotonic()
    return now + (deadline - now) / parts


def _enclose(core: Network, share: Share, cores: int) -> tuple[Plan, Plan]:
    blocks = len(core.part)
    core = replace(core, part={node: FIRST_BLOCK + row for node, row in core.part.items()})
    # The crudest bounds need no search: one route must work, and some block must.
    route = [core.part[node] for node in Routes.shortest(core).to_sink() if node in core.part]
    lower = [_gate(blocks, StepKind.SERIES, route)]
    if not route:
        return lower[0], lower[0]
    upper = [_gate(blocks, StepKind.PARALLEL, list(core.part.values()))]
    # The likeliest of each side first, in case time runs short.
    sides = (lower, pessimistic_families(core, share)), (upper, optimistic_families(core))
    turns = zip_longest(*([(found, family) for family in families] for found, families in sides))
    searches = [search for pair in turns for search in pair if search]
    for done, (found, family) in enumerate(searches):
        progress = share.progress + done / len(searches) / cores
        share.whole.check(progress)
        # Most searches end early, so each may take half of the time that is left.
        until = _part_of_the_time(share.deadline, min(len(searches) - done, 2))
        turn = replace(share, progress=progress, deadline=until)
        found.extend(plans_that_fit(family, blocks, turn))
    return _closest_pair(lower, upper)


def _gate(blocks: int, kind: StepKind, parts: list[int]) -> Plan:
    recorder = StepRecorder(blocks)
    root = recorder.series(parts) if kind is StepKind.SERIES else recorder.parallel(parts)
    return Plan(blocks, recorder.steps, root)


def _closest_pair(lower: list[Plan], upper: list[Plan]) -> tuple[Plan, Plan]:
    low, high = (np.array([_log_odds(plan) for plan in plans]) for plans in (lower, upper))
    gaps = np.maximum(high[None] - low[:, None], 0)
    looseness = np.log(gaps + _CLOSE_ENOUGH).sum(axis=2)
    i, j = np.unravel_index(np.argmin(looseness), looseness.shape)
    return lower[i], upper[j]


def _log_odds(plan: Plan) -> Array:
    """ln(R/Q), in which a gap is a relative gap in whichever of the two is small."""
    q = np.tile(_TRIAL_CHANCES, (plan.first_step - FIRST_BLOCK, 1))
    log_r, log_q = plan.chances(np.log1p(-q), np.log(q), LOGARITHMIC)
    return np.clip(log_r - log_q, -1e100, 1e100)


def _filled_in(outline: Plan, plan_of: Mapping[DecisionDiagram, Plan]) -> Plan:
    blocks = outline.first_step - FIRST_BLOCK
    recorder = StepRecorder(blocks)

    def take(plan: Plan, inputs: list[int]) -> int:
        parts = [FAILS, WORKS, *inputs]
        for step in plan.steps:
            own = [parts[part] for part in step.inputs]
            if step.diagram and step.diagram in plan_of:
                parts.append(take(plan_of[step.diagram], own))
            elif step.diagram:
                parts.append(recorder.record(replace(step, inputs=tuple(own))))
            else:
                gate = recorder.series if step.kind is StepKind.SERIES else recorder.parallel
                parts.append(gate(own))
        return parts[plan.root]

    root = take(outline, list(range(FIRST_BLOCK, outline.first_step)))
    return Plan(blocks, recorder.steps, root)
