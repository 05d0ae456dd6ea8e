"""Finds places for what folding blocks into a subdiagram, or unpacking one, has left without."""

from collections.abc import Collection

from rbd_editor.layout.arranging import moved_clear, shifted
from rbd_editor.layout.geometry import Box, boxes_of, size_of, snap
from rbd_editor.layout.placing import free_place, is_tidy, settled, tidied, with_all_placed
from rbd_editor.model.blocks import Subdiagram
from rbd_editor.model.edits import move
from rbd_editor.model.project import Project
from rbd_editor.model.subdiagrams import fold, unfold


def folded(project: Project, name: str, ids: Collection[str]) -> tuple[Project, str]:
    before = project.diagram(name)
    project, use = fold(project, name, ids)
    outer, inner = project.diagram(name), project.diagrams[-1]
    if is_tidy(before) and not inner.notes:
        outer, inner = tidied(outer), tidied(inner)
    else:
        whole = Box.enclosing(list(boxes_of(inner).values()))
        place = free_place(outer, (whole.x, whole.y), size_of(*outer.pick([use])))
        outer, inner = move(outer, {use: place}), with_all_placed(inner)
    return project.with_diagram(outer).with_diagram(inner), use


def unfolded(project: Project, name: str, use: Subdiagram) -> tuple[Project, list[str]]:
    before = project.diagram(name)
    project, new_id = unfold(project, name, use)
    after, ids = project.diagram(name), set(new_id.values())
    if is_tidy(before):
        return project.with_diagram(tidied(after)), list(ids)
    if inside := list(boxes_of(after, ids).values()):
        whole, old = Box.enclosing(inside), boxes_of(before, [use.id])[use.id]
        # What stood to the right moves over by as much as the blocks are wider than the one.
        beyond = [n for n, (x, _) in after.positions().items() if n not in ids and x > old.right]
        after = shifted(after, beyond, snap(whole.right - whole.left - (old.right - old.left)), 0)
        after = moved_clear(after, ids, (old.left + whole.x - whole.left, old.y))
    return project.with_diagram(settled(before, after)), list(ids)
