"""Presents a derating study."""

from collections import Counter
from collections.abc import Sequence

from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import mark, tr, tr_n
from rbd_editor.design.derating.checks import Derating, StressCheck, Verdict, check_study
from rbd_editor.model.project import Project
from rbd_editor.model.studies.derating import DeratingStudy
from rbd_editor.present.derating_plots import ratio_plot, temperature_plot
from rbd_editor.present.findings import Findings
from rbd_editor.present.quantities import ABSENT, percent, quantity
from rbd_editor.present.sections import Figure, Figures, Item, Note, Section, Table, Tone

VERDICTS: dict[Verdict, tuple[str, Tone]] = {
    "over_rating": (mark("OVER RATING"), Tone.BAD),
    "over_limit": (mark("OVER LIMIT"), Tone.BAD),
    "not_checked": (mark("Not checked"), Tone.WARNING),
    "within": (mark("Within"), Tone.PLAIN),
}


def derating_findings(project: Project, study: DeratingStudy, budget: Budget) -> Findings:
    if not study.stresses:
        raise InputError(tr("Type or import the stresses: a row for each stress on each part."))
    return Findings(derating_sections(study, check_study(study, budget)))


def derating_sections(study: DeratingStudy, result: Derating) -> tuple[Section, ...]:
    ranked = sorted(result.checks, key=lambda check: check.rank)
    sections = [Section(tr("Derating"), (*_summary(result), *_warnings(result)))]
    if ratios := [check for check in ranked if check.ratio is not None]:
        sections.append(Section(tr("Stress ratios"), (_ratios(ratios), ratio_plot(ratios))))
    if hot := [check for check in ranked if check.margin is not None]:
        sections.append(Section(tr("Temperatures"), (_temperatures(hot), temperature_plot(hot))))
    if rest := [check for check in ranked if check.reason]:
        rows = tuple((check.row.part, check.row.stress, check.reason) for check in rest)
        table = Table((tr("Part"), tr("Stress"), tr("Why")), rows)
        sections.append(Section(tr("Not checked"), (table,)))
    if rules := _rules(study):
        sections.append(Section(tr("Rules"), (rules,)))
    return tuple(sections)


def verdict_text(check: StressCheck) -> str:
    return tr(VERDICTS[check.verdict][0])


def against_limit(check: StressCheck) -> tuple[str, str]:
    """The ratio or the margin, and its limit, with enough digits to tell them apart."""
    is_ratio, limit = check.ratio is not None, check.limit or 0
    value = (check.ratio if is_ratio else check.margin) or 0
    for digits in range(3, 16):
        own, allowed = (
            percent(v, digits) if is_ratio else quantity(v, "K", digits) for v in (value, limit)
        )
        if own != allowed or not check.offends:
            break
    return own, allowed


def _summary(result: Derating) -> list[Item]:
    counts, total = Counter(check.verdict for check in result.checks), len(result.checks)
    if over := counts["over_rating"] + counts["over_limit"]:
        text = tr_n("{n} stress is over its limit.", "{n} stresses are over their limits.", over)
        verdict = Note(text, Tone.BAD)
    elif result.passes:
        verdict = Note(tr("Every stress is within its limit."), Tone.GOOD)
    else:
        verdict = Note(tr("Some stresses could not be checked."), Tone.WARNING)
    figures = (
        (tr("Parts"), len({check.row.part for check in result.checks})),
        (tr("Stresses"), total),
        (tr("Over the rating"), counts["over_rating"]),
        (tr("Over the limit only"), counts["over_limit"]),
        (tr("Not checked"), counts["not_checked"]),
    )
    return [verdict, Figures(tuple(Figure(label, str(n)) for label, n in figures if n))]


def _warnings(result: Derating) -> list[Item]:
    return [Note(text, Tone.WARNING) for text in result.warnings]


def _ratios(checks: Sequence[StressCheck]) -> Table:
    return _table(checks, tr("Ratio"), tr("Limit"))


def _temperatures(checks: Sequence[StressCheck]) -> Table:
    return _table(checks, tr("Margin"), tr("Needed"))


def _table(checks: Sequence[StressCheck], *last: str) -> Table:
    rows = tuple(
        (
            check.row.part,
            check.row.stress,
            verdict_text(check),
            *(quantity(v, check.row.unit) for v in (check.row.applied, check.row.rated)),
            *against_limit(check),
        )
        for check in checks
    )
    headings = tr("Part"), tr("Stress"), tr("Verdict"), tr("Applied"), tr("Rated"), *last
    return Table(headings, rows, 4, tones=tuple(VERDICTS[c.verdict][1] for c in checks))


def _rules(study: DeratingStudy) -> Table | None:
    given = [
        (r.part_type or tr("any"), r.stress or tr("any"), r.limit, r.margin) for r in study.rules
    ]
    given.append((tr("all others"), "", study.limit, study.margin))
    rows = tuple(
        (part_type, stress, percent(limit) if limit else ABSENT, quantity(margin, "K"))
        for part_type, stress, limit, margin in given
        if limit or margin is not None
    )
    return Table((tr("Type"), tr("Stress"), tr("Limit"), tr("Margin")), rows, 2) if rows else None
