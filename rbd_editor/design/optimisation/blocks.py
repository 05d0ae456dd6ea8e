"""The subsystems of a study, and the blocks that they stand for."""

from dataclasses import dataclass

import numpy as np

from rbd_editor.common import limits
from rbd_editor.common.errors import InputError, with_suggestion
from rbd_editor.common.i18n import tr
from rbd_editor.common.spelling import folded
from rbd_editor.laws.fixed import Fixed
from rbd_editor.model.blocks import Block, Component, Equipment, Group, Subdiagram
from rbd_editor.model.diagram import Diagram
from rbd_editor.model.project import Project
from rbd_editor.model.studies.optimisation import OptimisationStudy, Option


@dataclass(frozen=True)
class Subsystem:
    """It works while `needed` units do. `chances` has R and Q of one unit of each option."""

    name: str
    needed: int
    options: tuple[Option, ...]
    chances: tuple[tuple[float, float], ...]
    block: Block | None = None


def why_fixed(diagram: Diagram, block: Block) -> str:
    """Why other units cannot take the block's place. Empty if they can."""
    if not isinstance(block, Component | Group | Subdiagram):
        return tr("only a component, a k-of-n group or a subdiagram can take other units.")
    if block.forced:
        return tr("it is forced to work or to fail.")
    if diagram.causes_of([block.id]) or (isinstance(block, Group) and block.beta):
        return tr("it has a common cause, and options are taken to fail independently.")
    if isinstance(block, Group) and block.rule != "k_of_n":
        return tr("its units are not interchangeable.")
    if isinstance(block, Group) and block.k > limits.NEEDED_UNITS:
        return tr("it needs more than {n} units.", n=limits.NEEDED_UNITS)
    return ""


def with_block_ids(project: Project, study: OptimisationStudy) -> OptimisationStudy:
    """A subsystem that goes by a block's label gets its id, which outlasts a renaming."""
    if study.diagram is None:
        return study
    blocks = project.diagram(study.diagram).blocks
    ids: dict[str, str] = {}
    for block in blocks:
        label = block.label.casefold()
        ids[label] = "" if label in ids else block.id
    own = {block.id for block in blocks}
    options = (
        o
        if o.subsystem in own
        else o.replaced(subsystem=ids.get(o.subsystem.casefold()) or o.subsystem)
        for o in study.options
    )
    return study.replaced(options=tuple(options))


def subsystems_of(project: Project, study: OptimisationStudy) -> list[Subsystem]:
    if not study.options:
        raise InputError(tr("There are no options. Give at least one for each subsystem."))
    diagram = project.diagram(study.diagram) if study.diagram else None
    groups: dict[str, list[Option]] = {}
    for option in with_block_ids(project, study).options:
        key = option.subsystem if diagram else folded(option.subsystem)
        groups.setdefault(key, []).append(option)
    return [_subsystem(project, diagram, options) for options in groups.values()]


def _subsystem(project: Project, diagram: Diagram | None, options: list[Option]) -> Subsystem:
    block = _block(diagram, options[0].subsystem) if diagram else None
    name = block.label if block else options[0].subsystem
    seen: set[str] = set()
    for option in options:
        if option.option in seen:
            message = tr(
                '"{name}" has two options named "{option}".', name=name, option=option.option
            )
            raise InputError(message)
        seen.add(option.option)
    if len(needs := {option.needed for option in options if option.needed}) > 1:
        raise InputError(tr('The options of "{name}" differ in the units needed.', name=name))
    needed = needs.pop() if needs else block.k if isinstance(block, Group) else 1
    chances = tuple(_chances(project, block, option, name) for option in options)
    return Subsystem(name, needed, tuple(options), chances, block)


def _block(diagram: Diagram, name: str) -> Block:
    if found := diagram.pick([name]):
        if reason := why_fixed(diagram, found[0]):
            message = tr('"{name}" cannot have options:', name=found[0].label)
            raise InputError(f"{message} {reason}")
        return found[0]
    if alike := [block.id for block in diagram.blocks if block.label.casefold() == name.casefold()]:
        message = tr('Several blocks are named "{name}". Give the id of one:', name=name)
        raise InputError(f"{message} {', '.join(alike[:20])}.")
    message = tr('The diagram "{name}" has no block "{id}".', name=diagram.name, id=name)
    raise InputError(with_suggestion(message, name, (block.label for block in diagram.blocks)))


def own_law(option: Option) -> Fixed | None:
    if option.reliability is None and option.unreliability is None:
        return None
    return Fixed(reliability=option.reliability, unreliability=option.unreliability)


def _chances(
    project: Project, block: Block | None, option: Option, name: str
) -> tuple[float, float]:
    if law := own_law(option):
        return law.fixed_chances()
    if not isinstance(block, Equipment):
        message = tr(
            'Give the reliability of "{option}" for "{name}".', option=option.option, name=name
        )
        raise InputError(message)
    return unit_chances(project, block)


def unit_chances(project: Project, block: Equipment) -> tuple[float, float]:
    """R and Q of one unit at the mission time."""
    life = project.resolve(block.life)
    if isinstance(life, Fixed):
        return life.fixed_chances()
    r, q = life.chances(np.array([block.duty * project.mission_time]))
    return float(r[0]), float(q[0])
