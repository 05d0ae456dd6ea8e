"""Prints results, as tables or as JSON."""

import json
import math
import re
import sys
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from rich.console import RenderableType

    from rbd_editor.present.sections import Item, Section

_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")
_ASCII = str.maketrans(
    {"−": "-", "—": "-", "·": "*", "∞": "inf", "≈": "~", "\u00a0": " ", "…": "..."}
    | {
        "π": "pi",
        "ᵢ": "i",
        "×": "x",
        "χ": "chi",
        "²": "^2",
        "η": "eta",
        "≥": ">=",
        "≤": "<=",
        "Σ": "sum",
        "ν": "nu",
        "√": "sqrt",
        "σ": "sigma",
        "μ": "mu",
        "β": "beta",
        "λ": "lambda",
    }
    | {subscript: str(digit) for digit, subscript in enumerate("₀₁₂₃₄₅₆₇₈₉")}
)
# With --export, the tables and plots go here and not to the terminal.
exported: list["Section"] = []


def print_json(data: dict[str, Any]) -> None:
    # A count of path sets can have tens of thousands of digits.
    sys.set_int_max_str_digits(0)
    print(json.dumps(_finite(data), indent=2))


def _finite(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _finite(entry) for key, entry in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(entry) for entry in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def print_sections(sections: Sequence["Section"]) -> None:
    from rich.console import Console

    from rbd_editor.present.findings import without_plots
    from rbd_editor.present.listing import is_in_full
    from rbd_editor.present.sections import Table

    if is_in_full():
        exported.extend(sections)
        sections = [
            replace(s, items=tuple(i for i in s.items if not isinstance(i, Table)))
            for s in sections
        ]
    # In a file or pipe there is no edge to fold a number at.
    console = Console(
        markup=False, highlight=False, emoji=False, width=None if sys.stdout.isatty() else 120
    )
    for number, section in enumerate(without_plots(sections)):
        if number:
            console.print()
        console.print(_printable(section.title), style="bold")
        for item in section.items:
            console.print(_rendered(item))


def _printable(text: str) -> str:
    text = _CONTROL.sub(" ", text)
    return text if "utf" in (sys.stdout.encoding or "").lower() else text.translate(_ASCII)


def _rendered(item: "Item") -> "RenderableType":
    from rich import box
    from rich.table import Table as Grid
    from rich.text import Text

    from rbd_editor.present.plain_text import picture_text
    from rbd_editor.present.sections import Figures, Note, Picture, Table, Tone

    if isinstance(item, Picture):
        return Text(_printable(picture_text(item)))
    if isinstance(item, Note):
        colours = {Tone.GOOD: "bold blue", Tone.WARNING: "yellow", Tone.BAD: "bold red"}
        return Text(_printable(item.text), style=colours.get(item.tone, ""))
    if isinstance(item, Figures):
        grid = Grid(box=None, show_header=False, padding=(0, 0, 0, 2))
        rows: Sequence[Sequence[str]] = [
            (figure.label, figure.value, figure.note) for figure in item.rows
        ]
        headings: Sequence[str] = ("", "", "")
    else:
        assert isinstance(item, Table)
        grid = Grid(box=box.SIMPLE_HEAD, show_edge=False)
        rows, headings = item.rows, item.headings
    for heading in headings:
        grid.add_column(Text(_printable(heading)), overflow="fold")
    for row in rows:
        grid.add_row(*(Text(_printable(cell)) for cell in row))
    return grid
