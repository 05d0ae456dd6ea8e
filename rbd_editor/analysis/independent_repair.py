"""A system in which no repair waits for a crew, so that its parts are independent."""

import functools
import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Mapping

import numpy as np

from rbd_editor.analysis.block_lives import BlockLives
from rbd_editor.analysis.calendar_replacement import Planned, calendar_mean
from rbd_editor.analysis.coupled_blocks import CoupledBlock, no_planned_replacement
from rbd_editor.analysis.downtime_shares import downtime_of_parts
from rbd_editor.analysis.lifetime import FOREVER
from rbd_editor.analysis.needs_simulation import NeedsSimulationError
from rbd_editor.analysis.repair_layout import Layout, Team, Vote
from rbd_editor.analysis.repair_units import Steady
from rbd_editor.analysis.unit_curves import UnitCurves
from rbd_editor.analysis.unit_teams import chances_of_team, frequency_of_team
from rbd_editor.analysis.upkeep import Counting, counted, steady_of_unit
from rbd_editor.common.arrays import Array
from rbd_editor.common.budget import Budget
from rbd_editor.common.i18n import tr
from rbd_editor.dynamic.renewal.averaging import means_since
from rbd_editor.dynamic.renewal.periodic import PeriodicReplacement
from rbd_editor.engine.formula import Formula, Midway

_CHUNK = 4_000_000
_TOLERANCE = 1e-9


class IndependentRepair:
    def __init__(self, layout: Layout, formula: Formula, budget: Budget) -> None:
        self._layout, self._formula, self._budget = layout, formula, budget
        self._units = UnitCurves(layout.units, budget)
        self._singles = np.array(list(layout.singles.items()), dtype=np.intp).reshape(-1, 2).T
        self._teams: dict[Team | Vote, list[int]] = defaultdict(list)
        for row, team in (layout.teams | layout.votes).items():
            self._teams[team].append(row)
        alike: dict[Hashable, list[int]] = defaultdict(list)
        for row in layout.coupled:
            alike[layout.parts[row].block.replaced(id="", name="", x=None, y=None)].append(row)
        self._coupled = [(CoupledBlock(layout.parts[r[0]], budget), r) for r in alike.values()]
        unrepaired = [layout.parts[row] for row in layout.unrepaired]
        self._unrepaired = BlockLives(
            layout.project,
            [part.block for part in unrepaired],
            {part.block.id: part.forced for part in unrepaired if part.forced},
            {part.block.id: part.share for part in unrepaired if not part.forced},
        )

    def chances(self, times: Array) -> Array:
        """A and 1 − A, as two rows."""
        return self._in_chunks(self._chances, times)

    def means(self, since: float, times: Array) -> Array:
        """Of A and 1 − A, from `since` to each of the later `times`."""
        edges = self.edges(float(times.max()))
        return means_since(self.chances, since, times, edges, _TOLERANCE)

    def edges(self, end: float) -> Array:
        """Times between which no peak of the curve can hide."""
        paces = [block.process.pace for block, _ in self._coupled]
        return self._units.edges(end, 1 / max(paces, default=1 / FOREVER))

    def steady(self) -> Steady:
        up, down, frequency = self._steady_parts[..., None]
        chances = self._formula.chances(up, down)
        whole = self._formula.density(up, down, frequency)
        return Steady(float(chances[0][0]), float(chances[1][0]), float(whole[0]))

    def long_run(self, counting: Counting) -> Array:
        """The steady A and 1 − A; and for an estimate, the least and the most that 1 − A can be."""
        units, planned = self._steady_of_units(counting)
        constant = self._steady_of_parts(units, counting)[:2, :, None]

        def chances(calendars: Mapping[int, PeriodicReplacement], times: Array) -> Array:
            self._budget.check()
            parts, now = (np.repeat(a, len(times), axis=2) for a in (constant, units[:2, :, None]))
            for row, calendar in calendars.items():
                now[:, row] = calendar.chances(times)
            self._fill(parts, now)
            bounds = self._formula.bounds[::-1] if isinstance(self._formula, Midway) else ()
            return np.array(
                [*self._formula.chances(*parts), *(bound.chances(*parts)[1] for bound in bounds)]
            )

        if not planned:
            return chances({}, np.zeros(1))[:, 0]
        return calendar_mean(
            planned,
            lambda units, t: self._in_chunks(functools.partial(chances, units), t),
            self._budget,
        )

    def downtime_of_parts(self) -> Array:
        chances = self._steady_parts[:2, :, None]
        return downtime_of_parts(self._formula, chances, np.ones(1), self._budget)

    def _in_chunks(self, run: Callable[[Array], Array], times: Array) -> Array:
        size = max(1, _CHUNK // (self._formula.room_for_chances + len(self._layout.units)))
        return np.hstack([run(t) for t in np.array_split(times, math.ceil(len(times) / size) or 1)])

    def _chances(self, times: Array) -> Array:
        self._budget.check()
        parts = np.empty((2, len(self._layout.parts), len(times)))
        for block, rows in self._coupled:
            parts[:, rows] = block.process.chances(times)[:, None]
        if self._layout.unrepaired:
            parts[:, self._layout.unrepaired] = self._unrepaired.chances(times)
        self._fill(parts, self._units.chances(times))
        return np.array(self._formula.chances(*parts))

    def _fill(self, parts: Array, units: Array) -> None:
        parts[:, self._singles[0]] = units[:, self._singles[1]]
        for team, rows in self._teams.items():
            parts[:, rows] = chances_of_team(team, units)[:, None]

    @functools.cached_property
    def _steady_parts(self) -> Array:
        return self._steady_of_parts(self._steady_of_units(Counting.INHERENT)[0], Counting.INHERENT)

    def _steady_of_parts(self, units: Array, counting: Counting) -> Array:
        """Three rows, as `units` has: up, down and frequency."""
        layout = self._layout
        # Units that fail only of their common cause are not among the layout's.
        spared = [row for row, team in layout.teams.items() if team.own is None]
        for part in (layout.parts[row] for row in (*layout.unrepaired, *spared)):
            upkeep = getattr(part.block, "maintenance", None)
            if counting and upkeep and upkeep.every and not part.forced:
                raise no_planned_replacement(part.block.label)
        parts = np.zeros((3, len(layout.parts)))
        self._fill(parts[:2, :, None], units[:2, :, None])
        if layout.unrepaired:
            parts[:2, layout.unrepaired, None] = self._unrepaired.chances(np.array([FOREVER]))
        parts[2, self._singles[0]] = units[2, self._singles[1]]
        for team, rows in self._teams.items():
            parts[2, rows] = frequency_of_team(team, units)
        for block, rows in self._coupled:
            parts[:, rows] = np.array(block.steady(counting))[:, None]
        return parts

    def _steady_of_units(self, counting: Counting) -> tuple[Array, Planned]:
        """With them, the units whose chances follow the calendar instead."""
        found, regular, planned = [], [], {}
        for row, unit in enumerate(self._layout.units):
            self._budget.check()
            steady, is_regular = steady_of_unit(unit, counting)
            if math.isnan(steady.up):
                reason = tr("Neither its life nor its repair has a mean, so it never settles.")
                raise NeedsSimulationError.because(reason, unit.block)
            upkeep = counted(unit.maintenance, counting, unit.block)
            if upkeep and upkeep.every and upkeep.policy == "interval" and steady.up:
                planned[row] = unit, upkeep
            elif is_regular and steady.down:
                regular += [unit.block] * min(self._layout.counts[row], 2)
            found.append(steady)
        if len(regular) + bool(planned) > 1:
            reason = tr("Units with cycles of fixed length stay in step, and never settle.")
            raise NeedsSimulationError.because(reason, regular[0])
        return np.array(found, dtype=float).reshape(-1, 3).T, planned
