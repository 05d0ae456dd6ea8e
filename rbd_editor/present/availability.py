"""Presents availability: the long run, the mission, and each block's share of the downtime."""

from collections.abc import Sequence

from rbd_editor.analysis.availability import Availability, availability_by
from rbd_editor.analysis.long_run import Uptime
from rbd_editor.analysis.repair_model import RepairModel, repair_model_of
from rbd_editor.analysis.repairables import has_repair
from rbd_editor.analysis.system import System
from rbd_editor.analysis.upkeep import Counting
from rbd_editor.common.errors import TooComplexError
from rbd_editor.common.i18n import mark, tr, tr_n
from rbd_editor.common.numbers import format_exactly, format_reliability
from rbd_editor.present.availability_curves import AVAILABILITY_PLOTS, availability_plot
from rbd_editor.present.listing import most_rows
from rbd_editor.present.quantities import ABSENT, quantity
from rbd_editor.present.repair_notes import repair_notes
from rbd_editor.present.sections import Figure, Figures, Item, Note, Section, Table, Tone
from rbd_editor.present.simulation import simulated_availability

__all__ = ["AVAILABILITY_PLOTS", "availability_plot", "availability_sections", "sections_of"]

_MOST_BLOCKS = 20
_KINDS = {
    "inherent": mark("Inherent (repair only)"),
    "achieved": mark("Achieved (+ preventive)"),
    "operational": mark("Operational (+ delays)"),
}


def availability_sections(
    system: System, since: float = 0, times: Sequence[float] | None = None
) -> list[Section]:
    """Where there is no exact method, one section that says why."""
    if not has_repair(system):
        advice = tr("Give a block a repair law to see the availability.")
        return [Section(tr("Availability"), (Note(advice),))]
    try:
        model = repair_model_of(system)
        return sections_of(system, model, availability_by(model, system, times, since))
    except TooComplexError as error:
        return [Section(tr("Availability"), (Note(str(error), Tone.WARNING),))]


def sections_of(
    system: System, model: RepairModel, result: Availability, required: float | None = None
) -> list[Section]:
    if result.simulations:
        why = Note(result.reasons["inherent"], Tone.WARNING)
        return [simulated_availability(run, why) for run in result.simulations]
    unit = system.project.time_unit
    notes = [] if required is None else [_verdict(result, required)]
    notes += repair_notes(system, model, result)
    sections = [
        Section(tr("Long run (inherent: repair only)"), (*notes, *_long_run(result, unit))),
        _mission(result, unit),
    ]
    if any(map(model.adds_downtime, (Counting.ACHIEVED, Counting.OPERATIONAL))):
        sections.append(_with_upkeep(model, result, unit))
    if len(result.downtime_shares) > 1:
        sections.append(
            _shares(model, result, unit, tr("Event") if system.is_tree else tr("Block"))
        )
    return sections


def _verdict(result: Availability, required: float) -> Note:
    value = format_exactly(required)
    if result.inherent and result.inherent.meets(required):
        return Note(tr("PASS: the steady A meets the required {a}.", a=value), Tone.GOOD)
    if result.inherent and result.exact:
        return Note(tr("FAIL: the steady A is below the required {a}.", a=value), Tone.BAD)
    return Note(tr("FAIL: the steady A is not sure to meet the required {a}.", a=value), Tone.BAD)


def _long_run(result: Availability, unit: str) -> list[Item]:
    if not (run := result.inherent):
        return [Note(result.reasons["inherent"], Tone.WARNING)]
    about = "" if result.exact else "≈ "
    steady = about + format_reliability(run.availability, run.unavailability)
    figures = [
        Figure(tr("Availability A"), steady, headline=True),
        Figure(tr("Unavailability 1 − A"), about + quantity(run.unavailability, digits=7)),
    ]
    if (hours := run.downtime_a_year(unit)) is not None:
        figures.append(Figure(tr("Downtime a year"), about + _duration(hours)))
    if reason := result.reasons.get("failure_frequency"):
        return [Figures(tuple(figures)), Note(reason)]
    figures.append(
        Figure(tr("Failure frequency"), about + quantity(run.failure_frequency, f"/{unit}"))
    )
    if run.mtbf is None:
        reason = (
            tr("In the long run the system stays up or stays down, so there is no MTBF.")
            if run.availability and run.unavailability
            else tr("In the long run the system stays up, so there is no MTBF.")
            if run.availability
            else tr("In the long run the system stays down, so there is no MTBF.")
        )
        return [Figures(tuple(figures)), Note(reason)]
    figures += [
        Figure(tr("MTBF (up + down)"), about + quantity(run.mtbf, unit)),
        Figure(tr("Mean up time"), about + quantity(run.mean_up_time, unit)),
        Figure(tr("Mean down time"), about + quantity(run.mean_down_time, unit)),
    ]
    return [Figures(tuple(figures))]


def _duration(hours: float | None, digits: int = 4) -> str:
    if not hours or hours >= 1:
        return quantity(hours, "h", digits)
    minutes = 60 * hours
    return quantity(minutes, "min", digits) if minutes >= 1 else quantity(60 * minutes, "s", digits)


def _mission(result: Availability, unit: str) -> Section:
    start, end = (quantity(time, unit, 8) for time in (result.since, result.times.max(initial=0)))
    title = tr("Availability from {start} to {end}", start=start, end=end)
    if reason := result.reasons.get("points"):
        text = tr("Only the long run is exact.")
        return Section(title, (Note(f"{text} {reason}", Tone.WARNING),))
    about = "" if result.exact else "≈ "
    pairs = (
        (result.availability, result.unavailability),
        (result.mission_availability, result.mission_unavailability),
    )
    rows = [
        [
            about + text
            for up, down in pairs
            for text in (format_reliability(up[i], down[i]), quantity(down[i]))
        ]
        for i in range(len(result.times))
    ]
    if len(rows) != 1:
        headings = (f"t ({unit})", "A(t)", "1 − A(t)", tr("Mission A"), tr("1 − mission A"))
        cells = (
            (quantity(time, digits=8), *row) for time, row in zip(result.times, rows, strict=True)
        )
        return Section(title, (Table(headings, tuple(cells), len(headings)),))
    downtime = result.mission_unavailability[0] * (result.times[0] - result.since)
    figures = (
        Figure(tr("Mission availability"), rows[0][2]),
        Figure(tr("Expected downtime"), about + quantity(downtime, unit)),
        Figure(tr("A at the end"), rows[0][0]),
        Figure(tr("1 − A at the end"), rows[0][1]),
    )
    return Section(title, (Figures(figures),))


def _with_upkeep(model: RepairModel, result: Availability, unit: str) -> Section:
    about = "" if result.exact else "≈ "
    figures = []
    for name, label in _KINDS.items():
        run: Uptime | None = getattr(result, name)
        value, note = ABSENT, ""
        if run:
            value = about + format_reliability(run.availability, run.unavailability, 7)
            hours = run.downtime_a_year(unit)
            note = "" if hours is None else tr("{time} a year", time=_duration(hours, 3))
        figures.append(Figure(tr(label), value, note))
    reasons = dict.fromkeys(result.reasons.get(name) for name in ("achieved", "operational"))
    notes = [Note(reason, Tone.WARNING) for reason in reasons if reason]
    if result.achieved and model.layout.start_in_step():
        text = tr(
            "From new, units that are replaced at the same age go down together until failures "
            "put them out of step. Only the simulation counts that."
        )
        notes.append(Note(text))
    return Section(tr("Long run with maintenance"), (Figures(tuple(figures)), *notes))


def _shares(model: RepairModel, result: Availability, unit: str, heading: str) -> Section:
    assert result.inherent
    labels = {part.block.id: part.block.label for part in model.layout.parts}
    shares = [entry for entry in result.downtime_shares.items() if entry[1] > 0]
    listed, hours = shares[: most_rows(_MOST_BLOCKS)], result.inherent.downtime_a_year(unit)
    down = result.inherent.unavailability
    items: list[Item] = [
        Table(
            (heading, tr("Share"), "1 − A" if hours is None else tr("A year")),
            tuple(
                (
                    labels[block],
                    quantity(100 * share, "%", 3),
                    quantity(share * down, digits=3)
                    if hours is None
                    else _duration(share * hours, 3),
                )
                for block, share in listed
            ),
            numeric_columns=2,
            bars=tuple(share / listed[0][1] for _, share in listed),
            blocks=tuple(model.expansion.drawn_as([block]) for block, _ in listed),
        )
    ]
    if more := len(shares) - len(listed):
        items.append(
            Note(tr_n("{n} lesser one is not listed.", "{n} lesser ones are not listed.", more))
        )
    return Section(tr("Share of the downtime"), tuple(items))
