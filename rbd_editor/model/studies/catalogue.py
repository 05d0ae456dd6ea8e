"""The list of the kinds of study."""

from collections.abc import Collection, Sequence
from typing import TYPE_CHECKING, Annotated, Any, Union

from pydantic import Discriminator, Tag

from rbd_editor.common.errors import with_suggestion
from rbd_editor.common.i18n import tr
from rbd_editor.model.studies.accelerated import AcceleratedStudy
from rbd_editor.model.studies.allocation import AllocationStudy, ImprovementStudy
from rbd_editor.model.studies.base import Study
from rbd_editor.model.studies.bayes import BayesStudy
from rbd_editor.model.studies.choosing import ArrangementStudy, ComparisonStudy, VotingStudy
from rbd_editor.model.studies.demonstrating import AcceptanceStudy, DemonstrationStudy
from rbd_editor.model.studies.derating import DeratingStudy
from rbd_editor.model.studies.fmeca import FmecaStudy
from rbd_editor.model.studies.interference import StressStrengthStudy
from rbd_editor.model.studies.life_data import LifeDataStudy
from rbd_editor.model.studies.life_tests import LifeTestStudy
from rbd_editor.model.studies.optimisation import OptimisationStudy
from rbd_editor.model.studies.planning import ReplacementStudy, SparesStudy, TradeOffStudy
from rbd_editor.model.studies.prediction import PredictionStudy
from rbd_editor.model.studies.simulation import SimulationStudy
from rbd_editor.model.studies.up_down import UpDownStudy

STUDIES: dict[str, type[Study]] = {
    study.model_fields["kind"].default: study
    for study in (
        *(SimulationStudy, SparesStudy, ReplacementStudy, TradeOffStudy),
        *(AllocationStudy, ImprovementStudy),
        *(ArrangementStudy, VotingStudy, ComparisonStudy),
        OptimisationStudy,
        FmecaStudy,
        DeratingStudy,
        *(LifeDataStudy, AcceleratedStudy, UpDownStudy),
        LifeTestStudy,
        DemonstrationStudy,
        AcceptanceStudy,
        BayesStudy,
        StressStrengthStudy,
        PredictionStudy,
    )
}


def _kind(value: Any) -> str | None:
    kind = value.get("kind") if isinstance(value, dict) else getattr(value, "kind", None)
    return None if kind is None else str(kind)


if TYPE_CHECKING:
    AnyStudy = Study
else:
    _choices = tuple(Annotated[study, Tag(kind)] for kind, study in STUDIES.items())
    AnyStudy = Annotated[Union[_choices], Discriminator(_kind)]  # noqa: UP007


def check_studies(studies: Sequence[Study], diagrams: Collection[str]) -> None:
    names: set[str] = set()
    for study in studies:
        if study.name in names:
            raise ValueError(tr('two studies are named "{name}".', name=study.name))
        names.add(study.name)
        if study.diagram is not None and study.diagram not in diagrams:
            message = tr(
                'study "{study}": there is no diagram named "{name}".',
                study=study.name,
                name=study.diagram,
            )
            raise ValueError(with_suggestion(message, study.diagram, diagrams))
