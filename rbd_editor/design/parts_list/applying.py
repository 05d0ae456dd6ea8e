"""Gives the blocks their predicted rates."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from rbd_editor.analysis.prediction.factors import is_same, predicted_rate
from rbd_editor.analysis.prediction.inventory import Part, assemblies_in, parts_in
from rbd_editor.analysis.prediction.problems import differing
from rbd_editor.laws.weibull_family import Exponential
from rbd_editor.model.blocks import Block, Shared, Standby, Subdiagram
from rbd_editor.model.project import Project
from rbd_editor.model.studies.block_rows import Place
from rbd_editor.model.studies.edits import replace_study
from rbd_editor.model.studies.prediction import PartRow, PredictionStudy, predictions_among

_NUMBERED = re.compile(r" \(\d+\)$")


def study_parts(project: Project, study: PredictionStudy) -> list[Part]:
    """Each block once, however many assemblies hold its diagram."""
    parts = parts_in(project, study, assemblies_in(project, study.diagram))
    return list({part.place: part for part in parts}.values())


def first_study(project: Project, diagram: str, name: str) -> PredictionStudy:
    """The blocks' rates are its base rates, unless another study has put factors into them."""
    for other in predictions_among(project.studies):
        if other.diagram == diagram:
            return other.replaced(name=name)
    study = PredictionStudy(name=name, diagram=diagram)
    parts = [part for part in study_parts(project, study) if part.rate is not None]
    rows = (PartRow(diagram=part.place[0], block=part.block.id, rate=part.rate) for part in parts)
    return study.replaced(inputs=tuple(rows))


def applied(project: Project, study: PredictionStudy) -> Project:
    """Every block that differs from the study gets the predicted rate, whatever its law was."""
    parts = study_parts(project, study)
    return _with_rates(project, study, differing(study, parts), parts)


def with_study_changed(project: Project, study: PredictionStudy) -> Project:
    """The study takes the place of that of its name, and the blocks follow what it has changed.

    A block whose rate is not constant keeps its law, and is warned of.
    """
    old, project = project.study(study.name), replace_study(project, study.name, study)
    if not (isinstance(old, PredictionStudy) and study.diagram and study.diagram == old.diagram):
        return project
    before = {old.place_of(row): predicted_rate(old, row) for row in old.inputs}
    parts = study_parts(project, study)
    changed = [
        part
        for part in differing(study, parts)
        if part.rate is not None and before.get(part.place) != predicted_rate(study, part.row)
    ]
    return _with_rates(project, study, changed, parts)


def _with_rates(
    project: Project, study: PredictionStudy, changed: Sequence[Part], parts: Sequence[Part]
) -> Project:
    twins = Twins(part for part in parts if not part.row)
    blocks: dict[Place, Block] = {}
    for part in (part for part in changed if type(part.block) is not Subdiagram):
        life = Exponential(rate=predicted_rate(study, part.row))
        blocks |= {p.place: with_laws(p.block, life=life) for p in (part, *twins.of(part))}
    return with_parts(project, blocks)


class Twins:
    """Finds the copies that the user has drawn of a part: those in its diagram that have its
    rate, and its name or its part number."""

    def __init__(self, unlisted: Iterable[Part]) -> None:
        self._by_key: dict[tuple[str, ...], list[Part]] = defaultdict(list)
        for part in unlisted:
            for key in self._keys(part):
                self._by_key[key].append(part)

    def of(self, part: Part) -> list[Part]:
        if not (self._by_key and part.rate is not None):
            return []
        alike = (other for key in self._keys(part) for other in self._by_key.get(key, ()))
        return list({p.place: p for p in alike if is_same(p.rate, part.rate)}.values())

    @staticmethod
    def _keys(part: Part) -> list[tuple[str, ...]]:
        diagram, block = part.place[0], part.block
        by_number = [(diagram, "number", block.part_number)] if block.part_number else []
        return [(diagram, "name", _NUMBERED.sub("", block.label)), *by_number]


def with_laws(block: Block, **laws: Any) -> Block:
    """For every unit."""
    if type(block) is Standby:
        return block.replaced(units=tuple(unit.replaced(**laws) for unit in block.units))
    return block.replaced(**laws)


def with_parts(project: Project, blocks: Mapping[Place, Block]) -> Project:
    """In one pass, however many diagrams change. A shared block's laws go to its item."""
    shared, touched = dict(project.shared), {diagram for diagram, _ in blocks}

    def updated(diagram: str, old: Block) -> Block:
        new = blocks.get((diagram, old.id), old)
        if type(old) is not Shared or new is old:
            return new
        laws = {key: getattr(new, key) for key in ("life", "repair")}
        shared[old.item] = shared[old.item].replaced(**laws)
        return old.replaced(part_number=new.part_number, description=new.description)

    diagrams = tuple(
        d.replaced(blocks=tuple(updated(d.name, b) for b in d.blocks)) if d.name in touched else d
        for d in project.diagrams
    )
    return project.replaced(diagrams=diagrams, shared=shared)
