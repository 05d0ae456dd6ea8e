"""Makes stresses and rules of the rows of a table."""

from typing import Any, TypeVar

from pydantic import ValidationError

from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.common.measures import converted, degrees_per_kelvin, is_temperature, unit_named
from rbd_editor.common.records import Record
from rbd_editor.common.validation import why_refused
from rbd_editor.design.derating.rules import SPELLINGS, TEMPERATURE
from rbd_editor.formats.derating.layout import ROLES
from rbd_editor.formats.tables.layout import AmbiguousTableError
from rbd_editor.formats.tables.reading import Entry, Rows
from rbd_editor.model.studies.derating import DeratingRule, Stress

Measure = tuple[float, str]
_Row = TypeVar("_Row", bound=Record)
_NAMING = ("reference", "part", "part_number")


def stresses_of(rows: Rows) -> tuple[Stress, ...]:
    """Adds to the remarks of `rows`. A row with no name goes on with the part above it."""
    if not (naming := [key for key in _NAMING if key in rows.units]):
        raise AmbiguousTableError(tr('no column is "part".'))
    if not any(key.startswith(("applied", "rated")) for key in rows.units):
        raise AmbiguousTableError(tr('no column is "applied" or "rated".'))
    stresses: list[Stress] = []
    part: dict[str, str] = {}
    bare = 0
    for entry in rows.entries:
        values = entry.values
        if name := next((values[key] for key in naming if key in values), ""):
            part = {"part": name, "part_type": values.get("part_type", "")}
        found = [_record(Stress, entry, part | own) for own in _stresses_in(entry)]
        stresses += found
        bare += not found
    if not stresses:
        raise InputError(tr("no row has an applied stress or a rating."))
    remark = tr("Rows with no stress and no rating were left out: {n}.", n=bare)
    if bare and remark not in rows.remarks:
        rows.remarks.append(remark)
    return tuple(stresses)


def rules_of(rows: Rows) -> tuple[DeratingRule, ...]:
    if not rows.units.keys() & {"limit", "margin"}:
        raise AmbiguousTableError(tr('no column is "limit" or "margin".'))
    rules = []
    for entry in rows.entries:
        values = dict(entry.values)
        try:
            if "limit" in values:
                values["limit"] = share_of(values["limit"])
            if "margin" in values:
                values["margin"] = _kelvin(values["margin"])
        except InputError as error:
            raise entry.fault(str(error)) from None
        rules.append(_record(DeratingRule, entry, values))
    return tuple(rules)


def share_of(limit: Measure) -> float:
    value, unit = limit
    if unit != "%" and (unit or value > 1):
        raise InputError(tr("Write the limit as a share, such as 80% or 0.8."))
    return float(f"{value / 100:.15g}") if unit else value


def limit_keys(limit: Measure, unit: str) -> dict[str, float]:
    """A share of the rating, or the value that is allowed."""
    value, own_unit = limit
    if own_unit == "%" or not (own_unit or (is_temperature(unit) and not 0 < value < 1)):
        return {"limit": share_of(limit)}
    return {"allowed": converted(value, own_unit, unit)}


def _stresses_in(entry: Entry) -> list[dict[str, Any]]:
    values, found = entry.values, []
    for stress in ("", *SPELLINGS):
        suffix = f"_{stress.casefold()}" * bool(stress)
        own = {role: values[role + suffix] for role in ROLES if role + suffix in values}
        if not own.keys() & {"applied", "rated"}:
            continue
        name = tr(stress) if stress else values.get("stress", "")
        # Beside several stresses, one limit is for those that have a ratio, and one margin is not.
        shared = "margin" if stress in ("", TEMPERATURE) else "limit"
        own = ({shared: values[shared]} if shared in values else {}) | own
        try:
            found.append(
                {"stress": name} | _in_one_unit(own, "" if stress else values.get("unit", ""))
            )
        except InputError as error:
            raise entry.fault(f"{name}: {error}" if name else str(error)) from None
    return found


def _in_one_unit(measures: dict[str, Measure], stated: str) -> dict[str, Any]:
    """`stated` is the unit of the values that have none of their own."""
    levels = {key: measures[key] for key in ("rated", "applied") if key in measures}
    unit = unit_named(stated or next((own for _, own in levels.values() if own), ""))
    keys: dict[str, Any] = {key: converted(*level, unit) for key, level in levels.items()}
    if "limit" in measures:
        keys |= limit_keys(measures["limit"], unit)
    if "margin" in measures:
        keys["margin"] = _kelvin(measures["margin"])
    return keys | {"unit": unit}


def _kelvin(margin: Measure) -> float:
    value, unit = margin
    if unit and not is_temperature(unit):
        raise InputError(tr("A margin is in degrees, not in {unit}.", unit=unit))
    return value / degrees_per_kelvin(unit or "K")


def _record(kind: type[_Row], entry: Entry, values: dict[str, Any]) -> _Row:
    try:
        return kind.model_validate(values)
    except ValidationError as error:
        raise entry.fault(f'"{error.errors()[0]["loc"][0]}" {why_refused(error)}') from None
