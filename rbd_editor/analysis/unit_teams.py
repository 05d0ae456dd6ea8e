"""From the chances of independent units to those of the groups that they make up.

Chances are two rows, up and down, with a column for each time.
"""

import numpy as np

from rbd_editor.analysis.groups import Groups
from rbd_editor.analysis.repair_layout import Team, Vote
from rbd_editor.common.arrays import Array
from rbd_editor.laws.base import chances_of


def chances_of_team(team: Team | Vote, units: Array) -> Array:
    """`units` has the chances of every unit of the layout, along its second axis."""
    if isinstance(team, Vote):
        working = _how_many_work(units[:, list(team.units)])
        return np.array([working[team.k :].sum(axis=0), working[: team.k].sum(axis=0)])
    if team.own is None:
        return units[:, team.common]
    group = Groups([team.arrangement]).cumulative_hazard(_minus_log_up(units[:, [team.own]]))
    up, down = chances_of(group[0])
    if team.common is not None:
        up, down = up * units[0, team.common], down + up * units[1, team.common]
    return np.array([up, down])


def frequency_of_team(team: Team | Vote, steady: Array) -> float:
    """`steady` has three rows, up, down and frequency, and a column for each unit."""
    units, frequencies = steady[:2, :, None], steady[2]
    if isinstance(team, Vote):
        others = ([*team.units[:i], *team.units[i + 1 :]] for i in range(len(team.units)))
        critical = [_how_many_work(units[:, rest])[team.k - 1, 0] for rest in others]
        return float(frequencies[list(team.units)] @ critical)
    if not (up := chances_of_team(team, units)[0, 0]):
        return 0.0
    # While the team is up, it fails at a multiple of the rate at which a working unit does.
    rate = 0.0
    if team.own is not None:
        factor = Groups([team.arrangement]).hazard_factor(_minus_log_up(units[:, [team.own]]))
        rate += factor[0, 0] * frequencies[team.own] / steady[0, team.own]
    if team.common is not None:
        rate += frequencies[team.common] / steady[0, team.common]
    return float(up * rate)


def _minus_log_up(chances: Array) -> Array:
    up, down = chances
    with np.errstate(divide="ignore"):
        return np.where(down < 0.5, -np.log1p(-down), -np.log(up))


def _how_many_work(units: Array) -> Array:
    counts = np.zeros((units.shape[1] + 1, units.shape[2]))
    counts[0] = 1
    for up, down in units.swapaxes(0, 1):
        counts[1:] = counts[1:] * down + counts[:-1] * up
        counts[0] *= down
    return counts
