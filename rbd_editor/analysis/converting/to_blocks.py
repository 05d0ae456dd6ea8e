"""A coherent fault tree as a block diagram: OR is a series, AND a parallel, and a vote a vote.

What feeds several gates is drawn in each place, as shared items. Where that cannot be done, it is
drawn once, from start, and a vote of 2 in each place asks for both it and the signal so far.
"""

from collections import Counter
from collections.abc import Collection, Generator, Sequence

from rbd_editor.analysis.logic import Logic
from rbd_editor.common import limits
from rbd_editor.common.errors import TooComplexError
from rbd_editor.common.i18n import tr
from rbd_editor.engine.gates.graph import FIRST_EVENT, HAPPENED, NEVER, GateKind
from rbd_editor.laws.fixed import Fixed
from rbd_editor.model.blocks import Block, Component, Junction, Shared, SharedItem
from rbd_editor.model.copying import free_labels
from rbd_editor.model.diagram import END, START, TERMINALS, Diagram, Link
from rbd_editor.model.edits import free_ids

# Branches are drawn in each place up to this size, or up to this many times the tree's.
_ALWAYS_DRAWN = 1000
_MOST_PLACES = 8

# Yields a part and the nodes that feed it, is sent that part's outputs, and returns its own.
_Drawing = Generator[tuple[int, list[str]], list[str], list[str]]


def blocks_of(
    tree: Diagram, logic: Logic, top: int, items: Collection[str], may_share: bool
) -> tuple[Diagram, dict[str, SharedItem]]:
    """The diagram, and its new shared items. `items` are the names of the project's own."""
    events = [event.replaced(x=None, y=None) for event in tree.fallible()]
    sharable = {
        part
        for part, event in enumerate(events, FIRST_EVENT)
        if isinstance(event, Shared) or (may_share and isinstance(event, Component))
    }
    places, wired = _places(logic, top, sharable, gates_once=False)
    if places.total() > min(max(_MOST_PLACES * len(places), _ALWAYS_DRAWN), limits.BLOCKS // 2):
        places, wired = _places(logic, top, sharable, gates_once=True)
    names, new_items = free_labels(items), {}
    for part, event in enumerate(events, FIRST_EVENT):
        if places[part] > 1 and isinstance(event, Component):
            item = names.claim(event.label)
            new_items[item] = SharedItem(
                **{key: getattr(event, key) for key in SharedItem.model_fields}
            )
            own = {key: getattr(event, key) for key in Block.model_fields if key != "kind"}
            events[part - FIRST_EVENT] = Shared(**own, item=item)
    sketch = _Sketch(logic, events)
    for part in wired:
        sketch.wired[part] = sketch.joined(sketch.draw(part))
    sketch.link(sketch.draw(top), END)
    sketch.blocks += sketch.undrawn.values()
    if len(sketch.blocks) > limits.BLOCKS or len(sketch.links) > limits.LINKS:
        message = tr("Its block diagram would have more than {n} blocks.", n=limits.BLOCKS)
        raise TooComplexError(message)
    causes = (
        cause.replaced(members=tuple(sketch.new_id[member] for member in cause.members))
        for cause in tree.common_causes
    )
    blocks, links = tuple(sketch.blocks), tuple(sketch.links)
    diagram = Diagram(name=tree.name, blocks=blocks, links=links, common_causes=tuple(causes))
    return diagram, new_items


def _places(
    logic: Logic, top: int, sharable: set[int], gates_once: bool
) -> tuple[Counter[int], list[int]]:
    """How often each part is drawn; and those that are drawn once for many uses, inputs first."""
    places, wired = Counter({top: 1}), []
    for part in reversed(logic.under(top)):
        if places[part] > 1 and (gates_once if logic.gate(part) else part not in sharable):
            places[part] = 1
            wired.append(part)
        for one in logic.inputs_of(part):
            places[one] += places[part]
    return places, wired[::-1]


class _Sketch:
    def __init__(self, logic: Logic, events: Sequence[Block]) -> None:
        self.logic = logic
        self.ids = free_labels([*TERMINALS, *(event.id for event in events)])
        self.new_id = {e.id: self.ids.claim(e.id) if e.id in TERMINALS else e.id for e in events}
        self.events = {
            part: event.replaced(id=self.new_id[event.id])
            for part, event in enumerate(events, FIRST_EVENT)
        }
        self.undrawn = dict(self.events)
        self.junction_ids = free_ids(self.ids.taken, "J")
        self.blocks: list[Block] = []
        self.links: list[Link] = []
        # The node that is live while each part that is drawn once has not occurred.
        self.wired: dict[int, str] = {}

    def draw(self, top: int) -> list[str]:
        """From start. Driven from a list, which no depth of gates can overflow."""
        pending = [self._drawing(top, [START])]
        outputs: list[str] = []
        while pending:
            try:
                asked = pending[-1].send(outputs) if outputs else next(pending[-1])
            except StopIteration as finished:
                pending.pop()
                outputs = finished.value
            else:
                pending.append(self._drawing(*asked))
                outputs = []
        return outputs

    def link(self, sources: Sequence[str], target: str) -> None:
        self.links += [Link.between(source, target) for source in sources]

    def joined(self, nodes: list[str]) -> str:
        return nodes[0] if len(nodes) == 1 else self._vote(1, nodes)

    def _drawing(self, part: int, sources: list[str]) -> _Drawing:
        if part in self.wired:
            source, own = self.joined(sources), self.wired[part]
            return [own if source in (START, own) else self._vote(2, [source, own])]
        if not (gate := self.logic.gate(part)):
            return sources if part == NEVER else [self._add(self._block(part), sources)]
        if gate.kind == GateKind.OR:
            for one in gate.inputs:
                sources = yield one, sources
            return sources
        sources, outputs = [self.joined(sources)], dict[str, None]()
        for one in gate.inputs:
            ends = yield one, sources
            if gate.kind == GateKind.AT_LEAST and (len(ends) > 1 or ends[0] in outputs):
                ends = [self._vote(1, ends)]
            outputs |= dict.fromkeys(ends)
        if gate.kind == GateKind.AND:
            return list(outputs)
        return [self._vote(len(gate.inputs) - gate.k + 1, list(outputs))]

    def _block(self, part: int) -> Block:
        if part == HAPPENED:
            return Component(id=self.ids.claim(tr("Occurred")), life=Fixed(reliability=0))
        event = self.events[part]
        return self.undrawn.pop(part, None) or event.replaced(id=self.ids.claim(event.id))

    def _vote(self, k: int, sources: Sequence[str]) -> str:
        return self._add(Junction(id=next(self.junction_ids), k=k), sources)

    def _add(self, block: Block, sources: Sequence[str]) -> str:
        self.blocks.append(block)
        self.link(sources, block.id)
        return block.id
