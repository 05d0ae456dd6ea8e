"""What is missing from a worksheet, or does not add up."""

from collections.abc import Iterator, Sequence

from rbd_editor.common.i18n import mark, tr
from rbd_editor.common.numbers import format_number
from rbd_editor.design.fmeca.criticality import Fmeca, Item
from rbd_editor.model.blocks import Subdiagram
from rbd_editor.model.references import diagrams_inside

MOST_NAMED = 12


def warnings_of(result: Fmeca) -> list[str]:
    items = result.items
    uses_alpha = any(m.row.alpha is not None and not m.row.is_blank for m in result.modes)
    unrated = [i for i in items if uses_alpha and any(m.basis.hazard is None for m in i.modes)]
    loose = [item for item in items if not item.part and result.listing.all]
    classless = [m for m in result.modes if m.criticality and not m.row.severity_class]
    lists = [
        (
            mark("The shares α do not add up to 1: {names}."),
            [f"{i.name} ({format_number(i.share or 0)})" for i in items if i.shares_are_off],
        ),
        (mark("Blocks without modes: {names}."), [part.label for part in result.without_modes]),
        (mark("Items that are not in the diagram: {names}."), [item.name for item in loose]),
        (
            mark("Items without a finite rate, and so in no sum: {names}."),
            [item.name for item in unrated],
        ),
        (
            mark("Rows without α, and so in no sum: {names}."),
            [str(number) for item in items if uses_alpha for number in _without_share(item)],
        ),
        (mark("Rows without a severity class: {names}."), [str(m.number) for m in classless]),
        (
            mark("Counted both as a whole and by the blocks inside: {names}."),
            list(_counted_twice(result)),
        ),
    ]
    texts = [tr(text, names=some_of(names)) for text, names in lists if names]
    if doubt := result.bases.doubt:
        texts.append(f"{tr('Single points of failure are not known.')} {doubt}")
    return texts


def some_of(names: Sequence[str], most: int = MOST_NAMED) -> str:
    text = ", ".join(name or tr("(no name)") for name in names[:most])
    return tr("{names} and {n} more", names=text, n=len(names) - most) if names[most:] else text


def _without_share(item: Item) -> list[int]:
    """A further cause of a mode needs no α of its own."""
    shared = {mode.row.mode for mode in item.modes if mode.row.alpha is not None} - {""}
    return [
        mode.number
        for mode in item.modes
        if mode.row.alpha is None and not (mode.row.is_blank or mode.row.mode in shared)
    ]


def _counted_twice(result: Fmeca) -> Iterator[str]:
    counted = [item.part for item in result.items if item.part and item.criticality]
    holders = {place[0] for part in counted for place in part.places}
    for part in counted:
        if isinstance(block := part.block, Subdiagram):
            inside = diagrams_inside(result.listing.project.diagrams, block.diagram)
            if holders & {block.diagram, *(diagram.name for diagram in inside)}:
                yield part.label
