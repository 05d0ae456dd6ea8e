"""Presents a Markov analysis: its figures, its states and its curves."""

from collections.abc import Collection

import numpy as np

from rbd_editor.analysis.markov import Markov, markov_of
from rbd_editor.analysis.markov_curves import availability_times, reliability_times
from rbd_editor.analysis.markov_model import MarkovModel, markov_model
from rbd_editor.analysis.system import System
from rbd_editor.common.arrays import Array, Indices, Mask
from rbd_editor.common.i18n import mark, tr, tr_n
from rbd_editor.common.numbers import format_reliability
from rbd_editor.model.petri import PetriNet
from rbd_editor.present.listing import most_rows
from rbd_editor.present.markov_working import markov_working
from rbd_editor.present.nets.tables import places_sections
from rbd_editor.present.quantities import quantity
from rbd_editor.present.sections import Figure, Figures, Item, Line, Note, Plot, Section, Table

__all__ = ["PLOTS", "markov_plots", "markov_sections", "markov_working", "sections_of"]

PLOTS = {
    "availability": mark("Availability A"),
    "reliability": mark("Reliability R"),
    "unavailability": mark("Unavailability 1 − A"),
    "states": mark("State probability"),
}
_MOST_ROWS = 40
_MOST_LINES = 6


def markov_sections(system: System) -> list[Section]:
    """The figures at the mission time and in the long run, then the states."""
    return sections_of(system, markov_of(system))


def sections_of(system: System, result: Markov) -> list[Section]:
    unit = system.project.time_unit
    net = system.diagram
    places = places_sections(system, net, result.times) if isinstance(net, PetriNet) else []
    return [_at_times(result, unit), _long_run(result, unit), *places, _states(system, result)]


def _at_times(result: Markov, unit: str) -> Section:
    rows = tuple(
        (
            quantity(time, digits=8),
            format_reliability(a, u),
            quantity(u, digits=7),
            format_reliability(r, q),
            quantity(q, digits=7),
        )
        for time, a, u, r, q in zip(
            result.times,
            result.availability,
            result.unavailability,
            result.reliability,
            result.unreliability,
            strict=True,
        )
    )
    notes = tuple(map(Note, result.notes))
    meaning = tr("never down so far, with repairs running")
    if len(rows) != 1:
        table = Table((f"t ({unit})", "A", "1 − A", "R", "Q"), rows, numeric_columns=5)
        return Section(tr("Markov chain"), (*notes, table, Note(f"R: {meaning}")))
    time, a, u, r, q = rows[0]
    figures = (
        Figure(tr("Availability A"), a, tr("up at this time"), headline=True),
        Figure(tr("Unavailability 1 − A"), u),
        Figure(tr("Reliability R"), r, meaning),
        Figure(tr("Unreliability Q"), q),
    )
    return Section(tr("Markov chain at {time}", time=f"{time} {unit}"), (*notes, Figures(figures)))


def _long_run(result: Markov, unit: str) -> Section:
    up, down = result.steady, result.steady_unavailability
    mttf_note = result.reasons.get("mttf", tr("to the first system failure"))
    figures = [
        Figure(tr("MTTF"), quantity(result.mttf, unit), mttf_note),
        Figure(tr("Steady availability"), format_reliability(up, down)),
        Figure(tr("Steady unavailability"), quantity(down, digits=7)),
        Figure(
            tr("Failure frequency"),
            quantity(result.failure_frequency, f"/{unit}"),
            result.reasons.get("mtbf", ""),
        ),
    ]
    if result.mtbf is not None:
        figures += [
            Figure(tr("MTBF"), quantity(result.mtbf, unit), tr("up time plus down time")),
            Figure(tr("Mean up time"), quantity(result.mean_up_time, unit)),
            Figure(tr("Mean down time"), quantity(result.mean_down_time, unit)),
        ]
    return Section(tr("In the long run"), (Figures(tuple(figures)),))


def _states(system: System, result: Markov) -> Section:
    count, unit = len(result.states), system.project.time_unit
    chances = np.column_stack([result.probabilities, result.steady_probabilities])
    shown = _likeliest(chances.max(axis=1), result.up, most_rows(_MOST_ROWS))
    rows = [
        (result.name_of(i), _condition(result.up[i]), *_chance_texts(chances, [i])) for i in shown
    ]
    for up in (True, False):
        if (rest := np.setdiff1d(np.flatnonzero(result.up == up), shown)).size:
            label = tr_n("{n} other state", "{n} other states", len(rest))
            rows.append((label, _condition(up), *_chance_texts(chances, rest)))
    sizes = [
        tr_n("{n} state", "{n} states", count),
        tr_n("{n} transition", "{n} transitions", result.transitions),
        *([tr_n("{n} repair crew", "{n} repair crews", result.crews)] if result.crews else []),
    ]
    times = (tr("At {time}", time=quantity(time, unit, 8)) for time in result.times)
    headings = (tr("State"), tr("System"), *times, tr("Steady"))
    items: tuple[Item, ...] = (
        Note(", ".join(sizes)),
        Table(headings, tuple(rows), numeric_columns=chances.shape[1]),
    )
    return Section(tr("States"), items)


def _condition(up: bool) -> str:
    return tr("up") if up else tr("down")


def _chance_texts(chances: Array, states: list[int] | Indices) -> list[str]:
    """Of being in one of `states`, which never rounds to a bare 1."""
    inside, outside = chances[states].sum(axis=0), np.delete(chances, states, 0).sum(axis=0)
    return [format_reliability(p, q, 6) for p, q in zip(inside, outside, strict=True)]


def _likeliest(weights: Array, up: Mask, most: int) -> list[int]:
    """In their own order. Down states get half the places, however improbable they are."""
    order = np.argsort(-weights, kind="stable")
    ups, downs = order[up[order]], order[~up[order]]
    downs = downs[: max(most // 2, most - len(ups))]
    return sorted([*ups[: most - len(downs)].tolist(), *downs.tolist()])


def markov_plots(
    system: System,
    end: float | None = None,
    log_x: bool = False,
    log_y: bool = False,
    keys: Collection[str] = tuple(PLOTS),
) -> dict[str, Plot]:
    """Those of PLOTS that `keys` name. Without `end`, each goes as far as shows its shape."""
    model, project = markov_model(system), system.project
    lines: dict[str, tuple[Line, ...]] = {}
    if "reliability" in keys:
        times = reliability_times(model.process, project.mission_time, end, log_x)
        lines["reliability"] = (Line(tr("System"), times, *model.process.reliability(times)),)
    if set(keys) - {"reliability"}:
        times = availability_times(model.process, project.mission_time, end, log_x)
        chances = model.process.occupancy(times)
        up, down = model.chain.up_and_down(chances.T)
        lines["availability"] = (Line(tr("System"), times, up, down),)
        lines["unavailability"] = (Line(tr("System"), times, down),)
        lines["states"] = _state_lines(model, times, chances)
    steady = dict(zip(("availability", "unavailability"), model.process.steady, strict=True))
    return {
        key: Plot(
            tr("Time ({unit})", unit=project.time_unit),
            tr(PLOTS[key]),
            lines[key],
            log_x,
            log_y,
            y_limit=1,
            fit_y=key in ("availability", "reliability") and 0.9 < lines[key][0].y.min() < 1,
            x_mark=(project.mission_time, tr("mission")),
            y_mark=(steady[key], tr("steady")) if key in steady else None,
        )
        for key in keys
    }


def _state_lines(model: MarkovModel, times: Array, chances: Array) -> tuple[Line, ...]:
    most = _MOST_LINES - (len(chances) > _MOST_LINES)
    shown = _likeliest(chances.max(axis=1), model.chain.up, most)
    lines = [Line(model.name(i), times, chances[i].copy()) for i in shown]
    rest = np.ones(len(chances))
    rest[shown] = 0
    if others := len(chances) - len(shown):
        lines.append(
            Line(tr_n("{n} other state", "{n} other states", others), times, rest @ chances)
        )
    return tuple(lines)
