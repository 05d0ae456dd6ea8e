"""Copies of blocks, within a diagram and between projects."""

import itertools
import re
from collections.abc import Collection, Iterator, Sequence

from rbd_editor.common import limits
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.common.units import conversion
from rbd_editor.laws.named import names_in
from rbd_editor.model.blocks import Block
from rbd_editor.model.diagram import Diagram, Link
from rbd_editor.model.edits import add
from rbd_editor.model.named_laws import laws_of, substitution, with_laws_changed
from rbd_editor.model.project import Project
from rbd_editor.model.time_unit import with_time_unit


class _Names:
    """Hands out names that are not taken, numbering those that are."""

    def __init__(self, taken: Collection[str], numbered: str, number: str) -> None:
        self.taken = set(taken)
        self.numbered, self.number = numbered, re.compile(number)
        self.counters: dict[str, Iterator[int]] = {}

    def claim(self, name: str) -> str:
        stem = self.number.sub("", name)[: limits.NAME_LENGTH - 12]
        while name in self.taken:
            name = self.numbered.format(
                stem, next(self.counters.setdefault(stem, itertools.count(2)))
            )
        self.taken.add(name)
        return name


def _ids(taken: Collection[str]) -> _Names:
    return _Names(taken, "{}{}", r"\d+$")


def _labels(taken: Collection[str]) -> _Names:
    return _Names(taken, "{} ({})", r" \(\d+\)$")


def copies_of(blocks: Sequence[Block], into: Diagram) -> list[Block]:
    """The blocks, with ids and names that `into` does not have yet."""
    ids, labels = _ids(into.taken_ids()), _labels({block.label for block in into.blocks})
    return [b.replaced(id=ids.claim(b.id), name=b.name and labels.claim(b.name)) for b in blocks]


def extract(project: Project, diagram: Diagram, ids: Collection[str]) -> Project:
    """The chosen blocks and notes, the links among them, and the named laws that they need."""
    blocks = tuple(block for block in diagram.blocks if block.id in ids)
    inside = {block.id for block in blocks}
    needed = {name for b in blocks for law in laws_of(b) for name in names_in(law, project.laws)}
    part = Diagram(
        blocks=blocks,
        links=tuple(link for link in diagram.links if inside.issuperset(link.ends)),
        notes=tuple(note for note in diagram.notes if note.id in ids),
    )
    laws = {name: law for name, law in project.laws.items() if name in needed}
    return Project(time_unit=project.time_unit, laws=laws, diagrams=(part,))


def paste(project: Project, diagram: Diagram, copied: Project) -> tuple[Project, list[str]]:
    """Add what `extract` took, in this project's time unit. Also returns the new ids.

    A named law is shared if this project has the same one, and otherwise gets a name of its own.
    """
    if not conversion(copied.time_unit, project.time_unit):
        message = tr(
            "The copied blocks are in {theirs}, which cannot be converted to {ours}.",
            theirs=copied.time_unit,
            ours=project.time_unit,
        )
        raise InputError(message)
    copied = with_time_unit(copied, project.time_unit)
    names = _law_names(project, copied)
    rename = substitution(names)
    laws = {
        names[name]: rename(law)
        for name, law in copied.laws.items()
        if names[name] not in project.laws
    }
    part = copied.diagram()
    blocks = [with_laws_changed(block, rename) for block in copies_of(part.blocks, diagram)]
    new_id = {old.id: new.id for old, new in zip(part.blocks, blocks, strict=True)}
    links = [
        Link.between(new_id[link.source], new_id[link.target], link.two_way)
        for link in part.links
        if link.source in new_id and link.target in new_id
    ]
    grown = add(diagram, blocks, links)
    ids = _ids(grown.taken_ids())
    notes = [note.replaced(id=ids.claim(note.id)) for note in part.notes]
    grown = grown.replaced(notes=(*grown.notes, *notes))
    added = [*new_id.values(), *(note.id for note in notes)]
    return project.replaced(laws=project.laws | laws).with_diagram(grown), added


def _law_names(project: Project, copied: Project) -> dict[str, str]:
    free = _labels(project.laws)
    names = {}
    for name in copied.laws:
        kin = (own for own in project.laws if name in (own, free.number.sub("", own)))
        same = (own for own in kin if project.resolve(own) == copied.resolve(name))
        names[name] = next(same, None) or free.claim(name)
    return names
