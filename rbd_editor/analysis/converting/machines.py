"""The parts of a system as machines with one token each, for a Petri net with the same figures."""

from dataclasses import dataclass, field
from typing import NamedTuple

from rbd_editor.analysis.chains import NotExponentialError, chain_of_parts
from rbd_editor.analysis.durations import is_timeless, rate_of
from rbd_editor.analysis.needs_simulation import NoChainError
from rbd_editor.analysis.repair_units import ending
from rbd_editor.analysis.repairables import Part
from rbd_editor.common import limits
from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import TooComplexError
from rbd_editor.common.i18n import tr
from rbd_editor.common.numbers import complement
from rbd_editor.laws.base import Law, chances_of
from rbd_editor.laws.weibull_family import Exponential, Rayleigh, Weibull
from rbd_editor.model.blocks import Equipment, Standby
from rbd_editor.model.time_unit import converted_fields

MOST_STATES = 200


class Move(NamedTuple):
    """Between two states, by their numbers. Without a delay it is immediate."""

    source: int
    target: int
    name: str
    delay: Law | str | None = None
    weight: float = 1


@dataclass
class Machine:
    """Each state has a name, and is up or not. It starts in the first, which is up."""

    id: str
    states: list[tuple[str, bool]]
    moves: list[Move] = field(default_factory=list)

    def add(self, name: str, up: bool = True) -> int:
        self.states.append((name, up))
        return len(self.states) - 1

    def choose(self, source: int, choices: list[tuple[int, str, float]]) -> None:
        """At once, by chance."""
        self.moves += [
            Move(source, target, name, weight=max(chance, 1 / limits.RATE))
            for target, name, chance in choices
            if chance
        ]

    @property
    def comes_back_up(self) -> bool:
        return any(self.states[m.target][1] > self.states[m.source][1] for m in self.moves)


def unit_machine(
    id_: str, label: str, block: Equipment, drawn: Equipment, share: float, repaired: bool
) -> Machine:
    """One unit, with `share` of its hazard. `drawn` is the block with its laws still by name."""
    life, fails = block.life, tr("{name} fails", name=label)
    assert isinstance(life, Law)
    machine = Machine(id_, [(label, True), (tr("{name} failed", name=label), False)])
    if is_timeless(life) or not block.duty:
        hazard = life.cumulative_hazard(0) * share
        r, q = (share == 1 and life.fixed_chances()) or map(float, chances_of(hazard))
        if q:
            holds = tr("{name} holds", name=label)
            machine.choose(0, [(1, fails, q), (machine.add(holds), holds, r)])
        else:
            machine.moves.append(Move(0, 1, fails, Exponential(rate=0)))
        return machine
    changed = (block.duty, share) != (1, 1)
    machine.moves.append(Move(0, 1, fails, _scaled(life, block, share) if changed else drawn.life))
    if repaired and ending(block.repair, block.label):
        machine.moves.append(Move(1, 0, tr("{name} is repaired", name=label), drawn.repair))
    return machine


def _scaled(law: Law | str, block: Equipment, share: float) -> Law:
    assert isinstance(law, Law)
    if (rate := rate_of(law)) is not None:
        return Exponential(rate=rate * share * block.duty)
    if law.inner() and not is_timeless(law):
        return law.with_inner(tuple(_scaled(part, block, share) for part in law.inner()))
    if share != 1:
        if not isinstance(law, Exponential | Rayleigh | Weibull):
            raise _no_net(block.label, tr("A share of its law is no law that a delay can have."))
        if isinstance(law, Exponential):
            law = law.with_value("rate", law.value_of("rate") * share)
        else:
            shape, scale, _ = law.parameters()
            law = law.with_value("scale", scale / share ** (1 / shape))
    return law if is_timeless(law) else law.changed(**converted_fields(law, 1 / block.duty))


def whole_machine(part: Part, repaired: bool, budget: Budget) -> Machine:
    """Of a block whose units act on each other, or which is a Markov diagram or a net."""
    block = part.block
    if isinstance(block, Standby):
        if not repaired:
            units = tuple(unit.replaced(repair=None) for unit in block.units)
            block = block.replaced(units=units)
        cold = not any(unit.dormant or unit.repair for unit in block.units)
        if cold and block.k == part.share == 1:
            return _cold_standby(block)
    elif isinstance(block, Equipment) and not repaired:
        block = block.replaced(repair=None)
    try:
        found = chain_of_parts([Part(block, part.share, None, part.chain)], None, None, budget)
    except NoChainError as error:
        raise _no_net(block.label, error.reason) from None
    except NotExponentialError:
        reason = tr("What happens inside it can be drawn only where all rates are constant.")
        raise _no_net(block.label, reason) from None
    except TooComplexError as error:
        raise _no_net(block.label, str(error)) from None
    chain, label = found.chain, block.label
    if len(chain) > MOST_STATES:
        raise _no_net(label, tr("It has more than {n} states.", n=MOST_STATES))
    kept = range(len(chain)) if repaired else sorted(chain.reachable_while_up().tolist())
    starts = [state for state in range(len(chain)) if chain.initial[state]]
    sure = len(starts) == 1 and chain.up[starts[0]]
    machine = Machine(block.id, [(label, True)])
    numbers = {starts[0]: 0} if sure else {}
    for state in (state for state in range(len(chain)) if state not in numbers):
        numbers[state] = machine.add(found.name(state), bool(chain.up[state]))
    if not sure:
        machine.choose(0, [(numbers[s], found.name(s), float(chain.initial[s])) for s in starts])
    for source in kept:
        for target, rate in chain.out_of(source):
            name, delay = f"→ {found.name(target)}", Exponential(rate=float(f"{rate:.15g}"))
            machine.moves.append(Move(numbers[source], numbers[target], name, delay))
    return machine


def _cold_standby(block: Standby) -> Machine:
    label, switch = block.label, block.switch
    machine = Machine(block.id, [(label, True), (tr("{name} failed", name=label), False)])
    running, units = 0, block.units if switch else block.units[:1]
    for number, unit in enumerate(units, 1):
        assert isinstance(unit.life, Law)
        fails = tr("{name}: unit {n} fails", name=label, n=number)
        if number == len(units):
            machine.moves.append(Move(running, 1, fails, unit.life))
            break
        spare = after = machine.add(tr("{name}: unit {n} runs", name=label, n=number + 1))
        if switch != 1:
            after = machine.add(tr("{name}: call for unit {n}", name=label, n=number + 1))
            ways = (spare, tr("Switches over"), switch), (1, tr("Sticks"), complement(switch))
            machine.choose(after, list(ways))
        machine.moves.append(Move(running, after, fails, unit.life))
        running = spare
    return machine


def _no_net(label: str, reason: str) -> TooComplexError:
    return TooComplexError(tr('No Petri net can be made of "{name}".', name=label) + f" {reason}")
