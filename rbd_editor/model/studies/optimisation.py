"""The study of the best redundancy."""

from collections.abc import Mapping, Sequence
from typing import Annotated, Literal, Self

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
    Probability,
    Record,
)
from rbd_editor.model.studies.base import Study, Target

Amount = Annotated[NonNegative, Field(le=1e100)]
USUAL_MAX_UNITS = 20
_COSTS = (
    "cost",
    "price",
    "kosten",
    "preis",
    "成本",
    "价格",
    "價格",
    "单价",
    "單價",
    "费用",
    "費用",
)


class Resource(Record):
    name: Name
    limit: Annotated[
        Amount | None,
        About(mark("Limit"), help=mark("The most that the whole design may use. Empty: no limit.")),
    ] = None
    unit: Label = ""


class Option(Record):
    """A kind of unit. Without R or Q it is the unit that its block has now."""

    subsystem: Name
    option: Name
    reliability: Probability | None = None
    unreliability: Probability | None = None
    needed: Annotated[Count, Field(le=limits.NEEDED_UNITS)] | None = None
    uses: dict[Name, Amount] = Field(default_factory=dict)

    @model_validator(mode="after")
    def _one_chance(self) -> Self:
        if self.reliability is not None and self.unreliability is not None:
            raise ValueError(tr("give the reliability or the unreliability, not both."))
        return self


class OptimisationStudy(Study):
    """With a `diagram`, the subsystems are blocks of it; without one, they are in series."""

    kind: Literal["optimisation"] = "optimisation"
    resources: tuple[Resource, ...] = Field(default=(), max_length=limits.TABLE_COLUMNS)
    options: tuple[Option, ...] = Field(default=(), max_length=limits.OPTIONS)
    mix: bool = Field(default=False, strict=True)
    max_units: Annotated[
        Count | None,
        About(mark("Most units"), Dimension.COUNT, help=mark("In any one subsystem.")),
    ] = None
    target: Annotated[
        Target | None,
        About(
            mark("Target"),
            Dimension.PROBABILITY,
            help=mark("Finds the cheapest design with this reliability, not the most reliable."),
        ),
    ] = None
    cost: Name | None = None

    title = mark("Redundancy optimisation")

    @model_validator(mode="after")
    def _resources_are_known(self) -> Self:
        names = [resource.name for resource in self.resources]
        folded = [name.casefold() for name in names]
        if twice := [name for name in names if folded.count(name.casefold()) > 1]:
            raise ValueError(tr('two resources are named "{name}".', name=twice[0]))
        used = {name for option in self.options for name in option.uses} | {self.cost or ""}
        if unknown := sorted(used - {*names, ""}):
            raise _no_resource(unknown[0], names)
        return self

    def resource_named(self, name: str) -> int:
        """Its place. The name may be in any letter case, and may have the unit after it."""
        for place, resource in enumerate(self.resources):
            if _plain(name) in (_plain(resource.name), _plain(resource.name + resource.unit)):
                return place
        raise _no_resource(name, [resource.name for resource in self.resources])

    def cost_place(self) -> int:
        """Of the resource that a target saves, and that the curve is drawn against."""
        if self.cost:
            return self.resource_named(self.cost)
        names = [resource.name.casefold() for resource in self.resources]
        return next((i for i, name in enumerate(names) if any(c in name for c in _COSTS)), 0)

    def with_resources(self, resources: Sequence[Resource]) -> Self:
        """Unless some were deleted, a new name in an old place is that resource renamed."""
        old, new = [r.name for r in self.resources], [r.name for r in resources]
        same = len(new) < len(old) or set(old) <= set(new)
        names = {n: n for n in old if n in new} if same else dict(zip(old, new, strict=False))
        options = [
            option.replaced(uses={names[n]: v for n, v in option.uses.items() if n in names})
            for option in self.options
        ]
        return self.changed(resources=resources, options=options, cost=names.get(self.cost or ""))

    def following_blocks(self, diagram: str, new_ids: Mapping[str, str]) -> Self:
        if not self.options or any(option.subsystem not in new_ids for option in self.options):
            return self
        options = tuple(o.replaced(subsystem=new_ids[o.subsystem]) for o in self.options)
        return self.replaced(diagram=diagram, options=options)


def _plain(name: str) -> str:
    return "".join(letter for letter in name.casefold() if letter not in " _-()[]")


def _no_resource(name: str, known: Sequence[str]) -> InputError:
    return InputError(with_suggestion(tr('there is no resource "{name}".', name=name), name, known))
