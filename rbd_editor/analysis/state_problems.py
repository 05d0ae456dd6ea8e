"""What is missing or doubtful in a Markov diagram."""

from collections.abc import Iterator

import networkx as nx

from rbd_editor.analysis.problem import Problem
from rbd_editor.common.i18n import tr
from rbd_editor.common.numbers import format_number
from rbd_editor.model.markov import MarkovDiagram


def faults_of_chain(chain: MarkovDiagram) -> Iterator[Problem]:
    if not chain.blocks:
        yield Problem(tr("The Markov diagram has no state."), fatal=True)
    if (total := chain.initial_total()) and abs(total - 1) > 1e-6:
        text = tr(
            "The chances at the start add up to {total}, and must add up to 1.",
            total=format_number(total, 8),
        )
        yield Problem(text, tuple(state.id for state in chain.blocks if state.initial), fatal=True)


def doubts_of_chain(chain: MarkovDiagram) -> Iterator[Problem]:
    if not chain.blocks:
        return
    if all(state.up for state in chain.blocks):
        yield Problem(tr("No state is down, so the system cannot fail."))
    graph = nx.DiGraph(link.ends for link in chain.links if link.rate)
    starts = [s.id for s, p in zip(chain.blocks, chain.initial_chances(), strict=True) if p]
    graph.add_nodes_from(starts)
    reached = {name for layer in nx.bfs_layers(graph, starts) for name in layer}
    for state in (state for state in chain.blocks if state.id not in reached):
        yield Problem(tr('The state "{name}" is never reached.', name=state.label), (state.id,))
    yield from _safe_for_ever(chain, graph.subgraph(reached))
    for link in (link for link in chain.links if link.source == link.target):
        name = chain.pick([link.source])[0].label
        text = tr('The transition from "{name}" to itself does nothing.', name=name)
        yield Problem(text, links=(link.ends,))


def _safe_for_ever(chain: MarkovDiagram, reached: nx.DiGraph) -> Iterator[Problem]:
    """A forgotten transition out of an up state makes every figure look better than it is."""
    if all(state.up for state in chain.blocks):
        return
    down = [state.id for state in chain.blocks if not state.up and state.id in reached]
    at_risk = {name for layer in nx.bfs_layers(reached.reverse(False), down) for name in layer}
    if safe := [state for state in chain.blocks if state.id in reached and state.id not in at_risk]:
        text = tr(
            'No down state can be reached from "{name}": once there, the system never fails.',
            name=safe[0].label,
        )
        yield Problem(text, tuple(state.id for state in safe))
