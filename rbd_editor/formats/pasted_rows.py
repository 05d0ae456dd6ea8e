"""Rows of blocks as spreadsheets put them on the clipboard."""

import csv
import io
import re
import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from rbd_editor.common.entry import is_ambiguous, read_number
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import mark, tr
from rbd_editor.common.numbers import format_exactly
from rbd_editor.common.records import Dimension
from rbd_editor.formats.tables.writing import from_inert, inert
from rbd_editor.laws.base import Law
from rbd_editor.model.block_cells import (
    COLUMNS,
    PARAMETERS,
    cell_value,
    lacking_parameters,
    sharing_remarks,
    with_cells,
)
from rbd_editor.model.blocks import Block, Equipment
from rbd_editor.model.dependence import with_blocks
from rbd_editor.model.diagram import Diagram
from rbd_editor.model.edits import add, free_ids, new_block
from rbd_editor.model.fault_tree import FaultTree
from rbd_editor.model.insertion import append_in_series
from rbd_editor.model.law_holders import laws_of
from rbd_editor.model.net_cells import NET_COLUMNS, net_cell
from rbd_editor.model.project import Project

_MOST_ROWS = 50_000
_TITLE_ROWS = 5
_OTHER_HEADINGS = {
    "name": "block|item|part|component|名称|名稱|元件",
    "law": "distribution|分布|分佈",
    "rate": "λ|lambda|失效率|故障率",
    "mean": "mtbf|mttf|mean life|平均寿命|平均壽命",
    "mttr": "repair time|平均修复时间|平均修復時間",
    "reliability": "r|可靠度|可靠性",
    "unreliability": "q",
    "shape": "β|beta",
    "scale": "η|eta",
    "n": "quantity|qty|数量|數量",
    "part_number": "part no|part no.|p/n|料号|料號",
    "description": "说明|說明|描述",
}


@dataclass(frozen=True)
class Pasted:
    project: Project
    diagram: Diagram
    ids: list[str]
    # What the user should know of how it was read.
    remarks: list[str]


def rows_as_text(project: Project, blocks: Sequence[Block], columns: Sequence[str]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, delimiter="\t", lineterminator="\n")
    writer.writerow(heading(column, project.time_unit) for column in columns)
    for block in blocks:
        values = (
            (net_cell if c in NET_COLUMNS else cell_value)(project, block, c) for c in columns
        )
        writer.writerow(
            inert(v) if isinstance(v, str) else "" if v is None else format_exactly(v)
            for v in values
        )
    return text.getvalue()


def heading(column: str, time_unit: str) -> str:
    about = COLUMNS.get(column) or NET_COLUMNS[column]
    dimension = about.dimension
    unit = (
        {Dimension.TIME: time_unit, Dimension.RATE: f"/{time_unit}"}.get(dimension)
        if dimension
        else None
    )
    return tr(about.label) + (f" ({unit})" if unit else "")


def paste_rows(
    project: Project,
    diagram: Diagram,
    text: str,
    blocks: Sequence[Block],
    columns: Sequence[str | None],
) -> Pasted:
    """Rows under headings update the blocks of their id or name. Without headings, the cells go
    into `columns` of `blocks`. Rows that are left become new blocks, in series before the end,
    or in a fault tree events that feed no gate yet.
    """
    rows = _rows(text)
    remarks: list[str] = []
    units: Sequence[str] = [""] * len(columns)
    filled = [i for i, row in enumerate(rows) if any(row)]
    top = next((i for i in filled[:_TITLE_ROWS] if _is_headings(rows[i])), None)
    if top is not None:
        columns, units = _read_headings(rows[top], remarks)
        filled = [i for i in filled if i > top]
    by_id, namesakes = diagram.by_id(), defaultdict[str, list[Block]](list)
    for block in diagram.blocks:
        namesakes[block.label].append(block)
    template = new_block(diagram, "component", project.mission_time)
    is_tree = isinstance(diagram, FaultTree)
    ids = free_ids(diagram.taken_ids() | namesakes.keys(), "E" if is_tree else "B")
    changed: dict[str, Block] = {}
    for place in filled:
        try:
            if top is None and any(rows[place][len(columns) :]):
                raise InputError(tr("It has more cells than there are columns."))
            cells = _cells(rows[place], columns, units, project.time_unit, remarks)
            # An empty row skips its block, so that the rows below stay in line.
            matches = list(blocks[place : place + 1])
            if top is not None:
                named = namesakes.get(cells.get("name", ""), [])
                matches = [by_id[cells["id"]]] if cells.get("id") in by_id else named
            old = next((block for block in matches if block.id not in changed), None)
            new = with_cells(project, old or template.replaced(id=next(ids)), cells)
            _check_complete(project, old and project.seen(old), new, cells)
            changed[new.id] = new
        except InputError as error:
            raise InputError(f"{tr('Row {n}', n=place + 1)}: {error}") from None
    added = [block for name, block in changed.items() if name not in by_id]
    counts = tr(
        mark("Updated: {old}. Added beside the tree: {new}.")
        if is_tree
        else mark("Updated: {old}. Added in series: {new}."),
        old=len(changed) - len(added),
        new=len(added),
    )
    if guessed := sum(laws_of(block) == laws_of(template) for block in added):
        counts += " " + tr("With the default law: {n}.", n=guessed)
    remarks = [counts, *sharing_remarks(diagram, changed.values()), *dict.fromkeys(remarks)]
    project = with_blocks(project.with_diagram(diagram), diagram.name, changed.values())
    diagram = (add if is_tree else append_in_series)(project.diagram(diagram.name), added)
    return Pasted(project.with_diagram(diagram), diagram, list(changed), remarks[:6])


def _read_headings(
    titles: list[str], remarks: list[str]
) -> tuple[Sequence[str | None], Sequence[str]]:
    columns, units = zip(*map(_column_under, titles), strict=True)
    if twice := next((column for column in columns if column and columns.count(column) > 1), None):
        raise InputError(tr("Two columns could be {name}.", name=tr(COLUMNS[twice].label)))
    if ignored := [t for t, column in zip(titles, columns, strict=True) if t and not column]:
        remarks.append(tr("Columns left out: {names}.", names=", ".join(ignored)))
    return columns, units


def _check_complete(project: Project, old: Block | None, new: Block, cells: dict[str, str]) -> None:
    """A law that a row brings must come whole: among many rows, a made-up value would go unseen."""
    law = new.life if isinstance(new, Equipment) else None
    if not isinstance(law, Law) or cells.keys().isdisjoint(["law", *PARAMETERS]):
        return
    kept_kind = isinstance(old, Equipment) and type(project.resolve(old.life)) is type(law)
    if not kept_kind and (lacking := lacking_parameters(law, cells)):
        raise InputError(
            tr("{law} also needs: {names}.", law=tr(law.title), names=", ".join(lacking))
        )


def _rows(text: str) -> list[list[str]]:
    if text.count("\n") > _MOST_ROWS:
        raise InputError(tr("At most {n} rows can be pasted.", n=_MOST_ROWS))
    try:
        rows = list(csv.reader(io.StringIO(text.lstrip("\ufeff"), newline=""), delimiter="\t"))
    except csv.Error:
        raise InputError(tr("The clipboard holds no table.")) from None
    return [[cell.strip() for cell in row] for row in rows]


def _column_under(title: str) -> tuple[str | None, str]:
    """The column that a heading names, and the unit in its brackets."""
    title = unicodedata.normalize("NFKC", title).casefold()
    name, unit = (
        (found[1], found[2])
        if (found := re.fullmatch(r"(.*?)\s*[(\[](.*)[)\]]", title))
        else (title, "")
    )
    if name in ("fit", "fpmh"):
        return "rate", name
    for key, column in COLUMNS.items():
        spellings = [key, column.label, tr(column.label), *_OTHER_HEADINGS.get(key, key).split("|")]
        if name in map(str.casefold, spellings):
            return key, re.sub(r"^1\s*/", "/", unit)
    return None, ""


def _is_headings(row: list[str]) -> bool:
    """No number, and two known headings or nothing but known ones."""
    filled = [cell for cell in row if cell]
    known = sum(bool(_column_under(cell)[0]) for cell in filled)
    return known >= min(2, len(filled)) and not any(re.match(r"[\d.]", cell) for cell in filled)


def _cells(
    row: list[str],
    columns: Sequence[str | None],
    units: Sequence[str],
    time_unit: str,
    remarks: list[str],
) -> dict[str, str]:
    cells = {}
    for text, column, unit in zip(row, columns, units, strict=False):
        if not column or not text:
            continue
        if not (dimension := COLUMNS[column].dimension):
            cells[column] = from_inert(text)
            continue
        is_bare = text[-1].isdigit() and "/" not in text
        cells[column] = f"{text} {unit}" if unit and is_bare else text
        if is_ambiguous(text):
            value = format_exactly(read_number(text, dimension, time_unit).value)
            remarks.append(tr('"{text}" was read as {value}.', text=text, value=value))
    return cells
