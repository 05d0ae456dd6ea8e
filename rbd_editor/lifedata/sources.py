"""The kinds of study that a law can be tied to."""

from collections.abc import Callable
from typing import Any

from rbd_editor.common.budget import Budget
from rbd_editor.lifedata.accelerated.study import accelerated_estimate
from rbd_editor.lifedata.estimate import Estimate
from rbd_editor.lifedata.sheet import sheet_estimate
from rbd_editor.lifedata.up_down import log_estimate
from rbd_editor.model.project import Project
from rbd_editor.model.studies.accelerated import AcceleratedStudy
from rbd_editor.model.studies.life_data import LifeDataStudy
from rbd_editor.model.studies.tied import LawSource
from rbd_editor.model.studies.up_down import UpDownStudy

# Each raises RbdError where the study's data give no law.
SOURCES: dict[type[LawSource], Callable[[Project, Any, Budget], Estimate]] = {
    LifeDataStudy: sheet_estimate,
    UpDownStudy: log_estimate,
    AcceleratedStudy: accelerated_estimate,
}
