"""Warns where a diagram and its prediction part ways, or a part has no rate."""

import contextlib
from collections.abc import Iterator, Sequence

from rbd_editor.analysis.prediction.factors import arrhenius, is_same, predicted_rate
from rbd_editor.analysis.prediction.inventory import Part, assemblies_in, parts_in
from rbd_editor.analysis.problem import Problem
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr_n
from rbd_editor.common.listing import listed
from rbd_editor.model.diagram import Diagram
from rbd_editor.model.project import Project
from rbd_editor.model.references import diagrams_inside
from rbd_editor.model.studies.prediction import PredictionStudy, predictions_among


def prediction_problems(project: Project, diagram: Diagram) -> Iterator[Problem]:
    if not (studies := [study for study in predictions_among(project.studies) if study.diagram]):
        return
    within = {diagram.name, *(d.name for d in diagrams_inside(project.diagrams, diagram.name))}
    for study in studies:
        # The study's own tab says why it cannot be worked out.
        with contextlib.suppress(InputError):
            parts = parts_in(project, study, assemblies_in(project, study.diagram))
            for text, found in doubts_of(study, [p for p in parts if p.place[0] in within]):
                home = found[0].place[0]
                blocks = tuple(part.block.id for part in found if part.place[0] == home)
                yield Problem(text, blocks, diagram=None if home == diagram.name else home)


def differing(study: PredictionStudy, parts: Sequence[Part]) -> list[Part]:
    """The blocks whose law is not the predicted one."""
    rates = (predicted_rate(study, part.row) for part in parts)
    pairs = zip(parts, rates, strict=True)
    return [part for part, rate in pairs if rate is not None and not is_same(rate, part.rate)]


def doubts_of(study: PredictionStudy, parts: Sequence[Part]) -> Iterator[tuple[str, list[Part]]]:
    if found := differing(study, parts):
        text = tr_n(
            '{n} block does not have the rate that the study "{study}" predicts: {names}. '
            "Apply the study, or lock the block in it.",
            '{n} blocks do not have the rates that the study "{study}" predicts: {names}. '
            "Apply the study, or lock the blocks in it.",
            len(found),
            study=study.name,
            names=names_of(found),
        )
        yield text, found
    rows = [(part, part.row) for part in parts if part.row and not part.row.locked]
    if found := [part for part, row in rows if row.rate is None and part.rate == 0]:
        text = tr_n(
            "{n} part has no failure rate, and counts as never failing: {names}.",
            "{n} parts have no failure rate, and count as never failing: {names}.",
            len(found),
            names=names_of(found),
        )
        yield text, found
    if found := [part for part, row in rows if row.rate and arrhenius(study, row) is None]:
        text = tr_n(
            'The temperature of {n} part does not count, until the study "{study}" has an '
            "activation energy and a reference temperature.",
            'The temperatures of {n} parts do not count, until the study "{study}" has an '
            "activation energy and a reference temperature.",
            len(found),
            study=study.name,
        )
        yield text, found


def names_of(parts: Sequence[Part]) -> str:
    return listed([part.block.label for part in parts])
