"""Builds a fault tree in code."""

import numbers
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.laws.base import Law
from rbd_editor.model.blocks import Block, Component
from rbd_editor.model.compose import Builder, flat
from rbd_editor.model.copying import free_labels
from rbd_editor.model.diagram import Link
from rbd_editor.model.edits import free_ids
from rbd_editor.model.fault_tree import FaultTree
from rbd_editor.model.gates import Gate, House
from rbd_editor.model.parsing import parse
from rbd_editor.model.project import Project

_UNNAMED = "\0"


@dataclass(frozen=True, eq=False)
class Branch:
    """A gate with its inputs. It is the same gate wherever it is used."""

    gate: Gate
    inputs: tuple["Input", ...]


Input = Branch | Block | Project


def event(name: str, life: bool | float | Law | Mapping[str, Any], **keys: Any) -> Block:
    """A basic event: a number is its probability. True or False makes it a house event.

    `keys` are a file's, such as `repair`.
    """
    if isinstance(life, bool):
        return parse(House, {"id": name, "occurred": life, **keys})
    law = {"kind": "fixed", "unreliability": life} if isinstance(life, numbers.Real) else life
    return parse(Component, {"id": name, "life": law, **keys})


def gate(
    kind: str, *inputs: Input | Iterable[Input], k: int | None = None, name: str | None = None
) -> Branch:
    """`kind` is "and", "or", "atleast" (with `k`), "not" or "xor".

    An input is a gate, an event, any block, or what `shared` or `subdiagram` returns. Events with
    the same name are one event.
    """
    own = parse(Gate, {"id": _UNNAMED if name is None else name, "kind": kind, "k": k})
    return Branch(own, tuple(flat(inputs)))


def fault_tree(top: Input, *, name: str = "Fault tree", **settings: Any) -> Project:
    """A project of one fault tree, which can be a part for `series`, `parallel` and `k_of_n`.

    `settings` are a project's, such as `mission_time`.

    >>> from rbd_editor import evaluate
    >>> a, b, c = (event(name, 0.5) for name in "ABC")
    >>> evaluate(fault_tree(gate("or", gate("and", a, b), gate("and", a, c)))).unreliability
    array([0.375])
    """
    builder = Builder(settings)
    blocks: dict[int, Block] = {}
    branches: list[Branch] = []
    for part in (pending := [top]):
        if id(part) not in blocks:
            blocks[id(part)] = _block_of(part, builder)
            if isinstance(part, Branch):
                branches.append(part)
                pending += part.inputs
    ids = free_ids({block.id for block in blocks.values()}, "G")
    blocks = {key: b.replaced(id=next(ids)) if b.id == _UNNAMED else b for key, b in blocks.items()}
    by_id = {blocks[id(branch)].id: blocks[id(branch)] for branch in branches}
    for block in blocks.values():
        known = by_id.setdefault(block.id, block)
        if known != block or (isinstance(block, Gate) and known is not block):
            raise InputError(tr('Two different gates or events are named "{name}".', name=block.id))
    links = [
        Link.between(blocks[id(one)].id, blocks[id(branch)].id)
        for branch in branches
        for one in branch.inputs
    ]
    drawn = {"top": blocks[id(top)].id, "blocks": tuple(by_id.values()), "links": tuple(links)}
    return builder.project(
        parse(FaultTree, drawn | {"name": free_labels(builder.inner).claim(name)})
    )


def _block_of(part: object, builder: Builder) -> Block:
    if isinstance(part, Branch):
        return part.gate
    if isinstance(part, Block):
        return part
    if not isinstance(part, Project):
        raise InputError(tr("An input is a gate or an event, not {value}.", value=repr(part)))
    return builder.as_one_block(part)
