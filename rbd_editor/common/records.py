"""The base of everything saved in a project, and the metadata that forms are built from."""

import functools
import numbers
from dataclasses import dataclass
from enum import Enum, auto
from typing import Annotated, Any, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field

from rbd_editor.common import limits


class Dimension(Enum):
    """What a number measures, which decides its unit and how it converts."""

    PLAIN = auto()
    COUNT = auto()
    PROBABILITY = auto()
    TIME = auto()
    RATE = auto()
    LOG_TIME = auto()


@dataclass(frozen=True)
class About:
    """Describes a numeric field to the user. `label` and `help` are marked, not translated."""

    label: str
    dimension: Dimension = Dimension.PLAIN
    symbol: str = ""
    help: str = ""


def _whole_number(value: object) -> object:
    if isinstance(value, numbers.Real) and not isinstance(value, int) and float(value).is_integer():
        return int(float(value))
    return value


Number = Annotated[float, Field(strict=True, allow_inf_nan=False)]
Positive = Annotated[Number, Field(gt=0)]
NonNegative = Annotated[Number, Field(ge=0)]
Probability = Annotated[Number, Field(ge=0, le=1)]
Count = Annotated[
    int, Field(strict=True, ge=1, le=limits.GROUP_UNITS), BeforeValidator(_whole_number)
]
Whole = Annotated[int, Field(strict=True, ge=0), BeforeValidator(_whole_number)]
Name = Annotated[str, Field(min_length=1, max_length=limits.NAME_LENGTH)]
Label = Annotated[str, Field(max_length=limits.NAME_LENGTH)]
Text = Annotated[str, Field(max_length=limits.TEXT_LENGTH)]


class Record(BaseModel):
    """An immutable, validated value."""

    model_config = ConfigDict(
        frozen=True,
        extra="forbid",
        populate_by_name=True,
        coerce_numbers_to_str=True,
        # A command then builds only the validators it uses.
        defer_build=True,
    )

    def changed(self, **values: Any) -> Self:
        """A validated copy. Raises pydantic's ValidationError."""
        return type(self)(**{**self.__dict__, **values})

    def replaced(self, **values: Any) -> Self:
        """A copy with values that are known to be valid."""
        return self.model_copy(update=values)

    def short_form(self) -> object:
        """What a file holds in place of its keys and values, if it has such a form."""
        return None

    @classmethod
    def described_fields(cls) -> dict[str, About]:
        return _described_fields(cls)


@functools.cache
def _described_fields(record: type[Record]) -> dict[str, About]:
    return {
        name: about
        for name, field in record.model_fields.items()
        for about in field.metadata
        if isinstance(about, About)
    }
