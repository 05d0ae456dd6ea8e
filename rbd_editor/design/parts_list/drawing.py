"""Adds parts and assemblies to a drawing and takes them out, and moves nothing else."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any

from rbd_editor.analysis.prediction.inventory import Assembly, Path
from rbd_editor.common import limits
from rbd_editor.layout.geometry import COLUMN_GAP, DOT_SIZE, boxes_of, size_of, snap
from rbd_editor.model.blocks import Block, Component, Group, Subdiagram
from rbd_editor.model.copying import Names, free_labels
from rbd_editor.model.diagram import END, Diagram, Place
from rbd_editor.model.insertion import append_in_series
from rbd_editor.model.project import Project
from rbd_editor.model.removal import remove_blocks
from rbd_editor.model.studies.prediction import PATH_JOINT


def part_block(quantity: int, **keys: Any) -> Block:
    return Component(**keys) if quantity == 1 else Group(**keys, n=quantity, k=quantity)


class Drawing:
    """Collects the changes, so that each diagram is rebuilt once.

    `homes` names the diagram of each assembly that is there already.
    """

    def __init__(self, project: Project, homes: Mapping[Path, str]) -> None:
        self._diagrams = {diagram.name: diagram for diagram in project.diagrams}
        self._names = free_labels(self._diagrams)
        self._ids: dict[str, Names] = {}
        self._new: dict[str, list[Block]] = defaultdict(list)
        self._gone: dict[str, set[str]] = defaultdict(set)
        self.homes = dict(homes)

    def home_of(self, path: Path, copies: Mapping[Path, int]) -> str:
        """The assembly's diagram, which is made if need be."""
        if path not in self.homes:
            parent = self.home_of(path[:-1], copies)
            name = PATH_JOINT.join(path) if path[-1] in self._diagrams else path[-1]
            self.homes[path] = name = self._names.claim(name[-limits.NAME_LENGTH :])
            self._diagrams[name] = Diagram(name=name)
            self.add_uses(parent, path[-1], name, copies.get(path, 1))
        return self.homes[path]

    def free_id(self, diagram: str, name: str) -> str:
        if diagram not in self._ids:
            self._ids[diagram] = free_labels(self._diagrams[diagram].taken_ids())
        return self._ids[diagram].claim(name)

    def add(self, diagram: str, block: Block) -> None:
        self._new[diagram].append(block)

    def add_uses(self, parent: str, label: str, diagram: str, count: int) -> None:
        for _ in range(count):
            self.add(parent, Subdiagram(id=self.free_id(parent, label), diagram=diagram))

    def drop(self, diagram: str, block: str) -> None:
        self._gone[diagram].add(block)

    def drop_emptied(self, assemblies: Sequence[Assembly]) -> Iterator[str]:
        """An empty assembly never fails, and would short any block beside it."""
        for assembly in reversed(assemblies[1:]):
            name, gone = assembly.diagram.name, self._gone.get(assembly.diagram.name)
            left = (b for b in assembly.diagram.blocks if b.can_fail and b.id not in (gone or ()))
            if gone and name not in self._new and not any(left):
                self._gone[assembly.parent].update(use.id for use in assembly.uses)
                yield name

    def finished(self) -> tuple[Diagram, ...]:
        return tuple(
            _redrawn(diagram, self._gone.get(name, ()), self._new.get(name, ()))
            for name, diagram in self._diagrams.items()
        )


def _redrawn(diagram: Diagram, gone: Collection[str], new: Sequence[Block]) -> Diagram:
    if gone:
        diagram = remove_blocks(diagram, gone)
    if not (new and diagram.end and any(block.x is not None for block in diagram.blocks)):
        return append_in_series(diagram, new)
    # In a row at the right of all else. Only `end` moves.
    boxes = boxes_of(diagram)
    edge, placed = max(box.right for name, box in boxes.items() if name != END), []
    for block in new:
        half = size_of(block)[0] / 2
        x = snap(edge + COLUMN_GAP + half)
        placed.append(block.replaced(x=x, y=diagram.end.y))
        edge = x + half
    end = Place(x=max(snap(edge + COLUMN_GAP + DOT_SIZE[0] / 2), diagram.end.x), y=diagram.end.y)
    return append_in_series(diagram.replaced(end=end), placed)
