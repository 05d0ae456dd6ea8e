"""Writes a diagram's parts as a list that reads back with the same total rate."""

from collections.abc import Sequence

from rbd_editor.analysis.prediction.factors import condition, predicted_rate
from rbd_editor.analysis.prediction.inventory import Part, assemblies_in, parts_in
from rbd_editor.analysis.prediction.problems import differing, names_of
from rbd_editor.analysis.prediction.result import is_plain_series
from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import mark, tr
from rbd_editor.common.units import conversion
from rbd_editor.formats.exchange.contract import Written
from rbd_editor.formats.tables.writing import Value, table_bytes
from rbd_editor.laws.weibull_family import Exponential
from rbd_editor.model.blocks import Standby
from rbd_editor.model.diagram import Diagram
from rbd_editor.model.project import Project
from rbd_editor.model.studies.prediction import (
    CONDITIONS,
    PATH_JOINT,
    PredictionStudy,
    predictions_among,
)

# Not translated, so that a list reads back in any language.
_HEADINGS = (
    *("Name", "Assembly", "Quantity", "Failure rate (FIT)", "MTTR (h)", "Quality factor"),
    *("Environment factor", "Temperature (°C)", "Reference temperature (°C)"),
    *("Activation energy (eV)", "Part number", "Description"),
)


def write(project: Project, diagram: Diagram, budget: Budget) -> Written:
    return written(project, study_about(project, diagram), ".csv")


def study_about(project: Project, diagram: Diagram) -> PredictionStudy:
    """Without one, every block counts with its own rate."""
    own = (study for study in predictions_among(project.studies) if study.diagram == diagram.name)
    return next(own, None) or PredictionStudy(name=tr("Prediction"), diagram=diagram.name)


def written(project: Project, study: PredictionStudy, suffix: str) -> Written:
    if not (size := conversion("h", project.time_unit)):
        raise InputError(
            tr("A parts list has rates in time, not in {unit}.", unit=project.time_unit)
        )
    assemblies = assemblies_in(project, study.diagram)
    parts = parts_in(project, study, assemblies)
    lines = [_line(project, study, part, float(size)) for part in parts]
    if all(line[3] is None for line in lines):
        raise InputError(tr("No block has a constant failure rate, so there is no list to write."))
    holding = {_path(part)[:n] for part in parts for n in range(len(_path(part)) + 1)}
    heads: list[list[Value]] = [
        [a.path[-1], PATH_JOINT.join(a.path[:-1]), len(a.uses), *[None] * (len(_HEADINGS) - 3)]
        for a in assemblies
        if len(a.uses) > 1 and a.path in holding
    ]
    # With those of no assembly first, no empty cell is taken for the rest of a merged one.
    rows = sorted([*heads, *lines], key=lambda row: bool(row[1]))
    used = [i for i in range(len(_HEADINGS)) if any(row[i] not in (None, "") for row in rows)]
    table = [[row[i] for i in used] for row in (_HEADINGS, *rows)]
    notes = _losses(study, parts, lines)
    if not all(is_plain_series(assembly.diagram) for assembly in assemblies):
        notes.append(tr("A parts list holds no redundancy: it reads back as a series."))
    return Written(table_bytes(suffix, table), notes)


def _path(part: Part) -> tuple[str, ...]:
    """A shared item is one, however many copies of an assembly draw it."""
    return part.assembly.path if part.quantity == part.units * part.assembly.copies else ()


def _line(project: Project, study: PredictionStudy, part: Part, hour: float) -> list[Value]:
    block, row, rate = part.block, part.row, part.rate
    conditions: list[Value] = [None] * len(CONDITIONS)
    if row and predicted_rate(study, row) is not None:
        rate, conditions = row.rate, [condition(study, row, key) for key in CONDITIONS]
    repair = (block.units[0] if type(block) is Standby else block).__dict__.get("repair")
    law = repair and project.resolve(repair)
    mttr = law.value_of("mean") / hour if type(law) is Exponential and not law.location else None
    is_unknown = rate is None or (rate == 0 and row and row.rate is None)
    fit = None if rate is None or is_unknown else float(f"{rate * hour * 1e9:.14g}")
    first = block.label, PATH_JOINT.join(_path(part)), part.units, fit, mttr
    return [*first, *conditions, block.part_number, block.description]


def _losses(
    study: PredictionStudy, parts: Sequence[Part], lines: Sequence[list[Value]]
) -> list[str]:
    pairs = list(zip(parts, lines, strict=True))
    losses = (
        (
            mark("These have no constant rate, so their cells are empty: {names}."),
            [part for part, line in pairs if line[3] is None],
        ),
        (
            mark("These have the study's rates in the list, which their blocks do not: {names}."),
            differing(study, parts),
        ),
        (
            mark("A parts list holds no duty: {names}."),
            [part for part in parts if part.block.__dict__.get("duty", 1) != 1],
        ),
        (
            mark("A parts list holds only exponential repairs: {names}."),
            [part for part, line in pairs if part.block.__dict__.get("repair") and not line[4]],
        ),
    )
    return [tr(text, names=names_of(found)) for text, found in losses if found]
