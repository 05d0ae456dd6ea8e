"""Presents the boundaries of a sequential test, and how far the test has come."""

import numpy as np

from rbd_editor.common.arrays import Array
from rbd_editor.common.i18n import tr
from rbd_editor.lifedata.sequential import Lines, SequentialPlan, Verdict
from rbd_editor.model.studies.demonstrating import AcceptanceStudy
from rbd_editor.present.demonstration import at_least
from rbd_editor.present.life_test import listed
from rbd_editor.present.quantities import ABSENT, quantity, with_unit
from rbd_editor.present.sections import Band, Line, Note, Plot, Table, Tone


def verdict_note(verdict: Verdict, unit: str) -> Note:
    time, count = at_least(verdict.time, unit), verdict.failures
    if verdict.decision == "accept":
        return Note(tr("ACCEPT: the test was passed at {time}.", time=time), Tone.GOOD)
    if verdict.decision == "reject":
        return Note(
            tr("REJECT: failure {n}, at {time}, ended the test.", n=count, time=time), Tone.BAD
        )
    text = tr("CONTINUE: with no further failure, the test is passed at {time}.", time=time)
    return Note(text, Tone.WARNING)


def course_notes(study: AcceptanceStudy, unit: str) -> list[Note]:
    texts = []
    if study.elapsed is not None:
        texts.append(tr("The test has run for {time}.", time=quantity(study.elapsed, unit, 9)))
    texts += listed(study.failure_times)
    return [Note(" ".join(texts))] if texts else []


def lines_note(study: AcceptanceStudy, lines: Lines, unit: str) -> Note:
    rule = tr(
        "With r failures, accept when the total time reaches {slope} · r + {accept}. Reject if "
        "failure r comes by {slope} · r {reject}. The table also holds where the test is cut off.",
        slope=quantity(lines.slope, unit),
        accept=quantity(lines.accept, unit),
        reject=f"{'+' if lines.reject < 0 else '−'} {quantity(abs(lines.reject), unit)}",
    )
    origin = (
        tr("These are Wald's lines, which only approximate the risks asked for.")
        if study.wald
        else tr("The lines are placed so that the exact risks are kept.")
    )
    return Note(f"{rule} {origin} {tr('The failure rate is taken to be constant.')}")


def decision_table(plan: SequentialPlan, unit: str) -> Table:
    rows = tuple(
        (str(count), at_least(reject) if reject > 0 else ABSENT, at_least(accept))
        for count, (reject, accept) in enumerate(
            zip(plan.reject, (*plan.accept, None), strict=True)
        )
    )
    headings = tr("Failures"), with_unit(tr("Reject by"), unit), with_unit(tr("Accept at"), unit)
    return Table(headings, rows, 3)


def chart(study: AcceptanceStudy, plan: SequentialPlan, unit: str) -> Plot:
    """Steps, since a count is whole: the test ends when its own line meets one of them."""
    end = plan.accept[-1]
    times = sorted(row.time for row in study.failure_times)[: len(plan.accept)]
    now = min(max([study.elapsed or 0, *times]), end)
    corners = np.unique(np.clip([0, now, *plan.accept, *plan.reject, *times], 0, end))
    # Each corner comes twice, before its step and after it.
    x = np.append(np.repeat(corners, 2), 1.03 * end)

    def steps(times: tuple[float, ...] | list[float]) -> Array:
        counts = [np.searchsorted(times, corners, side=side) for side in ("left", "right")]
        return np.append(np.column_stack(counts), np.nan)

    accept = steps(plan.accept) - 1
    reject = np.minimum(steps(plan.reject), len(plan.accept))
    accept[-2] = reject[-2]
    band = Band(tr("Continue"), x, np.maximum(accept, 0), reject)
    lines = [
        Line(tr("Accept"), x, np.where(x >= plan.accept[0], np.maximum(accept, 0), np.nan)),
        Line(tr("Reject"), x, reject),
    ]
    dots = []
    if times or study.elapsed is not None:
        lines.append(Line(tr("This test"), x, np.where(x <= now, steps(times), np.nan)))
        dots.append((now, float(sum(time <= now for time in times)), tr("now")))
    label = with_unit(tr("Total time"), unit)
    return Plot(label, tr("Failures"), tuple(lines), band=band, dots=tuple(dots))
