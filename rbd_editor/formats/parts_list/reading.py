"""Reads a parts list, and makes a series diagram of it."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from rbd_editor.analysis.prediction.inventory import Path
from rbd_editor.common import limits
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import mark, tr, tr_n
from rbd_editor.common.listing import listed
from rbd_editor.design.parts_list.listed import ListedPart, PartsList
from rbd_editor.design.parts_list.revising import revised
from rbd_editor.formats.exchange.contract import Choices, Imported, Source, TableInDoubtError
from rbd_editor.formats.parts_list.assemblies import Structure, structure_of
from rbd_editor.formats.parts_list.layout import PARTS_LIST
from rbd_editor.formats.parts_list.lines import (
    Line,
    check_columns,
    conditions_of,
    count_of,
    line_of,
)
from rbd_editor.formats.parts_list.totals import without_totals
from rbd_editor.formats.tables.layout import SeveralSheetsError
from rbd_editor.formats.tables.reading import Rows
from rbd_editor.model.studies.prediction import PredictionStudy

_MISSION_TIME = 8760


def fit(source: Source, choices: Choices) -> float:
    fields = source.fields(PARTS_LIST, choices)
    return len(fields) if fields & {"rate", "mtbf", "total_rate"} else 0


def read(sources: Sequence[Source], choices: Choices) -> Imported:
    (source,) = sources
    listing, name = parts_list(source, choices), tr("System")
    empty = source.project({"mission_time": _MISSION_TIME, "diagrams": [{"name": name}]})
    try:
        result = revised(empty, listing, PredictionStudy(name=tr("Prediction"), diagram=name))
    except InputError as error:
        raise source.fault(str(error)) from None
    text = tr_n(
        "Read a parts list of {n} row.", "Read a parts list of {n} rows.", len(listing.parts)
    )
    paths = {part.assembly for part in listing.parts}
    if count := len({path[:n] for path in paths for n in range(1, len(path) + 1)}):
        text += " " + tr_n("It has {n} assembly.", "It has {n} assemblies.", count)
    return Imported(result.project, text, result.notes)


def parts_list(source: Source, choices: Choices) -> PartsList:
    if len(source.sheets) > 1 and not choices.table.sheet:
        own = {g.sheet: replace(choices.table, sheet=g.sheet) for g in source.sheets}
        names = [name for name in own if fit(source, replace(choices, table=own[name]))]
        if len(names) > 1:
            text = tr("several sheets could be the parts list: {names}.", names=listed(names))
            raise TableInDoubtError(source, SeveralSheetsError(text), PARTS_LIST, _listed_in)
        choices = replace(choices, table=own[names[0]]) if names else choices
    made: list[PartsList] = []
    source.rows(PARTS_LIST, choices, lambda rows: made.append(_listed_in(rows)))
    others = [grid.sheet for grid in source.sheets if grid.sheet != choices.table.sheet]
    if not (choices.table.sheet and others):
        return made[0]
    left_out = tr("Sheets left out: {names}.", names=listed(others))
    return replace(made[0], notes=[*made[0].notes, left_out])


def _listed_in(rows: Rows) -> PartsList:
    check_columns(rows)
    lines, totals = without_totals([line_of(entry) for entry in rows.entries])
    for line in (line for line in lines if not line.name and line.rate is not None):
        raise line.entry.fault(tr("it has a rate but no name. Name it, or delete it."))
    nameless = [line for line in lines if not line.name]
    structure = structure_of([line for line in lines if line.name])
    _take_bought_in(structure)
    copies = structure.copies()
    absent = {path for path, count in copies.items() if not count}
    unused = [line for line in structure.parts if line.quantity == 0 or _is_in(line, absent)]
    gone = set(map(id, unused))
    parts = [line for line in structure.parts if id(line) not in gone]
    if not any(line.rate is not None for line in parts):
        raise InputError(tr("no part has a failure rate and a quantity above 0."))
    copies = {path: count for path, count in copies.items() if count > 1}
    if len(parts) + sum(copies.values()) > limits.BLOCKS:
        raise InputError(tr("it would make more than {n} blocks.", n=limits.BLOCKS))
    subtotals = [line for line in structure.heads.values() if line.rate]
    remarks = (
        (mark("Left out as totals: {rows}."), totals),
        (mark("Left out, with neither name nor rate: {rows}."), nameless),
        (mark("Left out, with a quantity of 0: {rows}."), unused),
        (mark("These assemblies count by their parts, not by their own rates: {rows}."), subtotals),
        (mark("No rate is given for: {rows}."), [p for p in parts if p.rate is None]),
        (mark("Counted once, having no quantity: {rows}."), _uncounted(rows, parts)),
        (mark("A name comes again, and each row is a block of its own: {rows}."), _repeats(parts)),
    )
    notes = [tr(text, rows=_rows_named(found)) for text, found in remarks if found]
    notes += [*structure.notes, *_assumptions(rows), *rows.remarks]
    return PartsList([_part(line, rows) for line in parts], copies, notes)


def _part(line: Line, rows: Rows) -> ListedPart:
    values = line.entry.values
    number, description = (values.get(key, "") for key in ("part_number", "description"))
    return ListedPart(
        line.name,
        line.assembly,
        count_of(line),
        line.rate,
        values.get("mttr"),
        number[: limits.NAME_LENGTH],
        description[: limits.TEXT_LENGTH] if description != line.name else "",
        conditions_of(line.entry, rows.units),
    )


def _take_bought_in(structure: Structure) -> None:
    """An assembly that has a rate, while nothing inside it has, is one part."""
    rated = [
        line for line in (*structure.parts, *structure.heads.values()) if line.rate is not None
    ]
    holding = {line.assembly[:n] for line in rated for n in range(len(line.assembly) + 1)}
    if whole := {p: head for p, head in structure.heads.items() if head.rate and p not in holding}:
        parts = [line for line in structure.parts if not _is_in(line, set(whole))]
        structure.parts = sorted([*parts, *whole.values()], key=lambda line: line.entry.row)
        structure.heads = {p: head for p, head in structure.heads.items() if p not in whole}
        text = tr(
            "These assemblies count as one part, as nothing in them has a rate: {rows}.",
            rows=_rows_named(list(whole.values())),
        )
        structure.notes.append(text)


def _is_in(line: Line, assemblies: set[Path]) -> bool:
    depths = range(1, len(line.assembly) + 1) if assemblies else ()
    return any(line.assembly[:depth] in assemblies for depth in depths)


def _uncounted(rows: Rows, parts: Sequence[Line]) -> list[Line]:
    return [line for line in parts if line.quantity is None] if "quantity" in rows.units else []


def _repeats(parts: Sequence[Line]) -> list[Line]:
    counts = Counter((line.assembly, line.name) for line in parts)
    return [line for line in parts if counts[line.assembly, line.name] > 1]


def _assumptions(rows: Rows) -> Iterator[str]:
    if "quantity" not in rows.units:
        yield tr("No column is a quantity, so each row counts once.")
    if rows.units.get("mttr") == "":
        yield tr("An MTTR with no unit was taken to be in hours.")
    if "total_rate" in rows.units and "rate" not in rows.units:
        name = rows.headings["total_rate"]
        yield tr('Column "{name}" was divided by the quantity.', name=name)
    if factors := [rows.headings[key] for key in ("quality", "environment") if key in rows.units]:
        yield tr("The rates were multiplied by {names}.", names=listed(factors))


def _rows_named(lines: Sequence[Line]) -> str:
    shown = (f"{tr('row {n}', n=line.entry.row)} {line.name}".strip() for line in lines)
    return listed(list(shown), quoted=False)
