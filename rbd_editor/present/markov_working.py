"""Presents the working of a Markov chain: its generator and its equations, as a textbook would."""

from collections.abc import Iterable, Sequence

import numpy as np

from rbd_editor.analysis.markov_model import MarkovModel, markov_model
from rbd_editor.analysis.system import System
from rbd_editor.common.arrays import Array, Mask
from rbd_editor.common.i18n import tr, tr_n
from rbd_editor.common.numbers import format_number, format_reliability, shown
from rbd_editor.dynamic.markov.process import Chain
from rbd_editor.present.quantities import quantity
from rbd_editor.present.sections import Item, Note, Section, Table

_MOST_IN_A_MATRIX = 8
_MOST_EQUATIONS = 24
_MOST_TERMS = 12
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def markov_working(
    system: System, time: float | None = None, crews: int | None = None
) -> list[Section]:
    """Of a large chain, only the first states are written out."""
    model, unit = markov_model(system, crews), system.project.time_unit
    time = system.project.mission_time if time is None else time
    return [
        Section(tr("Numbering of the states"), _numbering(model)),
        Section(tr("Generator matrix"), _generator(model.chain, unit)),
        Section(tr("State equations"), _over_time(model, time, unit)),
        Section(tr("Steady state"), _steady(model, unit)),
        Section(tr("Mean time to failure"), _mean_time(model, unit)),
    ]


def _numbering(model: MarkovModel) -> tuple[Item, ...]:
    chain = model.chain
    rows = tuple(
        (str(i), model.name(i), tr("up") if chain.up[i] else tr("down"), quantity(chain.initial[i]))
        for i in _first(chain)
    )
    table = Table(("i", tr("State"), tr("System"), "Pᵢ(0)"), rows, numeric_columns=1)
    if len(rows) == len(chain):
        return (table,)
    text = tr("Only the first {n} of {all} states are written out.", n=len(rows), all=len(chain))
    return Note(text), table


def _generator(chain: Chain, unit: str) -> tuple[Item, ...]:
    note = Note(
        tr(
            "Row i, column j of G holds the rate from state i to state j, in /{unit}. The diagonal "
            "makes each row add up to 0.",
            unit=unit,
        )
    )
    leaving = chain.leaving
    if len(chain) <= _MOST_IN_A_MATRIX:
        matrix = chain.rates.toarray() - np.diag(leaving)
        rows = tuple((str(i), *map(_number, row)) for i, row in enumerate(matrix))
        return note, Table(("G", *map(str, range(len(chain)))), rows, numeric_columns=len(chain))
    rows = tuple(
        (str(i), _number(-leaving[i]), _listed([f"{j}: {_number(g)}" for j, g in chain.out_of(i)]))
        for i in _first(chain)
    )
    return note, Table(("i", tr("Diagonal"), tr("Other entries, as j: rate")), rows)


def _over_time(model: MarkovModel, time: float, unit: str) -> tuple[Item, ...]:
    chain, process = model.chain, model.process
    leaving, back = chain.leaving, chain.reversed()
    equations = (
        f"d{_symbol('P', i)}/dt = {_sum('P', [(i, -leaving[i]), *back.out_of(i)])}"
        for i in _first(chain)
    )
    (a, u), (r, q) = process.chances(time)[:, 0], process.reliability(time)[:, 0]
    at = quantity(time, unit, 8)
    return (
        Note(tr("dP/dt = P·G: a state loses what flows out of it, and gains what flows in.")),
        _lines(equations, len(chain)),
        Note(f"A(t) = {_total('P', chain.up)}\nA({at}) = {format_reliability(a, u)}"),
        Note(tr("R(t) is the same sum, once every transition out of a down state is removed.")),
        Note(f"R({at}) = {format_reliability(r, q)}"),
    )


def _steady(model: MarkovModel, unit: str) -> tuple[Item, ...]:
    chain, process = model.chain, model.process
    leaving, back, steady = chain.leaving, chain.reversed(), process.steady_occupancy
    equations = (
        f"{_sum('π', [(i, leaving[i])])} = {_sum('π', back.out_of(i))}" for i in _first(chain)
    )
    items = [
        Note(tr("π·G = 0: what flows out of each state equals what flows in.")),
        _lines(equations, len(chain)),
        Note(f"{_total('π', np.ones(len(chain), dtype=bool))} = 1"),
    ]
    if len(np.setdiff1d(chain.closed_classes(), [-1])) > 1:
        text = tr(
            "Several sets of states are never left, so these equations have many solutions. Each "
            "set gets the chance of ending up in it from the start."
        )
        items.append(Note(text))
    values = (
        f"{_symbol('π', i)} = {format_reliability(steady[i], np.delete(steady, i).sum(), 6)}"
        for i in _first(chain)
    )
    failing = _sum("π", _entries(chain.rates_into(~chain.up) * chain.up))
    return (
        *items,
        _lines(values, len(chain)),
        Note(f"A = {_total('π', chain.up)} = {format_reliability(*process.steady)}"),
        Note(f"{tr('Failure frequency')} = {failing} = {quantity(process.frequency, f'/{unit}')}"),
    )


def _mean_time(model: MarkovModel, unit: str) -> tuple[Item, ...]:
    chain, process = model.chain, model.process
    if not process.surely_fails:
        return (Note(tr("There is a chance that it is never down, so there is no MTTF.")),)
    states = np.sort(chain.reachable_while_up())
    leaving = chain.leaving
    equations = (
        f"{_sum('T', [(i, leaving[i])])} = "
        + _sum("T", [(j, rate) for j, rate in chain.out_of(i) if chain.up[j]], constant="1")
        for i in states[:_MOST_EQUATIONS].tolist()
    )
    start = _sum("T", _entries(chain.initial * chain.up))
    return (
        Note(
            tr(
                "Tᵢ is the mean time from state i to the first down state: the stay in i, plus "
                "the time from wherever it goes next. For a down state it is 0."
            )
        ),
        *([_lines(equations, len(states))] if len(states) else []),
        Note(f"{tr('MTTF')} = {start} = {quantity(process.mttf, unit)}"),
    )


def _first(chain: Chain) -> range:
    return range(min(len(chain), _MOST_EQUATIONS))


def _lines(written: Iterable[str], count: int) -> Note:
    lines = list(written)
    if more := count - len(lines):
        lines.append(tr_n("… and {n} more", "… and {n} more", more))
    return Note("\n".join(lines))


def _entries(values: Array) -> list[tuple[int, float]]:
    return [(i, values[i]) for i in np.flatnonzero(values)[: _MOST_TERMS + 1].tolist()]


def _total(letter: str, states: Mask) -> str:
    return _sum(letter, _entries(states.astype(float)))


def _sum(letter: str, terms: Iterable[tuple[int, float]], constant: str = "") -> str:
    words = [constant] if constant else []
    for state, factor in terms:
        if factor:
            times = {"1": "", "−1": "−"}.get(text := _number(factor), f"{text}·")
            words.append(times + _symbol(letter, state))
    return _listed(words, " + ") or "0"


def _listed(words: Sequence[str], between: str = ", ") -> str:
    return between.join([*words[:_MOST_TERMS], *["…"] * (len(words) > _MOST_TERMS)])


def _symbol(letter: str, state: int) -> str:
    return letter + str(state).translate(_SUBSCRIPTS)


def _number(value: float) -> str:
    """With digits enough that a slow rate still shows in its sum with a fast one."""
    return shown("−" * bool(value < 0) + format_number(abs(value), 12), value)
