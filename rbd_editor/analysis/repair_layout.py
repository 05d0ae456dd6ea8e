"""Sorts the parts of a system by how repair acts on them, and finds the units that are alike."""

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass

from rbd_editor.analysis.groups import Arrangement
from rbd_editor.analysis.repair_units import Unit, WholeLife, changes_with_time, ending
from rbd_editor.analysis.repairables import Part
from rbd_editor.laws.base import Law
from rbd_editor.model.blocks import Component, Equipment, Group, LoadSharing, Standby
from rbd_editor.model.project import Project


@dataclass(frozen=True)
class Team:
    """Independent units, as rows of `Layout.units`: n of `own` in series with one of `common`."""

    arrangement: Arrangement
    own: int | None
    common: int | None


@dataclass(frozen=True)
class Vote:
    """Independent units that differ, of which k must work."""

    k: int
    units: tuple[int, ...]


class Layout:
    """Every part's row is in one of `unrepaired`, `singles`, `teams`, `votes` and `coupled`.

    `counts` says how many there are of each of `units`.
    """

    def __init__(self, project: Project, parts: Sequence[Part]) -> None:
        self.project, self.parts = project, parts
        self.units: list[Unit] = []
        self.counts: list[int] = []
        self.unrepaired: list[int] = []
        self.singles: dict[int, int] = {}
        self.teams: dict[int, Team] = {}
        self.votes: dict[int, Vote] = {}
        # Markov diagrams, and blocks whose units act on each other.
        self.coupled: list[int] = []
        # Blocks of several units that are repaired as one.
        self.wholes: list[int] = []
        self._rows: dict[Hashable, int] = {}
        for row, part in enumerate(parts):
            self._place(row, part)

    def crews_wanted(self) -> int:
        """How many repairs could run at once."""
        total = sum(n for unit, n in zip(self.units, self.counts, strict=True) if unit.repair)
        for block in (self.parts[row].block for row in self.coupled):
            if isinstance(block, Standby):
                total += sum(bool(ending(unit.repair, block.label)) for unit in block.units)
            elif isinstance(block, LoadSharing):
                total += block.n
        return total

    def start_in_step(self) -> bool:
        """Whether two units are first taken down for replacement at the same age."""
        due: Counter[float] = Counter()
        for unit, count in zip(self.units, self.counts, strict=True):
            if (plan := unit.maintenance) and plan.every and plan.duration and plan.policy == "age":
                due[plan.every] += count
        return max(due.values(), default=0) > 1

    def wearing_out(self) -> list[int]:
        """The parts that fail in time and are never repaired."""
        found = []
        for row, part in enumerate(self.parts):
            block = part.block
            if part.forced or not part.share or not getattr(block, "duty", 1) or part.chain:
                continue
            assert isinstance(block, Equipment | Standby)
            units = block.units if isinstance(block, Standby) else [block]
            lasting = (
                ending(u.repair, block.label) or not changes_with_time(_law(u.life)) for u in units
            )
            if not any(lasting):
                found.append(row)
        return found

    def _place(self, row: int, part: Part) -> None:
        block = part.block
        if part.chain:
            self.coupled.append(row)
        elif part.forced or not part.share or not isinstance(block, Equipment | Standby):
            self.unrepaired.append(row)
        elif isinstance(block, Standby):
            self._place_standby(row, part, block)
        else:
            self._place_equipment(row, part, block)

    def _place_equipment(self, row: int, part: Part, block: Equipment) -> None:
        life, repair = _law(block.life), ending(block.repair, block.label)
        independent = not isinstance(block, LoadSharing) or not block.exponent or block.n == 1
        planned = independent and block.maintenance and block.maintenance.every
        if not (block.duty and (repair or planned) and changes_with_time(life)):
            self.unrepaired.append(row)
        elif isinstance(block, Component):
            self.singles[row] = self._unit(part, life, repair, block.duty, part.share)
        elif part.share != 1:
            self._place_whole(row, part, repair)
        elif not independent:
            self.coupled.append(row)
        else:
            k, n = block.k_and_n()
            rule = Arrangement(k, n, "k_of_n", False, 0)
            rule = Arrangement.of(block) if isinstance(block, Group) else rule
            own = common = None
            if rule.beta < 1:
                own = self._unit(part, life, repair, block.duty, 1 - rule.beta, n)
            if rule.beta:
                common = self._unit(part, life, repair, block.duty, rule.beta, is_cause=True)
            self.teams[row] = Team(rule._replace(beta=0), own, common)

    def _place_standby(self, row: int, part: Part, block: Standby) -> None:
        lives = [_law(unit.life) for unit in block.units]
        repairs = [ending(unit.repair, block.label) for unit in block.units]
        hot = block.switch == 1 and all(unit.dormant == unit.life for unit in block.units)
        ageing = [changes_with_time(life) for life in lives]
        if not any(repair and ages for repair, ages in zip(repairs, ageing, strict=True)):
            self.unrepaired.append(row)
        elif part.share != 1:
            self._place_whole(row, part, repairs[0])
        elif hot or block.k == len(lives):
            units = (
                self._unit(part, life, repair if ages else None, 1, 1)
                for life, repair, ages in zip(lives, repairs, ageing, strict=True)
            )
            self.votes[row] = Vote(block.k, tuple(units))
        else:
            self.coupled.append(row)

    def _place_whole(self, row: int, part: Part, repair: Law | None) -> None:
        if not repair:
            self.unrepaired.append(row)
            return
        life = WholeLife(part.block.replaced(id="", name="", x=None, y=None), self.project)
        self.singles[row] = self._unit(part, life, repair, 1, part.share)
        self.wholes.append(row)

    def _unit(
        self,
        part: Part,
        life: Law | WholeLife,
        repair: Law | None,
        duty: float,
        share: float,
        count: int = 1,
        is_cause: bool = False,
    ) -> int:
        upkeep = getattr(part.block, "maintenance", None)
        if upkeep and is_cause:
            upkeep = upkeep.replaced(every=None, stock=None)
        row = self._rows.setdefault((life, repair, duty, share, upkeep), len(self.units))
        if row == len(self.units):
            self.units.append(Unit(life, repair, duty, share, upkeep, part.block.label))
            self.counts.append(0)
        self.counts[row] += count
        return row


def _law(law: Law | str) -> Law:
    assert isinstance(law, Law)
    return law
