"""Everything that one `.rbd` file holds."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from rbd_editor.common import limits
from rbd_editor.common.errors import InputError, with_suggestion
from rbd_editor.common.i18n import mark, tr
from rbd_editor.common.records import (
    About,
    Count,
    Dimension,
    Label,
    Name,
    NonNegative,
    Number,
    Probability,
    Record,
    Text,
)
from rbd_editor.common.validation import why_refused
from rbd_editor.laws.base import Law
from rbd_editor.laws.catalogue import LawOrName
from rbd_editor.laws.named import resolve
from rbd_editor.model.blocks import Block, Component, Shared, SharedItem
from rbd_editor.model.diagram import Diagram
from rbd_editor.model.diagram_types import AnyDiagram
from rbd_editor.model.law_holders import keyed_laws
from rbd_editor.model.maintenance import Stock
from rbd_editor.model.references import check_references, check_stocks
from rbd_editor.model.settings import Colouring, ReportSettings, Sweep
from rbd_editor.model.studies.base import Study
from rbd_editor.model.studies.catalogue import AnyStudy, check_studies
from rbd_editor.model.studies.tied import check_ties

VERSION = 1

Time = Annotated[NonNegative, Field(le=limits.TIME)]


class Baseline(Record):
    """An earlier design, pinned to compare the present one with."""

    laws: dict[Name, LawOrName] = Field(default={})
    shared: dict[Name, SharedItem] = Field(default={})
    stocks: dict[Name, Stock] = Field(default={})
    diagrams: tuple[AnyDiagram, ...] = Field(min_length=1)


class Project(Record):
    """The first diagram is the system. All times and rates are in `time_unit`."""

    format: Literal["rbd"] = "rbd"
    version: Literal[1] = 1
    title: Label = ""
    author: Label = ""
    revision: Label = ""
    description: Text = ""
    time_unit: Annotated[str, Field(min_length=1, max_length=40)] = "h"
    mission_time: Annotated[Time, About(mark("Mission time"), Dimension.TIME)] = 1
    required_reliability: Annotated[
        Probability | None,
        About(
            mark("Required R"),
            Dimension.PROBABILITY,
            help=mark("The system passes if its reliability at the mission time is at least this."),
        ),
    ] = None
    age: Annotated[
        Time | None,
        About(
            mark("Age"),
            Dimension.TIME,
            help=mark("Adds the figures of a mission that starts at this age, given survival."),
        ),
    ] = None
    life_reliability: Annotated[
        Annotated[Number, Field(gt=0, lt=1)] | None,
        About(
            mark("Life at R"),
            Dimension.PROBABILITY,
            help=mark("Adds the time at which the system's reliability falls to this value."),
        ),
    ] = None
    availability_since: Annotated[
        Time,
        About(
            mark("Mean from"),
            Dimension.TIME,
            help=mark("Mission availability is the mean of A from this time to the mission time."),
        ),
    ] = 0
    crews: Annotated[
        Count | None,
        About(
            mark("Repair crews"),
            Dimension.COUNT,
            help=mark("How many repairs can run at once. Left empty, none has to wait."),
        ),
    ] = None
    downtime_cost: Annotated[
        NonNegative,
        About(
            mark("Downtime cost"),
            Dimension.RATE,
            help=mark("What it costs for each unit of time that the system is down."),
        ),
    ] = 0
    method: Literal["auto", "decomposition", "truth-table"] = "auto"
    pivot: Name | None = None
    colouring: Colouring = "own"
    laws: dict[Name, LawOrName] = Field(default={})
    shared: dict[Name, SharedItem] = Field(default={})
    stocks: dict[Name, Stock] = Field(default={})
    diagrams: tuple[AnyDiagram, ...] = Field(min_length=1)
    studies: tuple[AnyStudy, ...] = ()
    baseline: Baseline | None = None
    sweep: Sweep | None = None
    report: ReportSettings = Field(default=ReportSettings.model_construct())

    @model_validator(mode="after")
    def _references_are_sound(self) -> Self:
        check_references(self.diagrams, self.shared)
        check_stocks(self.diagrams, self.shared, self.stocks)
        check_studies(self.studies, {diagram.name for diagram in self.diagrams})
        check_ties(self.studies, self.laws)
        checked: set[Law | str] = set()
        for place, law in self._compound_laws():
            if law not in checked:
                checked.add(law)
                try:
                    self.resolve(law)
                except InputError as error:
                    raise ValueError(f"{place}: {error}") from None
        if self.baseline:
            try:
                self.as_pinned().changed()
            except ValueError as error:
                raise ValueError(f"baseline, {why_refused(error)}") from None
        return self

    def _compound_laws(self) -> Iterator[tuple[str, Law | str]]:
        for name in self.laws:
            yield tr('law "{name}"', name=name), name
        for name, item in self.shared.items():
            for key, law in keyed_laws(item):
                yield ", ".join([tr('shared item "{name}"', name=name), key]), law
        for name, stock in self.stocks.items():
            for key, law in keyed_laws(stock):
                yield ", ".join([tr('stock "{name}"', name=name), key]), law
        for study in self.studies:
            for key, law in keyed_laws(study):
                yield ", ".join([tr('study "{name}"', name=study.name), key]), law
        for diagram in self.diagrams:
            for block in diagram.blocks:
                for key, law in keyed_laws(block):
                    if isinstance(law, str) or law.inner():
                        place = tr('diagram "{name}"', name=diagram.name)
                        yield ", ".join([place, tr('block "{id}"', id=block.id), key]), law

    def seen(self, block: Block) -> Block:
        """A shared block as the component that it stands for; any other as it is."""
        if not isinstance(block, Shared):
            return block
        own: dict[str, Any] = {
            name: getattr(block, name) for name in Block.model_fields if name != "kind"
        }
        own["name"] = block.label
        return Component.model_construct(None, **own | dict(self.shared[block.item]))

    def law_holders(self) -> Iterator[Record]:
        for diagram in self.diagrams:
            yield from diagram.blocks
        yield from (*self.shared.values(), *self.stocks.values())

    def resolve(self, law: Law | str) -> Law:
        return resolve(law, self.laws) if isinstance(law, str) or law.inner() else law

    def diagram(self, name: str | None = None) -> Diagram:
        by_name = {diagram.name: diagram for diagram in self.diagrams}
        if name is not None and name not in by_name:
            message = tr('There is no diagram named "{name}".', name=name)
            raise InputError(with_suggestion(message, name, by_name))
        return self.diagrams[0] if name is None else by_name[name]

    def study(self, name: str) -> Study:
        by_name = {study.name: study for study in self.studies}
        if name not in by_name:
            message = tr('There is no study named "{name}".', name=name)
            raise InputError(with_suggestion(message, name, by_name))
        return by_name[name]

    def pinned(self) -> Self:
        """A copy that has the present design as its baseline."""
        design = {name: getattr(self, name) for name in Baseline.model_fields}
        return self.replaced(baseline=Baseline(**design))

    def as_pinned(self) -> Self:
        """The baseline's design, with the present mission and settings."""
        assert self.baseline
        return self.replaced(**dict(self.baseline), baseline=None, sweep=None, studies=())

    def with_diagram(self, diagram: Diagram) -> Self:
        """A copy in which `diagram` takes the place of the one with its name."""
        diagrams = tuple(diagram if d.name == diagram.name else d for d in self.diagrams)
        return self.replaced(diagrams=diagrams)


def blank_project() -> Project:
    return Project(mission_time=1000, diagrams=(Diagram(name=tr("System")),))
