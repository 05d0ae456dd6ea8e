"""Presents the gates of a fault tree."""

from collections.abc import Iterator, Mapping, Sequence

from rbd_editor.common.i18n import tr
from rbd_editor.model.blocks import Block
from rbd_editor.model.fault_tree import FaultTree
from rbd_editor.model.gates import Gate
from rbd_editor.present.quantities import ABSENT, quantity
from rbd_editor.present.sections import Note, Table

_MOST_INPUTS = 24


def gate_text(gate: Gate) -> str:
    return tr("At least {k}", k=gate.k) if gate.k else gate.kind.upper()


def gate_table(
    tree: FaultTree, gates: Sequence[Block], chances: Mapping[str, tuple[float, float]]
) -> Iterator[Table | Note]:
    inputs, rows = tree.inputs(), []
    for gate in gates:
        assert isinstance(gate, Gate)
        named = inputs[gate.id][:_MOST_INPUTS]
        if more := len(inputs[gate.id]) - len(named):
            named.append(tr("and {n} more", n=more))
        kind = gate_text(gate)
        rows.append(
            (
                gate.id,
                f"{gate.name}\n{gate.description}".strip(),
                tr("{kind}, top event", kind=kind) if gate.id == tree.top else kind,
                ", ".join(named),
                quantity(chances[gate.id][1], digits=4) if gate.id in chances else ABSENT,
            )
        )
    if rows:
        headings = tr("Id"), tr("Name"), tr("Gate"), tr("Inputs"), "Q"
        yield Table(headings, tuple(rows), 1, blocks=tuple((gate.id,) for gate in gates))
    if any(gate.id not in chances for gate in gates):
        yield Note(
            tr(
                "A gate without a Q is incomplete, or shares too many events to be worked out "
                "beside the top event."
            )
        )
