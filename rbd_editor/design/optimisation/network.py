"""The structure that joins the subsystems, on the exact engine."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from rbd_editor.analysis.system import System
from rbd_editor.common.arrays import Array
from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import InputError, TooComplexError
from rbd_editor.common.i18n import tr
from rbd_editor.design.optimisation.blocks import Subsystem
from rbd_editor.engine.formula import Formula, Midway
from rbd_editor.engine.plan import Plan
from rbd_editor.engine.steps import FIRST_BLOCK, Step, StepKind
from rbd_editor.laws.fixed import Fixed
from rbd_editor.model.blocks import Component
from rbd_editor.model.edits import replace_blocks
from rbd_editor.model.project import Project

_CHUNK = 2_000_000


@dataclass(frozen=True, eq=False)
class Network:
    """`r` and `q` are a column for all rows of the formula. The subsystems have the `rows`."""

    formula: Formula
    r: Array
    q: Array
    rows: list[int]

    def chances(self, r: Array, q: Array) -> Array:
        """R and Q of the system, given a row for each subsystem and a column for each design."""
        pieces, size = [np.empty((2, 0))], max(1, _CHUNK // self.formula.room_for_chances)
        for first in range(0, r.shape[1], size):
            given = r[:, first : first + size], q[:, first : first + size]
            all_r, all_q = (np.repeat(x, given[0].shape[1], axis=1) for x in (self.r, self.q))
            all_r[self.rows], all_q[self.rows] = given
            pieces.append(np.array(self.formula.chances(all_r, all_q)))
        return np.concatenate(pieces, axis=1)


def hazard_of(r: Array | float, q: Array | float) -> Array:
    """−ln R, from whichever of R and Q is the more precise."""
    with np.errstate(divide="ignore"):
        return np.where(np.less(q, 0.5), -np.log1p(-np.minimum(q, 1)), -np.log(r))


def series_of(count: int) -> Network:
    step = Step(StepKind.SERIES, tuple(range(FIRST_BLOCK, FIRST_BLOCK + count)))
    plan = Plan(count, [step], FIRST_BLOCK + count)
    return Network(plan, np.ones((count, 1)), np.zeros((count, 1)), list(range(count)))


def network_of(project: Project, name: str, parts: Sequence[Subsystem], budget: Budget) -> Network:
    ids = [part.block.id for part in parts if part.block]
    stand_ins = [Component(id=block, life=Fixed(reliability=1)) for block in ids]
    system = System(
        project.with_diagram(replace_blocks(project.diagram(name), stand_ins)), name, budget=budget
    )
    system.require_coherent(tr("So a better part can make it worse, and none can be chosen."))
    if isinstance(formula := system.formula, Midway):
        raise TooComplexError(tr("The diagram is too closely interlinked for this."))
    rows = {block.id: row for row, block in enumerate(system.blocks)}
    for part in (part for part, block in zip(parts, ids, strict=True) if block not in rows):
        raise InputError(tr('"{name}" is on no path from start to end.', name=part.name))
    r, q = system.lives.chances(np.array([project.mission_time]))
    return Network(formula, r, q, [rows[block] for block in ids])
