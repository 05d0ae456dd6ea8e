"""What an optimisation finds."""

from dataclasses import dataclass
from fractions import Fraction

from rbd_editor.design.optimisation.blocks import Subsystem
from rbd_editor.design.optimisation.problem import Picks, Problem, exactly
from rbd_editor.model.project import Project


@dataclass(frozen=True)
class Filling:
    """The units of one subsystem. `counts` has a number for each of its options."""

    subsystem: Subsystem
    counts: tuple[int, ...]
    reliability: float
    unreliability: float

    @property
    def units(self) -> dict[str, int]:
        return {o.option: n for o, n in zip(self.subsystem.options, self.counts, strict=True) if n}

    def use_of(self, name: str) -> Fraction:
        pairs = zip(self.subsystem.options, self.counts, strict=True)
        return sum((n * exactly(o.uses.get(name, 0)) for o, n in pairs if n), Fraction())


@dataclass(frozen=True)
class Design:
    reliability: float
    unreliability: float
    used: dict[str, float]
    fillings: tuple[Filling, ...]

    @property
    def choice(self) -> dict[str, dict[str, int]]:
        """The units of each option, by subsystem or by the block's id."""
        parts = [filling.subsystem for filling in self.fillings]
        names = [part.block.id if part.block else part.name for part in parts]
        return {name: filling.units for name, filling in zip(names, self.fillings, strict=True)}


@dataclass(frozen=True)
class Curve:
    """The best designs by rising cost, within the other limits.

    A `complete` curve has every cost at which R rises; any other is a sample.
    """

    designs: tuple[Design, ...]
    proven: bool
    complete: bool


@dataclass(frozen=True)
class Optimum(Design):
    """Unless it is `proven`, a better design may exist: down to `least_unreliability`.

    `capped` names the subsystems that have `max_units`. `project` has the design drawn in it.
    """

    proven: bool
    least_unreliability: float | None
    cost: str
    max_units: int
    capped: tuple[str, ...]
    curve: Curve | None
    project: Project
    warnings: tuple[str, ...] = ()


def design_of(problem: Problem, picks: Picks) -> Design:
    fillings = tuple(
        Filling(part, tuple(c.counts[row].tolist()), float(c.r[row]), float(c.q[row]))
        for part, c, row in zip(problem.subsystems, problem.candidates, picks, strict=True)
    )
    used = {
        name: float(sum(filling.use_of(name) for filling in fillings)) for name in problem.resources
    }
    return Design(*problem.chances(picks), used, fillings)
