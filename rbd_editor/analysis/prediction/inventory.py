"""Lists the assemblies and the parts that a diagram holds, at any depth."""

from collections import defaultdict
from typing import NamedTuple

from rbd_editor.common import limits
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.laws.weibull_family import Exponential
from rbd_editor.model.blocks import Block, Equipment, Shared, Standby, Subdiagram
from rbd_editor.model.diagram import Diagram
from rbd_editor.model.project import Project
from rbd_editor.model.studies.block_rows import Place
from rbd_editor.model.studies.prediction import PartRow, PredictionStudy

Path = tuple[str, ...]


class Assembly(NamedTuple):
    """`path` has the labels of the blocks that lead to it, and `ids` their ids."""

    diagram: Diagram
    path: Path = ()
    ids: Path = ()
    # The diagram that holds it, and its blocks there.
    parent: str = ""
    uses: tuple[Subdiagram, ...] = ()
    # In the whole system.
    copies: int = 1


class Part(NamedTuple):
    """A shared block comes as its component. `rate` is one unit's, if its law has just one."""

    assembly: Assembly
    block: Block
    row: PartRow | None
    rate: float | None
    # In one copy of the assembly, and in the whole system.
    units: int
    quantity: int

    @property
    def place(self) -> Place:
        return self.assembly.diagram.name, self.block.id


def assemblies_in(project: Project, top: str | None) -> list[Assembly]:
    """The top comes first, and each assembly before those inside it."""
    diagrams = {diagram.name: diagram for diagram in project.diagrams}
    found, waiting, size = [], [Assembly(project.diagram(top))], 0
    while waiting:
        found.append(outer := waiting.pop())
        if (size := size + len(outer.diagram.blocks)) > limits.LISTED_BLOCKS:
            raise InputError(tr("A parts list has at most {n} blocks.", n=limits.LISTED_BLOCKS))
        uses = defaultdict(list)
        for block in outer.diagram.blocks:
            if type(block) is Subdiagram and type(diagrams[block.diagram]) is Diagram:
                uses[block.diagram].append(block)
        waiting += [
            Assembly(
                diagrams[name],
                (*outer.path, blocks[0].label),
                (*outer.ids, blocks[0].id),
                outer.diagram.name,
                tuple(blocks),
                outer.copies * len(blocks),
            )
            for name, blocks in reversed(uses.items())
        ]
    return found


def parts_in(project: Project, study: PredictionStudy, assemblies: list[Assembly]) -> list[Part]:
    """A shared item counts once. A diagram of another type is one part, with no rate."""
    if type(assemblies[0].diagram) is not Diagram:
        raise InputError(tr("Only a block diagram has a list of parts."))
    rows = {study.place_of(row): row for row in study.inputs}
    opened = {assembly.diagram.name for assembly in assemblies}
    parts: list[Part] = []
    items: dict[str, int] = {}
    for assembly in assemblies:
        for drawn in assembly.diagram.blocks:
            if not drawn.can_fail or (type(drawn) is Subdiagram and drawn.diagram in opened):
                continue
            row = rows.get((assembly.diagram.name, drawn.id))
            if type(drawn) is not Shared:
                units = units_of(drawn)
                rate = rate_of(project, drawn)
                parts.append(Part(assembly, drawn, row, rate, units, units * assembly.copies))
                continue
            block = project.seen(drawn)
            part = Part(assembly, block, row, rate_of(project, block), 1, 1)
            if (first := items.setdefault(drawn.item, len(parts))) == len(parts):
                parts.append(part)
            elif row and not parts[first].row:
                parts[first] = part
    return parts


def units_of(block: Block) -> int:
    return len(block.units) if type(block) is Standby else block.__dict__.get("n", 1)


def rate_of(project: Project, block: Block) -> float | None:
    if type(block) is Standby and all(unit.life == block.units[0].life for unit in block.units):
        law = project.resolve(block.units[0].life)
    elif isinstance(block, Equipment):
        law = project.resolve(block.life)
    else:
        return None
    if type(law) is not Exponential or law.location:
        return None
    return law.value_of("rate") if law.rate is None else law.rate
