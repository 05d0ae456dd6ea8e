"""The Markov analysis of a Markov diagram, or of a block diagram with constant rates."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property

from numpy.typing import ArrayLike

from rbd_editor.analysis.arguments import checked_times
from rbd_editor.analysis.markov_model import markov_model
from rbd_editor.analysis.system import System
from rbd_editor.common import limits
from rbd_editor.common.arrays import Array, Mask
from rbd_editor.common.errors import TooComplexError
from rbd_editor.common.i18n import tr
from rbd_editor.dynamic.markov.process import ChainProcess
from rbd_editor.model.markov import MarkovDiagram
from rbd_editor.model.parsing import parse
from rbd_editor.model.project import Project

MOST_DRAWN = 500


@dataclass(frozen=True, eq=False)
class Markov:
    """`reliability` is the chance of not having been down yet, with repairs running.

    `probabilities` has a row for each of `states` (their ids) and a column for each of `times`.
    A figure that does not exist is None, and `reasons` says why under its name.
    """

    times: Array
    reliability: Array
    unreliability: Array
    availability: Array
    unavailability: Array
    mttf: float | None
    # In the long run.
    steady: float
    steady_unavailability: float
    failure_frequency: float
    mtbf: float | None
    mean_up_time: float | None
    mean_down_time: float | None
    states: tuple[str, ...] = field(repr=False)
    up: Mask
    probabilities: Array
    steady_probabilities: Array
    name_of: Callable[[int], str] = field(repr=False)
    transitions: int
    # None unless a repair may have to wait for one.
    crews: int | None
    reasons: dict[str, str]
    notes: tuple[str, ...]
    warnings: tuple[str, ...]

    @cached_property
    def names(self) -> tuple[str, ...]:
        """Of the states. In the chain of a block diagram, they say what has failed."""
        return tuple(map(self.name_of, range(len(self.states))))


def markov(
    project: Project,
    times: ArrayLike | None = None,
    *,
    crews: int | None = None,
    diagram: str | None = None,
    failed: Iterable[str] = (),
    working: Iterable[str] = (),
) -> Markov:
    """State probabilities, R and A at `times` (default: the mission time), MTTF and steady state.

    A block diagram is turned into its chain, with `crews` (default: the project's) for repairs.
    """
    return markov_of(System(project, diagram, failed=failed, working=working), times, crews)


def markov_of(system: System, times: ArrayLike | None = None, crews: int | None = None) -> Markov:
    t = checked_times(system.project.mission_time if times is None else times, tr("The time"))
    model = markov_model(system, crews)
    process = model.process
    system.budget.check(0.1)
    (up, down), frequency = process.steady, process.frequency
    system.budget.check(0.3)
    reasons = {} if math.isfinite(process.mttf) else {"mttf": _why_no_mttf(process)}
    system.budget.check(0.5)
    probabilities = process.occupancy(t)
    system.budget.check(0.75)
    cycles = frequency > 0 and math.isfinite(1 / frequency)
    if not cycles:
        reason = tr("In the long run it no longer goes from up to down.")
        reasons |= dict.fromkeys(("mtbf", "mean_up_time", "mean_down_time"), reason)
    (r, q), (a, u) = process.reliability(t), model.chain.up_and_down(probabilities.T)
    return Markov(
        times=t,
        reliability=r,
        unreliability=q,
        availability=a,
        unavailability=u,
        mttf=None if "mttf" in reasons else process.mttf,
        steady=up,
        steady_unavailability=down,
        failure_frequency=frequency,
        mtbf=1 / frequency if cycles else None,
        mean_up_time=up / frequency if cycles else None,
        mean_down_time=down / frequency if cycles else None,
        states=model.ids,
        up=model.chain.up,
        probabilities=probabilities,
        steady_probabilities=process.steady_occupancy,
        name_of=model.name,
        transitions=model.chain.rates.nnz,
        crews=model.crews,
        reasons=reasons,
        notes=model.notes,
        warnings=tuple(problem.text for problem in system.problems),
    )


def _why_no_mttf(process: ChainProcess) -> str:
    if process.surely_fails:
        return tr("It is too long to be calculated.")
    if process.scaled.up.all():
        return tr("No down state can be reached.")
    return tr("There is a chance that it is never down.")


def chain_diagram(
    system: System, name: str | None = None, crews: int | None = None
) -> MarkovDiagram:
    """The system's chain as a diagram that has yet to be laid out."""
    model = markov_model(system, crews)
    if not model.generated:
        assert isinstance(system.diagram, MarkovDiagram)
        return system.diagram.changed(name=name or system.diagram.name)
    chain, ids = model.chain, model.ids
    if len(chain) > MOST_DRAWN:
        raise TooComplexError(
            tr(
                "The Markov chain has {n} states, and no more than {most} can be drawn. Put like "
                "blocks in a group, or draw the chain of a subdiagram.",
                n=len(chain),
                most=MOST_DRAWN,
            )
        )
    states = [
        {"id": ids[i], "name": _shortened(model.name(i)), "up": up, "initial": min(initial, 1)}
        for i, (up, initial) in enumerate(
            zip(chain.up.tolist(), chain.initial.tolist(), strict=True)
        )
    ]
    # Fifteen digits, so that three times 0.1 reads 0.3.
    transitions = [
        {"from": ids[source], "to": ids[target], "rate": float(f"{rate:.15g}")}
        for source, target, rate in chain.transitions()
    ]
    name = name or _shortened(tr("Chain of {name}", name=system.diagram.name))
    return parse(MarkovDiagram, {"name": name, "states": states, "transitions": transitions})


def _shortened(name: str) -> str:
    return name if len(name) <= limits.NAME_LENGTH else name[: limits.NAME_LENGTH - 1] + "…"
