"""Opens a worksheet as a project."""

import itertools
from collections.abc import Sequence
from typing import Any

from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import mark, tr, tr_n
from rbd_editor.formats.exchange.contract import Choices, Imported, Source
from rbd_editor.formats.fmeca.layout import WORKSHEET
from rbd_editor.formats.fmeca.rows import (
    NO_TIME,
    Line,
    lines_of,
    remarks_on,
    time_in,
    with_lines,
)
from rbd_editor.model.diagram import END, START
from rbd_editor.model.studies.fmeca import FmecaStudy

IN_SERIES = mark(
    "A worksheet shows no redundancy, so its items are in series, and each is a single point of "
    "failure until they are redrawn."
)
NOT_DRAWN = mark("No blocks were drawn, since not every item has a name and one failure rate.")
# A column of failure modes outweighs all that a worksheet shares with a parts list.
_SURE = 50
_USUAL_TIME = 1000.0
_TELLING = {"cause", "local_effect", "system_effect", "severity_class", "severity", "alpha"}


def fit(source: Source, choices: Choices) -> float:
    fields = source.fields(WORKSHEET, choices)
    return _SURE if "mode" in fields and fields & _TELLING else 0


def read(sources: Sequence[Source], choices: Choices) -> Imported:
    [source] = sources
    rows = source.rows(WORKSHEET, choices, lines_of)
    lines = lines_of(rows)
    time = time_in(lines) or choices.time or _USUAL_TIME
    blocks = _blocks(lines, time)
    stops = [START, *(block["id"] for block in blocks), END] if blocks else []
    links = [{"from": a, "to": b} for a, b in itertools.pairwise(stops)]
    diagram = {"name": tr("System"), "blocks": blocks, "links": links}
    # As the description, it also reaches whoever reads only the report.
    caveat = tr(IN_SERIES) if blocks else ""
    project = source.project({"mission_time": time, "description": caveat, "diagrams": [diagram]})
    study = FmecaStudy(name=tr(FmecaStudy.title), diagram=project.diagram().name)
    try:
        study, _ = with_lines(project, study, lines)
    except InputError as error:
        raise source.fault(str(error)) from None
    notes = [*rows.remarks, *remarks_on(rows, lines), caveat or tr(NOT_DRAWN)]
    if not (time_in(lines) or choices.time) and any(line.mode.rate for line in lines):
        notes.append(tr(NO_TIME))
    read = tr_n("An FMECA worksheet of {n} row.", "An FMECA worksheet of {n} rows.", len(lines))
    return Imported(project.replaced(studies=(study,)), read, notes, worksheet=study.name)


def _blocks(lines: list[Line], time: float) -> list[dict[str, Any]]:
    """None unless all can be drawn: a part of the system would pass for the whole."""
    facts: dict[str, set[tuple[float, int, float]]] = {line.mode.item: set() for line in lines}
    for line in lines:
        if line.mode.rate:
            duty = 1 if line.time is None else line.time / time
            facts[line.mode.item].add((line.mode.rate, line.quantity, duty))
    if "" in facts or any(len(found) != 1 for found in facts.values()):
        return []
    blocks = []
    for number, (name, [(rate, count, duty)]) in enumerate(facts.items(), 1):
        life = {"kind": "exponential", "rate": rate}
        group = {"kind": "group", "n": count, "k": count} if count > 1 else {}
        blocks.append({"id": f"B{number}", "name": name, "life": life, "duty": duty, **group})
    return blocks
