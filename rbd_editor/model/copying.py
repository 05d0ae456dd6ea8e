"""Copies of blocks and causes, under names that are free."""

import itertools
import re
from collections.abc import Collection, Iterator, Mapping, Sequence

from rbd_editor.common import limits
from rbd_editor.model.blocks import Block, Shared
from rbd_editor.model.diagram import CommonCause, Diagram
from rbd_editor.model.references import shared_members


class Names:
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


def numbered_ids(taken: Collection[str]) -> Names:
    return Names(taken, "{}{}", r"\d+$")


def free_labels(taken: Collection[str]) -> Names:
    return Names(taken, "{} ({})", r" \(\d+\)$")


def copies_of(blocks: Sequence[Block], into: Diagram) -> list[Block]:
    """The blocks, with ids and names that `into` does not have yet."""
    ids, labels = (
        numbered_ids(into.taken_ids()),
        free_labels({block.label for block in into.blocks}),
    )

    def name_of(block: Block) -> str:
        # Another place of a shared item is still that item.
        keeps = not block.name or isinstance(block, Shared)
        return block.name if keeps else labels.claim(block.name)

    return [block.replaced(id=ids.claim(block.id), name=name_of(block)) for block in blocks]


def causes_for_copies(
    source: Diagram, new_id: Mapping[str, str], into: Diagram, with_shared: bool = False
) -> list[CommonCause]:
    """New causes for the copies of members. That of a shared item holds for its copy already."""
    names = free_labels([cause.name for cause in into.common_causes])
    causes = []
    for cause in source.causes_of(new_id):
        members = tuple(new_id[member] for member in cause.members if member in new_id)
        if len(members) > 1 and (with_shared or not shared_members(source, cause)):
            causes.append(cause.replaced(name=names.claim(cause.name), members=members))
    return causes
