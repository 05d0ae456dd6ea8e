"""Finds each row's assembly, and the rows that are assemblies themselves."""

import functools
import itertools
import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from rbd_editor.analysis.prediction.inventory import Path
from rbd_editor.common import limits
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.formats.parts_list.lines import Line, count_of
from rbd_editor.formats.parts_list.totals import is_sum
from rbd_editor.model.copying import Names, free_labels
from rbd_editor.model.studies.prediction import PATH_JOINT

_CLEAR_JOINT = re.compile(r" / |\\|-?>|→|::|＞")
_ONE_NAME = re.compile(r"(?<![a-z])(?:I/O|E/A|[AD]C/[AD]C|A/D|D/A|[RT]X/[RT]X|T/R)(?![a-z])", re.I)


@dataclass
class Structure:
    """`heads` are the rows that stand for assemblies, with their paths."""

    parts: list[Line] = field(default_factory=list)
    heads: dict[Path, Line] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def copies(self) -> dict[Path, int]:
        return {path: count_of(line, limits.ASSEMBLY_COPIES) for path, line in self.heads.items()}


def structure_of(lines: Sequence[Line]) -> Structure:
    is_indented = len({_depth(line) for line in lines if "level" in line.entry.values}) > 1
    found = _by_level(lines) if is_indented else _by_path(lines)
    for line in found.parts:
        path = line.assembly
        if len(path) > limits.DIAGRAM_NESTING or len(PATH_JOINT.join(path)) > limits.NAME_LENGTH:
            raise _too_deep(line)
    return found


@functools.lru_cache(1024)
def path_of(text: str) -> Path:
    """A bare slash parts names only where nothing clearer does, and not in "I/O" or "DC/DC"."""
    text = " ".join(text.split())
    if len(names := _CLEAR_JOINT.split(text)) == 1:
        guarded = _ONE_NAME.sub(lambda found: found[0].replace("/", "\0"), text)
        names = [name.replace("\0", "/") for name in re.split("[/／]", guarded)]
    return tuple(filter(None, (name.strip(" /") for name in names)))


def _depth(line: Line) -> int:
    """Takes "2", "..2" and the outline's "1.4"."""
    numbers = re.findall(r"\d{1,9}", line.entry.values["level"])
    return len(numbers) if len(numbers) != 1 else int(numbers[0])


def _by_level(lines: Sequence[Line]) -> Structure:
    """A row is an assembly if deeper ones follow it."""
    for line in (line for line in lines if "level" not in line.entry.values):
        raise line.entry.fault(tr("it has no level."))
    counts = [len(re.findall(r"\d+", line.entry.values["level"])) for line in lines]
    depths = counts if max(counts) > 1 else list(map(_depth, lines))
    found, above = Structure(), list[tuple[int, Path]]()
    names: dict[Path, Names] = defaultdict(lambda: free_labels(()))
    for line, (depth, following) in zip(lines, itertools.pairwise([*depths, -1]), strict=True):
        while above and above[-1][0] >= depth:
            above.pop()
        line.assembly = above[-1][1] if above else ()
        if following <= depth:
            found.parts.append(line)
        elif len(above) < limits.DIAGRAM_NESTING:
            name = names[line.assembly].claim(line.name.replace(PATH_JOINT, "/"))
            above.append((depth, (*line.assembly, name)))
            found.heads[above[-1][1]] = line
        else:
            raise _too_deep(line)
    return found


def _by_path(lines: Sequence[Line]) -> Structure:
    """A row is an assembly if it has the name of one, and no rate or just the sum of its parts."""
    found = Structure()
    texts = [line.entry.values.get("assembly", "") for line in lines]
    if _is_merged(texts):
        texts = list(itertools.accumulate(texts, lambda above, own: own or above))
        found.notes.append(tr("A row with no assembly was put into that of the row above."))
    for line, text in zip(lines, texts, strict=True):
        line.assembly = path_of(text) + path_of(line.entry.values.get("subassembly", ""))
        if len(line.assembly) > limits.DIAGRAM_NESTING:
            raise _too_deep(line)
    sums, sizes = _sums(lines), Counter(line.assembly for line in lines)
    # Where the column names just the parent, an assembly's own row tells where it belongs.
    parents: dict[str, Line] = {}
    for line in lines:
        path = own = (*line.assembly, line.name)
        if own in sums:
            _check_subtotal(line, sums[own])
        elif line.assembly[-1:] == (line.name,):
            # The heading of its own rows, or a part that its assembly is named after.
            rest = sums[path := line.assembly] - line.total
            is_head = sizes[path] > 2 and is_sum(line, rest) if line.rate else sizes[path] > 1
            path = own = path if is_head else ()
        else:
            path = () if line.rate or line.name in line.assembly else (line.name,)
        if path not in sums:
            found.parts.append(line)
        elif path in found.heads:
            raise line.entry.fault(
                tr(
                    'the assembly "{name}" has a row already. Give it one row, or name each '
                    "assembly by its whole path.",
                    name=line.name,
                )
            )
        else:
            found.heads[path] = line
            if path != own:
                parents[line.name] = line
    if parents:
        found.heads = {_whole(path, parents): line for path, line in found.heads.items()}
        for line in found.parts:
            line.assembly = _whole(line.assembly, parents)
    return found


def _sums(lines: Sequence[Line]) -> dict[Path, float]:
    """The rate of one copy of each assembly."""
    sums = {line.assembly[:n]: 0.0 for line in lines for n in range(1, len(line.assembly) + 1)}
    copies = {}
    for line in lines:
        if (own := (*line.assembly, line.name)) in sums:
            copies[own] = 1 if line.quantity is None else line.quantity
        elif line.assembly:
            sums[line.assembly] += line.total
    for path in sorted((path for path in sums if len(path) > 1), key=len, reverse=True):
        sums[path[:-1]] += copies.get(path, 1) * sums[path]
    return sums


def _check_subtotal(line: Line, inside: float) -> None:
    if line.rate and inside and not is_sum(line, inside, inside * (line.quantity or 1)):
        message = tr(
            '"{name}" is an assembly, but its rate is not the sum of its parts. Clear the rate, '
            "or give the row another name if it is a part.",
            name=line.name,
        )
        raise line.entry.fault(message)


def _too_deep(line: Line) -> InputError:
    return line.entry.fault(tr("its assembly is nested too deep, or its name too long."))


def _whole(path: Path, parents: dict[str, Line]) -> Path:
    while path and (line := parents.get(path[0])):
        if len(path := line.assembly + path) > limits.DIAGRAM_NESTING:
            raise line.entry.fault(tr('the assembly "{name}" is inside itself.', name=line.name))
    return path


def _is_merged(texts: Sequence[str]) -> bool:
    """Whether each assembly is named once, over its rows, as merged cells come out."""
    counts = Counter(texts)
    return bool(texts and texts[0] and counts.pop("", 0)) and max(counts.values()) == 1
