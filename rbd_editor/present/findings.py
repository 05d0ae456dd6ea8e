"""What a study finds."""

from collections.abc import Callable
from dataclasses import dataclass

from rbd_editor.model.project import Project
from rbd_editor.present.sections import Section


@dataclass(frozen=True)
class Proposal:
    """An answer that can be applied to the project. `text` says what that does."""

    text: str
    apply: Callable[[Project], Project]


@dataclass(frozen=True)
class Findings:
    sections: tuple[Section, ...]
    proposal: Proposal | None = None
