"""Units that act on one another: those in standby, and those that share a load.

Each class serves all such teams of a floor at once. A call takes at most one unit of a run.
"""

from collections.abc import Sequence

import numpy as np

from rbd_editor.common.arrays import Array, Indices
from rbd_editor.dynamic.simulation.floor import Floor, Log, padded
from rbd_editor.dynamic.simulation.model import LikeUnits, StandbyUnits, Unit
from rbd_editor.dynamic.simulation.outages import Outages
from rbd_editor.laws.base import Law


class _Teams:
    def __init__(self, floor: Floor, columns: Sequence[range]) -> None:
        self._floor, self._members = floor, padded(columns)
        self._team_of = np.full(floor.width, -1)
        for team, own in enumerate(columns):
            self._team_of[own] = team

    def _own(self, spots: Indices) -> tuple[Indices, Indices, Indices]:
        """The spots that are in these teams, with their runs and teams."""
        runs, columns = self._floor.split(spots)
        mine = np.flatnonzero((teams := self._team_of[columns]) >= 0)
        return spots[mine], runs[mine], teams[mine]

    def _spots_of(self, runs: Indices, teams: Indices) -> Indices:
        return runs[:, None] * self._floor.width + self._members[teams]


class SharedLoads(_Teams):
    def __init__(self, floor: Floor, teams: Sequence[tuple[LikeUnits, range]]) -> None:
        super().__init__(floor, [columns for _, columns in teams])
        self._n = np.array([team.n for team, _ in teams])
        self._exponents = np.array([team.exponent for team, _ in teams], dtype=float)
        self._working = np.tile(self._n, (floor.runs, 1))

    def left(self, spots: Indices) -> None:
        self._recount(*self._own(spots)[1:], -1)

    def renewed(self, spots: Indices, returned: bool) -> None:
        """Their lives have just been drawn, as for an even load."""
        spots, runs, teams = self._own(spots)
        self._stretch(spots, self._floor.now[runs], 1 / self._speeds(runs, teams))
        if returned:
            self._recount(runs, teams, 1)

    def _speeds(self, runs: Indices, teams: Indices) -> Array:
        return (self._n[teams] / np.maximum(self._working[runs, teams], 1)) ** self._exponents[
            teams
        ]

    def _recount(self, runs: Indices, teams: Indices, change: int) -> None:
        before = self._speeds(runs, teams)
        self._working[runs, teams] += change
        factors, spots = before / self._speeds(runs, teams), self._spots_of(runs, teams)
        rows, places = np.nonzero(self._floor.working[spots])
        self._stretch(spots[rows, places], self._floor.now[runs[rows]], factors[rows])
        self._floor.set_alarms(spots[rows, places])

    def _stretch(self, spots: Indices, now: Array, factors: Array) -> None:
        fails_at = self._floor.fails_at
        fails_at[spots] = now + np.maximum(fails_at[spots] - now, 0) * factors


class Standbys(_Teams):
    """A team is down while fewer than k run. It has failed if replacements do not explain that."""

    def __init__(self, floor: Floor, teams: Sequence[tuple[StandbyUnits, range]]) -> None:
        super().__init__(floor, [columns for _, columns in teams])
        self._switch = np.array([team.switch for team, _ in teams])
        self._vacancies, self._replacing = np.zeros((2, floor.runs, len(teams)), dtype=np.intp)
        self._shown = np.zeros((2, floor.runs, len(teams)), dtype=bool)
        self._logs = [Log(floor, len(teams)) for _ in range(1 + floor.has_plans)]
        # Waiting units are called in the order of their tickets.
        self._tickets = np.full(floor.runs * floor.width, np.inf)
        self._issued, self._new_at = floor.width, np.zeros(floor.runs * floor.width)
        for team, columns in teams:
            self._tickets.reshape(floor.runs, -1)[:, columns[team.k :]] = columns[team.k :]
        floor.idle[:], floor.has_idlers = np.isfinite(self._tickets), True
        kinds = {unit: None for team, _ in teams for unit in team.units}
        self._kinds = {unit: number for number, unit in enumerate(kinds)}
        self._kind_of = np.array([self._kinds.get(unit, -1) for unit in floor.units])

    def left(self, spots: Indices, planned: bool) -> None:
        spots, runs, teams = self._own(spots)
        floor, ran = self._floor, ~self._floor.idle[spots]
        floor.idle[spots], self._tickets[spots] = False, np.inf
        self._replacing[runs, teams] += planned
        self._vacancies[runs, teams] += ran
        switched = ran & (floor.generator.random(len(runs)) < self._switch[teams])
        self._call(runs[switched], teams[switched])
        self._show(runs, teams)

    def returning(self, spots: Indices, planned: Indices) -> None:
        """Gives them their places, before their lives are drawn. `planned` are some of them."""
        self._replacing[self._own(planned)[1:]] -= 1
        spots, all_runs, all_teams = self._own(spots)
        needed = self._vacancies[all_runs, all_teams] > 0
        self._issued += 1
        self._floor.idle[spots[~needed]], self._tickets[spots[~needed]] = True, self._issued
        runs, teams = all_runs[needed], all_teams[needed]
        self._vacancies[runs, teams] -= 1
        while (vacant := self._vacancies[runs, teams] > 0).any():
            runs, teams = self._call(runs[vacant], teams[vacant])
        self._show(all_runs, all_teams)

    def renewed(self, spots: Indices) -> None:
        self._new_at[spots] = self._floor.now[spots // self._floor.width]

    def close(self) -> list[tuple[Outages, Outages]]:
        """When each team was down, and when it had failed."""
        lanes = [log.close(shown) for log, shown in zip(self._logs, self._shown, strict=False)]
        return list(zip(lanes[0].apart(), lanes[-1].apart(), strict=True))

    def _call(self, runs: Indices, teams: Indices) -> tuple[Indices, Indices]:
        """Starts the first spare of each team that has one. Returns those teams."""
        floor, members = self._floor, self._spots_of(runs, teams)
        spots = members[np.arange(len(runs)), self._tickets[members].argmin(axis=1)]
        found = floor.idle[spots]
        spots, runs, teams = spots[found], runs[found], teams[found]
        floor.idle[spots], self._tickets[spots] = False, np.inf
        self._vacancies[runs, teams] -= 1
        now, columns = floor.now[runs], floor.split(spots)[1]
        lives, kinds = floor.draw_lives(columns), self._kind_of[columns]
        for unit, kind in self._kinds.items():
            if unit.dormant and (warm := np.flatnonzero(kinds == kind)).size:
                waited = (now[warm] - self._new_at[spots[warm]]) / floor.clock.rate
                lives[warm] = floor.clock.ticks(_life_left(unit, waited, floor.generator))
        floor.fails_at[spots] = now + lives
        floor.set_alarms(spots)
        return runs, teams

    def _show(self, runs: Indices, teams: Indices) -> None:
        vacancies = self._vacancies[runs, teams]
        states = vacancies > 0, vacancies > self._replacing[runs, teams]
        for log, shown, state in zip(self._logs, self._shown, states, strict=False):
            changed = shown[runs, teams] != state
            shown[runs, teams] = state
            log.note(runs[changed], teams[changed])


def _life_left(unit: Unit, waited: Array, generator: np.random.Generator) -> Array:
    """A warm spare starts at the age at which its life has the hazard that waiting has used up."""
    assert unit.dormant
    life, dormant = unit.life.law, unit.dormant.law
    assert isinstance(life, Law) and isinstance(dormant, Law)
    used, age = dormant.cumulative_hazard(waited), waited
    if dormant != life:
        age = np.where(used > life.cumulative_hazard(0.0), life.time_reaching(used), 0)
    end = life.time_reaching(used + generator.standard_exponential(len(waited)))
    return np.where(np.isposinf(end), np.inf, end - age)
