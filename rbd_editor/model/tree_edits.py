"""Edits of a fault tree. A link stands for one place of its source: under that gate."""

from collections import Counter, defaultdict
from collections.abc import Collection, Mapping
from typing import Any, NamedTuple

from rbd_editor.common import limits
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.model import edits
from rbd_editor.model.blocks import Block
from rbd_editor.model.dependence import causes_without
from rbd_editor.model.diagram import Diagram, Link
from rbd_editor.model.edits import Ends, free_ids, replace_blocks
from rbd_editor.model.fault_tree import FaultTree, inputs_first
from rbd_editor.model.gates import Gate, GateKind, House


class Site(NamedTuple):
    """One place of a gate or event: under `gate`, or with None at the head of a branch."""

    id: str
    gate: str | None = None


def _free_id(tree: FaultTree, prefix: str) -> str:
    return next(free_ids(tree.taken_ids() | {block.name for block in tree.blocks}, prefix))


def new_gate(tree: FaultTree, kind: GateKind) -> Gate:
    return Gate(id=_free_id(tree, "G"), kind="or").of_kind(kind)


def new_event(tree: FaultTree, mission_time: float) -> Block:
    return edits.new_block(tree, "component", mission_time).replaced(id=_free_id(tree, "E"))


def new_house(tree: FaultTree) -> House:
    return House(id=_free_id(tree, "H"))


def first_tree(name: str, mission_time: float) -> FaultTree:
    """A top with one event, so that a new tree has a result to start from."""
    top = Gate(id="TOP", kind="or", name=tr("The system fails"), collapsed=False)
    tree = added(FaultTree(name=name), top)
    return added(tree, new_event(tree, mission_time), top.id)


def heads_of(tree: FaultTree) -> list[str]:
    """The top, and whatever else feeds no gate."""
    feeding = {link.source for link in tree.links}
    loose = [block.id for block in tree.blocks if block.id not in feeding and block.id != tree.top]
    return [block.id for block in tree.pick([tree.top or ""])] + loose


def gates_fed_by(tree: FaultTree, name: str) -> list[str]:
    return [link.target for link in tree.links_at([name]) if link.source == name]


def uses_of(tree: Diagram) -> Counter[str]:
    return Counter(link.source for link in tree.links)


def above(tree: FaultTree, name: str) -> list[str]:
    """It and all the gates that it leads to."""
    fed = defaultdict[str, list[str]](list)
    for link in tree.links:
        fed[link.source].append(link.target)
    return inputs_first([name], fed)


def branches(tree: FaultTree, ids: Collection[str]) -> set[str]:
    """These and all under them."""
    return set(inputs_first(ids, tree.inputs()))


def added(
    tree: FaultTree, block: Block, gate: str | None = None, after: str | None = None
) -> FaultTree:
    """Without a gate to feed, it is the top of a tree that has none, and otherwise loose."""
    tree = edits.add(tree, [block])
    if gate is not None:
        return connect(tree, block.id, gate, after)
    return tree if tree.top else tree.replaced(top=block.id)


def connect(tree: FaultTree, source: str, target: str, after: str | None = None) -> FaultTree:
    """The last input, or the one `after` another; "" makes it the first."""
    (one,), (gate,), inputs = tree.pick([source]), tree.pick([target]), tree.inputs()
    if not isinstance(gate, Gate):
        raise InputError(tr('"{name}" is an event. Only a gate has inputs.', name=gate.label))
    if source in inputs[target]:
        raise InputError(tr('"{a}" is an input of "{b}" already.', a=one.label, b=gate.label))
    if target in inputs_first([source], inputs):
        message = tr('That would be a loop: "{b}" leads to "{a}".', a=one.label, b=gate.label)
        raise InputError(message)
    if gate.kind == "not" and inputs[target]:
        raise InputError(tr('The NOT gate "{name}" has its one input already.', name=gate.label))
    if len(tree.links) >= limits.LINKS:
        raise InputError(tr("A fault tree holds at most {n} inputs.", n=limits.LINKS))
    rows = (row + 1 for row, link in enumerate(tree.links) if link.ends == (after, target))
    row = 0 if after == "" else next(rows, len(tree.links))
    links = (*tree.links[:row], Link.between(source, target), *tree.links[row:])
    # A loose gate that takes the top as an input is the new top.
    is_above = source == tree.top and not gates_fed_by(tree, target)
    tree = tree.replaced(links=links, top=target if is_above else tree.top)
    return with_gates(tree, [target] if gate.collapsed else [], collapsed=False)


def disconnect(tree: FaultTree, links: Collection[Ends]) -> FaultTree:
    """Of an input that a gate has twice, one is left."""
    return tree.without_links({link.ends: link for link in edits.links_with(tree, links)}.values())


def moved(tree: FaultTree, source: str, old: str | None, new: str, after: str | None) -> FaultTree:
    """From under one gate to another, or to another place among the same gate's inputs."""
    return connect(disconnect(tree, [(source, old)]) if old else tree, source, new, after)


def with_gates(tree: FaultTree, ids: Collection[str], **fields: Any) -> FaultTree:
    gates = [block for block in tree.pick(ids) if isinstance(block, Gate)]
    return replace_blocks(tree, [gate.replaced(**fields) for gate in gates])


def with_collapsed(tree: FaultTree, wanted: Mapping[str, bool]) -> FaultTree:
    gates = [b for b in tree.pick(wanted) if isinstance(b, Gate)]
    changed = (
        g.replaced(collapsed=wanted[g.id]) for g in gates if bool(g.collapsed) != wanted[g.id]
    )
    return replace_blocks(tree, changed)


def with_kind(tree: FaultTree, ids: Collection[str], kind: GateKind) -> FaultTree:
    inputs = tree.inputs()
    gates = [block for block in tree.pick(ids) if isinstance(block, Gate)]
    for gate in gates:
        if kind == "not" and len(inputs[gate.id]) > 1:
            message = tr(
                'A NOT gate has one input, but "{name}" has {n}.',
                name=gate.label,
                n=len(inputs[gate.id]),
            )
            raise InputError(message)
    return replace_blocks(tree, [gate.of_kind(kind) for gate in gates])


def put_above(tree: FaultTree, gate: Gate, ids: Collection[str], under: str | None) -> FaultTree:
    """A new gate takes over these inputs of `under`; with None, things that feed no gate."""
    if gate.kind == "not" and len(ids) > 1:
        raise InputError(tr("A NOT gate has one input. Select one."))
    links, taken = list[Link](), list[str]()
    for link in tree.links:
        if link.target == under and link.source in ids:
            links += [] if taken else [Link.between(gate.id, link.target)]
            taken.append(link.source)
        else:
            links.append(link)
    links += [Link.between(name, gate.id) for name in taken or [b.id for b in tree.pick(ids)]]
    top = gate.id if under is None and tree.top in ids else tree.top
    return edits.add(tree, [gate]).replaced(links=tuple(links), top=top)


def joined(tree: FaultTree, event: Block, site: Site, kind: GateKind) -> FaultTree:
    """A new event beside one place, under a gate of that kind. One is put in if there is none."""
    (beside,), above = tree.pick([site.id]), tree.pick([site.gate or ""])
    if above and above[0].kind == kind:
        return added(tree, event, site.gate, site.id)
    if beside.kind == kind and not above:
        return added(tree, event, site.id)
    gate = new_gate(tree, kind)
    return added(put_above(tree, gate, [site.id], site.gate), event, gate.id)


def dissolved(tree: FaultTree, gate: str) -> FaultTree:
    """Its inputs take its place under each gate that it feeds."""
    inputs = tree.inputs()
    own, links = inputs[gate], []
    if len(own) > 1 and any(b.kind == "not" for b in tree.pick(gates_fed_by(tree, gate))):
        raise InputError(tr("A NOT gate has one input, and cannot take these over."))
    if gate == tree.top and len(own) != 1:
        raise InputError(tr("The top can give way only to a single input."))
    for link in tree.links:
        if link.source == gate:
            links += [Link.between(n, link.target) for n in own if n not in inputs[link.target]]
        elif link.target != gate:
            links.append(link)
    top = own[0] if gate == tree.top else tree.top
    return _without_blocks(tree.replaced(links=tuple(links), top=top), {gate})


def without(tree: FaultTree, ids: Collection[str], links: Collection[Ends]) -> FaultTree:
    """With a gate goes all under it that feeds nothing else.

    What comes with one of its links, and feeds other gates too, loses only that place.
    """
    tree = disconnect(tree, links)
    uses, inputs = uses_of(tree), tree.inputs()
    kept = {source for source, _ in links if uses[source] or source == tree.top}
    doomed = [name for name in ids if name not in kept]
    gone = set(doomed)
    for name in doomed:
        for one in inputs.get(name, ()):
            uses[one] -= 1
            if not uses[one] and one not in gone and one != tree.top:
                gone.add(one)
                doomed.append(one)
    return _without_blocks(tree, gone)


def _without_blocks(tree: FaultTree, ids: Collection[str]) -> FaultTree:
    return tree.without_links(tree.links_at(ids)).replaced(
        top=None if tree.top in ids else tree.top,
        blocks=tuple(block for block in tree.blocks if block.id not in ids),
        common_causes=causes_without(tree.common_causes, ids),
        notes=tuple(note for note in tree.notes if note.id not in ids),
    )
