"""Finds the block that each row of a list stands for."""

from collections import Counter, defaultdict, deque
from collections.abc import Callable, Hashable, Sequence

from rbd_editor.analysis.prediction.inventory import Part
from rbd_editor.design.parts_list.listed import ListedPart
from rbd_editor.model.studies.prediction import PATH_JOINT

# An assembly, a name, a part number, a quantity and a base rate.
_Facts = tuple[str, str, str, int, str]


def matched(listed: Sequence[ListedPart], parts: Sequence[Part], hour: float) -> dict[int, Part]:
    """By the place of each row that has a block. `hour` is in the project's time unit.

    Names go first as the last list had them, so that a block may be renamed or folded away, and
    then as they are drawn. Of rows with one name, those that are alike in more pair off first.
    """
    rows = {
        place: (
            PATH_JOINT.join(row.assembly),
            row.name,
            row.part_number,
            row.quantity,
            _rounded(row.rate and row.rate / hour),
        )
        for place, row in enumerate(listed if parts else ())
    }
    free, pairs = dict(enumerate(parts)), {}

    def pair(facts: dict[int, _Facts], key: Callable[[_Facts], Hashable]) -> None:
        waiting: dict[Hashable, deque[int]] = defaultdict(deque)
        for place in (place for place in facts if place in free):
            waiting[key(facts[place])].append(place)
        for place in list(rows):
            if (own := key(rows[place])) is not None and (queue := waiting.get(own)):
                pairs[place] = free.pop(queue.popleft())
                del rows[place]

    as_listed = {
        place: (row.assembly, row.name, part.block.part_number, row.quantity, _rounded(row.rate))
        for place, part in free.items()
        if (row := part.row) and row.name
    }
    for length in (5, 3, 2):
        pair(as_listed, lambda facts, length=length: facts[:length])  # type: ignore[misc]
    as_drawn = {
        place: (PATH_JOINT.join(part.assembly.path), part.block.label, "", 0, "")
        for place, part in free.items()
    }
    pair(as_drawn, lambda facts: facts[:2])
    # "R1-R20" has become "R1-R22": all that is left of a part number, on both sides.
    left = Counter(facts[:3:2] for place, facts in as_listed.items() if place in free)
    new = Counter(facts[:3:2] for facts in rows.values())
    pair(as_listed, lambda f: f[:3:2] if f[2] and left[f[:3:2]] == new[f[:3:2]] == 1 else None)
    return pairs


def _rounded(rate: float | None) -> str:
    return "" if rate is None else f"{rate:.9g}"
