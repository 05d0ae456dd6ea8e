"""Says which limits leave no design."""

import math
from dataclasses import replace

from rbd_editor.common.errors import InputError, RbdError, TooComplexError
from rbd_editor.common.i18n import tr
from rbd_editor.common.numbers import format_number, format_reliability
from rbd_editor.design.optimisation.problem import Problem, exactly
from rbd_editor.design.optimisation.result import design_of
from rbd_editor.design.optimisation.solving import cheapest, most_reliable


def no_design(problem: Problem, hazard: float) -> RbdError:
    """For a problem that is proven to have no design with this −ln R or less."""
    if alone := _too_low(problem):
        return InputError(" ".join([tr("No design fits the limits."), *alone]))
    bare = replace(problem, most_units=max(part.needed for part in problem.subsystems))
    if hazard == math.inf or _is_impossible(bare, math.inf):
        return InputError(f"{tr('No design fits the limits.')} {_binding(bare, math.inf)}")
    reasons = [tr("No design reaches the target.")]
    if _is_impossible(replace(problem, limits={}), hazard):
        reasons.append(
            tr(
                "It is out of reach at any cost with at most {n} units in a subsystem.",
                n=problem.most_units,
            )
        )
    else:
        reasons.append(_binding(problem, hazard))
    if picks := most_reliable(problem, problem.slack).picks:
        best = format_reliability(*problem.chances(picks))
        reasons.append(tr("The best found within the limits has R = {r}.", r=best))
    return InputError(" ".join(reasons))


def _too_low(problem: Problem) -> list[str]:
    reasons = []
    for name, limit in problem.limits.items():
        least = sum(
            part.needed * min(exactly(option.uses.get(name, 0)) for option in part.options)
            for part in problem.subsystems
        )
        if least > exactly(limit):
            reasons.append(_needs(name, limit, float(least)))
    return reasons


def _needs(name: str, limit: float, least: float) -> str:
    return tr(
        'The limit on "{name}" is {limit}, and at least {least} is needed.',
        name=name,
        limit=format_number(limit, 15),
        least=format_number(least, 15),
    )


def _is_impossible(problem: Problem, hazard: float) -> bool:
    try:
        found = cheapest(problem, hazard)
    except TooComplexError:
        return False
    return found.proven and found.picks is None


def _binding(problem: Problem, hazard: float) -> str:
    """Drops each limit without which it is still impossible. Those left conflict."""
    limits = dict(problem.limits)
    for name in reversed(list(limits)):
        others = {other: limit for other, limit in limits.items() if other != name}
        if others and _is_impossible(replace(problem, limits=others), hazard):
            limits = others
    name, *rest = limits
    listed = ", ".join(f'"{other}" ≤ {format_number(limits[other], 15)}' for other in limits)
    reasons = [tr("These cannot all be kept: {limits}.", limits=listed)] * bool(rest)
    freed = replace(problem, cost=name, limits={other: limits[other] for other in rest})
    try:
        found = cheapest(freed, hazard)
    except TooComplexError:
        found = None
    if found and found.proven and found.picks:
        reasons.append(_needs(name, limits[name], design_of(freed, found.picks).used[name]))
    return " ".join(reasons) or tr("This cannot be kept: {limits}.", limits=listed)
