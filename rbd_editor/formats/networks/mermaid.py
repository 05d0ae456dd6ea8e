"""Writes a diagram as a Mermaid flowchart, which Markdown pages can hold."""

import re

from rbd_editor.common.budget import Budget
from rbd_editor.common.i18n import tr
from rbd_editor.formats.exchange.contract import Written
from rbd_editor.formats.networks.outline import Form, Line, outline_of
from rbd_editor.model.diagram import Diagram
from rbd_editor.model.project import Project

_FORMS: dict[Form, str] = {
    "box": "[{}]",
    "round": "([{}])",
    "terminal": "(({}))",
    "nested": "[[{}]]",
    "shared": "{{{{{}}}}}",
    "gate": "[{}]",
    "house": "[/{}\\]",
    "note": ">{}]",
}
_LINES: dict[Line, str] = {
    "arrow": "-->",
    "both": "<-->",
    "plain": "---",
    "inhibitor": "--o",
    "dashed": "-.-",
}
# What Mermaid could take for HTML, Markdown, maths, an icon, a directive or a list.
_SPECIAL = re.compile(r"""["#$%&*:;<>@\[\\\]_`{|}~ﬂ¶]|^[-+=]|[.)](?= |$)|(?<=www)\.""")
# Mermaid's own limits, unless a page raises them.
_MOST_EDGES, _MOST_CHARACTERS = 500, 50_000


def write(project: Project, diagram: Diagram, budget: Budget) -> Written:
    outline = outline_of(project, diagram)
    lines = [
        shape.key + _FORMS[shape.form].format(_quoted(shape.lines)) for shape in outline.shapes
    ]
    for arrow in outline.arrows:
        label = f"|{_quoted([arrow.label])}|" * bool(arrow.label)
        lines.append(f"{arrow.source} {_LINES[arrow.line]}{label} {arrow.target}")
    if shaded := [shape.key for shape in outline.shapes if shape.shaded]:
        lines += ["classDef down fill:#ccc,color:#000", f"class {','.join(shaded)} down"]
    text = "\n    ".join([f"flowchart {'BT' if outline.upwards else 'LR'}", *lines]) + "\n"
    notes = outline.notes
    if len(outline.arrows) > _MOST_EDGES or len(text) > _MOST_CHARACTERS:
        notes.append(tr("Mermaid draws this only with maxEdges and maxTextSize raised."))
    return Written(text.encode(), notes)


def _quoted(lines: list[str]) -> str:
    escaped = (_SPECIAL.sub(lambda found: f"#{ord(found[0])};", line) for line in lines)
    return f'"{"<br>".join(escaped)}"'
