"""The study of a parts-count prediction."""

from collections.abc import Sequence
from typing import Annotated, Literal

from pydantic import Field

from rbd_editor.common import limits
from rbd_editor.common.i18n import mark
from rbd_editor.common.records import About, Count, Dimension, Label, Name, NonNegative, Number
from rbd_editor.model.studies.base import Study
from rbd_editor.model.studies.block_rows import BlockRow, BlockRowsStudy

# These bounds keep every Arrhenius factor, and so every rate, a finite number.
_Factor = Annotated[Number, Field(ge=1e-6, le=1e6)]
_Celsius = Annotated[Number, Field(ge=-200, le=1000)]
_QUALITY = About(mark("Quality"), symbol="πQ", help=mark("Multiplies the base rate."))
_ENVIRONMENT = About(mark("Environment"), symbol="πE", help=mark("Multiplies the base rate."))
Temperature = Annotated[
    _Celsius | None, About(mark("Temperature (°C)"), help=mark("At which the part runs."))
]
Reference = Annotated[
    _Celsius | None,
    About(mark("Reference (°C)"), help=mark("The temperature at which the base rate holds.")),
]
Energy = Annotated[
    Annotated[NonNegative, Field(le=3)] | None,
    About(mark("Activation energy (eV)"), help=mark("Ea in the Arrhenius factor.")),
]
CONDITIONS = "quality", "environment", "temperature", "reference_temperature", "activation_energy"
PATH_JOINT = " / "


class PartRow(BlockRow):
    """`name`, `assembly` and `quantity` are as the last list had them, and tell what the next has
    changed. Each condition takes the place of the study's. A `locked` block keeps its own law."""

    name: Label = ""
    assembly: Label = ""
    quantity: Count = 1
    rate: Annotated[
        Annotated[NonNegative, Field(le=limits.RATE)] | None,
        About(mark("Base rate"), Dimension.RATE, help=mark("Of one part, before any factor.")),
    ] = None
    quality: Annotated[_Factor | None, _QUALITY] = None
    environment: Annotated[_Factor | None, _ENVIRONMENT] = None
    temperature: Temperature = None
    reference_temperature: Reference = None
    activation_energy: Energy = None


class PredictionStudy(BlockRowsStudy):
    """`assemblies` has the quantity of each that the last list had more than once."""

    kind: Literal["prediction"] = "prediction"
    quality: Annotated[_Factor | None, _QUALITY] = None
    environment: Annotated[_Factor | None, _ENVIRONMENT] = None
    temperature: Temperature = None
    reference_temperature: Reference = None
    activation_energy: Energy = None
    assemblies: dict[Name, Count] = Field(default={})
    inputs: tuple[PartRow, ...] = ()

    title = mark("Parts-count prediction")


def predictions_among(studies: Sequence[Study]) -> list[PredictionStudy]:
    return [study for study in studies if isinstance(study, PredictionStudy)]
