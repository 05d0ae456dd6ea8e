"""Turns the rows of a table into failure modes."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from rbd_editor.common import limits
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import mark, tr
from rbd_editor.common.validation import why_refused
from rbd_editor.design.fmeca.checks import some_of
from rbd_editor.design.fmeca.listing import Listing, too_many_modes
from rbd_editor.formats.fmeca.classes import read_class
from rbd_editor.formats.fmeca.layout import COMPUTED
from rbd_editor.formats.tables.layout import AmbiguousTableError
from rbd_editor.formats.tables.reading import Entry, Rows
from rbd_editor.model.parsing import parse
from rbd_editor.model.project import Project
from rbd_editor.model.studies.fmeca import FailureMode, FmecaStudy

NO_TIME = mark("The table gives no other time, so the mission time is 1000 h.")
_OF_AN_ITEM = ("item", "function", "quantity", "rate", "time")
_OF_A_MODE = ("mode", "phase", "local_effect", "next_effect", "system_effect")
_OF_AN_EFFECT = ("severity_class", "severity")


@dataclass(frozen=True)
class Line:
    """`mode` is of no block. Its rate is one unit's, while it runs for `time`."""

    mode: FailureMode
    quantity: int
    time: float | None

    def rate_over(self, time: float) -> float | None:
        if self.mode.rate is None:
            return None
        duty = self.time / time if self.time is not None and time else 1
        return float(f"{self.mode.rate * self.quantity * duty:.14g}")


def lines_of(rows: Rows) -> list[Line]:
    if "mode" not in rows.headings:
        raise AmbiguousTableError(tr('no column is "{field}".', field="mode"))
    if len(rows.entries) > limits.FMECA_ROWS:
        raise too_many_modes()
    lines = []
    for entry, values in _filled_down(rows.entries):
        own = {key: value for key, value in values.items() if key in FailureMode.model_fields}
        try:
            own["severity_class"] = read_class(own.get("severity_class", ""))
            mode = parse(FailureMode, own)
        except InputError as error:
            raise entry.fault(str(error)) from None
        quantity, time = values.get("quantity", 1), values.get("time")
        if not 1 <= quantity <= limits.GROUP_UNITS:
            raise entry.fault(tr("the quantity must be from 1 to {n}.", n=limits.GROUP_UNITS))
        if not 0 <= (time or 0) <= limits.TIME:
            raise entry.fault(tr("the time must not be negative, or too large."))
        lines.append(Line(mode, int(quantity), time))
    return lines


def _filled_down(entries: list[Entry]) -> Iterator[tuple[Entry, dict[str, Any]]]:
    """An empty item or mode is the one above, as under a merged cell."""
    above: dict[str, Any] = {}
    shares: dict[str, float] = {}
    for entry in entries:
        own, kept = dict(entry.values), list[str]()
        if "item" not in own:
            kept += _OF_AN_ITEM
        elif own["item"] == above.get("item"):
            kept += ("quantity", "rate", "time")
        if "item" in own or "mode" in own:
            shares = {}
        else:
            has_effect = any(key in own for key in (*_OF_A_MODE[2:], "beta"))
            kept += ("mode", "phase") if has_effect else (*_OF_A_MODE, *_OF_AN_EFFECT)
            # A further effect has its own part of the mode. A further cause adds nothing to it.
            if "beta" in own or ("alpha" in own and not has_effect):
                own = shares | own
        shares |= {key: own[key] for key in ("alpha", "beta") if key in own}
        above = {key: above[key] for key in kept if key in above} | own
        yield entry, above


def time_in(lines: list[Line]) -> float | None:
    return max((line.time for line in lines if line.time), default=None)


def with_worksheet(project: Project, study: FmecaStudy, rows: Rows) -> tuple[FmecaStudy, list[str]]:
    """The table takes the place of the study's modes. Also returns what the user should know."""
    study, remarks = with_lines(project, study, lines := lines_of(rows))
    return study, [*remarks_on(rows, lines), *remarks]


def with_lines(
    project: Project, study: FmecaStudy, lines: list[Line]
) -> tuple[FmecaStudy, list[str]]:
    listing, remarks = Listing(project, study.diagram), []
    time = study.time or project.mission_time
    if (given := time_in(lines)) and abs(given - time) > 1e-9 * time:
        study, time = study.changed(time=given), given
        remarks.append(tr("The study's time is now the table's."))
    modes, loose, replaced = [], dict[str, None](), False
    for line in lines:
        if len(found := listing.named(line.mode.item)) == 1:
            modes.append(study.placed(line.mode, found[0].places[0]))
            replaced |= line.mode.rate is not None
        else:
            modes.append(_loose(line, time))
            loose[line.mode.item] = None
    if replaced:
        remarks.append(tr("Blocks have their own rates and duties, not the table's."))
    if loose and listing.all:
        remarks.append(tr("No one block has the name: {names}.", names=some_of(list(loose))))
    return study.replaced(modes=tuple(modes)), remarks


def _loose(line: Line, time: float) -> FailureMode:
    try:
        return line.mode.changed(rate=line.rate_over(time))
    except ValueError as error:
        raise InputError(f"{line.mode.item}: {why_refused(error)}") from None


def remarks_on(rows: Rows, lines: list[Line]) -> list[str]:
    remarks = []
    if time_in(lines) and not rows.units["time"]:
        name, unit = rows.headings["time"], rows.time_unit
        remarks.append(tr('Times without a unit in "{name}" are in {unit}.', name=name, unit=unit))
    if any(entry.values.get("severity_class", "").isdecimal() for entry in rows.entries):
        remarks.append(tr("Class 1 was taken as the worst, and 4 as the least."))
    if anew := [rows.headings[key] for key in COMPUTED if key in rows.headings]:
        remarks.append(tr("Worked out anew: {names}.", names=", ".join(anew)))
    differing = [
        str(entry.row)
        for entry, line in zip(rows.entries, lines, strict=True)
        if (given := entry.values.get("rpn", "")).isdecimal() and given != str(line.mode.rpn or 0)
    ]
    if differing:
        remarks.append(
            tr("The RPN given is not S × O × D in rows {rows}.", rows=some_of(differing))
        )
    return remarks
