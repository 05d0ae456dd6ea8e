"""Gives the blocks of a project new figures, and checks that the system then meets its target."""

from collections.abc import Hashable, Mapping

import numpy as np

from rbd_editor.common.arrays import Array, Mask
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.design.allocation.hazards import NOISE
from rbd_editor.design.allocation.parts import Key, key_of, tied_parts
from rbd_editor.design.allocation.rescaling import Holder, Lives, lives_in, scaled_lives, with_lives
from rbd_editor.design.allocation.response import Response
from rbd_editor.design.allocation.result import NEAR_ENOUGH
from rbd_editor.design.scaling import names_in_use
from rbd_editor.laws.base import Law
from rbd_editor.model.blocks import Block, Shared
from rbd_editor.model.dependence import behaviour_of
from rbd_editor.model.project import Project

# A standby block is worked out to 1e-6, so the first try can fall a hair short.
_MARGINS = (0, 1e-9, 1e-6, 1e-5, 1e-4)


def with_hazards(response: Response, hazards: Array, goal: float) -> Project:
    """A part that cannot fail by that time has nothing to scale, and stays as it is."""
    system, present = response.system, response.present
    changing = response.free & (hazards != present) & (present > 0)
    near = np.isclose(present, hazards, rtol=NEAR_ENOUGH, atol=0)
    if near[changing].all() and response.whole.at(present) <= goal * (1 + NOISE):
        return system.project
    for margin in _MARGINS:
        project = _with_lives(system.project, _lives(response, hazards * (1 - margin), changing))
        after = Response(system.for_project(project), response.time)
        if after.whole.at(after.present) <= goal:
            return project
    raise InputError(tr("The laws cannot be scaled precisely enough to meet the target."))


def _lives(response: Response, hazards: Array, changing: Mask) -> dict[Key, tuple[Law, ...]]:
    """In the order of `lives_in`. Tied blocks get the very same laws."""
    project, ties = response.system.project, tied_parts(response.system.project)
    known: dict[Hashable, Lives] = {}
    new: dict[Key, tuple[Law, ...]] = {}
    for number in np.flatnonzero(changing):
        part, hazard = response.parts[number], float(hazards[number])
        if part.key in new:
            continue
        response.system.budget.check()
        if (alike := (tuple(behaviour_of(part.block).items()), hazard)) not in known:
            try:
                known[alike] = scaled_lives(project, part.block, response.time, hazard)
            except ValueError:
                message = tr(
                    'No scaling of its law makes "{name}" that reliable. Lock it, or give it '
                    "another law.",
                    name=part.label,
                )
                raise InputError(message) from None
        laws = tuple(known[alike][law] for law in lives_in(part.block))
        new |= dict.fromkeys(ties.get(part.key, (part.key,)), laws)
    return new


def _with_lives(project: Project, lives: Mapping[Key, tuple[Law, ...]]) -> Project:
    """A named law changes itself if all that use it change alike."""
    wanted: dict[str, set[Law]] = {}

    def changed(named: Mapping[str, Law]) -> Project:
        def scaled(block: Holder, key: Key) -> Holder:
            laws = iter(lives[key])

            def change(old: Law | str) -> Law | str:
                law = next(laws)
                if isinstance(old, str):
                    wanted.setdefault(old, set()).add(law)
                return old if old in named else law

            return with_lives(block, change)

        diagrams = tuple(
            diagram.replaced(
                blocks=tuple(
                    scaled(b, key)
                    if not isinstance(b, Shared) and (key := key_of(diagram, b)) in lives
                    else b
                    for b in diagram.blocks
                )
            )
            for diagram in project.diagrams
        )
        shared = {
            name: scaled(item, ("", name)) if ("", name) in lives else item
            for name, item in project.shared.items()
        }
        return project.replaced(diagrams=diagrams, shared=shared, laws=project.laws | dict(named))

    plain = changed({})
    needed = names_in_use(plain)
    named = {
        n: next(iter(laws)) for n, laws in wanted.items() if len(laws) == 1 and n not in needed
    }
    return changed(named) if named else plain


def with_lives_of(project: Project, model: Project) -> Project:
    """The life laws of `model`, a project with the same blocks, and all else as it is."""

    def following(block: Block, other: Block) -> Block:
        laws = iter(lives_in(other))
        return (
            block if lives_in(block) == lives_in(other) else with_lives(block, lambda _: next(laws))
        )

    diagrams = tuple(
        diagram.replaced(blocks=tuple(map(following, diagram.blocks, other.blocks)))
        for diagram, other in zip(project.diagrams, model.diagrams, strict=True)
    )
    return project.replaced(diagrams=diagrams, laws=model.laws, shared=model.shared)
