"""Presents what an FMECA finds: totals, the criticality matrix and the rankings."""

from rbd_editor.common.budget import Budget
from rbd_editor.common.i18n import mark, tr
from rbd_editor.design.fmeca.analysing import fmeca_for
from rbd_editor.design.fmeca.checks import some_of, warnings_of
from rbd_editor.design.fmeca.criticality import Fmeca
from rbd_editor.design.fmeca.single_points import SinglePoint
from rbd_editor.model.project import Project
from rbd_editor.model.studies.fmeca import SEVERITY_CLASSES, FmecaStudy
from rbd_editor.present.findings import Findings
from rbd_editor.present.fmeca_sheets import DIGITS, table_of, worksheet_sections
from rbd_editor.present.quantities import quantity
from rbd_editor.present.sections import Figure, Figures, Item, Note, Section, Table, Tone

_MOST_RANKED = 20
_MOST_IN_A_CELL = 8
_MOST_EMPTY_DECADES = 12
_LAWS = {
    "mean": mark(
        "Where the rate changes with age, it is the mean over the time, −ln R(t)/t: {names}."
    ),
    "fixed": mark("A fixed probability counts as rate · t = −ln R, whatever the time: {names}."),
}


def fmeca_findings(project: Project, study: FmecaStudy, budget: Budget) -> Findings:
    result = fmeca_for(project, study, budget)
    return Findings((*fmeca_sections(result), *worksheet_sections(result)), result=result)


def fmeca_sections(result: Fmeca) -> list[Section]:
    sections = [Section(tr("FMECA"), tuple(_summary(result)))]
    ranking = result.ranking()
    if result.matrix:
        note = tr("Each cell lists rows of the worksheet. The worst are at the top right.")
        sections.append(Section(tr("Criticality matrix"), (_matrix(result), Note(note))))
    if result.criticality:
        rated = [mode for mode in ranking if mode.criticality is not None]
        keys = "item", "mode", "single_point", "severity_class", "criticality"
        table = table_of(result, rated[:_MOST_RANKED], keys, numeric=2)
        sections.append(Section(tr("Most critical modes, by class"), (table,)))
        sections.append(Section(tr("Item criticality"), (_items(result),)))
    if scored := [mode for mode in ranking if mode.rpn]:
        scored.sort(key=lambda mode: (-(mode.rpn or 0), -(mode.row.severity or 0)))
        columns = "item", "mode", "severity", "occurrence", "detection", "rpn"
        table = table_of(result, scored[:_MOST_RANKED], columns, numeric=4)
        sections.append(Section(tr("Highest risk priority numbers"), (table,)))
    return sections


def _summary(result: Fmeca) -> list[Item]:
    figures = [
        Figure(tr("Rows filled in"), str(len(result.ranking()))),
        Figure(tr("Time"), quantity(result.time, result.time_unit)),
    ]
    titles = {str(name): tr(title) for name, title in SEVERITY_CLASSES.items()}
    for name, value in result.criticality.items():
        label = tr("Criticality, class {name}", name=name) if name else tr("Criticality, no class")
        figures.append(
            Figure(label, quantity(value, digits=DIGITS), titles.get(name or "", ""), True)
        )
    items: list[Item] = [Figures(tuple(figures))]
    items += [Note(text, Tone.WARNING) for text in warnings_of(result)]
    bases = [(part.label, result.bases.by_key[key]) for key, part in result.listing.parts.items()]
    for answer, text in (
        (SinglePoint.YES, tr("Single points of failure: {names}.")),
        (SinglePoint.COMMON_CAUSE, tr("Single points by a common cause: {names}.")),
    ):
        if names := [label for label, basis in bases if basis.single_point is answer]:
            items.append(Note(text.format(names=some_of(names, 30))))
    if result.criticality:
        text = tr("A mode's criticality is β · α · rate · t, times the quantity of its item.")
        items.append(Note(text))
        for law, text in _LAWS.items():
            if names := [i.name for i in result.items if i.criticality and i.basis.law == law]:
                items.append(Note(tr(text, names=some_of(names))))
    return items


def _matrix(result: Fmeca) -> Table:
    decades = sorted({decade for _, decade in result.matrix}, reverse=True)
    if decades[0] - decades[-1] <= _MOST_EMPTY_DECADES:
        decades = list(range(decades[0], decades[-1] - 1, -1))
    classes = list(reversed(SEVERITY_CLASSES))

    def row(decade: int) -> tuple[str, ...]:
        low, high = (quantity(float(f"1e{power}")) for power in (decade, decade + 1))
        cells = ([str(m.number) for m in result.matrix.get((c, decade), ())] for c in classes)
        span = tr("{low} to {high}", low=low, high=high)
        return span, *(some_of(numbers, _MOST_IN_A_CELL) for numbers in cells)

    headings = tr("Criticality"), *(f"{name} {tr(SEVERITY_CLASSES[name])}" for name in classes)
    return Table(headings, tuple(map(row, decades)))


def _items(result: Fmeca) -> Table:
    classes = list(result.criticality)
    items = sorted(
        (item for item in result.items if item.criticality),
        key=lambda item: [-item.criticality.get(name, 0) for name in classes],
    )
    titles = (tr("Class {name}", name=name) if name else tr("No class") for name in classes)
    rows = (
        (
            item.name,
            quantity(item.share),
            *(quantity(item.criticality.get(c), digits=DIGITS) for c in classes),
        )
        for item in items
    )
    return Table((tr("Item"), "Σ α", *titles), tuple(rows), numeric_columns=1 + len(classes))
