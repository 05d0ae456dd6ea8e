"""Presents the best arrangement of parts, and the steps of the two heuristics."""

from collections.abc import Sequence

from rbd_editor.common.budget import Budget
from rbd_editor.common.i18n import tr, tr_n
from rbd_editor.common.numbers import format_reliability
from rbd_editor.design.arrangement import Arrangement, Grouping, arrangement_of, chances_in_series
from rbd_editor.design.drawn import groups_in_series, with_drawn
from rbd_editor.design.parts import Part, parts_for
from rbd_editor.design.rounding import rounded
from rbd_editor.model.diagram import Diagram
from rbd_editor.model.project import Project
from rbd_editor.model.studies.choosing import ArrangementStudy
from rbd_editor.present.findings import Findings, Proposal
from rbd_editor.present.quantities import ABSENT, quantity, reworded
from rbd_editor.present.sections import (
    Figure,
    Figures,
    Item,
    Note,
    Picture,
    Section,
    Table,
    Tone,
)

# Groups, and parts in each. More would be too small to read.
_MOST_PICTURED = 6, 8
_MOST_STEPS = 120


def arrangement_findings(project: Project, study: ArrangementStudy, budget: Budget) -> Findings:
    result = arrangement_of(parts_for(project, study, budget), study.groups, budget)
    groups = result.best.groups
    blocks = [[part.block for part in group] for group in groups]
    diagram = groups_in_series(tr("Best arrangement"), blocks)
    when = quantity(project.mission_time, project.time_unit)
    fits = len(groups) <= _MOST_PICTURED[0] and len(groups[0]) <= _MOST_PICTURED[1]
    return Findings(
        arrangement_sections(result, when, diagram if fits else None),
        Proposal(tr("Draw the best arrangement"), lambda project: with_drawn(project, diagram)),
    )


def arrangement_sections(
    result: Arrangement, when: str = "", diagram: Diagram | None = None
) -> tuple[Section, ...]:
    best = result.best
    parts = [part for group in best.groups for part in group]
    items: list[Item] = [Figures(_figures(result, when)), _verdict(result)]
    if diagram:
        chances = {part.block.id: (part.reliability, part.unreliability) for part in parts}
        items.append(Picture(_shape(best), diagram, chances))
    else:
        items.append(Note(_shape(best)))
    items.append(_places(best))
    top_down = tr("In each round, the best part left goes to the group that is weakest so far.")
    bottom_up = tr("In each round, the worst part left goes to the group that is strongest so far.")
    return (
        Section(tr("Best arrangement") if result.proven else tr("Best found"), tuple(items)),
        Section(tr("Top-down (TDH)"), (Note(top_down), _steps(result.tdh, top_down=True))),
        Section(tr("Bottom-up (BUH)"), (Note(bottom_up), _steps(result.buh, top_down=False))),
    )


def _shape(grouping: Grouping) -> str:
    return tr_n(
        "{n} group of {size} in parallel:",
        "{n} groups in series, each of {size} in parallel:",
        len(grouping.groups),
        size=len(grouping.groups[0]),
    )


def _figures(result: Arrangement, when: str) -> tuple[Figure, ...]:
    def figure(label: str, r: float, q: float, remark: str = "", headline: bool = False) -> Figure:
        note = ", ".join(filter(None, [f"Q = {quantity(q)}", remark]))
        value = format_reliability(r, q)
        return Figure(label, reworded(value, f"R = {value}"), note, headline)

    best, at = result.best, when and tr("at {time}", time=when)
    figures = [figure(tr("Best"), best.reliability, best.unreliability, at, headline=True)]
    if not result.proven:
        figures.append(figure(tr("Bound"), result.reliability_bound, result.unreliability_bound))
    for label, found in ((tr("TDH"), result.tdh), (tr("BUH"), result.buh)):
        figures.append(figure(label, found.reliability, found.unreliability, _loss(found, best)))
    return tuple(figures)


def _loss(found: Grouping, best: Grouping) -> str:
    if best.reliability < 0.5:
        share = 1 - found.reliability / best.reliability if best.reliability else 0
        text = tr("R is {share} lower", share=quantity(100 * share, "%", 3))
    elif best.unreliability:
        share = found.unreliability / best.unreliability - 1
        text = tr("{share} above the best", share=quantity(100 * share, "%", 3))
    else:
        share, text = float(found.unreliability > 0), ""
    return text if share > 1e-12 else tr("as good as the best")


def _verdict(result: Arrangement) -> Note:
    if result.proven:
        return Note(tr("Proven: no other arrangement into equal groups is better."))
    best = result.best
    if best.reliability < 0.5:
        gain = result.reliability_bound / best.reliability - 1 if best.reliability else 0
        room = tr("Another could raise R by {share} at most.", share=_at_most(gain))
    else:
        gain = 1 - result.unreliability_bound / best.unreliability if best.unreliability else 0
        room = tr("Another could lower Q by {share} at most.", share=_at_most(gain))
    return Note(f"{tr('Not proven: there are too many arrangements.')} {room}", Tone.WARNING)


def _at_most(share: float) -> str:
    return quantity(rounded(100 * share, up=True, digits=2), "%")


def _reliability(part: Part) -> str:
    return format_reliability(part.reliability, part.unreliability, 6)


def _places(grouping: Grouping) -> Table:
    rows = (
        (str(number), part.name, _reliability(part), "" if place else _unreliability(group))
        for number, group in enumerate(grouping.groups, 1)
        for place, part in enumerate(group)
    )
    return Table((tr("Group"), tr("Part"), "R", tr("Q of the group")), tuple(rows), 2)


def _unreliability(group: Sequence[Part]) -> str:
    return quantity(chances_in_series([group])[1])


def _steps(grouping: Grouping, top_down: bool) -> Table | Note:
    groups = grouping.groups
    if len(groups) * len(groups[0]) > _MOST_STEPS:
        return Note(tr("The steps are shown for up to {n} parts.", n=_MOST_STEPS))
    rows = []
    for turn in range(len(groups[0])):
        # The sort is stable, so ties keep the order in which the groups were served.
        before = [chances_in_series([group[:turn]]) for group in groups]
        keys = [(q, -r) for r, q in before]
        for number in sorted(range(len(groups)), key=keys.__getitem__, reverse=top_down):
            group = groups[number]
            was = quantity(before[number][1]) if turn else ABSENT
            part, now = group[turn], _unreliability(group[: turn + 1])
            rows.append((str(turn + 1), part.name, _reliability(part), str(number + 1), was, now))
    headings = tr("Round"), tr("Part"), "R", tr("To group"), tr("Its Q before"), tr("Its Q after")
    return Table(headings, tuple(rows), numeric_columns=4)
