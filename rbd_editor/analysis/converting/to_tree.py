"""A block diagram as a fault tree. Its blocks become the events, with their ids and laws."""

from collections import Counter
from collections.abc import Sequence

from rbd_editor.analysis.converting.failure_logic import failure_logic
from rbd_editor.analysis.logic import Logic
from rbd_editor.analysis.structures import structure_of
from rbd_editor.common import limits
from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.engine.compiler import Structure
from rbd_editor.engine.gates import graph
from rbd_editor.model.blocks import Block
from rbd_editor.model.diagram import Diagram, Link
from rbd_editor.model.edits import free_ids
from rbd_editor.model.fault_tree import FaultTree
from rbd_editor.model.gates import Gate, House
from rbd_editor.model.references import first_places

_LONGEST_NAME = 48


def tree_of(diagram: Diagram, budget: Budget | None = None) -> FaultTree:
    """It has the diagram's name, and has yet to be laid out. A fault tree is returned as it is.

    Groups, standby blocks and subdiagrams stay one event each, and so does a shared item, however
    often it is drawn. A block that cannot affect the system is an event that feeds no gate.
    """
    if isinstance(diagram, FaultTree):
        return diagram
    if type(diagram) is not Diagram:
        message = tr('"{name}" has states, not blocks, so it has no fault tree.', name=diagram.name)
        raise InputError(message)
    structure = structure_of(diagram)
    assert isinstance(structure, Structure)
    if not structure.connected:
        place = tr('diagram "{name}"', name=diagram.name)
        raise InputError(f"{place}: {tr('No path leads from start to end.')}")
    first = first_places(diagram)
    events = [
        block.replaced(x=None, y=None) for block in diagram.fallible() if block.id not in first
    ]
    row = {event.id: row for row, event in enumerate(events)}
    rows = [row[first.get(name, name)] for name in structure.blocks]
    logic, top = failure_logic(structure, budget or Budget(), rows)
    causes = (
        cause.replaced(members=tuple({first.get(name, name): None for name in cause.members}))
        for cause in diagram.common_causes
    )
    return tree_of_logic(logic, top, events, diagram.name).changed(common_causes=tuple(causes))


def tree_of_logic(logic: Logic, top: int, events: Sequence[Block], name: str) -> FaultTree:
    title = tr("{name} fails", name=name)[: limits.NAME_LENGTH]
    blocks, links = _drawn(_merged(logic, top), events, title)
    return FaultTree(name=name, top=blocks[0].id, blocks=tuple(blocks), links=tuple(links))


def _merged(logic: Logic, top: int) -> dict[int, graph.Gate]:
    """From the top down. An OR that only feeds an OR is part of it, and so for AND."""
    if not logic.gate(top):
        return {logic.first_gate: graph.Gate(graph.GateKind.OR, (top,), 1)}
    uses = Counter(one for part in logic.under(top) for one in logic.inputs_of(part))
    gates: dict[int, graph.Gate] = {}
    seen = {top}
    for part in (queue := [top]):
        gate, inputs = logic.gates[part - logic.first_gate], []
        counts = gate.kind == graph.GateKind.AT_LEAST
        pending = list(reversed(gate.inputs))
        while pending:
            inner = logic.gate(one := pending.pop())
            if inner and inner.kind == gate.kind and uses[one] == 1 and not counts:
                pending += reversed(inner.inputs)
                continue
            inputs.append(one)
            if inner and one not in seen:
                seen.add(one)
                queue.append(one)
        gates[part] = gate._replace(inputs=tuple(inputs if counts else dict.fromkeys(inputs)))
    return gates


def _drawn(
    gates: dict[int, graph.Gate], events: Sequence[Block], title: str
) -> tuple[list[Block], list[Link]]:
    """The top gate comes first."""
    ids = free_ids({event.id for event in events}, "G")
    event_at = dict(enumerate(events, graph.FIRST_EVENT))
    id_of = {part: next(ids) for part in gates} | {p: event.id for p, event in event_at.items()}
    blocks: list[Block] = []
    links: list[Link] = []
    houses: list[Block] = []
    for part, gate in gates.items():
        name = _name(gate, [event_at.get(one) for one in gate.inputs]) if blocks else title
        k = gate.k if gate.kind == graph.GateKind.AT_LEAST else None
        blocks.append(
            Gate.model_validate({"id": id_of[part], "name": name, "kind": gate.kind.value, "k": k})
        )
        taken = set()
        for one in gate.inputs:
            source = id_of.get(one) or next(ids)
            if one < graph.FIRST_EVENT:
                houses.append(House(id=source, occurred=one == graph.HAPPENED))
            elif one in taken:
                # A vote that counts the same thing twice needs two inputs for it.
                blocks.append(Gate(id=(source := next(ids)), kind="or"))
                links.append(Link.between(id_of[one], source))
            taken.add(one)
            links.append(Link.between(source, id_of[part]))
    row = {block.id: row for row, block in enumerate(blocks)}
    return [*blocks, *events, *houses], sorted(links, key=lambda link: row[link.target])


def _name(gate: graph.Gate, inputs: Sequence[Block | None]) -> str:
    """What a gate over a few events means, in words; otherwise nothing."""
    labels = [event.label for event in inputs if event]
    if len(labels) < len(inputs) or len(labels) < 2:
        return ""
    most, last = ", ".join(labels[:-1]), labels[-1]
    if gate.kind == graph.GateKind.AT_LEAST:
        name = tr("{k} of {most}, {last} fail", k=gate.k, most=most, last=last)
    elif gate.kind == graph.GateKind.AND:
        name = tr("{most} and {last} fail", most=most, last=last)
    else:
        name = tr("{most} or {last} fails", most=most, last=last)
    return name if len(name) <= _LONGEST_NAME else ""
