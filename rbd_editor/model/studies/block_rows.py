"""Studies that hold inputs for many blocks, in their diagram and in those inside it."""

from collections.abc import Callable
from typing import Self

from pydantic import Field

from rbd_editor.common.records import Name, Record
from rbd_editor.model.studies.base import Study

# A diagram's name, and the id of a block in it.
Place = tuple[str, str]


class BlockRow(Record):
    """`diagram` defaults to the study's. A row for a block that is not there counts for nothing."""

    block: Name
    diagram: Name | None = None
    locked: bool = Field(default=False, strict=True)


class BlockRowsStudy(Study):
    inputs: tuple[BlockRow, ...] = ()

    def place_of(self, row: BlockRow) -> Place:
        return row.diagram or self.diagram or "", row.block

    def with_rows_moved(self, move: Callable[[Place], Place | None]) -> Self:
        """`move` gives the new place of a row's block, or None if it has gone."""
        rows = []
        for row in self.inputs:
            if (new := move(old := self.place_of(row))) == old:
                rows.append(row)
            elif new:
                rows.append(row.replaced(diagram=new[0], block=new[1]))
        return self if tuple(rows) == self.inputs else self.replaced(inputs=tuple(rows))
