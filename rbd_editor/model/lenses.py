"""A lens reads one value of a project, and makes a project with that value changed.

Forms, the table of blocks and parameter sweeps all edit through them. `put` validates, and raises
ValueError (pydantic's ValidationError or InputError) on a value that is not allowed.
"""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import Any

from rbd_editor.laws.base import Law
from rbd_editor.model.blocks import Equipment, Shared, Standby, StandbyUnit, Subdiagram
from rbd_editor.model.dependence import rename_item, seen_blocks, with_blocks
from rbd_editor.model.diagram import Diagram
from rbd_editor.model.project import Project
from rbd_editor.model.subdiagrams import rename_diagram, uses_in


class _Mixed:
    """What several blocks give when they differ."""


MIXED: Any = _Mixed()


@dataclass(frozen=True)
class Lens:
    get: Callable[[Project], Any]
    put: Callable[[Project, Any], Project]

    def then(self, read: Callable[[Any], Any], write: Callable[[Any, Any], Any]) -> "Lens":
        return Lens(
            lambda project: read(self.get(project)),
            lambda project, value: self.put(project, write(self.get(project), value)),
        )

    def parameter(self, name: str) -> "Lens":
        """Of the law that this lens reads."""
        return self.then(lambda law: law.value_of(name), lambda law, v: law.with_value(name, v))

    def inner(self, index: int) -> "Lens":
        """A part of the compound law that this lens reads."""

        def write(law: Law, part: Law | str) -> Law:
            return law.with_inner((*law.inner()[:index], part, *law.inner()[index + 1 :]))

        return self.then(lambda law: law.inner()[index], write)

    def field(self, name: str) -> "Lens":
        """Of the record that this lens reads."""
        return self.then(lambda record: getattr(record, name), lambda r, v: r.changed(**{name: v}))

    def entry(self, index: int) -> "Lens":
        """Of the tuple that this lens reads."""
        return self.then(lambda row: row[index], lambda r, v: (*r[:index], v, *r[index + 1 :]))

    def checked(self) -> "Lens":
        """Also checks the whole project, for changes that could break a reference."""
        return Lens(self.get, lambda project, value: self.put(project, value).changed())


def setting(name: str) -> Lens:
    def put(project: Project, value: Any) -> Project:
        # Checking the value alone spares a pass over every block.
        alone = Project(**{name: value}, diagrams=(Diagram(),))
        return project.replaced(**{name: getattr(alone, name)})

    return Lens(lambda project: getattr(project, name), put)


def named_law(name: str) -> Lens:
    return Lens(
        lambda project: project.laws[name],
        lambda project, law: project.replaced(laws=project.laws | {name: law}),
    )


def block_field(diagram: str, ids: Collection[str], name: str) -> Lens:
    """The same field of one or more blocks."""

    def get(project: Project) -> Any:
        first, *others = (getattr(block, name) for block in seen_blocks(project, diagram, ids))
        return first if all(other == first for other in others) else MIXED

    def put(project: Project, value: Any) -> Project:
        blocks = [block.changed(**{name: value}) for block in seen_blocks(project, diagram, ids)]
        return with_blocks(project, diagram, blocks)

    return Lens(get, put)


def repair_law(diagram: str, ids: Collection[str]) -> Lens:
    """Of blocks of any kind that is repaired; for a standby block, of all its units."""

    def get(project: Project) -> Any:
        first, *others = (
            unit.repair
            for block in seen_blocks(project, diagram, ids)
            for unit in (block.units if isinstance(block, Standby) else [block])
            if isinstance(unit, Equipment | StandbyUnit)
        )
        return first if all(other == first for other in others) else MIXED

    def put(project: Project, law: Any) -> Project:
        blocks = [
            block.changed(units=tuple(unit.changed(repair=law) for unit in block.units))
            if isinstance(block, Standby)
            else block.changed(repair=law)
            for block in seen_blocks(project, diagram, ids)
        ]
        return with_blocks(project, diagram, blocks)

    return Lens(get, put)


def whole_block(diagram: str, block: str) -> Lens:
    return Lens(
        lambda project: seen_blocks(project, diagram, [block])[0],
        lambda project, changed: with_blocks(project, diagram, [changed]),
    )


def block_name(diagram: str, block_id: str) -> Lens:
    """A block that goes by its item's name, or alone by its diagram's, renames that too."""
    own = block_field(diagram, [block_id], "name")

    def put(project: Project, name: str) -> Project:
        (block,) = project.diagram(diagram).pick([block_id])
        if isinstance(block, Shared) and name and not block.name:
            return rename_item(project, block.item, name)
        if isinstance(block, Subdiagram) and name and block.name == block.diagram:
            uses = sum(len(uses_in(other, block.diagram)) for other in project.diagrams)
            if uses == 1 and all(other.name != name for other in project.diagrams):
                return rename_diagram(project, block.diagram, name)
        return own.put(project, name)

    return Lens(own.get, put)


def common_parameter(diagram: str, ids: Collection[str], name: str) -> Lens:
    """One parameter of blocks whose laws are of one kind. Each block keeps its other ones."""

    def laws(project: Project) -> list[tuple[Equipment, Law]]:
        blocks = [b for b in seen_blocks(project, diagram, ids) if isinstance(b, Equipment)]
        return [(block, project.resolve(block.life)) for block in blocks]

    def get(project: Project) -> Any:
        values = {law.value_of(name) for _, law in laws(project)}
        return values.pop() if len(values) == 1 else MIXED

    def put(project: Project, value: float) -> Project:
        blocks = [block.replaced(life=law.with_value(name, value)) for block, law in laws(project)]
        return with_blocks(project, diagram, blocks)

    return Lens(get, put)


def common_cause(diagram: str, index: int) -> Lens:
    def put(project: Project, causes: Any) -> Project:
        return project.with_diagram(project.diagram(diagram).changed(common_causes=causes))

    return Lens(lambda project: project.diagram(diagram).common_causes, put).entry(index).checked()


def note_text(diagram: str, note_id: str) -> Lens:
    def get(project: Project) -> str:
        return next(note.text for note in project.diagram(diagram).notes if note.id == note_id)

    def put(project: Project, text: str) -> Project:
        old = project.diagram(diagram)
        notes = tuple(note.changed(text=text) if note.id == note_id else note for note in old.notes)
        return project.with_diagram(old.replaced(notes=notes))

    return Lens(get, put)
