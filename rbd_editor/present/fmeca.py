"""Presents what an FMECA finds: totals, the criticality matrix and the rankings."""

from rbd_editor.common.budget import Budget
from rbd_editor.common.i18n import mark, tr
from rbd_editor.design.fmeca.analysing import fmeca_for
from rbd_editor.design.fmeca.checks import MOST_NAMED, some_of, warnings_of
from rbd_editor.design.fmeca.criticality import Fmeca
from rbd_editor.design.fmeca.single_points import SinglePoint
from rbd_editor.model.project import Project
from rbd_editor.model.studies.fmeca import SEVERITY_CLASSES, FmecaStudy
from rbd_editor.present.findings import Findings
from rbd_editor.present.fmeca_sheets import DIGITS, table_of, worksheet_sections
from rbd_editor.present.listing import most_rows
from rbd_editor.present.quantities import quantity
from rbd_editor.present.sections import Figure, Figures, Item, Note, Plot, Section, Table, Tone

_MOST_RANKED = 20
_MOST_IN_A_CELL = 8
_MOST_PLOTTED = 15
_MOST_LISTED = 2000
_MOST_EMPTY_DECADES = 12
_LAWS = {
    "mean": mark(
        "Where the rate changes with age, it is the mean over the time, −ln R(t)/t: {names}."
    ),
    "fixed": mark("A fixed probability counts as rate · t = −ln R, whatever the time: {names}."),
}


def fmeca_findings(project: Project, study: FmecaStudy, budget: Budget) -> Findings:
    result = fmeca_for(project, study, budget)
    return Findings(tuple(fmeca_sections(result)), None, result, lambda: worksheet_sections(result))


def fmeca_sections(result: Fmeca) -> list[Section]:
    sections = [Section(tr("FMECA"), tuple(_summary(result)))]
    ranking = result.ranking()
    if result.matrix:
        note = tr("Modes go by their rows in the worksheet. The worst are at the top right.")
        plot = _matrix_plot(result)
        if len(plot.dots) < sum(map(len, result.matrix.values())):
            note += " " + tr("The plot has the {n} worst of each class.", n=_MOST_PLOTTED)
        sections.append(Section(tr("Criticality matrix"), (Note(note), plot, _matrix(result))))
    if result.criticality:
        rated = [mode for mode in ranking if mode.criticality is not None]
        keys = "item", "mode", "single_point", "severity_class", "criticality"
        table = table_of(result, rated[: most_rows(_MOST_RANKED)], keys, numeric=2)
        sections.append(
            Section(tr("Most critical modes, by class"), (table, *_cut_short(len(rated))))
        )
        sections.append(Section(tr("Item criticality"), (_items(result),)))
    if scored := [mode for mode in ranking if mode.rpn]:
        scored.sort(key=lambda mode: (-(mode.rpn or 0), -(mode.row.severity or 0)))
        columns = "item", "mode", "severity", "occurrence", "detection", "rpn"
        table = table_of(result, scored[: most_rows(_MOST_RANKED)], columns, numeric=4)
        sections.append(
            Section(tr("Highest risk priority numbers"), (table, *_cut_short(len(scored))))
        )
    if len(result.without_modes) > MOST_NAMED:
        names = ", ".join(part.label for part in result.without_modes[:_MOST_LISTED])
        more = _cut_short(len(result.without_modes), _MOST_LISTED)
        sections.append(Section(tr("Blocks without modes"), (Note(names), *more)))
    return sections


def _cut_short(count: int, most: int | None = None) -> list[Note]:
    most = most or most_rows(_MOST_RANKED)
    return [Note(tr("The first {n} of {total}.", n=most, total=count))] * (count > most)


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
        (SinglePoint.YES, mark("Single points of failure: {names}.")),
        (SinglePoint.COMMON_CAUSE, mark("Single points by a common cause: {names}.")),
    ):
        if names := [label for label, basis in bases if basis.single_point is answer]:
            items.append(Note(tr(text, names=some_of(names, 30))))
    if result.criticality:
        text = tr("A mode's criticality is β · α · rate · t, times the quantity of its item.")
        items.append(Note(text))
        for law, text in _LAWS.items():
            if names := [i.name for i in result.items if i.criticality and i.basis.law == law]:
                items.append(Note(tr(text, names=some_of(names))))
    return items


def _class_titles() -> tuple[str, ...]:
    return tuple(f"{name} {tr(title)}" for name, title in reversed(SEVERITY_CLASSES.items()))


def _matrix_plot(result: Fmeca) -> Plot:
    ranking, dots = result.ranking(), []
    for column, name in enumerate(reversed(SEVERITY_CLASSES)):
        modes = [m for m in ranking if m.criticality and m.row.severity_class == name]
        # Neighbours in rank stand side by side, so that equal numbers do not hide each other.
        lanes = min(len(modes), 5)
        for rank, mode in enumerate(modes[:_MOST_PLOTTED]):
            x = column + 0.17 * (rank % lanes - (lanes - 1) / 2)
            dots.append((x, mode.criticality or 0, str(mode.number)))
    return Plot(
        tr("Severity class"),
        tr("Criticality"),
        (),
        log_y=True,
        dots=tuple(dots),
        scatter=True,
        categories=_class_titles(),
    )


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

    return Table((tr("Criticality"), *_class_titles()), tuple(map(row, decades)))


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
