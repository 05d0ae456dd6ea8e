"""The study of a stress against a strength."""

from typing import Literal, Self

from rbd_editor.common.i18n import mark
from rbd_editor.laws.catalogue import LawOrName
from rbd_editor.model.blocks import Block, Standby
from rbd_editor.model.studies.base import BlockStudy


class StressStrengthStudy(BlockStudy):
    """`life` is a stress and strength law to try for the block. Without it, the block's counts."""

    kind: Literal["stress_strength"] = "stress_strength"
    life: LawOrName | None = None

    title = mark("Stress and strength")

    def left_by(self, block: Block) -> Self:
        holder = block.units[0] if isinstance(block, Standby) else block
        return super().left_by(block).replaced(life=self.life or holder.__dict__.get("life"))
