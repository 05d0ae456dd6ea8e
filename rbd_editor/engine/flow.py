"""A network without loops or loose ends, held in arrays, and its stages in series.

A long diagram is mostly a few shapes of stage, repeated. Finding them here spares building a
`Network` for the whole, and for all but one stage of each shape.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from rbd_editor.common.arrays import Indices
from rbd_editor.engine.network import SINK, SOURCE, Network


class Shape(NamedTuple):
    """A stage with its nodes numbered from 0: their needs (0 for a block), and its links."""

    needs: tuple[int, ...]
    sources: tuple[int, ...]
    targets: tuple[int, ...]

    def network(self, parts: list[int]) -> Network:
        """`parts` has an entry for each node, which counts only for a block."""
        return Network.of(
            len(self.needs),
            zip(self.sources, self.targets, strict=True),
            {node: parts[node] for node, need in enumerate(self.needs) if not need},
            {node: need for node, need in enumerate(self.needs) if need > 1},
        )


@dataclass(frozen=True, eq=False)
class Flow:
    """`nodes` runs from source to sink, and every link leads from one place in it to a later."""

    nodes: Indices
    needs: Indices
    sources: Indices
    targets: Indices

    def stages(self, part: Mapping[int, int]) -> Iterator[tuple[Shape, list[int]]]:
        """Each stage, with its nodes' parts. The system works when every stage does."""
        starts = np.union1d(self._cuts(), [1, len(self.nodes) - 1])
        stage_of = np.searchsorted(starts, np.arange(len(self.nodes)), side="right") - 1
        local = np.arange(len(self.nodes)) - starts[stage_of]
        left, entered = stage_of[self.sources], stage_of[self.targets]
        across = left != entered
        # A link across a cut leads to the sink of one stage, and from the source of the next.
        stage = np.concatenate([left, entered[across]])
        sources = np.concatenate([local[self.sources], np.full(across.sum(), SOURCE)])
        targets = local[self.targets]
        targets = np.concatenate([np.where(across, SINK, targets), targets[across]])
        order = np.lexsort((targets, sources, stage))
        first_links = np.searchsorted(stage[order], np.arange(len(starts))).tolist()
        needs, froms, tos = (
            tuple(column.tolist()) for column in (self.needs, sources[order], targets[order])
        )
        parts = [part.get(node, -1) for node in self.nodes.tolist()]
        for (a, b), (i, j) in zip(pairwise(starts.tolist()), pairwise(first_links), strict=True):
            yield Shape(needs[a:b], froms[i:j], tos[i:j]), parts[a:b]

    def _cuts(self) -> Indices:
        """The places before which all that feed across feed the same nodes, none of them a vote."""
        places = np.arange(len(self.nodes))
        last_target, first_source = places.copy(), places.copy()
        np.maximum.at(last_target, self.sources, self.targets)
        np.minimum.at(first_source, self.targets, self.sources)
        feeders, fed = self._spanning(places, last_target), self._spanning(first_source, places)
        votes = self.needs > 1
        is_cut = self._spanning(self.sources, self.targets) == feeders * fed
        is_cut &= self._spanning(first_source[votes], places[votes]) == 0
        is_cut[[1, -1]] = True
        # A link that skips a whole stage would belong to none, so the cuts under it are given up.
        passed = np.cumsum(is_cut)
        skips = passed[self.targets] - passed[self.sources] > 1
        is_cut &= self._spanning(self.sources[skips], self.targets[skips]) == 0
        return np.flatnonzero(is_cut[1:]) + 1

    def _spanning(self, firsts: Indices, lasts: Indices) -> Indices:
        """For each place, how many of these spans start before it and reach it."""
        size = len(self.nodes) + 1
        change = np.bincount(firsts + 1, minlength=size) - np.bincount(lasts + 1, minlength=size)
        return np.cumsum(change)[:-1]


def flow_of(needs: list[int], sources: Indices, targets: Indices) -> Flow | None:
    """None if there is a loop, a link from source to sink, or a linked node to prune.

    `needs` has an entry for each inner node, 0 for a block.
    """
    # The terminals' negative numbers index the two entries at the end.
    all_needs = np.array([*needs, 0, 0], dtype=np.intp)
    size = len(all_needs)
    useful = (sources != targets) & (targets != SOURCE) & (sources != SINK)
    if ((sources == SOURCE) & (targets == SINK)).any():
        return None
    links = np.sort(sources[useful] % size * size + targets[useful] % size)
    sources, targets = np.divmod(links[np.diff(links, prepend=-1) != 0], size)
    inputs, outputs = np.bincount(targets, minlength=size), np.bincount(sources, minlength=size)
    sound = (inputs >= np.maximum(all_needs, 1)) & (outputs > 0)
    linked = inputs + outputs > 0
    if not inputs[SINK] or (sound != linked)[:SINK].any():
        return None
    nodes = np.array(_in_order(inputs.tolist(), [0, *outputs.cumsum().tolist()], targets.tolist()))
    if len(nodes) < linked.sum():
        return None
    place = np.empty(size, dtype=np.intp)
    place[nodes] = np.arange(len(nodes))
    nodes[[0, -1]] = SOURCE, SINK
    return Flow(nodes, all_needs[nodes], place[sources], place[targets])


def _in_order(waiting: list[int], first_link: list[int], targets: list[int]) -> list[int]:
    """From the source on, each node after all that feed it."""
    order = [len(waiting) + SOURCE]
    for node in order:
        for target in targets[first_link[node] : first_link[node + 1]]:
            waiting[target] -= 1
            if not waiting[target]:
                order.append(target)
    return order
