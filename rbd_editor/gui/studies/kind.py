"""What the window needs to know of a kind of study."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from rbd_editor.analysis.durations import is_timeless
from rbd_editor.common.budget import Budget
from rbd_editor.design.subjects import Maintained, life_of, maintained_blocks
from rbd_editor.gui.document import Document
from rbd_editor.gui.inspector.form import Form
from rbd_editor.model.lenses import Lens
from rbd_editor.model.project import Project

_MOST_COMPARED = 1000


def about_the_diagram(document: Document) -> dict[str, Any]:
    return {"diagram": document.diagram.name}


@dataclass(frozen=True)
class Kind:
    """`purpose` is marked, not translated. `build` adds the rows, given the study's lens."""

    icon: str
    purpose: str
    build: Callable[[Form, Lens], None]
    # The inputs of a new study.
    start: Callable[[Document], dict[str, Any]] = about_the_diagram
    # Whether it takes so long that it should wait to be asked. Called off the UI thread.
    is_long: Callable[[Project, Any, Budget], bool] | None = None
    # Of the inputs, in lines of text.
    width: int = 19


def block_in_hand(
    document: Document, suits: Callable[[Maintained], bool] = lambda block: True
) -> Maintained | None:
    """The selected block, or else the likeliest to fail of those that age and that `suits`."""
    project = document.project
    blocks = maintained_blocks(project, document.diagram)
    if selected := [block for block in blocks if block.id in document.selection.nodes]:
        return selected[0]
    by_law = {project.resolve(life_of(b)): b for b in reversed(blocks) if suits(b)}
    ageing = [law for law in by_law if not is_timeless(law)][-_MOST_COMPARED:]
    hazards = {law: float(law.cumulative_hazard(project.mission_time)) for law in ageing}
    return by_law[max(hazards, key=hazards.__getitem__)] if hazards else None
