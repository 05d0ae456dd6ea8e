"""The study that takes lives under high stress to a law at the stress of use."""

from typing import Annotated, Literal

from pydantic import Field

from rbd_editor.common import limits
from rbd_editor.common.i18n import mark
from rbd_editor.common.records import About, Dimension, Label, Number, Positive, Record
from rbd_editor.model.studies.base import Span
from rbd_editor.model.studies.life_data import LifeRows
from rbd_editor.model.studies.tied import LawSource

AcceleratedLaw = Literal[
    "weibull",
    "exponential",
    "rayleigh",
    "normal",
    "lognormal",
    "logistic",
    "loglogistic",
    "extreme_value",
]


class KnownLife(Record):
    """A row may be half typed."""

    stress: Annotated[Number | None, About(mark("Stress"))] = None
    life: Annotated[Span | None, About(mark("Life"), Dimension.TIME)] = None


class AcceleratedStudy(LawSource):
    """It may hold both `data` and `lives`; `source` then says which count."""

    kind: Literal["accelerated_test"] = "accelerated_test"
    relation: Literal["arrhenius", "inverse_power"] = "arrhenius"
    stress_unit: Label = ""
    use: Annotated[
        Number,
        About(mark("Use stress"), help=mark("The stress in service, in the unit of the others.")),
    ]
    law: AcceleratedLaw = "weibull"
    shape: Annotated[
        Positive | None,
        About(mark("Shape"), help=mark("Fixes what all stresses share, if it is known.")),
    ] = None
    bounds: Literal["fisher", "likelihood_ratio"] = "fisher"
    mode: Label | None = None
    source: Literal["data", "lives"] | None = None
    data: LifeRows = ()
    lives: tuple[KnownLife, ...] = Field(default=(), max_length=limits.TABLE_ROWS)

    title = mark("Accelerated test")

    @property
    def is_from_lives(self) -> bool:
        return self.source == "lives" if self.source else bool(self.lives and not self.data)
