"""Presents the voting designs, with a plot of one kind of failure against the other."""

import numpy as np

from rbd_editor.common.budget import Budget
from rbd_editor.common.i18n import tr, tr_n
from rbd_editor.design.channels import channel_of, dangerous_figure, with_vote
from rbd_editor.design.voting import Vote, Voting, voting
from rbd_editor.model.project import Project
from rbd_editor.model.studies.choosing import VotingStudy
from rbd_editor.present.findings import Findings, Proposal
from rbd_editor.present.quantities import quantity
from rbd_editor.present.sections import (
    Figure,
    Figures,
    Item,
    Line,
    Note,
    Plot,
    Section,
    Table,
    Tone,
)

_MOST_PLOTTED = 6


def voting_findings(project: Project, study: VotingStudy, budget: Budget) -> Findings:
    result = voting(
        dangerous_figure(project, study),
        study.safe,
        up_to=study.up_to,
        beta=study.beta,
        max_dangerous=study.max_dangerous,
        max_safe=study.max_safe,
    )
    label = study.block and channel_of(project, study).label
    when = quantity(project.mission_time, project.time_unit)
    source = tr(
        'A channel\'s dangerous figure is Q({time}) of one unit of "{name}".', time=when, name=label
    )
    sections = voting_sections(result, source if label else "")
    if not (best := result.best):
        return Findings(sections)
    if label:
        text = tr('Make "{name}" a {m}-of-{n} group', name=label, m=best.m, n=best.n)
    else:
        text = tr("Draw the {m}-of-{n} group", m=best.m, n=best.n)
    return Findings(sections, Proposal(text, lambda project: with_vote(project, study, best)))


def voting_sections(result: Voting, source: str = "", plotted: bool = True) -> tuple[Section, ...]:
    plots = _plots(result) if plotted else []
    items: list[Item] = [
        Figures(_figures(result)),
        *[Note(source)] * bool(source),
        *_verdict(result),
        *plots,
    ]
    legend = tr(
        "m/n trips when m of its n channels call for it. It fails dangerously when more than "
        "n − m channels do, and safely (a false trip) when m or more do."
    )
    return (
        Section(tr("Voting"), tuple(items)),
        Section(tr("All designs"), (Note(legend), _table(result))),
    )


def _is_limited(result: Voting) -> bool:
    return (result.max_dangerous, result.max_safe) != (None, None)


def _figures(result: Voting) -> tuple[Figure, ...]:
    def limit(value: float | None) -> str:
        return "" if value is None else tr("must be below {limit}", limit=quantity(value))

    figures = []
    if best := result.best:
        figures += [
            Figure(tr("Smallest design"), best.name, headline=True),
            Figure(tr("Dangerous failure"), quantity(best.dangerous), limit(result.max_dangerous)),
            Figure(tr("Safe failure"), quantity(best.safe), limit(result.max_safe)),
        ]
    elif _is_limited(result):
        limits = [
            (tr("Dangerous failure"), result.max_dangerous),
            (tr("Safe failure"), result.max_safe),
        ]
        figures.append(Figure(tr("Smallest design"), tr("none"), headline=True))
        figures += [Figure(label, limit(value)) for label, value in limits if value is not None]
    one = result.designs["1/1"]
    channel = tr("{d} dangerous, {s} safe", d=quantity(one.dangerous), s=quantity(one.safe))
    figures.append(Figure(tr("One channel"), channel))
    if result.beta:
        d, s = quantity(result.common_dangerous), quantity(result.common_safe)
        common = tr("{d} dangerous, {s} safe", d=d, s=s)
        figures.append(Figure(tr("Common cause"), common, f"β = {quantity(result.beta)}"))
    return tuple(figures)


def _verdict(result: Voting) -> list[Note]:
    if result.best:
        return []
    if not _is_limited(result):
        return [Note(tr("Give a limit to have the smallest design picked."))]
    none = tr_n(
        "No design of {n} channel keeps within the limits.",
        "No design of up to {n} channels keeps within the limits.",
        max(vote.n for vote in result.designs.values()),
    )
    floors = (result.common_dangerous, result.max_dangerous), (result.common_safe, result.max_safe)
    if 0 in (result.max_dangerous, result.max_safe):
        why = tr("Nothing is below a limit of 0.")
    elif any(limit is not None and floor >= limit for floor, limit in floors):
        why = tr("The common cause alone reaches a limit, so more channels cannot help.")
    else:
        why = tr("Try more channels, or better ones.")
    return [Note(f"{none} {why}", Tone.WARNING)]


def _table(result: Voting) -> Table:
    def standing(vote: Vote) -> tuple[str, ...]:
        if not _is_limited(result):
            return ()
        if vote.within_limits:
            return (tr("met: smallest") if vote is result.best else tr("met"),)
        if result.max_dangerous is None or vote.dangerous < result.max_dangerous:
            return (tr("safe missed"),)
        is_safe = result.max_safe is None or vote.safe < result.max_safe
        return (tr("dangerous missed") if is_safe else tr("both missed"),)

    rare = tr("rare-event")
    rows = (
        (
            vote.name,
            *standing(vote),
            *map(quantity, (vote.dangerous, vote.rare_dangerous, vote.safe, vote.rare_safe)),
        )
        for vote in result.designs.values()
    )
    limits = [tr("Limits")] * _is_limited(result)
    return Table(("m/n", *limits, tr("Dangerous"), rare, tr("Safe"), rare), tuple(rows), 4)


def _plots(result: Voting) -> list[Item]:
    best = result.best
    wanted = [
        v for v in result.designs.values() if v.n <= _MOST_PLOTTED or (best and v.n == best.n)
    ]
    if not (shown := [vote for vote in wanted if min(vote.dangerous, vote.safe) > 1e-300]):
        return []
    lines = tuple(
        Line(f"n = {n}", *np.array([(v.safe, v.dangerous) for v in shown if v.n == n]).T)
        for n in sorted({vote.n for vote in shown})
    )
    plot = Plot(
        tr("Safe failure"),
        tr("Dangerous failure"),
        lines,
        log_x=True,
        log_y=True,
        x_mark=(result.max_safe, tr("limit")) if result.max_safe else None,
        y_mark=(result.max_dangerous, tr("limit")) if result.max_dangerous else None,
        dots=tuple((vote.safe, vote.dangerous, vote.name) for vote in shown),
        scatter=True,
        chosen=best.name if best else "",
    )
    partial = Note(tr("The plot leaves out some designs. The table has them all."))
    return [plot, *[partial] * (len(shown) < len(result.designs))]
