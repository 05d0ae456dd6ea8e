"""What a project remembers of its report and its parameter sweep."""

from typing import Annotated, Literal

from pydantic import Field

from rbd_editor.common.records import Name, Number, Record

ReportPart = Literal[
    "diagram",
    "blocks",
    "results",
    "curves",
    "availability",
    "maintainability",
    "markov",
    "importance",
    "cuts",
    "paths",
    "sweep",
    "studies",
    "working",
    "method",
]
Colouring = Literal[
    "own", "unreliability", "birnbaum", "criticality", "diagnostic", "raw", "rrw", "structural"
]
SweptFigure = Literal["reliability", "unreliability", "mttf"]


class ReportSettings(Record):
    """`logo` is a PNG picture in base64, so that it travels with the file."""

    paper: Literal["a4", "letter"] = "a4"
    omit: tuple[ReportPart, ...] = ()
    logo: Annotated[str, Field(max_length=4_000_000)] = ""


class Sweep(Record):
    """Varies a parameter of a block, of a named law or, with neither given, of the project.

    It may name what has since been deleted; it then rests, until an undo brings that back.
    """

    block: Name | None = None
    law: Name | None = None
    parameter: Name
    low: Number | None = None
    high: Number | None = None
    figure: SweptFigure = "reliability"
    target: Number | None = None
    match_baseline: bool = Field(default=False, strict=True)
