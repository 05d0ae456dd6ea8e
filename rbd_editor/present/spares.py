"""Presents the number of spares, with the Poisson table."""

import numpy as np

from rbd_editor.common.budget import Budget
from rbd_editor.common.i18n import tr, tr_n
from rbd_editor.common.numbers import complement, format_exactly, format_reliability
from rbd_editor.design.spares import Spares, spares_for, with_spares
from rbd_editor.design.subjects import diagram_of, maintained_block
from rbd_editor.model.project import Project
from rbd_editor.model.studies.planning import SparesStudy
from rbd_editor.present.findings import Findings, Proposal
from rbd_editor.present.quantities import quantity
from rbd_editor.present.sections import Figure, Figures, Line, Note, Plot, Section, Table, Tone


def spares_findings(project: Project, study: SparesStudy, budget: Budget) -> Findings:
    result = spares_for(project, study)
    if study.block is None:
        return Findings(spares_sections(result, project.time_unit))
    diagram = diagram_of(project, study)
    block = maintained_block(project, diagram, study.block)
    proposal = Proposal(
        tr_n(
            'Stock {n} spare for "{name}"',
            'Stock {n} spares for "{name}"',
            result.spares,
            name=block.label,
        ),
        lambda project: with_spares(project, diagram.name, block.id, result.spares),
    )
    return Findings(spares_sections(result, project.time_unit, block.label), proposal)


def spares_sections(result: Spares, unit: str = "", block: str = "") -> tuple[Section, ...]:
    demand = tr_n(
        "{n} unit × {rate} × {time}",
        "{n} units × {rate} × {time}",
        result.units,
        rate=quantity(result.rate, unit and f"/{unit}"),
        time=quantity(result.time, unit, 8),
    )
    figures = (
        Figure(tr("Spares needed"), str(result.spares), headline=True),
        Figure(
            tr("Chance of enough"),
            format_reliability(result.probability, result.shortage, 6),
            tr("at least {confidence} is asked", confidence=format_exactly(result.confidence)),
        ),
        Figure(tr("Chance of running short"), quantity(result.shortage, digits=4)),
        Figure(tr("Expected failures"), quantity(result.expected_failures), demand),
    )
    title = tr('Spares for "{name}"', name=block) if block else tr("Spares")
    warnings = (Note(text, Tone.WARNING) for text in result.warnings)
    return (
        Section(title, (Figures(figures), *warnings)),
        Section(tr("Poisson table"), (_plot(result), _table(result))),
    )


def _plot(result: Spares) -> Plot:
    """Of the shortage: the chance of enough is often too near 1 to show anything."""
    counts, short = np.array([(row.spares, row.shortage) for row in result.table], dtype=float).T
    return Plot(
        tr("Spares"),
        tr("Chance of running short"),
        (Line(tr("Short"), counts, short),),
        log_y=True,
        y_limit=1,
        whole_x=True,
        y_mark=(complement(result.confidence), tr("allowed")),
        x_mark=(result.spares, tr("{n} needed", n=result.spares)),
    )


def _table(result: Spares) -> Table:
    rows = tuple(
        (
            tr("{n} (needed)", n=row.spares) if row.spares == result.spares else str(row.spares),
            format_reliability(row.probability, row.shortage, 5, 9),
            quantity(row.shortage, digits=4),
            quantity(row.exactly, digits=4),
        )
        for row in result.table
    )
    return Table((tr("Spares"), tr("Enough"), tr("Short"), tr("Exactly")), rows, 3)
