"""A lens reads one value of a project, and makes a project with that value changed.

Forms, the table of blocks and parameter sweeps all edit through them. `put` validates, and raises
ValueError (pydantic's ValidationError or InputError) on a value that is not allowed.
"""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import Any

from rbd_editor.laws.base import Law
from rbd_editor.model.blocks import Equipment
from rbd_editor.model.diagram import Diagram
from rbd_editor.model.edits import replace_blocks
from rbd_editor.model.project import Project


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
        first, *others = (getattr(b, name) for b in project.diagram(diagram).pick(ids))
        return first if all(other == first for other in others) else MIXED

    def put(project: Project, value: Any) -> Project:
        old = project.diagram(diagram)
        blocks = [block.changed(**{name: value}) for block in old.pick(ids)]
        return project.with_diagram(replace_blocks(old, blocks))

    return Lens(get, put)


def common_parameter(diagram: str, ids: Collection[str], name: str) -> Lens:
    """One parameter of blocks whose laws are of one kind. Each block keeps its other ones."""

    def laws(project: Project) -> list[tuple[Equipment, Law]]:
        blocks = [b for b in project.diagram(diagram).pick(ids) if isinstance(b, Equipment)]
        return [(block, project.resolve(block.life)) for block in blocks]

    def get(project: Project) -> Any:
        values = {law.value_of(name) for _, law in laws(project)}
        return values.pop() if len(values) == 1 else MIXED

    def put(project: Project, value: float) -> Project:
        blocks = [block.replaced(life=law.with_value(name, value)) for block, law in laws(project)]
        return project.with_diagram(replace_blocks(project.diagram(diagram), blocks))

    return Lens(get, put)


def note_text(diagram: str, note_id: str) -> Lens:
    def get(project: Project) -> str:
        return next(note.text for note in project.diagram(diagram).notes if note.id == note_id)

    def put(project: Project, text: str) -> Project:
        old = project.diagram(diagram)
        notes = tuple(note.changed(text=text) if note.id == note_id else note for note in old.notes)
        return project.with_diagram(old.replaced(notes=notes))

    return Lens(get, put)
