"""The settings of a simulation."""

from typing import Annotated, Literal

from pydantic import Field

from rbd_editor.common.i18n import mark
from rbd_editor.common.records import About, Dimension, Whole
from rbd_editor.model.studies.base import Span, Study


class SimulationStudy(Study):
    """The crews and the cost of downtime are the project's. `jobs` changes no result."""

    kind: Literal["simulation"] = "simulation"
    time: Annotated[
        Span | None, About(mark("Time"), Dimension.TIME, help=mark("The length of each run."))
    ] = None
    runs: Annotated[
        Whole,
        Field(ge=2, le=10**9),
        About(
            mark("Runs"),
            Dimension.COUNT,
            help=mark("Four times as many runs halve the width of the intervals."),
        ),
    ] = 10_000
    seed: Annotated[
        Whole,
        Field(le=999_999_999),
        About(mark("Seed"), Dimension.COUNT, help=mark("The same seed gives the same result.")),
    ] = 0
    jobs: Annotated[
        Annotated[Whole, Field(ge=1, le=61)] | None,
        About(
            mark("Processes"),
            Dimension.COUNT,
            help=mark("More processes finish a long run sooner. The result is the same."),
        ),
    ] = None

    title = mark("Simulation")
