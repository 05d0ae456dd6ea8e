"""What every study has."""

from collections.abc import Mapping
from typing import Annotated, Any, ClassVar, Self

from pydantic import ConfigDict, Field

from rbd_editor.common import limits
from rbd_editor.common.records import Name, Number, Positive, Record
from rbd_editor.model.blocks import Block
from rbd_editor.model.diagram import Diagram

Span = Annotated[Positive, Field(le=limits.TIME)]
Target = Annotated[Number, Field(gt=0, lt=1)]


def _require_kind(schema: dict[str, Any]) -> None:
    schema["required"].append("kind")


class Study(Record):
    """It holds inputs only. Without a `diagram` it has just its own.

    Numbers with an `About` follow the time unit, in the rows of a table too, and so do laws under
    the keys that blocks use for them.
    """

    model_config = ConfigDict(json_schema_extra=_require_kind)

    kind: str
    name: Name
    diagram: Name | None = None

    title: ClassVar[str]

    def following_diagram(self, old: Diagram, new: str | None) -> Self:
        """After any diagram was renamed or, with None, deleted."""
        return self.replaced(diagram=new) if self.diagram == old.name else self

    def following_blocks(self, diagram: str, new_ids: Mapping[str, str]) -> Self:
        """After these blocks of its diagram have moved to another."""
        return self


class BlockStudy(Study):
    """With a `block`, it takes inputs from that block of its diagram.

    A file may name a block that is not there. The study then says so, and the file still opens.
    """

    block: Name | None = None

    def left_by(self, block: Block) -> Self:
        """After its block has gone."""
        return self.replaced(diagram=None, block=None)

    def following_blocks(self, diagram: str, new_ids: Mapping[str, str]) -> Self:
        if self.block is None or self.block not in new_ids:
            return self
        return self.replaced(diagram=diagram, block=new_ids[self.block])
