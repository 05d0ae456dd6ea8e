"""What is missing or doubtful in a fault tree that is valid as a file."""

from collections import Counter
from collections.abc import Iterator

from rbd_editor.analysis.problem import Problem
from rbd_editor.analysis.tree_structure import TreeStructure
from rbd_editor.common.i18n import tr, tr_n
from rbd_editor.model.diagram import Diagram
from rbd_editor.model.fault_tree import inputs_first
from rbd_editor.model.gates import Gate


def faults_of_tree(tree: Diagram, structure: TreeStructure) -> Iterator[Problem]:
    if structure.connected:
        return
    if not structure.top:
        yield Problem(tr("The tree has no top event."), fatal=True)
    wiring = structure.wiring
    for gate in tree.pick(wiring.incomplete.difference(structure.unused)):
        assert isinstance(gate, Gate)
        yield Problem(_lack_of(gate, wiring.inputs[gate.id], tree), (gate.id,), fatal=True)


def _lack_of(gate: Gate, inputs: tuple[str, ...], tree: Diagram) -> str:
    if not inputs:
        return tr('The gate "{name}" has no inputs.', name=gate.label)
    if gate.kind == "not":
        return tr('The NOT gate "{name}" takes one input, not {n}.', name=gate.label, n=len(inputs))
    ((twice, count),) = Counter(inputs).most_common(1)
    if count > 1:
        return tr(
            'The gate "{name}" counts its inputs, and has "{input}" twice.',
            name=gate.label,
            input=tree.pick([twice])[0].label,
        )
    return tr(
        'The gate "{name}" needs {k} inputs to occur, but has only {n}.',
        name=gate.label,
        k=gate.k,
        n=len(inputs),
    )


def doubts_of_tree(tree: Diagram, structure: TreeStructure) -> Iterator[Problem]:
    wiring = structure.wiring
    if structure.top and structure.unused:
        unused, feeding = set(structure.unused), {link.source for link in tree.links}
        # A loose branch is named once, by its own top.
        for block in tree.pick(unused - feeding):
            below = unused.intersection(inputs_first([block.id], wiring.inputs)) - {block.id}
            text = tr('"{name}" does not lead to the top event, and is left out.', name=block.label)
            if below:
                text += " " + tr_n(
                    "So is {n} gate or event under it.",
                    "So are {n} gates and events under it.",
                    len(below),
                )
            yield Problem(text, (block.id,))
    for gate, inputs in wiring.inputs.items():
        if len(set(inputs)) < len(inputs) and gate not in wiring.incomplete:
            ((twice, _),) = Counter(inputs).most_common(1)
            source, target = (tree.pick([name])[0].label for name in (twice, gate))
            text = tr('"{a}" is an input of "{b}" twice; it counts once.', a=source, b=target)
            yield Problem(text, links=((twice, gate),))
