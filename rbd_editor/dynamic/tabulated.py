"""A life that is read from a table of its R, Q and density."""

import numpy as np

from rbd_editor.common.arrays import Array
from rbd_editor.common.bisection import first_true
from rbd_editor.dynamic.instants import Instants, exactly
from rbd_editor.dynamic.table import LAST_TIME, Table


class TabulatedLife:
    """Once R is below `least`, H goes on as the power of time that it has then."""

    def __init__(self, table: Table, least: float = 1e-270) -> None:
        self._table = table
        self._end = np.inf
        # The power of time as which R falls at the end.
        self.last_power = np.inf
        with np.errstate(all="ignore"):
            if table(exactly(LAST_TIME), 1.0)[0, 0] >= least:
                return

            def spent(times: Array) -> Array:
                return table(exactly(times.ravel()), 1.0)[:1]

            end = first_true(lambda times: spent(times) < least, 1, LAST_TIME, 255)
            self._end = float(end[0])
            cumulative, hazard = self._from_table(end)
        self._last_cumulative, self._last_hazard = float(cumulative[0]), float(hazard[0])
        self.last_power = self._last_hazard * self._end
        self._power = self.last_power / self._last_cumulative

    def cumulative_hazard(self, times: Array) -> Array:
        with np.errstate(all="ignore"):
            cumulative = self._from_table(times)[0]
            if (late := times > self._end).any():
                cumulative[late] = self._last_cumulative * (times[late] / self._end) ** self._power
        return cumulative

    def hazard(self, times: Array) -> Array:
        with np.errstate(all="ignore"):
            hazard = self._from_table(times)[1]
            if (late := times > self._end).any() and self._last_hazard:
                hazard[late] = self._last_hazard * (times[late] / self._end) ** (self._power - 1)
            if (at_break := np.isin(times, self._table.breaks)).any():
                hazard[at_break] = self._limit_after(times[at_break], hazard[at_break])
        return hazard

    def _from_table(self, times: Array) -> tuple[Array, Array]:
        span = np.maximum(times, 1.0)
        r, q, density = self._table(exactly(times), span)
        return np.log1p(q / r), np.where(r > 0, density / r / span, 0)

    def _limit_after(self, breaks: Array, hazard: Array) -> Array:
        """A density leaves a break as a power of time, whose limit is 0, infinite or steady."""
        near, nearer = (
            self._table.density(Instants(breaks, np.array([offset])), 1.0)
            for offset in (1e-250, 1e-300)
        )
        return np.select([nearer > 1.001 * near, nearer < 0.999 * near], [np.inf, 0], hazard)
