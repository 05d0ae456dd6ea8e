"""Changes a project's time unit, converting every parameter so that no result changes."""

import contextlib
import math
from typing import Any, TypeVar

from rbd_editor.common.errors import InputError
from rbd_editor.common.records import Dimension, Record
from rbd_editor.common.units import conversion
from rbd_editor.laws.base import Law
from rbd_editor.laws.catalogue import StressStrength
from rbd_editor.laws.fixed import Fixed
from rbd_editor.laws.named import names_in
from rbd_editor.model.diagram import Diagram
from rbd_editor.model.law_holders import laws_of
from rbd_editor.model.markov import MarkovDiagram
from rbd_editor.model.named_laws import map_laws
from rbd_editor.model.parameters import swept_parameter
from rbd_editor.model.project import Project
from rbd_editor.model.settings import Sweep
from rbd_editor.model.studies.base import Study
from rbd_editor.model.studies.tied import LawSource, Standing, tied_studies

_Holder = TypeVar("_Holder", bound=Record)


def with_time_unit(project: Project, unit: str) -> Project:
    """Between different measures, such as hours and cycles, the numbers stay as they are."""
    factor = float(conversion(project.time_unit, unit) or 1)
    if factor == 1:
        return _restamped(project, project.changed(time_unit=unit))
    timed, loads = _names_by_use(project)

    def convert(law: Law | str) -> Law | str:
        if isinstance(law, str):
            return law
        if isinstance(law, StressStrength):
            # Stress is no time. A named law that serves as both can no longer be shared.
            return law.with_inner(
                tuple(
                    project.resolve(p) if names_in(p, project.laws) & timed else p
                    for p in law.inner()
                )
            )
        if law.inner():
            return law.with_inner(tuple(map(convert, law.inner())))
        if isinstance(law, Fixed) and law.holds_at:
            return law.changed(holds_at=converted_value(law.holds_at, Dimension.TIME, factor))
        return law.changed(**converted_fields(law, factor))

    converted = map_laws(project, convert)
    laws = converted.laws | {name: project.laws[name] for name in loads - timed}
    result = converted.changed(
        time_unit=unit,
        laws=laws,
        shared={name: _with_schedule(item, factor) for name, item in converted.shared.items()},
        diagrams=tuple(_converted_diagram(diagram, factor) for diagram in converted.diagrams),
        studies=_with_numbers_converted(converted.studies, factor),
        baseline=project.baseline and with_time_unit(project.as_pinned(), unit).pinned().baseline,
        sweep=project.sweep and _converted_sweep(project, project.sweep, factor),
        **converted_fields(project, factor),
    )
    return _restamped(project, result)


def _restamped(old: Project, new: Project) -> Project:
    """Each tied law stands to its data as it did before."""

    def carried(study: Study) -> Study:
        if not (isinstance(study, LawSource) and (name := study.tied_law)):
            return study
        standing = sources[name].standing(old.laws[name], old.time_unit)
        # Dates give other numbers in another measure, where all else stays as it is.
        if standing is Standing.CURRENT and (converts or not study.has_dates):
            return study.stamped(new.laws[name], new.time_unit)
        return study.restamped(new.laws[name]) if standing is not Standing.EDITED else study

    converts = conversion(old.time_unit, new.time_unit) is not None
    sources = dict(tied_studies(old.studies))
    return new.replaced(studies=tuple(map(carried, new.studies)))


def _converted_diagram(diagram: Diagram, factor: float) -> Diagram:
    if isinstance(diagram, MarkovDiagram):
        return diagram.with_rates_scaled(lambda rate: converted_value(rate, Dimension.RATE, factor))
    return diagram.replaced(blocks=tuple(_with_schedule(b, factor) for b in diagram.blocks))


def _with_schedule(holder: _Holder, factor: float) -> _Holder:
    if not (maintenance := holder.__dict__.get("maintenance")):
        return holder
    return holder.replaced(maintenance=maintenance.changed(**converted_fields(maintenance, factor)))


def _with_numbers_converted(value: Any, factor: float) -> Any:
    """Through the tables of a study too. Its laws are converted with all the others."""
    if isinstance(value, tuple):
        return tuple(_with_numbers_converted(entry, factor) for entry in value)
    if isinstance(value, Law) or not isinstance(value, Record):
        return value
    inner = {name: _with_numbers_converted(entry, factor) for name, entry in value}
    return value.changed(**inner | converted_fields(value, factor))


def _converted_sweep(project: Project, sweep: Sweep, factor: float) -> Sweep:
    dimensions = {"target": Dimension.TIME if sweep.figure == "mttf" else Dimension.PLAIN}
    for diagram in reversed(project.diagrams):
        with contextlib.suppress(InputError):
            dimension = swept_parameter(project, diagram, sweep).dimension
            dimensions |= {"low": dimension, "high": dimension}
    return sweep.replaced(
        **{
            name: converted_value(value, dimension, factor)
            for name, dimension in dimensions.items()
            if (value := getattr(sweep, name)) is not None
        }
    )


def converted_fields(record: Record, factor: float) -> dict[str, float]:
    return {
        name: converted_value(value, about.dimension, factor)
        for name, about in record.described_fields().items()
        if (value := getattr(record, name)) is not None
    }


def converted_value(value: float, dimension: Dimension, factor: float) -> float:
    if dimension is Dimension.TIME:
        return _shortest(value * factor)
    if dimension is Dimension.RATE:
        return _shortest(value / factor)
    return _shortest(value + math.log(factor)) if dimension is Dimension.LOG_TIME else value


def _shortest(value: float) -> float:
    """Drops the rounding noise, so that 2000 h comes back from years as 2000."""
    short = float(f"{value:.12g}")
    return short if math.isclose(short, value, rel_tol=2e-15) else value


def _names_by_use(project: Project) -> tuple[set[str], set[str]]:
    """The named laws that describe times, and those that describe a stress or strength."""
    timed: set[str] = set()
    loads: set[str] = set()

    def visit(law: Law | str) -> None:
        if isinstance(law, StressStrength):
            loads.update(names_in(law, project.laws))
        elif not isinstance(law, str):
            for part in law.inner():
                visit(part)
        elif law not in timed:
            timed.add(law)
            visit(project.laws[law])

    holders = *project.law_holders(), *project.studies
    for law in {law for holder in holders for law in laws_of(holder)}:
        visit(law)
    # Compound laws first, so that an unused one still marks its parts as loads.
    for name in sorted(project.laws, key=lambda name: -len(names_in(name, project.laws))):
        if name not in loads:
            visit(name)
    return timed, loads
