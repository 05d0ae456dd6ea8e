"""Writes steps and whole systems as formulas, in plain text or LaTeX."""

import itertools
import re
from collections.abc import Callable, Sequence
from fractions import Fraction

from rbd_editor.analysis.closed_form import ClosedForm
from rbd_editor.analysis.working import ALWAYS, NEVER, Term
from rbd_editor.common.numbers import format_number
from rbd_editor.engine.steps import StepKind

_MOST_VOTERS_SPELT_OUT = 4
_LATEX_WORDS = {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
_PLAIN = {"times": " · ", "minus": " − ", "vote": "atleast"}
_LATEX = {"times": r" \cdot ", "minus": " - ", "vote": r"\operatorname{atleast}"}


def symbol(term: Term) -> str:
    if term.block:
        return f"R({term.name})"
    return f"R{term.name}" if term.kind else term.name


def step_formula(term: Term, write: Callable[[Term], str], latex: bool = False) -> str:
    """One step, with each of its inputs as `write` gives it."""
    marks = _LATEX if latex else _PLAIN
    parts = [write(part) for part in term.inputs]
    failed = [f"(1{marks['minus']}{part})" for part in parts]
    product = marks["times"].join
    if term.kind is StepKind.SERIES:
        return product(parts)
    if term.kind is StepKind.PARALLEL:
        return f"1{marks['minus']}{product(failed)}"
    if term.kind is StepKind.DECOMPOSITION:
        cases = zip((parts[0], failed[0]), term.inputs[1:], parts[1:], strict=True)
        return (
            " + ".join(
                chance if result is ALWAYS else product([chance, text])
                for chance, result, text in cases
                if result is not NEVER
            )
            or "0"
        )
    if len(parts) > _MOST_VOTERS_SPELT_OUT:
        return f"{marks['vote']}({term.need}; {', '.join(parts)})"
    states = (s for s in itertools.product((1, 0), repeat=len(parts)) if sum(s) >= term.need)
    return " + ".join(product((failed, parts)[up][i] for i, up in enumerate(s)) for s in states)


def system_formula(term: Term, latex: bool = False, letter: str = "R") -> str:
    """R in terms of the blocks' own."""

    def write(part: Term) -> str:
        text = system_formula(part, latex, letter)
        negates = part.kind is StepKind.DECOMPOSITION and part.inputs[1:] == (NEVER, ALWAYS)
        return text if negates or part.kind in (None, StepKind.SERIES) else f"({text})"

    if term.kind:
        return step_formula(term, write, latex)
    if not term.block:
        return term.name
    return rf"{letter}_{{\text{{{_escaped(term.name)}}}}}" if latex else f"{letter}({term.name})"


def _escaped(text: str) -> str:
    return re.sub(
        r"[\\~^#$%&_{}]", lambda c: _LATEX_WORDS.get(c[0], "\\" + c[0]), " ".join(text.split())
    )


def mttf_formula(form: ClosedForm, time_unit: str) -> Sequence[str]:
    """The sum with its value, and what each rate stands for."""
    names = ["λ"] if len(form.rates) == 1 else [f"λ{n}" for n in range(1, len(form.rates) + 1)]
    pieces = []
    for coefficient, rates in form.terms:
        total = " + ".join(f"{n if n > 1 else ''}{names[i]}" for i, n in rates.items())
        below = total if total in names else f"({total})"
        pieces.append(f"{'+' if coefficient > 0 else '−'} {abs(coefficient)}/{below}")
    text = " ".join(pieces).removeprefix("+ ")
    if len(names) == 1 and len(pieces) > 1:
        text += f" = ({form.value() * Fraction(form.rates[0])})/λ"
    rates_text = (
        f"{n} = {format_number(rate)} /{time_unit}"
        for n, rate in zip(names, form.rates, strict=True)
    )
    return (
        f"{text} = {format_number(float(min(form.value(), Fraction(10**308))))}\u00a0{time_unit}",
        ", ".join(rates_text),
    )


def standby_formula(name: str, k: int, spares: int, switch: float, rate: float, unit: str) -> str:
    """R is the chance of no more failures than there are spares, each switched in."""
    total = f"{k if k > 1 else ''}λ"
    mean = f"{'' if switch == 1 else 'p·'}{total}t"
    terms = ["1", mean, *(f"({mean})^{i}/{i}!" for i in range(2, spares + 1))]
    terms[3:-1] = ["…"] if len(terms) > 5 else terms[3:-1]
    values = [
        f"λ = {format_number(rate)} /{unit}",
        *[f"p = {format_number(switch)}"] * (switch != 1),
    ]
    return f"R({name}) = exp(−{total}t) · ({' + '.join(terms)}),  {', '.join(values)}"
