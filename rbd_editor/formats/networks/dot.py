"""Writes a diagram in Graphviz's DOT. A network keeps its map."""

from rbd_editor.common.budget import Budget
from rbd_editor.formats.exchange.contract import Written
from rbd_editor.formats.networks.outline import Arrow, Form, Line, Shape, outline_of
from rbd_editor.model.diagram import Diagram
from rbd_editor.model.project import Project

_FORMS: dict[Form, str] = {
    "box": "shape=box",
    "round": "shape=ellipse",
    "terminal": "shape=circle",
    "nested": "shape=box, peripheries=2",
    "shared": "shape=octagon",
    "gate": "shape=box",
    "house": "shape=house",
    "note": "shape=note",
}
_LINES: dict[Line, list[str]] = {
    "arrow": [],
    "both": ["dir=both"],
    "plain": ["dir=none"],
    "inhibitor": ["arrowhead=odot"],
    "dashed": ["dir=none", "style=dashed"],
}
# Graphviz reads entities and backslashes in a label.
_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "&": "&amp;"})
_PIXELS_AN_INCH = 72
# Graphviz takes 16 kB in one string, and more in several that are added up.
_LONGEST_STRING = 2000


def write(project: Project, diagram: Diagram, budget: Budget) -> Written:
    outline = outline_of(project, diagram)
    placed = any(shape.place for shape in outline.shapes)
    layout = "layout=neato" if placed else f"rankdir={'BT' if outline.upwards else 'LR'}"
    statements = [
        layout,
        'node [fontname="Helvetica", fontsize=10, margin="0.06,0.03", width=0.3, height=0.2, '
        "style=filled, fillcolor=white]",
        'edge [fontname="Helvetica", fontsize=9, arrowsize=0.7]',
        *map(_node, outline.shapes),
        *map(_edge, outline.arrows),
    ]
    body = "".join(f"  {statement};\n" for statement in statements)
    return Written(f"digraph {_quoted([outline.name])} {{\n{body}}}\n".encode(), outline.notes)


def _quoted(lines: list[str]) -> str:
    pieces = [line.translate(_ESCAPES) for line in lines]
    joint = '\\n" + "' if sum(map(len, pieces)) > _LONGEST_STRING else "\\n"
    return f'"{joint.join(pieces)}"'


def _node(shape: Shape) -> str:
    settings = [f"label={_quoted(shape.lines)}", _FORMS[shape.form]]
    settings += ["fillcolor=gray80"] * shape.shaded
    if shape.place:
        x, y = (value / _PIXELS_AN_INCH for value in shape.place)
        settings.append(f'pos="{x:.2f},{-y:.2f}!"')
    return f"{shape.key} [{', '.join(settings)}]"


def _edge(arrow: Arrow) -> str:
    settings = _LINES[arrow.line] + [f"label={_quoted([arrow.label])}"] * bool(arrow.label)
    return f"{arrow.source} -> {arrow.target}" + f" [{', '.join(settings)}]" * bool(settings)
