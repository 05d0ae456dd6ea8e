"""What is missing or doubtful in a diagram that is valid as a file."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from rbd_editor.common.i18n import tr
from rbd_editor.common.numbers import format_number
from rbd_editor.engine.compiler import Structure
from rbd_editor.laws.base import Law
from rbd_editor.laws.location_scale import ExtremeValue, Logistic
from rbd_editor.laws.normal_family import Normal
from rbd_editor.model.blocks import Forced, Junction
from rbd_editor.model.diagram import END, START, Diagram
from rbd_editor.model.project import Project

_REACHING_BELOW_ZERO = {Normal, Logistic, ExtremeValue}


@dataclass(frozen=True)
class Problem:
    """A `fatal` problem leaves no result; any other is a warning."""

    text: str
    blocks: tuple[str, ...] = ()
    links: tuple[tuple[str, str], ...] = ()
    fatal: bool = False
    what_if: bool = False


def find_problems(
    project: Project, diagram: Diagram, structure: Structure, forced: Mapping[str, Forced]
) -> list[Problem]:
    labels = {block.id: block.label for block in diagram.blocks} if forced else {}
    problems = []
    if not structure.connected:
        problems.append(Problem(tr("No path leads from start to end."), fatal=True))
    for block, state in forced.items():
        text = (
            tr('"{name}" is forced failed.', name=labels[block])
            if state == "failed"
            else tr('"{name}" is forced working.', name=labels[block])
        )
        problems.append(Problem(text, (block,), what_if=True))
    problems += _loose_blocks(diagram, structure)
    if structure.has_odd_links:
        problems += _idle_links(diagram)
    problems += _negative_lives(project, diagram)
    return problems


def _loose_blocks(diagram: Diagram, structure: Structure) -> Iterator[Problem]:
    if not structure.unused:
        return
    unused = set(structure.unused)
    arcs = {(source, target) for source, target in diagram.arcs() if source != target}
    inputs, has_output = Counter(target for _, target in arcs), {source for source, _ in arcs}
    # A starved vote comes first, since it is why its inputs are left out.
    for block in sorted(diagram.pick(unused), key=lambda block: not isinstance(block, Junction)):
        name = block.label
        if isinstance(block, Junction) and 0 < inputs[block.id] < block.k:
            text = tr(
                '"{name}" needs {k} live inputs but has only {n}, so it never passes anything on.',
                name=name,
                k=block.k,
                n=inputs[block.id],
            )
        elif not inputs[block.id] and block.id not in has_output:
            text = tr('"{name}" has no links, and is left out.', name=name)
        elif not inputs[block.id]:
            text = tr('No link leads to "{name}", so it is left out.', name=name)
        elif block.id not in has_output:
            text = tr('No link leaves "{name}", so it is left out.', name=name)
        elif structure.connected:
            text = tr('"{name}" is on no path from start to end, and is left out.', name=name)
        else:
            continue
        yield Problem(text, (block.id,))


def _idle_links(diagram: Diagram) -> Iterator[Problem]:
    labels = {START: START, END: END} | {block.id: block.label for block in diagram.blocks}
    seen: set[tuple[str, str]] = set()
    for link in diagram.links:
        directions = link.directions()
        if link.source == link.target:
            text = tr('"{name}" is linked to itself, which does nothing.', name=labels[link.source])
        elif not seen.isdisjoint(directions):
            source, target = (labels[end] for end in link.ends)
            text = tr(
                'The link from "{a}" to "{b}" is repeated; it counts once.', a=source, b=target
            )
        elif (START, END) in directions:
            text = tr("Start is linked straight to end, so the system cannot fail.")
        elif not link.two_way and (link.source == END or link.target == START):
            text = tr("A link that leaves end or enters start does nothing.")
        else:
            text = ""
        seen.update(directions)
        if text:
            yield Problem(text, links=(link.ends,))


def _negative_lives(project: Project, diagram: Diagram) -> Iterator[Problem]:
    for block in diagram.equipment():
        law = project.laws.get(block.life) if type(block.life) is str else block.life
        if type(law) in _REACHING_BELOW_ZERO and isinstance(law, Law):
            early = float(law.chances(0)[1])
            if early > 1e-3:
                text = tr(
                    'The law of "{name}" reaches below time 0: {percent}% start out failed.',
                    name=block.label,
                    percent=format_number(100 * early, 2),
                )
                yield Problem(text, (block.id,))
