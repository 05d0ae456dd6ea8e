"""Brings one block up to its row in a revised list."""

import functools
from collections.abc import Iterator
from typing import Any

from rbd_editor.analysis.prediction.factors import is_same, predicted_rate
from rbd_editor.analysis.prediction.inventory import Part
from rbd_editor.analysis.prediction.result import needs_every_unit
from rbd_editor.common.i18n import tr
from rbd_editor.common.numbers import format_number
from rbd_editor.design.parts_list.applying import with_laws
from rbd_editor.design.parts_list.drawing import part_block
from rbd_editor.design.parts_list.listed import ListedPart
from rbd_editor.laws.weibull_family import Exponential
from rbd_editor.model.blocks import Block, Component, Equipment, Group, Standby, Subdiagram
from rbd_editor.model.project import Project
from rbd_editor.model.studies.block_rows import Place
from rbd_editor.model.studies.prediction import CONDITIONS, PATH_JOINT, PartRow, PredictionStudy


def row_for(listed: ListedPart, place: Place, hour: float, old: PartRow | None = None) -> PartRow:
    """What the list leaves open stays as the user has set it."""
    keys: dict[str, Any] = dict(old.__dict__) if old else {}
    if listed.rate is not None:
        keys["rate"] = listed.rate if hour == 1 else float(f"{listed.rate / hour:.12g}")
    keys.update(listed.conditions, diagram=place[0], block=place[1], name=listed.name)
    keys.update(assembly=PATH_JOINT.join(listed.assembly), quantity=listed.quantity)
    return PartRow(**keys)


def repair_for(listed: ListedPart, hour: float) -> Exponential | None:
    return _repair(listed.mttr * hour) if listed.mttr else None


@functools.lru_cache(256)
def _repair(mean: float) -> Exponential:
    return Exponential(mean=float(f"{mean:.12g}"))


class Update:
    """`changes` say what was done, and `kept` what the user's own work stood in the way of."""

    def __init__(
        self, project: Project, study: PredictionStudy, part: Part, listed: ListedPart, hour: float
    ) -> None:
        self.part, self.listed = part, listed
        self.row, self.block = row_for(listed, part.place, hour, part.row), part.block
        self.changes: list[str] = []
        self.kept: list[str] = []
        # Those that the block's twins take too.
        self.laws: dict[str, Any] = {}
        self._take_rate(study)
        self._take_repair(project, repair_for(listed, hour))
        self.block = with_laws(self.block, **self.laws) if self.laws else self.block
        self._take_texts()

    def _take_rate(self, study: PredictionStudy) -> None:
        old, new, drawn = self.part.row, self.row, self.part.rate
        base = drawn if old is None or old.rate is None else old.rate
        if self.listed.rate is None and base:
            self.kept.append(tr("the list has no rate, so the old one stays"))
        elif new.rate is not None and not is_same(base, new.rate):
            self.changes.append(_change(tr("rate"), base, new.rate))
        self.changes += _changed_conditions(old, new)
        rate = predicted_rate(study, new)
        if new.locked and self.changes:
            self.kept.append(tr("it is locked, and keeps its law"))
        if rate is None or is_same(rate, predicted_rate(study, old)) or is_same(rate, drawn):
            return
        if drawn is None:
            self.kept.append(tr("it keeps its law, which is not a constant rate"))
        else:
            self.laws["life"] = Exponential(rate=rate)

    def _take_repair(self, project: Project, new: Exponential | None) -> None:
        if not new or type(self.block) is Subdiagram:
            return
        holder = self.block.units[0] if type(self.block) is Standby else self.block
        old = holder.__dict__["repair"] and project.resolve(holder.__dict__["repair"])
        mean = old.value_of("mean") if type(old) is Exponential else None
        if old and mean is None:
            self.kept.append(tr("it keeps its own repair law"))
        elif not is_same(mean, new.mean):
            self.changes.append(_change(tr("MTTR"), mean, new.mean))
            self.laws["repair"] = new

    def _take_texts(self) -> None:
        old, block, listed = self.part.row, self.block, self.listed
        if old and old.name and listed.name not in (old.name, block.label):
            self.changes.append(tr('now named "{name}"', name=listed.name))
            block = block.replaced(name=listed.name) if block.label == old.name else block
        if listed.part_number and listed.part_number != block.part_number:
            self.changes.append(tr("part number {text}", text=listed.part_number))
            block = block.replaced(part_number=listed.part_number)
        if listed.description and listed.description != block.description:
            self.changes.append(tr("description"))
            block = block.replaced(description=listed.description)
        self.block = block

    def take_quantity(self, is_copied: bool) -> None:
        """A block that `is_copied` has twins or is shared, so the list may count those too."""
        old, block, units, new = self.part.row, self.block, self.part.units, self.listed.quantity
        was = old.quantity if old and old.name else units
        if new in (was, units):
            return
        is_plain = isinstance(block, Component | Group) and needs_every_unit(block)
        if is_copied or units != was or not is_plain:
            text = tr("its redundancy stays as drawn, though the quantity is now {n}", n=new)
            self.kept.append(text)
            return
        self.changes.append(_change(tr("quantity"), was, new))
        self.block = part_block(new, **_equipment_keys(block))


def _equipment_keys(block: Block) -> dict[str, Any]:
    return {key: getattr(block, key) for key in Equipment.model_fields if key != "kind"}


def _changed_conditions(old: PartRow | None, new: PartRow) -> Iterator[str]:
    for key in CONDITIONS:
        if not is_same(before := getattr(old, key, None), after := getattr(new, key)):
            yield _change(tr(PartRow.described_fields()[key].label), before, after)


def _change(what: str, old: float | None, new: float | None) -> str:
    before, after = (tr("none") if x is None else format_number(x, 7) for x in (old, new))
    return f"{what} {before} → {after}"
