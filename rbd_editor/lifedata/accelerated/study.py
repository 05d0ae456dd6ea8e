"""Works out the study of an accelerated test."""

import contextlib
from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy import special

from rbd_editor.common.arrays import Array
from rbd_editor.common.budget import Budget
from rbd_editor.common.i18n import tr
from rbd_editor.laws.base import Law
from rbd_editor.lifedata.accelerated.api import alt, alt_from_lives
from rbd_editor.lifedata.accelerated.joint import AcceleratedFit
from rbd_editor.lifedata.accelerated.known_lives import KnownLives
from rbd_editor.lifedata.accelerated.model import law_at
from rbd_editor.lifedata.data import RowError
from rbd_editor.lifedata.estimate import Estimate, estimate_of
from rbd_editor.lifedata.sheet import data_of_rows
from rbd_editor.model.project import Project
from rbd_editor.model.studies.accelerated import AcceleratedStudy


def acceleration_of(study: AcceleratedStudy, budget: Budget) -> AcceleratedFit | KnownLives:
    """An empty row is passed over. An error names the row as the sheet numbers it."""
    options: dict[str, Any] = {
        key: getattr(study, key)
        for key in ("law", "relation", "use", "stress_unit", "shape", "confidence")
    }
    if study.is_from_lives:
        rows = {i: row for i, row in enumerate(study.lives) if row.life or row.stress is not None}
        for place in (place for place, row in rows.items() if row.life is None):
            raise RowError(tr("it has no life."), place)
        columns = np.array([(row.stress, row.life) for row in rows.values()], dtype=float)
        with _numbered(list(rows)):
            return alt_from_lives(columns[..., :1], columns[..., 1:], **options)
    data = data_of_rows(study.data)
    with _numbered([i for i, row in enumerate(study.data) if row.time is not None and row.count]):
        return alt(data, bounds=study.bounds, mode=study.mode, budget=budget, **options)


@contextlib.contextmanager
def _numbered(places: list[int]) -> Iterator[None]:
    try:
        yield
    except RowError as error:
        raise RowError(error.text, places[error.place or 0]) from None


def accelerated_estimate(project: Project, study: AcceleratedStudy, budget: Budget) -> Estimate:
    found = acceleration_of(study, budget)
    if isinstance(found, AcceleratedFit):
        return estimate_of(found.at_use)
    law, line, term = found.law_at(found.use), found.line, found.relation.term(found.use)
    if line.points < 3:
        return Estimate(law, 0, lambda scores: [law] * len(scores))

    def laws_at(scores: Array) -> list[Law]:
        """Each at the bound of Student's interval that has the score's confidence."""
        assert found.sigma
        margins = line.margin(term, special.erf(abs(scores[:, 0]) / np.sqrt(2)))
        log_lives = line.log_life(term) + np.clip(np.sign(scores[:, 0]) * margins, -100, 100)
        return [law_at(found.family, log_life, found.sigma) for log_life in log_lives]

    return Estimate(law, 1, laws_at)
