"""The MTTF of exponential blocks in closed form, by integrating R(t) term by term."""

import itertools
from collections import Counter
from dataclasses import dataclass
from fractions import Fraction

from rbd_editor.analysis.system import System
from rbd_editor.analysis.working import Term
from rbd_editor.engine.steps import StepKind
from rbd_editor.laws.weibull_family import Exponential
from rbd_editor.model.blocks import Component, Group

_MOST_TERMS = 40
_MOST_WHILE_EXPANDING = 400
# A sum of c·exp(−Σ rate·t). A key lists the number of each rate, as often as it occurs.
_Sum = dict[tuple[int, ...], int]
_ONE: _Sum = {(): 1}


@dataclass(frozen=True)
class ClosedForm:
    """MTTF = Σ coefficient / Σ multiple·rate, over `terms`."""

    rates: tuple[float, ...]
    terms: tuple[tuple[int, Counter[int]], ...]

    def value(self) -> Fraction:
        return sum(
            (
                Fraction(c) / sum(n * Fraction(self.rates[i]) for i, n in rates.items())
                for c, rates in self.terms
            ),
            Fraction(),
        )


class _NoClosedFormError(Exception):
    pass


def closed_form(system: System, result: Term) -> ClosedForm | None:
    """None unless all blocks are exponential, the MTTF exists, and the sum is short."""
    rates: dict[float, int] = {}

    def expand(term: Term) -> _Sum:
        if term.block:
            block, share = term.block, system.expansion.shares.get(term.block.id, 1)
            if not isinstance(block, Component | Group) or block.id in system.expansion.forced:
                raise _NoClosedFormError
            law = system.project.resolve(block.life)
            if not isinstance(law, Exponential) or law.location:
                raise _NoClosedFormError
            if isinstance(block, Group) and (block.beta or block.rule != "k_of_n" or share != 1):
                raise _NoClosedFormError
            k, n = block.k_and_n()
            rate = law.value_of("rate") * block.duty * share
            if n > _MOST_TERMS or not rate:
                raise _NoClosedFormError
            return _at_least(k, [{(rates.setdefault(rate, len(rates)),): 1}] * n)
        parts = [expand(part) for part in term.inputs]
        if term.kind is StepKind.DECOMPOSITION:
            return _either(*parts)
        return _at_least(term.need, parts) if parts else _ONE if term.r else {}

    try:
        total = expand(result)
    except _NoClosedFormError:
        return None
    if () in total or not 0 < len(total) <= _MOST_TERMS:
        return None
    ordered = sorted(total.items(), key=lambda entry: (len(entry[0]), entry[0]))
    return ClosedForm(tuple(rates), tuple((c, Counter(key)) for key, c in ordered))


def _either(condition: _Sum, then: _Sum, otherwise: _Sum) -> _Sum:
    """condition·then + (1 − condition)·otherwise."""
    total = Counter(otherwise)
    for sign, branch in ((1, then), (-1, otherwise)):
        for (a, c), (b, d) in itertools.product(condition.items(), branch.items()):
            total[tuple(sorted(a + b))] += sign * c * d
    if len(total) > _MOST_WHILE_EXPANDING:
        raise _NoClosedFormError
    return {key: c for key, c in total.items() if c}


def _at_least(need: int, parts: list[_Sum]) -> _Sum:
    reached: list[_Sum] = [_ONE, *[{}] * need]
    for done, part in enumerate(parts, 1):
        # Counts from which `need` is out of reach are not worked out.
        for count in range(need, max(0, need - (len(parts) - done) - 1), -1):
            reached[count] = _either(part, reached[count - 1], reached[count])
    return reached[need]
