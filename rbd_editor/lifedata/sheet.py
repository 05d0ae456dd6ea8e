"""Fits the rows of a life data study."""

import functools
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.common.identity import cached_by_identity
from rbd_editor.common.numbers import format_number
from rbd_editor.lifedata.data import LifeData, life_data
from rbd_editor.lifedata.estimate import Estimate, estimate_of
from rbd_editor.lifedata.fitting.api import fit
from rbd_editor.lifedata.fitting.modes import ModeFits, fit_modes
from rbd_editor.lifedata.fitting.ranking import Ranking, rank_laws
from rbd_editor.lifedata.fitting.result import Fit
from rbd_editor.model.project import Project
from rbd_editor.model.studies.life_data import LifeDataStudy, LifeRow

_BLANK = LifeRow.model_construct()


@cached_by_identity
def data_of_rows(rows: Sequence[LifeRow]) -> LifeData:
    """An empty row is passed over. An error names the row as the sheet numbers it."""
    cells = [row.__dict__ for row in rows]
    columns = {name: [cell[name] for cell in cells] for name in LifeRow.model_fields}
    for place in [place for place, time in enumerate(columns["time"]) if time is None]:
        if rows[place] == _BLANK:
            columns["time"][place] = columns["count"][place] = 0
    if not any(columns["count"]):
        raise InputError(tr("There are no data yet. Type, paste or import times."))
    return life_data(**columns)


def data_of(study: LifeDataStudy) -> LifeData:
    """The units at the study's stress, as seen by its mode."""
    data = data_of_rows(study.data)
    if study.at_stress is not None:
        if not np.any(chosen := data.stress == study.at_stress):
            value = format_number(study.at_stress)
            raise InputError(tr("no row has the stress {value}.", value=value))
        data = data.where(chosen)
    return data if study.mode is None or study.competing else data.of_mode(study.mode)


@dataclass
class _Known:
    found: Fit | ModeFits | None = None
    ranking: Ranking | None = None


@functools.lru_cache(maxsize=16)
def _known(digest: str) -> _Known:
    """The tie, the study's tab and the system's band all ask for the same fit."""
    return _Known()


def ranking_of(study: LifeDataStudy, budget: Budget) -> Ranking:
    known = _known(study.digest(""))
    if known.ranking is None:
        data, method = data_of(study), study.method
        known.ranking = rank_laws(
            data, method, study.confidence, bounds=study.bounds, budget=budget
        )
    return known.ranking


def fit_of(study: LifeDataStudy, budget: Budget) -> Fit | ModeFits:
    known = _known(study.digest(""))
    if known.found is None:
        known.found = _fitted(study, budget)
    return known.found


def _fitted(study: LifeDataStudy, budget: Budget) -> Fit | ModeFits:
    data, law = data_of(study), None if study.law == "best" else study.law
    options = study.method, study.fixed.given(), study.confidence
    if study.competing and len(data.modes) > 1:
        return fit_modes(data, law, *options, bounds=study.bounds, budget=budget)
    if law:
        return fit(data, law, *options, bounds=study.bounds, budget=budget)
    if study.fixed.given():
        raise InputError(tr("to fix a parameter, choose a law."))
    return ranking_of(study, budget).best


def sheet_estimate(project: Project, study: LifeDataStudy, budget: Budget) -> Estimate:
    return estimate_of(fit_of(study, budget))
