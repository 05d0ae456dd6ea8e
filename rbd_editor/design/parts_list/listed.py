"""A parts list, as it was read."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from rbd_editor.analysis.prediction.inventory import Path


class ListedPart(NamedTuple):
    """`rate` and `mttr` are in hours. `conditions` has each that the list has a column for."""

    name: str
    assembly: Path
    quantity: int
    rate: float | None
    mttr: float | None
    part_number: str
    description: str
    conditions: Mapping[str, float | None]


@dataclass(frozen=True)
class PartsList:
    """`copies` has the quantity of each assembly that its parent holds more than once."""

    parts: Sequence[ListedPart]
    copies: Mapping[Path, int] = field(default_factory=dict)
    notes: Sequence[str] = ()
