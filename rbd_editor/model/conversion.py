"""Turns a block into one of another kind, and edits the units of a standby block."""

from collections.abc import Sequence
from typing import Any

from rbd_editor.common import limits
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.laws.base import Law
from rbd_editor.model.blocks import (
    Block,
    Component,
    Equipment,
    Group,
    LoadSharing,
    Shared,
    Standby,
    StandbyUnit,
)
from rbd_editor.model.dependence import share, unshare, with_blocks
from rbd_editor.model.project import Project

CONVERTIBLE = (Component, Group, Standby, LoadSharing, Shared)


def converted(project: Project, diagram: str, block: Block, kind: type[Block]) -> Project:
    """It keeps its name, its first law and, where both kinds have them, its numbers of units."""
    if type(block) is kind:
        return project
    if isinstance(block, Shared):
        project, block = unshare(project, diagram, [block.id]), project.seen(block)
    assert isinstance(block, Equipment | Standby)
    own = {key: value for key, value in block if key != "kind"}
    if isinstance(block, Standby):
        own |= {"life": block.units[0].life, "repair": block.units[0].repair, "n": len(block.units)}
    own = ({"k": 2, "n": 3} if kind is Group else {"k": 1, "n": 2}) | own
    if kind is Standby:
        if own.get("duty", 1) != 1:
            raise InputError(tr("A standby block has no duty. Set the duty to 1 first."))
        unit = StandbyUnit(life=own["life"], repair=own["repair"])
        own["units"] = (unit,) * min(own["n"], limits.STANDBY_UNITS + 1)
    target = Component if kind is Shared else kind
    new = target(**{key: value for key, value in own.items() if key in target.model_fields})
    project = with_blocks(project, diagram, [new])
    return (
        share(project, diagram, new) if kind is Shared and isinstance(new, Component) else project
    )


def with_unit_count(block: Standby, count: float) -> Standby:
    """Spares are dropped from the end, or added like the last."""
    if count not in range(1, limits.STANDBY_UNITS + 1):
        raise InputError(tr("A standby block has 1 to {n} units.", n=limits.STANDBY_UNITS))
    return block.changed(units=(*block.units, *block.units[-1:] * int(count))[: int(count)])


def with_units_changed(block: Standby, places: Sequence[int], key: str, law: Any) -> Standby:
    """Give a law to some units. A hot spare stays hot when its life changes."""

    def changed(unit: StandbyUnit) -> StandbyUnit:
        values: dict[str, Law | str | None] = {key: law}
        if key == "life" and unit.dormant == unit.life:
            values["dormant"] = law
        return unit.changed(**values)

    units = (changed(unit) if place in places else unit for place, unit in enumerate(block.units))
    return block.changed(units=tuple(units))


def waiting_of(units: Sequence[StandbyUnit]) -> set[str]:
    """Of "cold", "warm" and "hot", what these spares are."""
    return {"cold" if not u.dormant else "hot" if u.dormant == u.life else "warm" for u in units}
