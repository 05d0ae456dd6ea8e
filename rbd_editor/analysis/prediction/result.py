"""Adds up the parts' rates, in all and by assembly."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from rbd_editor.analysis.prediction.factors import Factors, factors_of, predicted_rate
from rbd_editor.analysis.prediction.inventory import Assembly, Part, Path, assemblies_in, parts_in
from rbd_editor.analysis.prediction.problems import differing, doubts_of, names_of
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr, tr_n
from rbd_editor.common.units import conversion
from rbd_editor.model.blocks import Block, Component, Group, Subdiagram
from rbd_editor.model.diagram import END, START, Diagram
from rbd_editor.model.project import Project
from rbd_editor.model.studies.prediction import PATH_JOINT, PredictionStudy


@dataclass(frozen=True, slots=True)
class Contribution:
    """`rate` is that of all its parts in the system: quantity · duty · factors · base_rate."""

    name: str
    assembly: str
    quantity: int
    base_rate: float
    factors: Factors
    duty: float
    rate: float


@dataclass(frozen=True, slots=True)
class Subtotal:
    """Of all copies of an assembly, with the assemblies inside it."""

    name: str
    copies: int
    quantity: int
    rate: float


@dataclass(frozen=True)
class Prediction:
    """Rates are per time unit of the project. `parts` are ranked, the largest first.

    `in_series` tells whether the diagram is a plain series, so that it has this very rate, and
    `differing` how many of its blocks have yet to be given the predicted one.
    """

    rate: float
    time_unit: str
    parts: tuple[Contribution, ...] = field(repr=False)
    assemblies: tuple[Subtotal, ...] = field(repr=False)
    in_series: bool
    differing: int
    warnings: tuple[str, ...]

    @property
    def mtbf(self) -> float | None:
        return 1 / self.rate if self.rate else None

    @property
    def fit(self) -> float | None:
        """None where life is not measured in time."""
        hour = conversion("h", self.time_unit)
        return float(hour) * 1e9 * self.rate if hour else None


def prediction_for(project: Project, study: PredictionStudy) -> Prediction:
    if study.diagram is None:
        raise InputError(tr("The study is about no diagram. Choose one."))
    assemblies = assemblies_in(project, study.diagram)
    if not (parts := parts_in(project, study, assemblies)):
        raise InputError(tr("The diagram has no parts yet. Import a parts list, or draw blocks."))
    shares = [(part, _contribution(study, part)) for part in parts]
    counted = [(part, share) for part, share in shares if share]
    warnings = [text for text, _ in doubts_of(study, parts)]
    warnings += _left_as_drawn(study, shares)
    return Prediction(
        math.fsum(share.rate for _, share in counted),
        project.time_unit,
        tuple(sorted((share for _, share in counted), key=lambda share: -share.rate)),
        _subtotals(assemblies, counted),
        all(is_plain_series(assembly.diagram) for assembly in assemblies),
        len(differing(study, parts)),
        tuple(warnings),
    )


def _contribution(study: PredictionStudy, part: Part) -> Contribution | None:
    row, rate = part.row, predicted_rate(study, part.row)
    if row and row.rate is not None and rate is not None:
        base, factors = row.rate, factors_of(study, row)
    elif part.rate is not None:
        base, rate, factors = part.rate, part.rate, Factors()
    else:
        return None
    duty, assembly = part.block.__dict__.get("duty", 1), PATH_JOINT.join(part.assembly.path)
    total = part.quantity * duty * rate
    return Contribution(part.block.label, assembly, part.quantity, base, factors, duty, total)


def _left_as_drawn(
    study: PredictionStudy, shares: Sequence[tuple[Part, Contribution | None]]
) -> Iterator[str]:
    if left_out := [part for part, share in shares if not share]:
        yield tr_n(
            "{n} block has no constant failure rate, and is not in the total: {names}.",
            "{n} blocks have no constant failure rate, and are not in the total: {names}.",
            len(left_out),
            names=names_of(left_out),
        )
    own = [
        p for p, _ in shares if p.rate and not (p.row and (p.row.locked or p.row.rate is not None))
    ]
    if own and (study.quality or study.environment or study.temperature is not None):
        yield tr_n(
            "{n} block has no base rate, and counts with its own rate and no factor: {names}.",
            "{n} blocks have no base rate, and count with their own rates and no factor: {names}.",
            len(own),
            names=names_of(own),
        )


def _subtotals(
    assemblies: Sequence[Assembly], counted: Sequence[tuple[Part, Contribution]]
) -> tuple[Subtotal, ...]:
    rates: dict[Path, float] = defaultdict(float)
    counts: dict[Path, int] = defaultdict(int)
    for part, share in counted:
        rates[part.assembly.ids] += share.rate
        counts[part.assembly.ids] += share.quantity
    for inner in reversed(assemblies[1:]):
        rates[inner.ids[:-1]] += rates[inner.ids]
        counts[inner.ids[:-1]] += counts[inner.ids]
    return tuple(
        Subtotal(PATH_JOINT.join(a.path), a.copies, counts[a.ids], rates[a.ids])
        for a in assemblies[1:]
    )


def is_plain_series(diagram: Diagram) -> bool:
    """Whether it fails with its first part, and with nothing else."""
    after = dict(link.ends for link in diagram.links)
    node: str | None = START
    for _ in range(len(diagram.blocks) + 1):
        node = after.get(node or "")
    is_chain = node == END and len(diagram.links) == len(diagram.blocks) + 1
    return is_chain and not diagram.common_causes and all(map(needs_every_unit, diagram.blocks))


def needs_every_unit(block: Block) -> bool:
    if block.__dict__.get("forced"):
        return False
    if type(block) is Group:
        return block.k == block.n and block.rule == "k_of_n" and not block.beta
    return (
        type(block) in (Component, Subdiagram)
        or block.kind == "shared"
        or (block.kind == "junction" and block.__dict__["k"] == 1)
    )
