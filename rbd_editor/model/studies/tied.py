"""Studies whose answer is a named law, which then follows their data.

A stamp holds a digest of the inputs that were last fitted and one of the law that they gave. So
whoever changed either, and however, it can be told without fitting anything.
"""

import hashlib
import json
from collections.abc import Collection, Iterable, Iterator, Sequence
from enum import Enum, auto
from typing import Annotated, Any, ClassVar, Self

import numpy as np

from rbd_editor.common.errors import with_suggestion
from rbd_editor.common.i18n import mark, tr
from rbd_editor.common.identity import cached_by_identity
from rbd_editor.common.records import About, Dimension, Label, Name, Record
from rbd_editor.laws.base import Law
from rbd_editor.model.studies.base import BlockStudy, Study, Target


class Standing(Enum):
    CURRENT = auto()
    # The inputs have changed since the last fit.
    BEHIND = auto()
    # Something other than the study has changed the law.
    EDITED = auto()


class LawSource(BlockStudy):
    """`tied_law` names the project's law that follows it. Apply gives that law to `block`."""

    confidence: Annotated[
        Target,
        About(mark("Confidence"), Dimension.PROBABILITY, help=mark("Of two-sided bounds.")),
    ] = 0.9
    tied_law: Name | None = None
    stamp: Label = ""

    # Which of a block's laws it gives.
    gives: ClassVar[str] = "life"

    @property
    def has_dates(self) -> bool:
        return False

    def untied(self) -> Self:
        return self.replaced(tied_law=None, stamp="")

    def stamped(self, law: Law | str, time_unit: str) -> Self:
        """After these inputs gave this law."""
        return self.replaced(stamp=f"{self.digest(time_unit)}-{_law_digest(law)}")

    def restamped(self, law: Law | str) -> Self:
        """After its law was rewritten in other terms, which is no edit."""
        return self.replaced(stamp=f"{self.stamp.partition('-')[0]}-{_law_digest(law)}")

    def standing(self, law: Law | str, time_unit: str) -> Standing:
        inputs, _, fitted = self.stamp.partition("-")
        if fitted and fitted != _law_digest(law):
            return Standing.EDITED
        return Standing.CURRENT if inputs == self.digest(time_unit) else Standing.BEHIND

    def digest(self, time_unit: str) -> str:
        """Of all that the law can depend on."""
        fields = type(self).model_fields
        inputs = {
            name: _table_digest(value) if isinstance(value, tuple) else value
            for name, value in self
            if name not in _NO_INPUTS and value != fields[name].default
        }
        return _digest([inputs, time_unit])


_NO_INPUTS = {*BlockStudy.model_fields, "tied_law", "stamp"}


def _plain(value: Any) -> Any:
    """The same before and after a trip through a file."""
    if isinstance(value, Record):
        fields = type(value).model_fields
        value = {name: entry for name, entry in value if entry != fields[name].default}
    if isinstance(value, dict):
        return {name: _plain(entry) for name, entry in value.items()}
    if isinstance(value, tuple | list):
        return [_plain(entry) for entry in value]
    return value + 0.0 if isinstance(value, int | float) else value


def _digest(value: Any) -> str:
    text = json.dumps(_plain(value), sort_keys=True)
    return hashlib.sha256(text.encode()).hexdigest()[:12]


def _law_digest(law: Law | str) -> str:
    parts = [] if isinstance(law, str) else [law.kind, *map(_law_digest, law.inner())]
    return _digest([law, parts])


@cached_by_identity
def _table_digest(rows: tuple[Any, ...]) -> str:
    """By columns, which is many times quicker for a long table."""
    if not (rows and isinstance(rows[0], Record)):
        return _digest(rows)
    hasher = hashlib.sha256()
    for name, field in type(rows[0]).model_fields.items():
        column = [row.__dict__[name] for row in rows]
        if column.count(field.default) < len(column):
            hasher.update(name.encode() + _bytes_of(column))
    return hasher.hexdigest()


def _bytes_of(column: list[Any]) -> bytes:
    if set(map(type, column)) <= {int, float, type(None)}:
        return (np.array(column, dtype="<f8") + 0.0).tobytes()
    return json.dumps(column, default=_plain).encode()


def tied_studies(studies: Iterable[Study]) -> Iterator[tuple[str, LawSource]]:
    """Each with the name of its law."""
    return ((s.tied_law, s) for s in studies if isinstance(s, LawSource) and s.tied_law)


def check_ties(studies: Sequence[Study], laws: Collection[str]) -> None:
    taken: set[str] = set()
    for name, study in tied_studies(studies):
        place = tr('study "{name}"', name=study.name)
        if name not in laws:
            message = tr('there is no law named "{name}".', name=name)
            raise ValueError(f"{place}, tied_law: {with_suggestion(message, name, laws)}")
        if name in taken:
            message = tr('the law "{name}" is tied to another study too.', name=name)
            raise ValueError(f"{place}, tied_law: {message}")
        taken.add(name)
