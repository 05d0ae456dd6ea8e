"""Which blocks the rows of a derating study are about."""

import re
from collections import defaultdict

from rbd_editor.model.project import Project
from rbd_editor.model.references import diagrams_inside
from rbd_editor.model.studies.block_rows import Place


class PartBlocks:
    """A part goes by a block's name; failing that by its id, or its part number."""

    def __init__(self, project: Project, top: str) -> None:
        self._places: list[dict[str, list[Place]]] = [defaultdict(list) for _ in range(3)]
        for diagram in (project.diagram(top), *diagrams_inside(project.diagrams, top)):
            for block in diagram.fallible():
                names = (block.label, *_listed(block.label)), (block.id,), (block.part_number,)
                for places, words in zip(self._places, names, strict=True):
                    for word in {word.casefold() for word in words if word}:
                        places[word].append((diagram.name, block.id))

    def __call__(self, part: str) -> list[Place]:
        return self._of(part) or [place for name in _listed(part) for place in self._of(name)]

    def _of(self, name: str) -> list[Place]:
        return next((by[name.casefold()] for by in self._places if name.casefold() in by), [])


def _listed(text: str) -> list[str]:
    """A line of a bill of materials may name several parts: "C1, C2"."""
    return re.split(r"\s*[,;，、]\s*", text)
