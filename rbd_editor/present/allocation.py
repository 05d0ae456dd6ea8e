"""Presents an allocation beside the present figures, and beside the other methods."""

import math
from collections.abc import Callable, Mapping, Sequence

from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import RbdError
from rbd_editor.common.i18n import tr, tr_n
from rbd_editor.common.numbers import format_exactly
from rbd_editor.design.allocation.api import allocator
from rbd_editor.design.allocation.applying import with_lives_of
from rbd_editor.design.allocation.hazards import reliability_text
from rbd_editor.design.allocation.response import KEPT
from rbd_editor.design.allocation.result import NEAR_ENOUGH, Allocation, Share
from rbd_editor.design.allocation.weights import MissingInputError
from rbd_editor.model.project import Project
from rbd_editor.model.studies.allocation import METHODS, AllocationStudy, Method
from rbd_editor.present.allocation_inputs import inputs_sections
from rbd_editor.present.findings import Findings, Proposal
from rbd_editor.present.quantities import ABSENT, quantity
from rbd_editor.present.sections import Figure, Figures, Item, Note, Section, Table, Tone

_MOST_WARNINGS = 5


def allocation_findings(project: Project, study: AllocationStudy, budget: Budget) -> Findings:
    allocate = allocator(project, study, budget)
    results: dict[Method, Allocation] = {}
    sections, lacking = [], []
    for method in METHODS:
        try:
            results[method] = allocate(method)
        except RbdError as error:
            if method == study.method and not isinstance(error, MissingInputError):
                raise
            if method == study.method:
                sections.append(Section(tr(METHODS[method]), (Note(str(error), Tone.WARNING),)))
            lacking.append(method)
    if result := results.get(study.method):
        sections += allocation_sections(result, project.time_unit)
    if results:
        sections.append(_side_by_side(results, lacking))
    sections += inputs_sections(project, study)
    if not (result and result.apply):
        return Findings(tuple(sections))
    text = tr("Scale the life laws to the allocation")
    return Findings(tuple(sections), Proposal(text, applier(project, lambda: result.project)))


def applier(before: Project, after: Callable[[], Project]) -> Callable[[Project], Project]:
    """Takes over the new laws alone, since blocks may have been moved since they were found."""
    return lambda now: with_lives_of(now, after()) if after() is not before else now


def target_title(name: str, target: float, time: float | None, unit: str) -> str:
    if time is None:
        return tr("{name} for R = {r}", name=name, r=format_exactly(target))
    at = quantity(time, unit)
    return tr("{name} for R = {r} at {time}", name=name, r=format_exactly(target), time=at)


def system_figure(label: str, hazard: float) -> Figure:
    note = tr("Q = {q}", q=quantity(-math.expm1(-hazard), digits=4))
    return Figure(label, reliability_text(hazard), note)


def warning_notes(texts: Sequence[str]) -> list[Note]:
    notes = [Note(text, Tone.WARNING) for text in texts[:_MOST_WARNINGS]]
    if more := len(texts[_MOST_WARNINGS:]):
        text = tr_n("There is {n} more warning.", "There are {n} more warnings.", more)
        notes.append(Note(text, Tone.WARNING))
    return notes


def counted_label(label: str, copies: float) -> str:
    return f"{label} ×{quantity(copies)}" if copies > 1 else label


def allocation_sections(result: Allocation, unit: str) -> list[Section]:
    name = tr(METHODS[result.method])
    name = tr("{method}, linear,", method=name) if result.linear else name
    items: list[Item] = []
    figures = [system_figure(tr("As allocated"), result.hazard)]
    if result.present_hazard is not None:
        items.append(_verdict(result))
        figures.insert(0, system_figure(tr("Present system"), result.present_hazard))
    items += [Figures(tuple(figures)), *warning_notes(result.warnings), _table(result, unit)]
    if notes := _remarks(result):
        items.append(Note(" ".join(notes)))
    sections = [Section(target_title(name, result.target, result.time, unit), tuple(items))]
    if result.subdiagrams:
        rows = tuple(
            (s.label, _present(s), reliability_text(s.hazard), _standing(result, s))
            for s in result.subdiagrams
        )
        headings = tr("Subdiagram"), tr("Present R"), tr("Allocated R"), tr("Standing")
        sections.append(Section(tr("Subdiagrams"), (Table(headings, rows, 3),)))
    return sections


def _verdict(result: Allocation) -> Note:
    if result.is_met:
        text, tone = tr("The present design meets the target."), Tone.GOOD
    else:
        text, tone = tr("The present design misses the target."), Tone.BAD
    if short := sum(map(result.misses, result.shares)):
        text += " " + tr_n(
            "{n} item is below its allocation.", "{n} items are below their allocation.", short
        )
    return Note(text, tone)


def _remarks(result: Allocation) -> list[str]:
    remarks = []
    if not result.is_series:
        remarks.append(
            tr("The shares are scaled together until the exact system meets the target.")
        )
    if any(result.misses(s) or (s.ratio or 1) < 1 - NEAR_ENOUGH for s in result.shares):
        remarks.append(
            tr("The standing compares the present mean failure rate with the allocated one.")
        )
    if result.apply and any(0 < (s.ratio or 0) < 1 - NEAR_ENOUGH for s in result.shares):
        remarks.append(tr("Apply gives up any room to spare: lock a block to keep it as it is."))
    return remarks


def _table(result: Allocation, unit: str) -> Table:
    """A column with nothing in it is left out."""
    columns: dict[str, Callable[[Share], str]] = {
        tr("Item"): lambda share: counted_label(share.label, share.copies),
        tr("Weight"): lambda share: quantity(share.weight, digits=4),
        tr("Present R"): _present,
        tr("Allocated R"): lambda share: reliability_text(share.hazard),
        tr("Allocated rate (/{unit})", unit=unit): lambda share: quantity(share.rate, digits=4),
        tr("Standing"): lambda share: _standing(result, share),
    }
    cells = {heading: list(map(cell, result.shares)) for heading, cell in columns.items()}
    cells = {heading: column for heading, column in cells.items() if set(column) != {ABSENT}}
    return Table(tuple(cells), tuple(zip(*cells.values(), strict=True)), len(cells) - 1)


def _present(share: Share) -> str:
    return ABSENT if share.present_hazard is None else reliability_text(share.present_hazard)


def _standing(result: Allocation, share: Share) -> str:
    if share.kept:
        return tr(KEPT[share.kept])
    if (ratio := share.ratio) is None:
        return ABSENT
    if result.misses(share):
        return tr("misses, {ratio}×", ratio=quantity(ratio, digits=3 if ratio > 1.01 else 6))
    return tr("meets, {ratio}×", ratio=quantity(ratio, digits=3))


def _side_by_side(results: Mapping[Method, Allocation], lacking: Sequence[Method]) -> Section:
    columns = zip(*(result.shares for result in results.values()), strict=True)
    rows = tuple(
        (
            counted_label(shares[0].label, shares[0].copies),
            *(reliability_text(share.hazard) for share in shares),
        )
        for shares in columns
    )
    items: list[Item] = [
        Table((tr("Item"), *(tr(METHODS[m]) for m in results)), rows, len(results))
    ]
    if lacking:
        names = ", ".join(tr(METHODS[method]) for method in lacking)
        items.append(
            Note(tr("Left out until their inputs are complete: {methods}.", methods=names))
        )
    return Section(tr("Allocated R by each method"), tuple(items))
