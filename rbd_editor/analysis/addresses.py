"""Finds what a user means by a name: a block, a shared item, a common cause, or `outer/inner`."""

from collections.abc import Iterable, Iterator

from rbd_editor.analysis.nest import Address, Role, address_of_cause
from rbd_editor.common.errors import InputError, with_suggestion
from rbd_editor.common.i18n import tr
from rbd_editor.model.blocks import Forced, Shared, Subdiagram
from rbd_editor.model.diagram import Diagram
from rbd_editor.model.edits import replace_blocks
from rbd_editor.model.gates import Gate, House
from rbd_editor.model.project import Project
from rbd_editor.model.references import causes_of_items, diagrams_inside, items_in


def forced_by_name(
    project: Project, diagram: Diagram, failed: Iterable[str], working: Iterable[str]
) -> dict[Address, Forced]:
    asked: dict[Address, Forced] = {}
    groups: dict[Forced, Iterable[str]] = {"failed": failed, "working": working}
    for state, names in groups.items():
        for name in [names] if isinstance(names, str) else names:
            if asked.setdefault(address_of(project, diagram, name), state) != state:
                raise InputError(tr('"{name}" cannot be both failed and working.', name=name))
    return asked


def with_houses_set(
    project: Project, diagram: Diagram, failed: list[str], working: list[str]
) -> tuple[Project, list[str], list[str]]:
    """To force a house event is to set it. Also returns the names that are left to force."""
    if not (failed or working):
        return project, failed, working
    houses = [block for block in diagram.blocks if isinstance(block, House)]
    events = {block.id for block in diagram.fallible()}
    named = {h.label: h for h in houses if h.label not in events} | {h.id: h for h in houses}
    states: dict[House, bool] = {}
    for occurred, names in ((True, failed), (False, working)):
        for name in (name for name in names if name in named):
            if states.setdefault(named[name], occurred) != occurred:
                raise InputError(tr('"{name}" cannot be both failed and working.', name=name))
    if states:
        changed = [house.replaced(occurred=occurred) for house, occurred in states.items()]
        project = project.with_diagram(replace_blocks(diagram, changed))
    return project, [n for n in failed if n not in named], [n for n in working if n not in named]


def address_of(project: Project, diagram: Diagram, name: str) -> Address:
    """An id comes before a name."""
    items = items_in([diagram, *diagrams_inside(project.diagrams, diagram.name)])
    everywhere = [Address(Role.ITEM, (), item) for item in sorted(items)]
    everywhere += [
        address_of_cause(holder, cause, ())
        for item, holder, cause in causes_of_items(project.diagrams)
        if item in items
    ]
    found = (
        list(_matches(project, diagram, name, (), by_label=False))[:1]
        or [address for address in everywhere if address.name == name][:1]
        or list(dict.fromkeys(_matches(project, diagram, name, (), by_label=True)))
    )
    if len(found) == 1:
        return found[0]
    if found:
        ids = ", ".join(address.text for address in found)
        raise InputError(
            tr('Several blocks are named "{name}". Give an id: {ids}.', name=name, ids=ids)
        )
    if any(isinstance(block, Gate) and name in (block.id, block.name) for block in diagram.blocks):
        raise InputError(tr('"{name}" is a gate. Name an event under it.', name=name))
    known = [block.id for block in diagram.fallible()]
    known += [cause.name for cause in diagram.common_causes] + [a.name for a in everywhere]
    message = tr('There is no block "{name}" that can fail.', name=name)
    raise InputError(with_suggestion(message, name, known))


def _matches(
    project: Project, diagram: Diagram, name: str, path: tuple[str, ...], by_label: bool
) -> Iterator[Address]:
    deeper = []
    for block in diagram.fallible():
        for own in dict.fromkeys([block.id, block.label] if by_label else [block.id]):
            if own == name and isinstance(block, Shared):
                yield Address(Role.ITEM, (), block.item)
            elif own == name:
                yield Address(Role.BLOCK, path, block.id)
            elif isinstance(block, Subdiagram) and name.startswith(f"{own}/"):
                deeper.append((block, name[len(own) + 1 :]))
    for cause in (cause for cause in diagram.common_causes if cause.name == name):
        yield address_of_cause(diagram, cause, path)
    for block, rest in deeper:
        inner = project.diagram(block.diagram)
        yield from _matches(project, inner, rest, (*path, block.id), by_label)
