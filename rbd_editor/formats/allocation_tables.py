"""Reads the tables of allocation and of improvement into their studies."""

from typing import Any, TypeVar

from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.common.numbers import complement, format_number
from rbd_editor.common.records import Record
from rbd_editor.common.validation import why_refused
from rbd_editor.design.allocation.parts import PartFinder, parts_of, rows_by_part
from rbd_editor.formats.tables.layout import folded
from rbd_editor.formats.tables.reading import Entry, Rows
from rbd_editor.model.parsing import parse
from rbd_editor.model.project import Project
from rbd_editor.model.studies.allocation import (
    MOST_RATERS,
    AllocationItem,
    AllocationRow,
    AllocationStudy,
    ImprovementItem,
    ImprovementRow,
    ImprovementStudy,
)

_Study = TypeVar("_Study", AllocationStudy, ImprovementStudy)
_Row = TypeVar("_Row", bound=Record)
# For each name, its first row and the values of its record.
_Found = dict[str, tuple[Entry, dict[str, Any]]]

_ANSWERS = dict.fromkeys(("1", "x", "y", "yes", "true", "locked", "是"), True)
_ANSWERS |= dict.fromkeys(("", "0", "n", "no", "false", "否"), False)


def with_allocation_table(
    project: Project | None, study: AllocationStudy, rows: Rows
) -> AllocationStudy:
    """The rows take the place of the study's. What the table has no column for is kept."""
    found = _by_name(rows, merge=bool(rows.others) or "rater" in rows.units)
    changes: dict[str, Any] = {}
    if rows.others:
        raters, scores = _scores(rows)
        changes = {"factors": tuple(name for name, _ in rows.others), "raters": raters}
        for name, (_, values) in found.items():
            values["scores"] = scores[name]
        study = study.replaced(
            inputs=tuple(row.replaced(scores=()) for row in study.inputs),
            items=tuple(item.replaced(scores=()) for item in study.items),
        )
    return _checked(study, changes | _placed(project, study, found, AllocationItem, AllocationRow))


def with_improvement_table(
    project: Project | None, study: ImprovementStudy, rows: Rows
) -> ImprovementStudy:
    found = _by_name(rows, merge=False)
    for _, values in found.values():
        if (q := values.pop("unreliability", None)) is not None and values.get(
            "reliability"
        ) is None:
            values["reliability"] = complement(q)
    return _checked(study, _placed(project, study, found, ImprovementItem, ImprovementRow))


def _checked(study: _Study, changes: dict[str, Any]) -> _Study:
    try:
        return study.changed(**changes)
    except ValueError as error:
        raise InputError(why_refused(error)) from None


def _by_name(rows: Rows, merge: bool) -> _Found:
    """With `merge`, a name may have a row for each rater."""
    found: _Found = {}
    empty = {"locked": False, "quantity": 1}
    columns = {"rate" if key == "mtbf" else key for key in rows.units} - {"name", "rater"}
    for entry in rows.entries:
        name = entry.values["name"]
        first, values = found.setdefault(name, (entry, {}))
        if first is not entry and not merge:
            raise entry.fault(tr('"{name}" is in row {n} too.', name=name, n=first.row))
        for key, value in _values_of(entry).items():
            if values.setdefault(key, value) != value:
                raise entry.fault(
                    tr('"{name}" has another {field} in an earlier row.', name=name, field=key)
                )
    return {
        name: (entry, {key: values.get(key, empty.get(key)) for key in columns})
        for name, (entry, values) in found.items()
    }


def _values_of(entry: Entry) -> dict[str, Any]:
    values = {key: value for key, value in entry.values.items() if key not in ("name", "rater")}
    if (mtbf := values.pop("mtbf", None)) is not None and "rate" not in values:
        if mtbf <= 0:
            raise entry.fault(tr("the MTBF must be greater than 0."))
        values["rate"] = 1 / mtbf
    if "locked" in values:
        if (answer := folded(values["locked"])) not in _ANSWERS:
            raise entry.fault(tr('"locked" must be yes or no, not "{text}".', text=answer[:40]))
        values["locked"] = _ANSWERS[answer]
    return values


def _scores(rows: Rows) -> tuple[tuple[str, ...], dict[str, list[tuple[float, ...]]]]:
    """The raters, and each name's scores in their order. Nameless ones are numbered."""
    given: dict[str, dict[str, tuple[float, ...]]] = {}
    raters: dict[str, None] = {}
    for entry in rows.entries:
        for (factor, _), score in zip(rows.others, entry.others, strict=True):
            if not 1 <= score <= 10:
                text = tr(
                    'column "{name}": a score must be from 1 to 10, not {n}.',
                    name=factor,
                    n=format_number(score),
                )
                raise entry.fault(text)
        own = given.setdefault(name := entry.values["name"], {})
        if (rater := entry.values.get("rater") or str(len(own) + 1)) in own:
            raise entry.fault(tr('"{rater}" has rated "{name}" already.', rater=rater, name=name))
        own[rater], raters[rater] = entry.others, None
    if len(raters) > MOST_RATERS:
        raise InputError(tr("there are more than {n} raters.", n=MOST_RATERS))
    return tuple(raters), {name: [own.get(r, ()) for r in raters] for name, own in given.items()}


def _placed(
    project: Project | None, study: _Study, found: _Found, item: type[Record], row: type[Record]
) -> dict[str, Any]:
    if not (project and study.diagram):
        old = {entry.name: dict(entry) for entry in study.items}
        # In a table about other things, a name may be the same by chance.
        old = old if old.keys() <= found.keys() else {}
        return {
            "items": tuple(
                _record(item, entry, old.get(name, {}) | values | {"name": name})
                for name, (entry, values) in found.items()
            )
        }
    find = PartFinder(project, study.diagram)
    rows: dict[Any, Any] = rows_by_part(
        parts_of(project, study.diagram).values(), study, study.inputs
    )
    named: dict[Any, str] = {}
    for name, (entry, values) in found.items():
        try:
            part = find(name)
        except InputError as error:
            raise entry.fault(str(error)) from None
        if named.setdefault(part.key, name) != name:
            raise entry.fault(tr('"{a}" and "{b}" are the same block.', a=named[part.key], b=name))
        known = {key: value for key, value in values.items() if key in row.model_fields}
        place = dict(zip(("diagram", "block"), part.places[0], strict=True))
        rows[part.key] = _record(row, entry, dict(rows.get(part.key, ())) | known | place)
    return {"inputs": tuple(rows.values())}


def _record(kind: type[_Row], entry: Entry, values: dict[str, Any]) -> _Row:
    try:
        return parse(kind, {key: value for key, value in values.items() if value is not None})
    except InputError as error:
        raise entry.fault(str(error)) from None
