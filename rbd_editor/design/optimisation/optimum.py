"""Works out a study of the best redundancy."""

import contextlib
import math

from rbd_editor.analysis.system import System
from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import InputError, TooComplexError
from rbd_editor.common.i18n import tr
from rbd_editor.common.numbers import complement
from rbd_editor.design.optimisation.applying import with_design
from rbd_editor.design.optimisation.blocks import subsystems_of
from rbd_editor.design.optimisation.curve import curve_of
from rbd_editor.design.optimisation.impossible import no_design
from rbd_editor.design.optimisation.network import hazard_of, network_of, series_of
from rbd_editor.design.optimisation.problem import Problem
from rbd_editor.design.optimisation.result import Optimum, design_of
from rbd_editor.design.optimisation.solving import cheapest, most_reliable
from rbd_editor.model.project import Project
from rbd_editor.model.studies.optimisation import USUAL_MAX_UNITS, OptimisationStudy

# So that 0.9 · 0.9 meets a target of 0.81, whichever way the last bit was rounded.
_ROUNDING = 1 + 1e-13


def optimum_for(
    project: Project, study: OptimisationStudy, curve: bool = False, budget: Budget | None = None
) -> Optimum:
    problem = _problem(project, study, budget or Budget())
    if study.target is None:
        hazard, found = math.inf, most_reliable(problem, problem.slack)
    else:
        hazard = float(hazard_of(study.target, complement(study.target))) * _ROUNDING
        found = cheapest(problem, hazard)
    if found.picks is None and found.proven:
        raise no_design(problem, hazard)
    if found.picks is None:
        raise TooComplexError(
            tr("The search ended without a design, though there may be one. Try looser limits.")
        )
    design, points = design_of(problem, found.picks), None
    warnings: list[str] = []
    if study.diagram:
        system = System(project, study.diagram)
        warnings += [
            *(p.text for p in system.problems),
            *(() if system.faults else system.simulated),
        ]
    if curve:
        with contextlib.suppress(TooComplexError):
            points = curve_of(problem, design)
        warnings += [tr("There are too many designs to draw the curve.")] * (points is None)
    most = problem.most_units
    return Optimum(
        **vars(design),
        proven=found.proven,
        least_unreliability=None
        if found.least_hazard is None
        else -math.expm1(-found.least_hazard),
        cost=problem.cost,
        max_units=most,
        capped=tuple(f.subsystem.name for f in design.fillings if sum(f.counts) == most),
        curve=points,
        project=with_design(project, study, design),
        warnings=tuple(warnings),
    )


def _problem(project: Project, study: OptimisationStudy, budget: Budget) -> Problem:
    parts = subsystems_of(project, study)
    if not study.resources:
        raise InputError(tr("Give at least one resource, such as cost."))
    neediest = max(parts, key=lambda part: part.needed)
    most = study.max_units or USUAL_MAX_UNITS + neediest.needed - 1
    if neediest.needed > most:
        message = tr(
            '"{name}" needs {k} units, and at most {n} are allowed.',
            name=neediest.name,
            k=neediest.needed,
            n=most,
        )
        raise InputError(message)
    names = [resource.name for resource in study.resources]
    return Problem(
        parts,
        network_of(project, study.diagram, parts, budget)
        if study.diagram
        else series_of(len(parts)),
        names,
        {r.name: r.limit for r in study.resources if r.limit is not None},
        names[study.cost_place()],
        most,
        study.mix,
        budget,
    )
