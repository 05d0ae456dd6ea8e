"""Presents the states and transitions of a Markov diagram, as they were entered."""

import numpy as np

from rbd_editor.analysis.system import System
from rbd_editor.common.errors import RbdError
from rbd_editor.common.i18n import tr
from rbd_editor.common.numbers import format_number, format_reliability
from rbd_editor.model.markov import MarkovDiagram
from rbd_editor.present.quantities import ABSENT, quantity
from rbd_editor.present.sections import Table


def state_chances(
    system: System, chain: MarkovDiagram, time: float
) -> dict[str, tuple[float, float]]:
    """The chances of being and of not being in each state; none while the chain has a fault."""
    from rbd_editor.analysis.chains import chain_of
    from rbd_editor.dynamic.markov.process import ChainProcess

    try:
        inside = ChainProcess(chain_of(chain), system.budget).occupancy([time])[:, 0]
    except RbdError:
        return {}
    outside, likeliest = 1 - inside, inside.argmax()
    outside[likeliest] = np.delete(inside, likeliest).sum()
    pairs = zip(inside.tolist(), outside.tolist(), strict=True)
    return dict(zip((state.id for state in chain.blocks), pairs, strict=True))


def chance_text(inside: float, outside: float, digits: int = 6) -> str:
    if inside > 0.5:
        return format_reliability(inside, outside, digits, digits + 4)
    return format_number(inside, digits)


def state_tables(system: System, chain: MarkovDiagram) -> tuple[Table, Table]:
    project, labels = system.project, {state.id: state.label for state in chain.blocks}
    chances = state_chances(system, chain, project.mission_time)
    states = tuple(
        (
            state.id,
            f"{state.label}\n{state.description}".rstrip(),
            tr("Up") if state.up else tr("Down"),
            quantity(start, digits=10),
            chance_text(*chances[state.id]) if chances else ABSENT,
        )
        for state, start in zip(chain.blocks, chain.initial_chances(), strict=True)
    )
    transitions = tuple(
        (labels[link.source], labels[link.target], link.name, quantity(link.rate, digits=10))
        for link in chain.links
    )
    then = tr("At {time}", time=quantity(project.mission_time, project.time_unit, 8))
    rate = tr("Rate (/{unit})", unit=project.time_unit)
    return (
        Table((tr("Id"), tr("State"), tr("System"), tr("At the start"), then), states, 2),
        Table((tr("From"), tr("To"), tr("Name"), rate), transitions, 1),
    )
