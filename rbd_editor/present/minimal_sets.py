"""Presents minimal cut sets and path sets."""

from collections.abc import Callable, Sequence
from decimal import Decimal

import numpy as np

from rbd_editor.analysis.coherence import NotCoherentError
from rbd_editor.analysis.minimal_sets import MinimalSets, minimal_sets_of
from rbd_editor.analysis.system import System
from rbd_editor.common.errors import TooComplexError
from rbd_editor.common.i18n import tr, tr_n
from rbd_editor.present.importance import caveats
from rbd_editor.present.listing import is_in_full, most_rows
from rbd_editor.present.quantities import quantity
from rbd_editor.present.sections import Item, Note, Section, Table, Tone

_MOST_NAMED = 24
_MOST_EXPORTED = 1000
_LARGEST_IN_A_REPORT = 20_000


def _namer(system: System) -> Callable[[Sequence[str]], str]:
    labels = {block.id: block.label for block in system.blocks}

    def names(ids: Sequence[str]) -> str:
        more = len(ids[most_rows(_MOST_NAMED) :])
        named = [labels[name] for name in ids[: most_rows(_MOST_NAMED)]]
        return ", ".join(named + [tr("and {n} more", n=more)] * bool(more))

    return names


def count_text(result: MinimalSets) -> str:
    count = str(result.count) if result.count < 10**21 else f"{Decimal(result.count):.4e}"
    if result.max_order is None:
        return tr("In all: {count}.", count=count)
    return tr("Up to order {order}: {count}.", order=result.max_order, count=count)


def single_points_note(system: System, result: MinimalSets) -> Note:
    if result.sets[:1] == ((),):
        return Note(tr("The system is down whatever else happens."), Tone.WARNING)
    if not result.alone:
        return Note(tr("There is no single point of failure."))
    text = tr_n(
        "Single point of failure: {names}",
        "{n} single points of failure: {names}",
        len(result.alone),
        names=_namer(system)(result.alone),
    )
    return Note(text, Tone.WARNING)


def sets_table(system: System, result: MinimalSets) -> Table:
    names = _namer(system)
    return Table(
        (
            tr("Events") if system.is_tree else tr("Blocks"),
            tr("Share"),
            tr("Probability"),
            tr("Order"),
        ),
        tuple(
            (
                names(ids) or tr("None."),
                quantity(100 * share, "%", 3),
                quantity(p, digits=4),
                str(len(ids)),
            )
            for ids, share, p in zip(result.sets, result.shares, result.probabilities, strict=True)
        ),
        numeric_columns=3,
        bars=tuple(np.nan_to_num(result.shares).tolist()),
        blocks=tuple(map(system.expansion.drawn_as, result.sets)),
    )


def sets_section(system: System, result: MinimalSets) -> Section:
    time = quantity(result.time, system.project.time_unit, 8)
    listed = tr("Listed: the {n} most probable at {time}.", n=len(result.sets), time=time)
    items: list[Item] = [
        Note(f"{count_text(result)} {listed * (result.count > len(result.sets))}".strip())
    ]
    items += caveats(system)
    items += [sets_table(system, result)] if result.sets else []
    if not result.cuts and system.is_tree:
        items.append(Note(tr("While no event of a set has occurred, the top event cannot.")))
    if not result.cuts:
        return Section(tr("Minimal path sets"), tuple(items))
    items = [single_points_note(system, result), *items]
    return Section(tr("Minimal cut sets"), tuple(items))


def sets_are_quick(system: System) -> bool:
    try:
        cores = {step.diagram for step in system.plan.steps if step.diagram}
    except TooComplexError:
        return False
    return sum(core.size for core in cores) <= _LARGEST_IN_A_REPORT


def report_section(system: System, cuts: bool) -> Section:
    reason = tr("They are left out, since working them out would take long.")
    if not system.coherent or sets_are_quick(system):
        try:
            limit = _MOST_EXPORTED if is_in_full() else 25 if cuts else 10
            return sets_section(system, minimal_sets_of(system, cuts, limit=limit))
        except (TooComplexError, NotCoherentError) as error:
            reason = str(error)
    return Section(tr("Minimal cut sets") if cuts else tr("Minimal path sets"), (Note(reason),))
