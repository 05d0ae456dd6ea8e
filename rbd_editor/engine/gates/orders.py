"""Orders in which to test a module's variables. None is best for every tree."""

from collections.abc import Callable, Iterator

import numpy as np

from rbd_editor.engine.gates.graph import inputs_first
from rbd_editor.engine.gates.modules import Module

# Sets of variables are kept for each part only up to this many bits in all.
_MOST_BITS = 200_000_000
# More inputs than this are ranked once, not again after each of them.
_FEW_INPUTS = 30
_PULLS = 30


def orders(module: Module) -> Iterator[list[int]]:
    """The likeliest to be good first. Each is worked out only when it is asked for."""
    uses = [len(parents) for parents in module.parents]
    if module.top * module.variables > _MOST_BITS:
        first, second = orders_by_depth(module)
        yield from (first, _drawn_together(module, first), second[::-1])
        return
    under = [1 << variable for variable in range(module.variables)]
    for parts in module.inputs[module.variables :]:
        under.append(0)
        for part in parts:
            under[-1] |= under[part]
    sizes = [variables.bit_count() for variables in under]
    yield (nearest := _nearest_first(module, under, sizes))
    largest = _depth_first(module, lambda part: (-sizes[part], -uses[part]))
    yield (second := _drawn_together(module, largest))
    yield largest
    yield (first := _drawn_together(module, nearest))
    yield _depth_first(module, lambda part: (part < module.variables, sizes[part], -uses[part]))
    yield list(range(module.variables))
    yield second[::-1]
    yield first[::-1]


def orders_by_depth(module: Module) -> tuple[list[int], list[int]]:
    """Two that test the variables near the top first, as building gate by gate needs in a chain."""
    depth = [0] * module.variables
    for parts in module.inputs[module.variables :]:
        depth.append(1 + max([depth[part] for part in parts]))
    deepest_first = _depth_first(module, lambda part: (-depth[part],))
    return _depth_first(module, lambda part: (depth[part],)), deepest_first[::-1]


def _depth_first(module: Module, rank: Callable[[int], tuple[float, ...]]) -> list[int]:
    parts = inputs_first(module.top, lambda part: sorted(module.inputs[part], key=rank))
    return [part for part in parts if part < module.variables]


def _nearest_first(module: Module, under: list[int], sizes: list[int]) -> list[int]:
    """Depth first, each time into an input with many uses and few of its variables left."""
    waiting = under[module.top]

    def rank(part: int) -> tuple[float, ...]:
        share = (under[part] & waiting).bit_count() / sizes[part]
        return share / len(module.parents[part]), sizes[part]

    def inputs_of(part: int) -> Iterator[int]:
        nonlocal waiting
        if part < module.variables:
            waiting ^= under[part]
        left = module.inputs[part]
        while left := sorted([one for one in left if under[one] & waiting], key=rank):
            taken = 1 if len(left) <= _FEW_INPUTS else len(left) // 2
            yield from left[:taken]
            left = left[taken:]

    return [part for part in inputs_first(module.top, inputs_of) if part < module.variables]


def _drawn_together(module: Module, order: list[int]) -> list[int]:
    """FORCE (Aloul, Markov and Sakallah): each part moves to the mean of its gates' centres."""
    variables, inputs = module.variables, module.inputs
    ties = [(g - variables, p) for g in range(variables, len(inputs)) for p in (g, *inputs[g])]
    gates, parts = np.array(ties).T
    start = np.argsort(order).tolist()
    for own in inputs[variables:]:
        start.append(sum([start[part] for part in own]) / len(own))
    places, of_gate, of_part = np.array(start), np.bincount(gates), np.bincount(parts)
    for _ in range(_PULLS):
        centres = np.bincount(gates, places[parts]) / of_gate
        pulled = np.bincount(parts, centres[gates]) / of_part
        places[np.argsort(pulled, kind="stable")] = np.arange(len(places))
    return np.argsort(places[:variables]).tolist()
