"""What the readers of fault trees share. Gates and events are in the form of a `.rbd` file."""

import graphlib
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any

from rbd_editor.common import limits
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr, tr_n
from rbd_editor.common.listing import listed
from rbd_editor.model.gates import Gate
from rbd_editor.model.project import Project

_MOST_NAMED = 20


def branches_of(
    tops: Sequence[str],
    blocks: Mapping[str, Mapping[str, Any]],
    fault: Callable[[str, str], InputError],
) -> list[list[str]]:
    """Each top with all under it, from the top down. `fault` places a cause at a gate."""
    inputs = {name: block["inputs"] for name, block in blocks.items() if "inputs" in block}
    try:
        graphlib.TopologicalSorter(inputs).prepare()
    except graphlib.CycleError as error:
        loop = error.args[1]
        trail = " → ".join(loop if len(loop) <= _MOST_NAMED else [*loop[:_MOST_NAMED], "…"])
        cause = tr('the gate "{id}" feeds itself: {trail}.', id=loop[0], trail=trail)
        raise fault(loop[0], cause) from None
    branches, size, links = [], 0, 0
    for top in tops:
        found: dict[str, None] = {}
        waiting = [top]
        while waiting:
            if (name := waiting.pop()) not in found:
                found[name] = None
                waiting += reversed(inputs.get(name, ()))
                links += len(inputs.get(name, ()))
        if (size := size + len(found)) > limits.BLOCKS or links > limits.LINKS:
            cause = tr(
                "the trees have more than the limit of {n} gates and events, or {m} inputs.",
                n=limits.BLOCKS,
                m=limits.LINKS,
            )
            raise fault(top, cause)
        branches.append(list(found))
    return branches


def summary(project: Project, format_name: str) -> str:
    is_gate = {b.id: isinstance(b, Gate) for tree in project.diagrams for b in tree.blocks}
    gates = sum(is_gate.values())
    return tr(
        "Read {trees} from {format}: {gates} and {events}.",
        trees=tr_n("{n} fault tree", "{n} fault trees", len(project.diagrams)),
        format=format_name,
        gates=tr_n("{n} gate", "{n} gates", gates),
        events=tr_n("{n} event", "{n} events", len(is_gate) - gates),
    )


def unused_note(names: Collection[str]) -> list[str]:
    text = tr("Left out, as no top event depends on them: {names}.", names=listed(names))
    return [text] if names else []
