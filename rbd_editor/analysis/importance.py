"""How much each block matters to the system, by six measures."""

from dataclasses import dataclass

import numpy as np

from rbd_editor.analysis.arguments import checked_time
from rbd_editor.analysis.system import System
from rbd_editor.common.arrays import Array
from rbd_editor.common.i18n import mark, tr

_CHUNK = 4_000_000
_MOST_CANCELLED = 1e-5
# Each measure's label, and what it tells.
MEASURES = {
    "criticality": (mark("Criticality"), mark("The share of Q that a perfect block would remove.")),
    "birnbaum": (mark("Birnbaum"), mark("Q with the block failed, less Q with it working.")),
    "diagnostic": (
        mark("Diagnostic"),
        mark("The chance that it has failed, given that the system has."),
    ),
    "raw": (mark("RAW"), mark("Risk achievement worth: by what factor its failure raises Q.")),
    "rrw": (mark("RRW"), mark("Risk reduction worth: by what factor a perfect block lowers Q.")),
    "structural": (mark("Structural"), mark("Birnbaum's measure with every block at R = 0.5.")),
}


@dataclass(frozen=True, eq=False)
class Importance:
    """Each array has an entry for each of `blocks`, which are ids.

    A ratio to Q is NaN where the system cannot have failed. `rrw` is infinite for a block that is
    enough by itself. With NOT or XOR, `birnbaum` and `criticality` are below 0 for a block whose
    failure lowers Q, and `structural` is NaN.
    """

    time: float
    blocks: tuple[str, ...]
    birnbaum: Array
    criticality: Array
    diagnostic: Array
    raw: Array
    rrw: Array
    structural: Array
    exact: bool = True

    def ranking(self, measure: str) -> list[int]:
        """The blocks' positions, from the most important down."""
        values = getattr(self, measure)
        # Like blocks keep their order, whichever way their last digits were rounded.
        rounded = np.array([float(f"{value:.10g}") for value in values])
        return np.argsort(-rounded, kind="stable").tolist()


def importance_of(system: System, time: float | None = None) -> Importance:
    time = checked_time(system.project.mission_time if time is None else time, tr("The time"))
    measures = _measures(system, np.array([time])) | {"structural": _structural(system)}
    ids = tuple(block.id for block in system.blocks)
    columns = {name: values[:, 0] for name, values in measures.items()}
    return Importance(time, ids, exact=system.exact, **columns)


def importance_over_time(system: System, measure: str, rows: list[int], times: Array) -> Array:
    """One row for each of the blocks at `rows`."""
    if measure == "structural":
        return _structural(system)[rows] * np.ones_like(times)

    def run(times: Array) -> list[Array]:
        return list(_measures(system, times)[measure][rows])

    return system.evaluator.in_chunks(run, times, system.formula.room_for_slopes)


def _structural(system: System) -> Array:
    half = np.full((len(system.blocks), 1), 0.5)
    if not system.coherent:
        # The states in which it harms would cancel those in which it helps.
        return half * np.nan
    return system.formula.sensitivities(half, half)[0]


def _measures(system: System, times: Array) -> dict[str, Array]:
    r, q = system.lives.chances(times)
    birnbaum, if_working, system_q = system.formula.sensitivities(r, q)
    if_failed = if_working + birnbaum
    if not system.coherent:
        _redo_cancelled(system, (r, q), system_q, if_failed, if_working)
    with np.errstate(all="ignore"):
        system_q = np.where(system_q > 0, system_q, np.nan)
        return {
            "birnbaum": birnbaum,
            "criticality": birnbaum * q / system_q,
            "diagnostic": q * if_failed / system_q,
            "raw": if_failed / system_q,
            "rrw": system_q / if_working,
        }


def _redo_cancelled(
    system: System, chances: tuple[Array, Array], system_q: Array, *given: Array
) -> None:
    """Mends Q given that each block has failed, and works, where slopes below 0 cost digits."""
    formula, scale = system.formula, np.maximum(np.maximum(*given), system_q)
    size = max(1, _CHUNK // formula.room_for_chances)
    for works, values in enumerate(given):
        rows, columns = np.nonzero(values < _MOST_CANCELLED * scale)
        for piece in (slice(first, first + size) for first in range(0, len(rows), size)):
            system.budget.check()
            r, q = (p[:, columns[piece]] for p in chances)
            own = rows[piece], np.arange(r.shape[1])
            r[own], q[own] = works, 1 - works
            values[rows[piece], columns[piece]] = formula.chances(r, q)[1]
