"""Markov diagrams and block diagrams as chains of numbers."""

import functools
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from rbd_editor.analysis.markov_parts import NotExponentialError, machines_of
from rbd_editor.analysis.nets.timing import chain_of_net, state_namer
from rbd_editor.analysis.repairables import Part
from rbd_editor.common.arrays import Indices, Mask
from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import InputError, TooComplexError
from rbd_editor.common.i18n import tr
from rbd_editor.common.numbers import format_number
from rbd_editor.dynamic.markov.chain import Chain
from rbd_editor.dynamic.markov.life import FirstFailure
from rbd_editor.dynamic.markov.machines import Machine, OwnChain
from rbd_editor.dynamic.markov.plant import Plant
from rbd_editor.dynamic.markov.process import ChainProcess
from rbd_editor.dynamic.survival import Survival
from rbd_editor.engine.formula import Formula
from rbd_editor.model.diagram import Diagram
from rbd_editor.model.markov import MarkovDiagram
from rbd_editor.model.petri import PetriNet
from rbd_editor.model.state_model import StateModel

__all__ = [
    "Generated",
    "NotExponentialError",
    "chain_of",
    "chain_of_part",
    "chain_of_parts",
    "life_of_chain",
    "life_of_numbers",
]

_SMALL = 50
_CHUNK = 4_000_000


@dataclass(frozen=True)
class Generated:
    """`name` says what has failed in a state. `queues`: whether a repair may wait for a crew."""

    chain: Chain
    name: Callable[[int], str]
    queues: bool
    # For some states: whether each part (a row) is up in each (a column).
    parts_up: Callable[[slice | Indices], Mask]


def chain_of(diagram: StateModel, budget: Budget | None = None) -> Chain:
    """A net must have no named law left in it."""
    if isinstance(diagram, PetriNet):
        return chain_of_net(diagram, budget or Budget()).chain
    assert isinstance(diagram, MarkovDiagram)
    place = tr('diagram "{name}"', name=diagram.name)
    if not diagram.blocks:
        raise InputError(f"{place}: {tr('It has no state yet.')}")
    if (total := diagram.initial_total()) and abs(total - 1) > 1.000001e-6:
        fault = tr(
            'The "initial" chances of its states must add up to 1, not {total}.',
            total=format_number(total, 9),
        )
        raise InputError(f"{place}: {fault}")
    numbers = {state.id: number for number, state in enumerate(diagram.blocks)}
    return Chain.of(
        [numbers[link.source] for link in diagram.links],
        [numbers[link.target] for link in diagram.links],
        [link.rate for link in diagram.links],
        [state.up for state in diagram.blocks],
        diagram.initial_chances(),
    )


class ByValue:
    """A chain as the key of a cache."""

    def __init__(self, chain: Chain) -> None:
        self.chain, rates = chain, chain.rates
        arrays = rates.indptr, rates.indices, rates.data, chain.up, chain.initial
        self._numbers = tuple(array.tobytes() for array in arrays)

    def __hash__(self) -> int:
        return hash(self._numbers)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, ByValue) and self._numbers == other._numbers


def life_of_chain(diagram: Diagram) -> Survival:
    """The time until a Markov diagram is first down."""
    assert isinstance(diagram, MarkovDiagram)
    return life_of_numbers(chain_of(diagram))


def life_of_numbers(chain: Chain) -> Survival:
    return (_small_life if len(chain) <= _SMALL else _large_life)(ByValue(chain))


def _life(key: ByValue) -> Survival:
    return FirstFailure(ChainProcess(key.chain))


# A life keeps about a hundred square matrices, so few large ones are held on to.
_small_life, _large_life = (functools.lru_cache(count)(_life) for count in (256, 4))


def chain_of_part(part: Part, budget: Budget) -> Chain:
    """One block by itself, with a crew for each unit."""
    if part.chain:
        return chain_of(part.chain, budget)
    return chain_of_parts([part], None, None, budget).chain


def chain_of_parts(
    parts: Sequence[Part], formula: Formula | None, crews: int | None, budget: Budget
) -> Generated:
    """`formula` has a row for each part. Without one, the parts are in series."""
    uses = Counter(part.block.label for part in parts)
    machines = [
        _machines(part, part.block.label if uses[part.block.label] == 1 else part.block.id, budget)
        for part in parts
    ]
    plant = Plant([machine for own in machines for machine in own], crews, budget)

    def parts_up(states: slice | Indices) -> Mask:
        found = np.ones((len(parts), len(plant.initial[states])), dtype=bool)
        for row, own in zip(found, machines, strict=True):
            for machine in own:
                row &= plant.is_up(machine, states)
        return found

    up = np.empty(len(plant.initial), dtype=bool)
    chunk = max(_CHUNK // (len(parts) + 1), 1)
    for first in range(0, len(up), chunk):
        budget.check()
        states = slice(first, first + chunk)
        r = parts_up(states).astype(float)
        works = r.prod(axis=0) if formula is None else formula.chances(r, 1 - r)[0]
        # Bounds on a diagram settle a state only where they meet.
        if (np.abs(works - 0.5) < 0.25).any():
            raise TooComplexError(tr("The diagram is too closely interlinked for this."))
        up[states] = works > 0.5
    chain = Chain(plant.rates, up, plant.initial, plant.factors)
    return Generated(chain, plant.name, plant.queues, parts_up)


def _machines(part: Part, label: str, budget: Budget) -> list[Machine]:
    if part.chain is None:
        return machines_of(part, label)
    if isinstance(part.chain, PetriNet):
        found = chain_of_net(part.chain, budget)
        names = map(state_namer(part.chain, found), range(len(found.chain)))
        return [OwnChain(label, found.chain, list(names))]
    return [OwnChain(label, chain_of(part.chain), [state.label for state in part.chain.blocks])]
