"""What a study finds."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from rbd_editor.model.project import Project
from rbd_editor.present.sections import Plot, Section


@dataclass(frozen=True)
class Proposal:
    """An answer that can be applied to the project. `text` says what that does."""

    text: str
    apply: Callable[[Project], Project]


@dataclass(frozen=True)
class Findings:
    sections: tuple[Section, ...]
    proposal: Proposal | None = None
    # For a worksheet that shows figures beside its inputs.
    result: object = None
    # Makes what only the report has.
    appendix: Callable[[], Iterable[Section]] = tuple


def without_plots(sections: Iterable[Section]) -> list[Section]:
    """For the terminal."""
    kept = (
        Section(s.title, tuple(i for i in s.items if not isinstance(i, Plot))) for s in sections
    )
    return [section for section in kept if section.items]
