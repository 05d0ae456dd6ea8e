"""The numbers of a project that can be varied, each under a name such as `parts.2.shape`."""

import bisect
import math
from collections.abc import Iterator
from dataclasses import dataclass

from rbd_editor.common import limits
from rbd_editor.common.errors import InputError, with_suggestion
from rbd_editor.common.i18n import tr
from rbd_editor.common.records import About, Dimension
from rbd_editor.laws.base import Law
from rbd_editor.laws.catalogue import StressStrength
from rbd_editor.model.blocks import Block, Equipment, Group, Junction, LoadSharing, Standby
from rbd_editor.model.conversion import with_unit_count, with_units_changed
from rbd_editor.model.dependence import with_blocks
from rbd_editor.model.diagram import Diagram
from rbd_editor.model.gates import Gate
from rbd_editor.model.lenses import Lens, block_field, common_cause, named_law, setting, whole_block
from rbd_editor.model.markov import State
from rbd_editor.model.markov_edits import transition_field
from rbd_editor.model.petri import NetPlace, NetTransition
from rbd_editor.model.project import Project
from rbd_editor.model.settings import Sweep

# On each side of what a place holds.
_TOKENS_TRIED = 30


@dataclass(frozen=True)
class Parameter:
    label: str
    dimension: Dimension
    lens: Lens
    # For a count: its allowed values, from the least reliable to the most.
    counts: range | None = None
    # Unless nothing is known of their order.
    ranked: bool = True

    def allows(self, project: Project, value: float) -> bool:
        try:
            self.lens.put(project, value)
        except ValueError:
            return False
        return math.isfinite(value)


def parameters_of(
    project: Project, diagram: Diagram, block: str | None = None, law: str | None = None
) -> dict[str, Parameter]:
    """Varying a block's parameter parts it from a named law, but not from its common cause."""
    if block is not None:
        blocks = {b.name: b for b in diagram.blocks} | diagram.by_id()
        if block not in blocks or (
            block not in diagram.by_id() and _is_shared_name(diagram, block)
        ):
            message = tr('There is no one block "{name}".', name=block)
            raise InputError(with_suggestion(message, block, diagram.by_id()))
        found = blocks[block]
        return dict([*_of_block(project, diagram, found), *_of_causes(diagram, found)])
    if law is not None:
        if law not in project.laws:
            message = tr('There is no law named "{name}".', name=law)
            raise InputError(with_suggestion(message, law, project.laws))
        return dict(_of_law(project, _resolving(named_law(law))))
    about = Project.described_fields()["mission_time"]
    return {"mission_time": _parameter(about, setting("mission_time"))}


def swept_parameter(project: Project, diagram: Diagram, sweep: Sweep) -> Parameter:
    parameters = parameters_of(project, diagram, sweep.block, sweep.law)
    if sweep.parameter not in parameters:
        message = tr('There is no parameter "{name}" here.', name=sweep.parameter)
        raise InputError(with_suggestion(message, sweep.parameter, parameters))
    return parameters[sweep.parameter]


def sweep_in(project: Project, diagram: Diagram) -> Sweep | None:
    """The project's sweep, unless what it varies is not in this diagram, or no longer."""
    sweep = project.sweep
    if not sweep or (sweep.law and sweep.law not in project.laws):
        return None
    return sweep if not sweep.block or diagram.pick([sweep.block]) else None


def _is_shared_name(diagram: Diagram, name: str) -> bool:
    return sum(block.name == name for block in diagram.blocks) > 1


def _parameter(
    about: About, lens: Lens, counts: range | None = None, ranked: bool = True
) -> Parameter:
    label = f"{tr(about.label)} {about.symbol}".strip()
    return Parameter(label, about.dimension, lens, counts, ranked)


def _resolving(lens: Lens) -> Lens:
    return Lens(lambda project: project.resolve(lens.get(project)), lens.put)


def _of_causes(diagram: Diagram, block: Block) -> Iterator[tuple[str, Parameter]]:
    for index, cause in enumerate(diagram.common_causes):
        if block.id in cause.members:
            lens = common_cause(diagram.name, index).field("beta")
            yield f"{cause.name}.beta", Parameter(f"{cause.name}: β", Dimension.PROBABILITY, lens)


def _of_standby(project: Project, block: Lens) -> Iterator[tuple[str, Parameter]]:
    present, k = block.get(project).units, block.get(project).k
    count = block.then(lambda standby: len(standby.units), with_unit_count)

    def law(index: int, key: str) -> Lens:
        return block.then(
            lambda standby: getattr(standby.units[index], key),
            lambda standby, new: with_units_changed(standby, [index], key, new),
        )

    yield "n", Parameter(tr("Units n"), Dimension.COUNT, count, range(k, limits.STANDBY_UNITS + 1))
    for index, unit in enumerate(present):
        labels = {
            "life": tr("Unit {n}", n=index + 1),
            "dormant": tr("Unit {n}, waiting", n=index + 1),
        }
        for key in (key for key in labels if getattr(unit, key)):
            for name, inner in _of_law(project, _resolving(law(index, key))):
                parameter = Parameter(f"{labels[key]}: {inner.label}", inner.dimension, inner.lens)
                yield f"units.{index + 1}.{key}.{name}".replace(".life", ""), parameter


def _of_block(project: Project, diagram: Diagram, drawn: Block) -> Iterator[tuple[str, Parameter]]:
    block = project.seen(drawn)
    about = block.described_fields()

    def field(name: str) -> Lens:
        return block_field(diagram.name, [block.id], name)

    if isinstance(block, State):
        yield from _of_state(diagram, block)
    elif isinstance(block, NetTransition):
        if block.delay:
            yield from _of_law(project, _resolving(field("delay")))
        yield "weight", _parameter(about["weight"], field("weight"))
    elif isinstance(block, NetPlace):
        counts = range(max(block.tokens - _TOKENS_TRIED, 0), block.tokens + _TOKENS_TRIED + 1)
        yield "tokens", _parameter(about["tokens"], field("tokens"), counts, ranked=False)
    elif isinstance(block, Junction):
        inputs = len({source for source, target in diagram.arcs() if target == block.id})
        yield "k", _parameter(about["k"], field("k"), range(max(inputs, 1), 0, -1))
    elif isinstance(block, Gate) and block.k:
        inputs = sum(link.target == block.id for link in diagram.links)
        yield "k", _parameter(about["k"], field("k"), range(1, max(inputs, 1) + 1))
    elif isinstance(block, Standby):
        yield "switch", _parameter(about["switch"], field("switch"))
        yield "k", _parameter(about["k"], field("k"), range(len(block.units), 0, -1))
        yield from _of_standby(project, whole_block(diagram.name, block.id))
    elif isinstance(block, Equipment):
        yield from _of_law(project, _resolving(field("life")))
        yield "duty", _parameter(about["duty"], field("duty"))
        if isinstance(block, LoadSharing):
            yield "exponent", _parameter(about["exponent"], field("exponent"))
            yield "n", _parameter(about["n"], field("n"), range(block.k, limits.STANDBY_UNITS + 1))
            yield "k", _parameter(about["k"], field("k"), range(block.n, 0, -1))
        elif block is drawn:
            yield from _of_units(diagram, block)


def _of_state(diagram: Diagram, state: State) -> Iterator[tuple[str, Parameter]]:
    """The rate of the first transition to each other state."""
    places: dict[str, int] = {}
    for place, link in enumerate(diagram.links):
        if link.source == state.id:
            places.setdefault(link.target, place)
    for target in diagram.pick(places):
        rate = transition_field(diagram.name, [places[target.id]], "rate")
        label = tr("Rate to {name}", name=target.label)
        yield f"to.{target.id}", Parameter(label, Dimension.RATE, rate)


def _of_units(diagram: Diagram, block: Equipment) -> Iterator[tuple[str, Parameter]]:
    about, most, (k, n) = block.described_fields(), limits.GROUP_UNITS, block.k_and_n()

    def field(name: str) -> Lens:
        return block_field(diagram.name, [block.id], name)

    def regrouped(in_series: bool) -> Lens:
        def put(project: Project, units: float) -> Project:
            group = block.as_group(n=units, k=units if in_series else k)
            return project if units == n else with_blocks(project, diagram.name, [group])

        return Lens(lambda project: n, put)

    rule = block.rule if isinstance(block, Group) else "k_of_n"
    # Where k failures in a row end the group, a longer row is worse and a higher k better.
    way = -1 if rule == "consecutive_failed" else 1
    most = block.most_units() if isinstance(block, Group) else most
    label = tr("Units in parallel") if k == 1 and rule == "k_of_n" else tr("Units n")
    yield "n", Parameter(label, Dimension.COUNT, regrouped(False), range(k, most + 1)[::way])
    if isinstance(block, Group):
        ks = range(1, n + 1)
        ks = ks[: bisect.bisect(ks, False, key=lambda k: block.replaced(k=k).most_units() < n)]
        yield "k", _parameter(about["k"], field("k"), ks[::-way])
        yield "beta", _parameter(about["beta"], field("beta"))
    if k == n and rule == "k_of_n":
        yield (
            "quantity",
            Parameter(tr("Units in series"), Dimension.COUNT, regrouped(True), range(most, 0, -1)),
        )


def _of_law(project: Project, lens: Lens) -> Iterator[tuple[str, Parameter]]:
    law: Law = lens.get(project)
    for name, about in law.described_fields().items():
        if law.value_of(name) is not None:
            yield name, _parameter(about, lens.parameter(name))
    is_load = isinstance(law, StressStrength)
    for index in range(len(law.inner())):
        if is_load:
            prefix, label = (("stress", tr("Stress")), ("strength", tr("Strength")))[index]
        else:
            prefix, label = f"parts.{index + 1}", tr("Cause {n}", n=index + 1)
        for name, inner in _of_law(project, lens.inner(index)):
            dimension = Dimension.PLAIN if is_load else inner.dimension
            yield f"{prefix}.{name}", Parameter(f"{label}: {inner.label}", dimension, inner.lens)
