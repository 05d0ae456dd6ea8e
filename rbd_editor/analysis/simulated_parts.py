"""The parts of a system as the units and chains that a simulation runs."""

import functools
from collections.abc import Mapping
from dataclasses import replace

from rbd_editor.analysis.block_lives import BlockLives
from rbd_editor.analysis.chains import chain_of
from rbd_editor.analysis.durations import is_timeless
from rbd_editor.analysis.nets.timing import timed_net
from rbd_editor.analysis.repair_units import changes_with_time, ending
from rbd_editor.analysis.repairables import Part
from rbd_editor.dynamic.simulation.draws import NEVER, Inverse, Span
from rbd_editor.dynamic.simulation.gates import Count, Decision, Gate
from rbd_editor.dynamic.simulation.model import LikeUnits, Source, StandbyUnits, Unit
from rbd_editor.engine.consecutive import consecutive_plan
from rbd_editor.laws.base import Law
from rbd_editor.model.blocks import Equipment, Group, LoadSharing, Standby
from rbd_editor.model.petri import PetriNet
from rbd_editor.model.project import blank_project


def sources_of(part: Part, stocks: Mapping[str, int], time: float) -> list[Source]:
    """Unless forced, the part is up while all of them are. `stocks` numbers the stores."""
    block = part.block
    if part.forced:
        return []
    if isinstance(part.chain, PetriNet):
        return [timed_net(part.chain)]
    if part.chain:
        return [chain_of(part.chain)]
    assert isinstance(block, Equipment | Standby)
    unit_with = functools.partial(_unit, block, stocks)
    if is_repaired_as_a_whole(part):
        lives = BlockLives(blank_project(), [block], {}, {block.id: part.share})
        life = Span(Inverse.of(lambda t: lives.cumulative_hazard(t)[0], time))
        repair = block.units[0].repair if isinstance(block, Standby) else block.repair
        return [_alone(Unit(life) if _is_timeless(block) else unit_with(life, repair))]
    if isinstance(block, Standby):
        units = []
        for unit in block.units:
            life, dormant = _span(unit.life), _span(unit.dormant) if unit.dormant else None
            lasting = _never_change(unit.life, unit.dormant)
            units.append(
                replace(Unit(life) if lasting else unit_with(life, unit.repair), dormant=dormant)
            )
        return [StandbyUnits(tuple(units), block.k, block.switch)]

    def unit_of(share: float) -> Unit:
        life = replace(_span(block.life), share=share * part.share, speed=block.duty)
        return Unit(life) if _is_timeless(block) else unit_with(life, block.repair)

    n, beta = block.k_and_n()[1], block.beta if isinstance(block, Group) else 0
    exponent = block.exponent if isinstance(block, LoadSharing) and n > 1 else 0
    own = LikeUnits(unit_of(1 - beta), n, _gate(block), exponent)
    return [own, _alone(replace(unit_of(beta), every=None, stock=None))] if beta else [own]


def is_repaired_as_a_whole(part: Part) -> bool:
    block = part.block
    if part.share == 1 or part.forced:
        return False
    if isinstance(block, Equipment):
        return block.k_and_n()[1] > 1 or (isinstance(block, Group) and block.beta > 0)
    return True


def wait_of(law: Law | str | None, block: str) -> Span | None:
    if law is None:
        return None
    return Span(ends) if (ends := ending(law, block)) else NEVER


def _unit(
    block: Equipment | Standby, stocks: Mapping[str, int], life: Span, repair: Law | str | None
) -> Unit:
    unit = Unit(life, Span(ends) if (ends := ending(repair, block.id)) else None)
    if not (upkeep := block.maintenance):
        return unit
    return replace(
        unit,
        delay=wait_of(upkeep.delay, block.id),
        stock=stocks[upkeep.stock] if upkeep.stock else None,
        every=upkeep.every,
        by_age=upkeep.policy == "age",
        duration=wait_of(upkeep.duration, block.id) if upkeep.every else None,
    )


def _alone(unit: Unit) -> LikeUnits:
    return LikeUnits(unit, 1, Count(1))


def _gate(block: Equipment) -> Gate:
    k, n = block.k_and_n()
    if not isinstance(block, Group) or block.rule == "k_of_n":
        return Count(n - k + 1)
    diagram = (
        consecutive_plan(k, n, block.rule == "consecutive_good", block.circular).steps[0].diagram
    )
    assert diagram
    return Decision(diagram, n)


def _span(law: Law | str) -> Span:
    assert isinstance(law, Law)
    return Span(law)


def _is_timeless(block: Equipment | Standby) -> bool:
    """Then it is decided at time 0, and neither repaired nor replaced."""
    if isinstance(block, Standby):
        return all(_never_change(unit.life, unit.dormant) for unit in block.units)
    return not block.duty or _never_change(block.life)


def _never_change(*laws: Law | str | None) -> bool:
    return all(_is_decided_when_new(law) for law in laws if isinstance(law, Law))


def _is_decided_when_new(law: Law) -> bool:
    """By its kind, or by its values, as a drift away from the limits is."""
    return is_timeless(law) or (not changes_with_time(law) and 0 < float(law.chances(0)[1]) < 1)
