"""Rewrites a circuit into an equal one whose gates share less. Each pass takes linear time."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator

from rbd_editor.common.budget import Budget
from rbd_editor.engine.gates.circuit import ODD, Circuit, Node
from rbd_editor.engine.gates.graph import HAPPENED, NEVER

_MOST_ROUNDS = 6
_MOST_BITS = 100_000_000


def simplified(circuit: Circuit, budget: Budget) -> Circuit:
    circuit = flattened(circuit)
    for _ in range(_MOST_ROUNDS):
        before = _size(circuit)
        if before == len(circuit.parts()) - 1:
            break
        for rewrite in _REWRITES:
            budget.check()
            circuit = rewrite(circuit)
        if _size(circuit) >= before:
            break
    return circuit


def flattened(circuit: Circuit) -> Circuit:
    """An OR takes over the inputs of an OR that feeds nothing else, and an AND those of an AND."""
    gates, uses = circuit.gates, _uses(circuit)
    merged = {
        literal & ~1
        for node in gates.values()
        if node.is_plain
        for literal in node.inputs
        if uses[literal & ~1] == 1 and _is_all(circuit, literal) is (node.need > 1)
    }

    def spread(node: Node) -> Iterator[int]:
        pending = list(node.inputs[::-1])
        while pending:
            if (literal := pending.pop()) & ~1 in merged:
                pending += _signed_inputs(circuit, literal)[::-1]
            else:
                yield literal

    copy = _Copy(circuit)
    for gate, node in gates.items():
        if gate not in merged:
            copy.take(gate, node, list(spread(node)))
    return copy.finished()


def twins_joined(circuit: Circuit) -> Circuit:
    """Inputs that only ever stand together, in ORs or in ANDs, become one input."""
    places: dict[int, list[int]] = defaultdict(list)
    signs: dict[int, set[int]] = defaultdict(set)
    for gate, node in circuit.gates.items():
        for literal in node.inputs:
            places[literal & ~1].append(gate)
            # An AND of literals is an OR of their negations.
            signs[literal & ~1].update(
                [(literal & 1) ^ (node.need > 1)] if node.is_plain else [0, 1]
            )
    groups: dict[tuple[int, ...], list[int]] = defaultdict(list)
    for part, gates in places.items():
        if len(gates) > 1 and len(signs[part]) == 1:
            groups[tuple(gates)].append(part)
    group_of = {part: group for group in groups.values() if len(group) > 1 for part in group}
    if not group_of:
        return circuit
    copy = _Copy(circuit)
    for gate, node in circuit.gates.items():
        together: dict[int, list[int]] = defaultdict(list)
        if not node.is_plain:
            copy.take(gate, node, list(node.inputs))
            continue
        for literal in node.inputs:
            part = literal & ~1
            together[group_of[part][0] if part in group_of else part].append(copy.of(literal))
        join, all_needed = copy.circuit.join, node.need > 1
        inputs = [
            join(all_needed, some) if len(some) > 1 else some[0] for some in together.values()
        ]
        copy.literal[gate] = join(all_needed, inputs)
    return copy.finished()


def factored(circuit: Circuit) -> Circuit:
    """a·b + a·c becomes a·(b + c), and a + a·b becomes a; likewise with AND and OR exchanged."""
    uses, copy = _uses(circuit), _Copy(circuit)
    join = copy.circuit.join
    for gate, node in circuit.gates.items():
        if not node.is_plain:
            copy.take(gate, node, list(node.inputs))
            continue
        outer, own = node.need > 1, set(node.inputs)
        terms: dict[int, list[int]] = {}
        kept = []
        for literal in node.inputs:
            if _is_all(circuit, literal) is (not outer):
                factors = _signed_inputs(circuit, literal)
                if not own.isdisjoint(factors):
                    continue
                if uses[literal & ~1] == 1:
                    terms[literal] = factors
            kept.append(literal)
        counts = Counter(factor for factors in terms.values() for factor in factors)
        sharing: dict[int, list[int]] = defaultdict(list)
        for literal in kept:
            best = max(terms.get(literal, [literal]), key=lambda f: (counts[f], f))
            sharing[best].append(literal)
        inputs = []
        for some in sharing.values():
            if len(some) == 1:
                inputs.append(copy.of(some[0]))
                continue
            common = set(terms[some[0]]).intersection(*(terms[literal] for literal in some[1:]))
            rests = [
                join(not outer, [copy.of(f) for f in terms[literal] if f not in common])
                for literal in some
            ]
            shared = [copy.of(f) for f in terms[some[0]] if f in common]
            inputs.append(join(not outer, [*shared, join(outer, rests)]))
        copy.literal[gate] = join(outer, inputs)
    return copy.finished()


def in_context(circuit: Circuit) -> Circuit:
    """An input of an OR matters only while the others have not happened, so under it they have not.

    Likewise for an AND. Inputs assume this only of those before them, or two could each rely on
    the other. A set of literals is an integer, with one bit for each.
    """
    gates = circuit.gates
    shared = [part for part, count in _uses(circuit).items() if count > 1]
    if len(shared) * len(gates) > _MOST_BITS:
        return circuit
    bit = {part | sign: 1 << 2 * i + sign for i, part in enumerate(shared) for sign in (0, 1)}
    implied = bit.copy()
    for gate, node in gates.items():
        if node.is_plain:
            sign = node.need == 1
            for literal in node.inputs:
                implied[gate ^ sign] = implied.get(gate ^ sign, 0) | implied.get(literal ^ sign, 0)
    known = {circuit.top & ~1: 0}
    inputs: dict[int, list[int]] = {}
    for gate, node in reversed(gates.items()):
        if gate in known:
            context, now = known[gate], {}
            for x in sorted(node.inputs):
                if context & (bit.get(x, 0) | bit.get(x ^ 1, 0)):
                    now[x] = HAPPENED if context & bit[x] else NEVER
                    continue
                known[x & ~1] = known.get(x & ~1, -1) & context
                if node.is_plain:
                    context |= implied.get(x ^ (node.need == 1), 0)
            inputs[gate] = [now.get(x, x) for x in node.inputs]
    copy = _Copy(circuit)
    for gate, own in reversed(inputs.items()):
        copy.take(gate, gates[gate], own)
    return copy.finished()


def with_constants(circuit: Circuit, literals: Collection[int], constant: int) -> Circuit:
    """`constant` stands wherever one of `literals` did, but not where its negation does."""
    copy = _Copy(circuit)
    for gate, node in circuit.gates.items():
        copy.take(gate, node, [constant if x in literals else x for x in node.inputs])
    return copy.circuit.topped(constant) if circuit.top in literals else copy.finished()


def negating_only_events(circuit: Circuit) -> Circuit:
    """By De Morgan's laws, and with no XOR. No gate's happening can then undo the top's."""
    new = Circuit(circuit.events)
    literal: dict[int, int] = {}
    for gate, (need, inputs) in circuit.gates.items():
        plain, negated = ([literal.get(x ^ sign, x ^ sign) for x in inputs] for sign in (0, 1))
        if need == ODD:
            odd, even = NEVER, HAPPENED
            for yes, no in zip(plain, negated, strict=True):
                odd, even = (
                    new.join(False, [new.join(True, [a, no]), new.join(True, [b, yes])])
                    for a, b in [(odd, even), (even, odd)]
                )
            literal[gate], literal[gate ^ 1] = odd, even
        else:
            literal[gate] = new.add(need, plain)
            literal[gate ^ 1] = new.add(len(inputs) - need + 1, negated)
    return new.topped(literal.get(circuit.top, circuit.top))


_REWRITES = in_context, factored, flattened, twins_joined


class _Copy:
    """A new circuit, and what the literals of the old one have become in it."""

    def __init__(self, old: Circuit) -> None:
        self.old, self.circuit = old, Circuit(old.events)
        self.literal: dict[int, int] = {}

    def of(self, literal: int) -> int:
        return self.literal.get(literal & ~1, literal & ~1) ^ (literal & 1)

    def take(self, gate: int, node: Node, inputs: list[int]) -> None:
        inputs = [self.of(literal) for literal in inputs]
        self.literal[gate] = (
            self.circuit.join(node.need > 1, inputs)
            if node.is_plain
            else self.circuit.add(node.need, inputs)
        )

    def finished(self) -> Circuit:
        return self.circuit.topped(self.of(self.old.top))


def _is_all(circuit: Circuit, literal: int) -> bool | None:
    """True for an AND, False for an OR, once its negation is passed on to its inputs."""
    node = circuit.gates.get(literal & ~1)
    return (node.need > 1) != bool(literal & 1) if node and node.is_plain else None


def _signed_inputs(circuit: Circuit, literal: int) -> list[int]:
    return [inner ^ (literal & 1) for inner in circuit.gates[literal & ~1].inputs]


def _uses(circuit: Circuit) -> Counter[int]:
    return Counter([literal & ~1 for node in circuit.gates.values() for literal in node.inputs])


def _size(circuit: Circuit) -> int:
    return sum(len(node.inputs) for node in circuit.gates.values())
