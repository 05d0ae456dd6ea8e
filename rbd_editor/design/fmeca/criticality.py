"""The arithmetic of a worksheet, which is quick once the diagram has given its rates."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from functools import cached_property

from rbd_editor.design.allocation.parts import Part
from rbd_editor.design.fmeca.items import Bases, Basis
from rbd_editor.design.fmeca.listing import Listing
from rbd_editor.design.fmeca.single_points import SinglePoint
from rbd_editor.model.studies.fmeca import SEVERITY_CLASSES, FailureMode, FmecaStudy

# So that thirds typed as 0.333 pass.
_SHARE_TOLERANCE = 1.001e-3
_UNKNOWN = Basis(1, None, None)


@dataclass(eq=False)
class Item:
    """A block, or without a `part` something that is not drawn, with its modes."""

    name: str
    part: Part | None = field(repr=False)
    modes: list["Mode"] = field(default_factory=list, repr=False)

    @cached_property
    def share(self) -> float | None:
        """Σ α. Rows that divide one mode among several effects have its α once."""
        alike = defaultdict(list)
        for row in (mode.row for mode in self.modes if mode.row.alpha is not None):
            alike[row.mode.casefold(), row.alpha or 0].append(row.beta)
        shares = [
            alpha * (1 if name and math.fsum(betas) <= 1 + _SHARE_TOLERANCE else len(betas))
            for (name, alpha), betas in alike.items()
        ]
        return math.fsum(shares) if shares else None

    @property
    def shares_are_off(self) -> bool:
        return self.share is not None and abs(self.share - 1) > _SHARE_TOLERANCE

    @property
    def basis(self) -> Basis:
        return self.modes[0].basis

    @cached_property
    def criticality(self) -> dict[str | None, float]:
        """By severity class; under None, that of modes which have none."""
        return _by_class(self.modes)


@dataclass(frozen=True, eq=False)
class Mode:
    """`number` is its row in the sheet, from 1, and `row` is what was typed there."""

    number: int
    row: FailureMode
    item: Item
    basis: Basis

    @property
    def criticality(self) -> float | None:
        """β · α · rate · t, for all the item's units."""
        if self.row.alpha is None or self.basis.hazard is None or self.row.is_blank:
            return None
        return self.row.beta * self.row.alpha * self.basis.hazard * self.basis.quantity

    @property
    def rpn(self) -> int | None:
        return self.row.rpn

    @property
    def single_point(self) -> SinglePoint | None:
        return self.basis.single_point


@dataclass(frozen=True, eq=False)
class Fmeca:
    """`modes` are in the order of the sheet."""

    time: float
    time_unit: str
    modes: tuple[Mode, ...]
    items: tuple[Item, ...]
    listing: Listing = field(repr=False)
    bases: Bases = field(repr=False)

    @cached_property
    def criticality(self) -> dict[str | None, float]:
        """By severity class; under None, that of modes which have none."""
        return _by_class(self.modes)

    @cached_property
    def without_modes(self) -> list[Part]:
        told = {m.item.part.key for m in self.modes if m.item.part and not m.row.is_blank}
        return [part for key, part in self.listing.parts.items() if key not in told]

    @cached_property
    def matrix(self) -> dict[tuple[str, int], list[Mode]]:
        """The modes of each class and decade: with −3, from 0.001 to below 0.01. Worst first."""
        cells = defaultdict(list)
        for mode in self.ranking():
            if mode.criticality and mode.row.severity_class:
                decade = int(f"{mode.criticality:.12e}".partition("e")[2])
                cells[str(mode.row.severity_class), decade].append(mode)
        return dict(cells)

    def ranking(self) -> list[Mode]:
        """By class, then criticality, then RPN."""
        order = [*SEVERITY_CLASSES, None]
        return sorted(
            (mode for mode in self.modes if not mode.row.is_blank),
            key=lambda m: (order.index(m.row.severity_class), -(m.criticality or 0), -(m.rpn or 0)),
        )


def worked_out(study: FmecaStudy, listing: Listing, bases: Bases) -> Fmeca:
    """A row that is of no block and has no rate takes the one last given for its item."""
    items: dict[Hashable, Item] = {}
    rates = {row.item: row.rate for row in reversed(study.modes) if _has_own_rate(row)}
    modes = []
    for number, row in enumerate(study.modes, 1):
        part, name = listing.part_of(study, row), listing.label_of(study, row)
        if (key := part.key if part else study.place_of(row) or name) not in items:
            items[key] = Item(name, part)
        if _has_own_rate(row):
            rates[row.item] = row.rate
        basis = bases.by_key.get(part.key, _UNKNOWN) if part else _UNKNOWN
        if not row.block and (rate := rates.get(row.item)) is not None:
            basis = Basis(1, rate * bases.time, rate)
        modes.append(Mode(number, row, items[key], basis))
        items[key].modes.append(modes[-1])
    unit = listing.project.time_unit
    return Fmeca(bases.time, unit, tuple(modes), tuple(items.values()), listing, bases)


def _has_own_rate(row: FailureMode) -> bool:
    return not row.block and row.rate is not None


def _by_class(modes: Iterable[Mode]) -> dict[str | None, float]:
    terms: dict[str | None, list[float]] = {name: [] for name in (*SEVERITY_CLASSES, None)}
    for mode in modes:
        if (value := mode.criticality) is not None:
            terms[mode.row.severity_class].append(value)
    return {name: math.fsum(values) for name, values in terms.items() if values}
