"""Brings a diagram up to a parts list. A first import is the revision of an empty diagram."""

import functools
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from rbd_editor.analysis.prediction.factors import predicted_rate
from rbd_editor.analysis.prediction.inventory import Assembly, Part, Path, assemblies_in
from rbd_editor.analysis.prediction.problems import names_of
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.common.units import conversion
from rbd_editor.design.parts_list.applying import Twins, study_parts, with_laws, with_parts
from rbd_editor.design.parts_list.drawing import Drawing, part_block
from rbd_editor.design.parts_list.listed import ListedPart, PartsList
from rbd_editor.design.parts_list.matching import matched
from rbd_editor.design.parts_list.updating import Update, repair_for, row_for
from rbd_editor.laws.weibull_family import Exponential
from rbd_editor.model.blocks import Block, Shared
from rbd_editor.model.dependence import without_abandoned_items
from rbd_editor.model.project import Project
from rbd_editor.model.references import nesting_of
from rbd_editor.model.removal import reaches_end
from rbd_editor.model.studies.block_rows import Place
from rbd_editor.model.studies.edits import (
    add_study,
    following_deletions,
    following_diagram,
    replace_study,
)
from rbd_editor.model.studies.prediction import (
    PATH_JOINT,
    PartRow,
    PredictionStudy,
    predictions_among,
)

_MOST_ON_A_CANVAS = 2000
_PAGE = 500


@dataclass
class Revision:
    """`changed` has a line a part; `added` and `dropped` have names. `notes` say what was left
    out of the list, and what was kept against it."""

    project: Project = field(repr=False)
    changed: list[str] = field(default_factory=list)
    added: list[str] = field(default_factory=list)
    dropped: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def summary(self) -> str:
        return tr(
            "Parts: {changed} changed, {added} added, {dropped} dropped.",
            changed=len(self.changed),
            added=len(self.added),
            dropped=len(self.dropped),
        )

    def lines(self) -> list[str]:
        return [
            *(tr("Changed: {part}", part=text) for text in self.changed),
            *(tr("Added: {part}", part=name) for name in self.added),
            *(tr("Dropped: {part}", part=name) for name in self.dropped),
        ]


def revised(project: Project, listing: PartsList, study: PredictionStudy) -> Revision:
    """The study is added, if the project does not have it."""
    if not (size := conversion("h", project.time_unit)):
        message = tr("Rates per hour cannot be converted to {unit}.", unit=project.time_unit)
        raise InputError(message)
    if not any(other is study for other in project.studies):
        project = add_study(project, study)
        study = predictions_among(project.studies)[-1]
    hour, result = float(size), Revision(project)
    assemblies, parts = assemblies_in(project, study.diagram), study_parts(project, study)
    pairs = matched(listing.parts, parts, hour)
    rows = _update(result, study, listing, parts, pairs, hour)
    drawing = Drawing(result.project, _homes(assemblies, parts))
    taken = {part.place for part in pairs.values()}
    for part in (part for part in parts if part.row and part.place not in taken):
        if part.row and part.row.name:
            drawing.drop(*part.place)
            result.dropped.append(_named(part.assembly.path, part.block.label))
        elif part.row:
            rows.append(part.row)
    new = [listed for place, listed in enumerate(listing.parts) if place not in pairs]
    for listed, path in zip(new, _paths(new, result.notes), strict=True):
        home = drawing.home_of(path, listing.copies)
        rows.append(row := row_for(listed, (home, drawing.free_id(home, listed.name)), hour))
        drawing.add(home, _new_block(study, listed, row, hour))
        result.added.append(_named(listed.assembly, listed.name))
    result.notes += _recount(result, drawing, study, listing, assemblies)
    if own := [p for p in parts if p.place not in taken and not (p.row and p.row.name)]:
        text = tr("Blocks that are not from the list were kept: {names}.", names=names_of(own))
        result.notes.append(text)
    emptied = list(drawing.drop_emptied(assemblies))
    copies = {PATH_JOINT.join(path): count for path, count in listing.copies.items()}
    after = result.project.replaced(diagrams=drawing.finished())
    after = replace_study(after, study.name, study.replaced(inputs=tuple(rows), assemblies=copies))
    if result.dropped or result.changed:
        after = following_deletions(project, without_abandoned_items(project, after))
    result.project = _without_unused(after, emptied)
    result.notes += listing.notes
    return result


def _update(
    result: Revision,
    study: PredictionStudy,
    listing: PartsList,
    parts: Sequence[Part],
    pairs: dict[int, Part],
    hour: float,
) -> list[PartRow]:
    """Changes the blocks that stay, and returns their rows."""
    project, taken = result.project, {part.place for part in pairs.values()}
    twins = Twins(part for part in parts if not part.row and part.place not in taken)
    shared = {(d.name, b.id) for d in project.diagrams for b in d.blocks if type(b) is Shared}
    blocks: dict[Place, Block] = {}
    rows = []
    for place, part in sorted(pairs.items()):
        update, copies = Update(project, study, part, listing.parts[place], hour), twins.of(part)
        update.take_quantity(bool(copies) or part.place in shared)
        rows.append(update.row)
        if update.block is not part.block:
            blocks[part.place] = update.block
        if update.laws and copies:
            blocks |= {twin.place: with_laws(twin.block, **update.laws) for twin in copies}
            update.changes.append(tr("also in {names}", names=names_of(copies)))
        name = _named(part.assembly.path, part.block.label)
        if update.changes:
            result.changed.append(f"{name}: {', '.join(update.changes)}")
        result.notes += [f"{name}: {text}." for text in update.kept]
    result.project = with_parts(project, blocks)
    return rows


def _paths(new: Sequence[ListedPart], notes: list[str]) -> Iterator[Path]:
    """Where each is drawn. More than a canvas can show briskly are drawn in pages."""
    counts, drawn = Counter(part.assembly for part in new), Counter[Path]()
    if max(counts.values(), default=0) > _MOST_ON_A_CANVAS:
        notes.append(tr("A long run of parts is drawn as subdiagrams of {n} each.", n=_PAGE))
    page = functools.cache(lambda first, last: tr("Parts {a}–{b}", a=first + 1, b=last))
    for part in new:
        if (count := counts[part.assembly]) > _MOST_ON_A_CANVAS:
            first = drawn[part.assembly] // _PAGE * _PAGE
            drawn[part.assembly] += 1
            yield (*part.assembly, page(first, min(first + _PAGE, count)))
        else:
            yield part.assembly


def _new_block(study: PredictionStudy, listed: ListedPart, row: PartRow, hour: float) -> Block:
    return part_block(
        listed.quantity,
        id=row.block,
        part_number=listed.part_number,
        description=listed.description,
        life=Exponential(rate=predicted_rate(study, row) or 0),
        repair=repair_for(listed, hour),
    )


def _homes(assemblies: Sequence[Assembly], parts: Sequence[Part]) -> dict[Path, str]:
    """By the blocks that lead to each; failing that, it is where its first part now is."""
    homes = {
        tuple(part.row.assembly.split(PATH_JOINT)): part.place[0]
        for part in reversed(parts)
        if part.row and part.row.assembly
    }
    homes |= {assembly.path: assembly.diagram.name for assembly in assemblies}
    return homes | {assembly.ids: assembly.diagram.name for assembly in assemblies}


def _recount(
    result: Revision,
    drawing: Drawing,
    study: PredictionStudy,
    listing: PartsList,
    assemblies: Sequence[Assembly],
) -> Iterator[str]:
    """Follows the quantities of assemblies. Yields a note for each that stays as it is drawn."""
    drawn = {assembly.diagram.name: assembly for assembly in assemblies[1:]}
    was = {tuple(path.split(PATH_JOINT)): count for path, count in study.assemblies.items()}
    in_list = {p.assembly[:n] for p in listing.parts for n in range(1, len(p.assembly) + 1)}
    for path in (path for path in {**was, **listing.copies} if path in in_list):
        assembly, name = drawn.get(drawing.homes.get(path, "")), PATH_JOINT.join(path)
        old, new = was.get(path, 1), listing.copies.get(path, 1)
        if not assembly or new in (old, len(assembly.uses)):
            continue
        if len(assembly.uses) != old or not _in_series(result.project, assembly):
            text = tr("its redundancy stays as drawn, though the quantity is now {n}", n=new)
            yield f"{name}: {text}."
            continue
        drawing.add_uses(assembly.parent, path[-1], assembly.diagram.name, new - old)
        for use in assembly.uses[new:]:
            drawing.drop(assembly.parent, use.id)
        result.changed.append(f"{name}: {tr('quantity')} {old} → {new}")


def _in_series(project: Project, assembly: Assembly) -> bool:
    """Whether no way leads round any of its blocks."""
    graph = project.diagram(assembly.parent).graph()
    return not any(reaches_end(graph, without=use.id) for use in assembly.uses)


def _without_unused(project: Project, emptied: Sequence[str]) -> Project:
    if not emptied:
        return project
    users = nesting_of(project.diagrams).pred
    gone = {name for name in emptied if not users[name]}
    for name in gone & {study.diagram for study in project.studies}:
        project = following_diagram(project, name, None)
    return project.replaced(diagrams=tuple(d for d in project.diagrams if d.name not in gone))


def _named(assembly: Path, name: str) -> str:
    return PATH_JOINT.join((*assembly, name))
