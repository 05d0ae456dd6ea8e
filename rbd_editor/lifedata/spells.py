"""Cuts a log of repairable units into spells up and spells down."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime

from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.common.units import conversion
from rbd_editor.lifedata.data import RowError
from rbd_editor.model.studies.up_down import LogRow, UpDownStudy


@dataclass
class Spells:
    """Of one unit. Each spell is its length, and whether its end was seen."""

    up: list[tuple[float, bool]] = field(default_factory=list)
    down: list[tuple[float, bool]] = field(default_factory=list)
    # The lengths of the spells down that follow no known spell up.
    unmatched: list[float] = field(default_factory=list)

    def add_outage(self, up: float | None, down: float | None, restored: bool = True) -> None:
        self.up += [] if up is None else [(up, True)]
        if down is not None:
            self.down.append((down, restored))
            self.unmatched += [down] * (up is None)


def spells_of(study: UpDownStudy, time_unit: str) -> dict[str, Spells]:
    """By unit. Raises RowError, or InputError."""
    rows = [(place, row) for place, row in enumerate(study.data) if any(_cells(row))]
    timed = [place for place, row in rows if row.up is not None or row.down is not None]
    dated = [place for place, row in rows if row.failed or row.restored]
    if timed and dated:
        text = tr("a log has either durations or dates, and not both.")
        raise RowError(text, max(timed[0], dated[0]))
    if timed and (study.since or study.until):
        raise InputError(tr("a log of durations has no dates to be watched since or until."))
    if not (timed or dated or (rows and study.since and study.until)):
        raise InputError(tr("the log has no durations and no dates yet."))
    by_unit: dict[str, list[tuple[int, LogRow]]] = defaultdict(list)
    for place, row in rows:
        by_unit[row.unit].append((place, row))
    if "" in by_unit and len(by_unit) > 1:
        raise RowError(tr("it names no unit, though other rows do."), by_unit[""][0][0])
    if timed:
        return {unit: _of_durations(own) for unit, own in by_unit.items()}
    if not (size := conversion("s", time_unit)):
        raise InputError(
            tr('dates cannot be turned into "{unit}". Give durations.', unit=time_unit)
        )
    if study.since and study.until and study.until <= study.since:
        raise InputError(tr("the end of the watch must come after its start."))
    return {unit: _of_dates(own, study, float(1 / size)) for unit, own in by_unit.items()}


def _cells(row: LogRow) -> tuple[object, ...]:
    return row.unit, row.up is not None, row.down is not None, row.failed, row.restored


def _of_durations(rows: Sequence[tuple[int, LogRow]]) -> Spells:
    """A spell down may have a row of its own."""
    spells, running = Spells(), None
    for place, row in rows:
        if row.up is not None and running is not None:
            text = tr("the unit is still up from an earlier row. Give that row its time down.")
            raise RowError(text, place)
        running = running if row.up is None else row.up
        if row.down is not None:
            spells.add_outage(running, row.down)
            running = None
    spells.up += [(running, False)] if running else []
    return spells


def _of_dates(rows: Sequence[tuple[int, LogRow]], study: UpDownStudy, seconds: float) -> Spells:
    """The dates are all in one form, in which their order as text is their order in time."""

    def between(start: str, end: str) -> float:
        return (
            datetime.fromisoformat(end) - datetime.fromisoformat(start)
        ).total_seconds() / seconds

    spells, up_since, before = Spells(), study.since, None
    outages = [(place, row) for place, row in rows if row.failed or row.restored]
    for place, row in sorted(
        outages, key=lambda entry: (entry[1].failed, entry[1].restored or "~")
    ):
        _check(place, row, before, study)
        up, end = between(up_since, row.failed) if up_since else None, row.restored or study.until
        spells.add_outage(up, between(row.failed, end) if end else None, bool(row.restored))
        up_since, before = row.restored, row
    if up_since and study.until > up_since:
        spells.up.append((between(up_since, study.until), False))
    return spells


def _check(place: int, row: LogRow, before: LogRow | None, study: UpDownStudy) -> None:
    if not row.failed:
        raise RowError(tr("it has no date of failure."), place)
    if row.restored and row.restored < row.failed:
        raise RowError(tr("the unit is restored before it fails."), place)
    if before and (not before.restored or row.failed < before.restored):
        text = tr("the unit is still down from its failure at {date}.", date=before.failed)
        raise RowError(text, place)
    if row.failed < study.since or (study.until and max(row.failed, row.restored) > study.until):
        raise RowError(tr("it lies outside the time that was watched."), place)
