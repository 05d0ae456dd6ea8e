"""Presents the trade-off between MTBF and MTTR, and its allocation to the blocks."""

from rbd_editor.analysis.availability import LongRun
from rbd_editor.common.budget import Budget
from rbd_editor.common.i18n import mark, tr
from rbd_editor.common.numbers import format_exactly, format_reliability
from rbd_editor.design.availability_goal import Goal
from rbd_editor.design.scaling import with_laws_stretched
from rbd_editor.design.trade_off import Allocation, TradeOff, trade_off_for
from rbd_editor.model.project import Project
from rbd_editor.model.studies.planning import TradeOffStudy
from rbd_editor.present.allowed_region import region_plot, region_table
from rbd_editor.present.findings import Findings, Proposal
from rbd_editor.present.quantities import quantity
from rbd_editor.present.sections import Figure, Figures, Item, Note, Section, Table, Tone

_DEMANDS = {
    "availability": mark("the availability target"),
    "mtbf": mark("the least MTBF"),
    "mttr": mark("the greatest MTTR"),
}


def trade_off_findings(project: Project, study: TradeOffStudy, budget: Budget) -> Findings:
    result = trade_off_for(project, study, budget)
    sections = trade_off_sections(result, project.time_unit, project.mission_time)
    if not (result.allocation and (diagram := study.diagram)):
        return Findings(sections)
    factor = result.allocation.factor

    def apply(project: Project) -> Project:
        return with_laws_stretched(project, diagram, study.vary, factor)

    if factor == 1:
        text = tr("Laws that just meet the target")
    elif study.vary == "repair":
        text = tr("Multiply every repair time by {factor}", factor=quantity(factor))
    else:
        text = tr("Multiply the life of every repaired block by {factor}", factor=quantity(factor))
    return Findings(sections, Proposal(text, apply))


def trade_off_sections(
    result: TradeOff, unit: str = "", usual_mtbf: float = 1000
) -> tuple[Section, ...]:
    """`usual_mtbf` places the plot where there is no limit and no design to go by."""
    goal, allocation = result.goal, result.allocation
    items: list[Item] = [Figures(_figures(goal, result.present, unit))]
    if result.present:
        items.insert(0, _verdict(goal, result.present))
    items += [Note(text, Tone.WARNING) for text in (result.reason, *result.warnings) if text]
    designs = {tr("present"): result.present}
    if allocation and allocation.factor != 1:
        designs[tr("allocated")] = allocation.design
    dots = [
        (design.mean_up_time, design.mean_down_time, label)
        for label, design in designs.items()
        if design and design.mean_up_time and design.mean_down_time
    ]
    plot = region_plot(goal, dots, unit, usual_mtbf)
    return (
        Section(tr("Availability of {a}", a=format_exactly(goal.target)), tuple(items)),
        Section(tr("Allowed region"), (plot, region_table(goal, plot, unit))),
        *([_allocation_section(goal, allocation, unit)] if allocation else []),
    )


def _verdict(goal: Goal, design: LongRun) -> Note:
    if missed := goal.missed(design):
        *first, last = (tr(_DEMANDS[name]) for name in missed)
        demands = tr("{some} and {last}", some=", ".join(first), last=last) if first else last
        return Note(tr("The present design misses {demands}.", demands=demands), Tone.BAD)
    return Note(tr("The present design is in the allowed region."), Tone.GOOD)


def _figures(goal: Goal, present: LongRun | None, unit: str) -> tuple[Figure, ...]:
    figures = [
        Figure(tr("MTTR/MTBF at most"), quantity(goal.ratio), tr("A = MTBF/(MTBF + MTTR)"), True)
    ]
    if least := goal.least_mtbf:
        mttr = quantity(goal.allowed_mttr(least), unit)
        note = tr("with an MTTR of at most {time}", time=mttr)
        figures.append(Figure(tr("Least MTBF"), quantity(least, unit), note))
    if greatest := goal.greatest_mttr:
        mtbf = quantity(goal.needed_mtbf(greatest), unit)
        note = tr("with an MTBF of at least {time}", time=mtbf)
        figures.append(Figure(tr("Greatest MTTR"), quantity(greatest, unit), note))
    if not present:
        return tuple(figures)
    figures.append(Figure(tr("Present availability"), _availability(present), tr("inherent")))
    if (up := present.mean_up_time) and (down := present.mean_down_time):
        needed, allowed = quantity(down / goal.ratio, unit), quantity(up * goal.ratio, unit)
        figures += [
            Figure(
                tr("MTBF (mean up time)"),
                quantity(up, unit),
                tr("at the present MTTR, the target needs {time}", time=needed),
            ),
            Figure(
                tr("MTTR (mean down time)"),
                quantity(down, unit),
                tr("at the present MTBF, the target allows {time}", time=allowed),
            ),
        ]
    return tuple(figures)


def _availability(design: LongRun) -> str:
    return format_reliability(design.availability, design.unavailability)


def _allocation_section(goal: Goal, allocation: Allocation, unit: str) -> Section:
    design, repairs = allocation.design, allocation.vary == "repair"
    figures = (
        Figure(
            tr("Factor on repair times") if repairs else tr("Factor on lives"),
            quantity(allocation.factor),
            tr("set by {demand}", demand=tr(_DEMANDS[allocation.binding])),
            headline=True,
        ),
        Figure(tr("Availability"), _availability(design)),
        Figure(tr("MTBF (mean up time)"), quantity(design.mean_up_time, unit)),
        Figure(tr("MTTR (mean down time)"), quantity(design.mean_down_time, unit)),
    )
    notes = [
        Note(tr("This change alone cannot meet {demand}.", demand=tr(_DEMANDS[name])), Tone.WARNING)
        for name in goal.missed(design)
    ]
    if allocation.factor != 1 and (allocation.factor > 1) == repairs:
        notes.append(Note(tr("The design has room to spare, which this allocation gives up.")))
    several = len({block.diagram for block in allocation.blocks}) > 1
    rows = tuple(
        (
            f"{block.diagram} / {block.name}" if several else block.name,
            quantity(block.mttf, unit),
            quantity(block.mttr, unit),
            quantity(block.allocated_mttr if repairs else block.allocated_mttf, unit),
        )
        for block in allocation.blocks
    )
    last = tr("Allocated MTTR") if repairs else tr("Allocated MTTF")
    table = Table((tr("Block"), tr("MTTF"), tr("MTTR"), last), rows, 3)
    return Section(tr("Allocation to the blocks"), (Figures(figures), *notes, table))
