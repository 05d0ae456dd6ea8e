"""Presents the cheapest improvement, and says how far it is proven."""

from rbd_editor.common.budget import Budget
from rbd_editor.common.i18n import tr
from rbd_editor.common.numbers import format_exactly
from rbd_editor.design.allocation.hazards import reliability_text
from rbd_editor.design.allocation.response import KEPT
from rbd_editor.design.improvement.api import Improvement, Upgrade, improvement_for
from rbd_editor.design.rounding import rounded
from rbd_editor.model.project import Project
from rbd_editor.model.studies.allocation import ImprovementStudy
from rbd_editor.present.allocation import (
    applier,
    counted_label,
    system_figure,
    target_title,
    warning_notes,
)
from rbd_editor.present.findings import Findings, Proposal
from rbd_editor.present.quantities import quantity
from rbd_editor.present.sections import Figure, Figures, Item, Note, Section, Table, Tone


def improvement_findings(project: Project, study: ImprovementStudy, budget: Budget) -> Findings:
    result = improvement_for(project, study, budget)
    sections = improvement_sections(result, project.time_unit)
    if not result.apply:
        return Findings(sections)
    text = (
        tr("Scale the life laws of the blocks to improve")
        if result.cost
        else tr("Laws that meet the target")
    )
    return Findings(sections, Proposal(text, applier(project, lambda: result.project)))


def improvement_sections(result: Improvement, unit: str) -> tuple[Section, ...]:
    title = target_title(tr("Improvement"), result.target, result.time, unit)
    figures = [system_figure(tr("Present system"), result.present_hazard or 0)]
    if result.cost:
        figures.insert(0, Figure(tr("Cost"), quantity(result.cost), headline=True))
        figures.append(system_figure(tr("As improved"), result.hazard))
    ranked = sorted(result.upgrades, key=lambda upgrade: -upgrade.cost)
    rows = tuple(
        (
            counted_label(upgrade.label, upgrade.copies),
            quantity(upgrade.cost, digits=4),
            reliability_text(upgrade.present_hazard or 0),
            reliability_text(upgrade.hazard),
            quantity(upgrade.halvings, digits=3),
            quantity(upgrade.halving_cost),
            _limit(upgrade),
        )
        for upgrade in ranked
    )
    headings = (
        tr("Item"),
        tr("Cost"),
        tr("Present R"),
        tr("Improved R"),
        tr("Halvings"),
        tr("Cost each"),
        tr("Limit"),
    )
    bars = tuple(upgrade.cost / (ranked[0].cost or 1) for upgrade in ranked)
    items: list[Item] = [_verdict(result), Figures(tuple(figures)), *warning_notes(result.warnings)]
    return (Section(title, (*items, Table(headings, rows, 6, bars))),)


def _verdict(result: Improvement) -> Note:
    if not result.cost:
        return Note(
            tr("The present design meets the target, so nothing needs improving."), Tone.GOOD
        )
    if result.proven:
        return Note(
            tr("Proven: no design that meets the target is cheaper by more than 0.1%."), Tone.GOOD
        )
    text = tr("A local optimum, not proven: it meets the target, but a cheaper design may exist.")
    if result.bound > 0:
        least = quantity(rounded(result.bound, up=False))
        text += " " + tr("None costs less than {cost}.", cost=least)
    return Note(text, Tone.WARNING)


def _limit(upgrade: Upgrade) -> str:
    if upgrade.kept:
        return tr(KEPT[upgrade.kept])
    if upgrade.at_ceiling:
        return tr("at its ceiling")
    return "" if upgrade.ceiling is None else format_exactly(upgrade.ceiling)
