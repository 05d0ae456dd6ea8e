"""Presents importance: a ranked table with bars, and the leading blocks over time."""

import numpy as np

from rbd_editor.analysis.curves import changes_with_time, natural_end
from rbd_editor.analysis.expansion import Depth
from rbd_editor.analysis.importance import MEASURES, Importance, importance_of, importance_over_time
from rbd_editor.analysis.system import System
from rbd_editor.common.i18n import mark, tr, tr_n
from rbd_editor.present.listing import most_rows
from rbd_editor.present.quantities import quantity
from rbd_editor.present.sections import Item, Line, Note, Plot, Section, Table

_MOST_LINES = 5
_OF_EVENTS = {
    "criticality": mark("The share of Q that would go if the event could not occur."),
    "birnbaum": mark("Q if the event has occurred, less Q if it has not."),
    "diagnostic": mark("The chance that it has occurred, given that the top event has."),
    "raw": mark("Risk achievement worth: by what factor Q rises once it has occurred."),
    "rrw": mark("Risk reduction worth: by what factor Q falls if it cannot occur."),
    "structural": mark("Birnbaum's measure with every event at a probability of 0.5."),
}


def _given(system: System) -> list[str]:
    return [name for name in MEASURES if system.coherent or name != "structural"]


def _held(system: System, measure: str) -> str:
    return measure if measure in _given(system) else "birnbaum"


def meaning_of(system: System, measure: str) -> str:
    measure = _held(system, measure)
    return tr(_OF_EVENTS[measure] if system.is_tree else MEASURES[measure][1])


def caveats(system: System) -> list[Note]:
    """What must be known of the rows before they are read."""
    texts = [] if system.exact else [tr("These figures are estimates, and have no bounds.")]
    if system.expansion.depth is Depth.SUBDIAGRAMS_WHOLE:
        texts.append(tr("The copies hold too many blocks to list, so a subdiagram counts as one."))
    elif system.expansion.shares:
        texts.append(tr("A member of a common cause stands for its own causes alone."))
    if not system.coherent:
        texts.append(
            tr(
                "With NOT or XOR, Birnbaum and criticality are below 0 where a failure lowers Q, "
                "and can be 0 for an event that matters. There is no structural importance."
            )
        )
    return [Note(text) for text in texts]


def importance_table(
    system: System, result: Importance, measure: str, most: int | None = None
) -> Table:
    """Ranked by `measure`, which is the first column and has the bars."""
    measure = _held(system, measure)
    rows, names = result.ranking(measure)[:most], list(dict.fromkeys([measure, *_given(system)]))
    values = getattr(result, measure)[rows]
    largest = values[np.isfinite(values)].max(initial=0) or 1
    return Table(
        (
            tr("Event") if system.is_tree else tr("Block"),
            *(tr(MEASURES[name][0]) for name in names),
        ),
        tuple(
            (
                system.blocks[row].label,
                *(quantity(getattr(result, n)[row], digits=4) for n in names),
            )
            for row in rows
        ),
        numeric_columns=len(names),
        bars=tuple(np.nan_to_num(np.clip(values / largest, 0, 1)).tolist()),
        blocks=tuple(system.expansion.drawn_as([result.blocks[row]]) for row in rows),
    )


def importance_plot(system: System, result: Importance, measure: str) -> Plot:
    measure = _held(system, measure)
    rows, project = result.ranking(measure)[:_MOST_LINES], system.project
    times = np.linspace(
        0, natural_end(system), 81 if system.formula.room_for_slopes < 200_000 else 21
    )[1:]
    curves = importance_over_time(system, measure, rows, times)
    return Plot(
        tr("Time ({unit})", unit=project.time_unit),
        tr(MEASURES[measure][0]),
        tuple(
            Line(system.blocks[row].label, times, y) for row, y in zip(rows, curves, strict=True)
        ),
        log_y=measure in ("raw", "rrw"),
        x_mark=(project.mission_time, tr("mission")),
    )


def importance_section(
    system: System, result: Importance | None = None, most: int | None = 40, with_plot: bool = True
) -> Section | None:
    if not system.blocks:
        return None
    result, project = result or importance_of(system), system.project
    measure = project.colouring if project.colouring in MEASURES else "criticality"
    table = importance_table(system, result, measure, most and most_rows(most))
    items: list[Item] = [*caveats(system), table]
    if more := len(result.blocks) - len(table.rows):
        items.append(
            Note(tr_n("{n} lesser one is not listed.", "{n} lesser ones are not listed.", more))
        )
    items += [Note(f"{tr(MEASURES[n][0])}: {meaning_of(system, n)}") for n in _given(system)]
    if with_plot and changes_with_time(system):
        items.append(importance_plot(system, result, measure))
    title = tr("Importance at {time}", time=quantity(result.time, project.time_unit, 8))
    return Section(title, tuple(items))
