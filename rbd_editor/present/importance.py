"""Presents importance: a ranked table with bars, and the leading blocks over time."""

import numpy as np

from rbd_editor.analysis.curves import changes_with_time, natural_end
from rbd_editor.analysis.expansion import Depth
from rbd_editor.analysis.importance import MEASURES, Importance, importance_of, importance_over_time
from rbd_editor.analysis.system import System
from rbd_editor.common.i18n import tr, tr_n
from rbd_editor.present.quantities import quantity
from rbd_editor.present.sections import Item, Line, Note, Plot, Section, Table

_MOST_LINES = 5


def caveats(system: System) -> list[Note]:
    """What must be known of the rows before they are read."""
    texts = [] if system.exact else [tr("These figures are estimates, and have no bounds.")]
    if system.expansion.depth is Depth.SUBDIAGRAMS_WHOLE:
        texts.append(tr("The copies hold too many blocks to list, so a subdiagram counts as one."))
    elif system.expansion.shares:
        texts.append(tr("A member of a common cause stands for its own causes alone."))
    return [Note(text) for text in texts]


def importance_table(
    system: System, result: Importance, measure: str, most: int | None = None
) -> Table:
    """Ranked by `measure`, which is the first column and has the bars."""
    rows, names = result.ranking(measure)[:most], list(dict.fromkeys([measure, *MEASURES]))
    values = getattr(result, measure)[rows]
    largest = values[np.isfinite(values)].max(initial=0) or 1
    return Table(
        (tr("Block"), *(tr(MEASURES[name][0]) for name in names)),
        tuple(
            (
                system.blocks[row].label,
                *(quantity(getattr(result, n)[row], digits=4) for n in names),
            )
            for row in rows
        ),
        numeric_columns=len(names),
        bars=tuple(np.nan_to_num(np.minimum(values / largest, 1)).tolist()),
        blocks=tuple(system.expansion.drawn_as([result.blocks[row]]) for row in rows),
    )


def importance_plot(system: System, result: Importance, measure: str) -> Plot:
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
    table = importance_table(system, result, measure, most)
    items: list[Item] = [*caveats(system), table]
    if more := len(result.blocks) - len(table.rows):
        items.append(
            Note(tr_n("{n} lesser block is not listed.", "{n} lesser blocks are not listed.", more))
        )
    items += [Note(f"{tr(label)}: {tr(meaning)}") for label, meaning in MEASURES.values()]
    if with_plot and changes_with_time(system):
        items.append(importance_plot(system, result, measure))
    title = tr("Importance at {time}", time=quantity(result.time, project.time_unit, 8))
    return Section(title, tuple(items))
