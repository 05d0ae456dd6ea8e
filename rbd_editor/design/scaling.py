"""Stretches the life laws or the repair laws of a diagram's repaired blocks by one factor."""

from collections.abc import Iterator, Sequence
from typing import Literal, TypeVar

from rbd_editor.common.records import Record
from rbd_editor.laws.base import Law
from rbd_editor.laws.catalogue import StressStrength
from rbd_editor.laws.named import names_in
from rbd_editor.model.blocks import Standby
from rbd_editor.model.diagram import Diagram
from rbd_editor.model.law_holders import LawChange, laws_of
from rbd_editor.model.project import Project
from rbd_editor.model.references import diagrams_inside, items_in
from rbd_editor.model.studies.tied import tied_studies
from rbd_editor.model.time_unit import converted_fields

Varied = Literal["repair", "life"]
_Holder = TypeVar("_Holder", bound=Record)
_KEYS = {"repair": ("repair",), "life": ("life", "dormant")}


def stretched(law: Law, factor: float) -> Law:
    """Every time that it gives is `factor` times as long. It must hold no names."""
    if isinstance(law, StressStrength):
        return law
    if parts := law.inner():
        return law.with_inner(tuple(stretched(p, factor) for p in parts if isinstance(p, Law)))
    return law.changed(**converted_fields(law, factor))


def with_laws_stretched(project: Project, diagram: str, vary: Varied, factor: float) -> Project:
    """Down through subdiagrams. Raises ValueError if a parameter would leave its range.

    A named law changes itself if nothing else depends on it. Otherwise it stays, and the blocks
    get a law of their own.
    """
    if factor == 1:
        return project
    known: dict[Law | str, Law] = {}

    def own(law: Law | str) -> Law:
        if law not in known:
            known[law] = stretched(project.resolve(law), factor)
        return known[law]

    kept = names_in_use(_changed(project, diagram, vary, own))
    free = {law: new for law, new in known.items() if isinstance(law, str) and law not in kept}
    changed = _changed(project, diagram, vary, lambda law: law if law in free else own(law))
    return changed.replaced(laws=project.laws | free)


def names_in_use(project: Project) -> set[str]:
    """The named laws that a block, a study or another law depends on."""
    laws = [law for holder in (*project.law_holders(), *project.studies) for law in laws_of(holder)]
    laws += [*project.laws.values(), *dict(tied_studies(project.studies))]
    return {name for law in set(laws) for name in names_in(law, project.laws)}


def repaired_units(project: Project, diagram: str) -> Iterator[tuple[Diagram, str, Record]]:
    """Each with its diagram and label. A shared item comes once, and so do like standby units."""
    items: set[str] = set()
    for place in _reach(project, diagram):
        for block in place.blocks:
            if (item := block.__dict__.get("item")) in items:
                continue
            items.update([item] if item else [])
            seen = project.seen(block)
            all_units: Sequence[Record] = seen.units if isinstance(seen, Standby) else [seen]
            units = list(dict.fromkeys(all_units))
            for unit in units:
                if unit.__dict__.get("repair"):
                    number = f" #{all_units.index(unit) + 1}" if len(units) > 1 else ""
                    yield place, seen.label + number, unit


def _reach(project: Project, diagram: str) -> list[Diagram]:
    return [project.diagram(diagram), *diagrams_inside(project.diagrams, diagram)]


def _changed(project: Project, diagram: str, vary: Varied, change: LawChange) -> Project:
    def changed(holder: _Holder) -> _Holder:
        if isinstance(holder, Standby):
            return holder.replaced(units=tuple(map(changed, holder.units)))
        fields = holder.__dict__
        if not (fields.get("repair") or (vary == "life" and fields.get("id") in tied)):
            return holder
        return holder.replaced(**{k: change(fields[k]) for k in _KEYS[vary] if fields.get(k)})

    reach = _reach(project, diagram)
    diagrams = {}
    for place in reach:
        # The members of a common cause must keep one life law, repaired or not.
        repaired = [b.id for b in place.blocks if project.seen(b).__dict__.get("repair")]
        tied = {member for cause in place.causes_of(repaired) for member in cause.members}
        diagrams[place.name] = place.replaced(blocks=tuple(map(changed, place.blocks)))
    items = items_in(reach)
    return project.replaced(
        diagrams=tuple(diagrams.get(d.name, d) for d in project.diagrams),
        shared={name: changed(i) if name in items else i for name, i in project.shared.items()},
    )
