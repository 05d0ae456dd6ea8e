"""Presents an evaluation: the figures at each time, and the verdict on a requirement."""

import math
from dataclasses import replace

from rbd_editor.analysis.evaluation import Evaluation
from rbd_editor.common.i18n import mark, tr
from rbd_editor.common.numbers import format_exactly, format_reliability
from rbd_editor.present.quantities import quantity, why_absent
from rbd_editor.present.sections import Figure, Figures, Item, Note, Section, Table, Tone

# Each figure of an evaluation: its label, and whether it is a rate.
FIGURES = {
    "reliability": (mark("Reliability R"), False),
    "unreliability": (mark("Unreliability Q"), False),
    "density": (mark("Density f"), True),
    "hazard": (mark("Hazard h"), True),
    "cumulative_hazard": (mark("Cumulative hazard H"), False),
    "average_failure_rate": (mark("Avg failure rate Q/t"), True),
}


def _digits(result: Evaluation) -> int:
    """Of R. More of a simulated one would be noise."""
    return 5 if result.simulated else 9


def reliability_text(result: Evaluation, point: int = 0) -> str:
    r, cumulative = result.reliability[point], result.cumulative_hazard[point]
    if r < 1e-300 and math.isfinite(cumulative):
        return f"exp(−{quantity(cumulative, digits=9)})"
    return format_reliability(r, result.unreliability[point], _digits(result))


def bounds_notes(result: Evaluation, unit: str) -> list[Note]:
    """Marks an estimate as one, with the bounds at each time."""
    r, q = result.reliability_bounds, result.unreliability_bounds
    if r is None or q is None:
        return []
    bounded = mark(
        "ESTIMATE: at {time}, R is between {low} and {high}, and Q between {least} and {most}."
    )
    simulated = mark("SIMULATED: at {time}, the 95% interval of R is {low} to {high}.")
    texts = (
        tr(
            simulated if result.simulated else bounded,
            time=quantity(time, unit, 8),
            low=format_reliability(r[0, point], q[1, point], _digits(result)),
            high=format_reliability(r[1, point], q[0, point], _digits(result)),
            least=quantity(q[0, point]),
            most=quantity(q[1, point]),
        )
        for point, time in enumerate(result.times)
    )
    return [Note(text, Tone.WARNING) for text in texts]


def figures_given(coherent: bool) -> list[str]:
    """The names of those that hold."""
    return list(FIGURES)[: None if coherent else 2]


def label_of(name: str, result: Evaluation) -> str:
    if name == "unreliability" and (result.of_tree or not result.coherent):
        return tr("Top event probability Q") if result.of_tree else tr("Chance of being down Q")
    if name == "reliability" and not result.coherent:
        return tr("Top event absent R") if result.of_tree else tr("Chance of being up R")
    return tr(FIGURES[name][0])


def figures_at(result: Evaluation, point: int, unit: str) -> tuple[Figure, ...]:
    """R and Q come first; for a fault tree, Q before R."""
    about = "" if result.exact else "≈ "
    figures = []
    for name in figures_given(result.coherent):
        value, is_rate = getattr(result, name)[point], FIGURES[name][1]
        digits = 3 if result.simulated else 7 if name == "unreliability" else 6
        text = quantity(value, f"/{unit}" if is_rate else "", digits)
        if name == "reliability":
            text = reliability_text(result, point)
        elif name == "unreliability" and result.of_tree and value > 0.5:
            text = format_reliability(value, result.reliability[point])
        figures.append(Figure(label_of(name, result), about + text, why_absent(value)))
    first, second = figures[1::-1] if result.of_tree else figures[:2]
    return replace(first, headline=True), second, *figures[2:]


def verdict(result: Evaluation, required: float, unit: str) -> Note:
    """Judged at the time with the lowest R."""
    time = quantity(result.times.max(), unit, 8)
    if not result.coherent:
        time = quantity(result.times[result.unreliability.argmax()], unit, 8)
        subject = tr("the chance of being up at {time}", time=time)
    elif result.age is None:
        subject = tr("R at {time}", time=time)
    else:
        subject = tr("R for {time} from age {age}", time=time, age=quantity(result.age, unit, 8))
    values = {"subject": subject, "required": format_exactly(required)}
    if result.meets(required).all():
        return Note(tr("PASS: {subject} meets the required {required}.", **values), Tone.GOOD)
    if result.may_meet(required).all():
        text = tr("UNDECIDED: the bounds on {subject} span the required {required}.", **values)
        return Note(text, Tone.BAD)
    return Note(tr("FAIL: {subject} is below the required {required}.", **values), Tone.BAD)


def mission_section(
    result: Evaluation, unit: str, required: float | None = None, extra: tuple[Figure, ...] = ()
) -> Section:
    items: list[Item] = [] if required is None else [verdict(result, required, unit)]
    age = "" if result.age is None else quantity(result.age, unit, 8)
    if len(result.times) == 1:
        time = quantity(result.times[0], unit, 8)
        title = (
            tr("Mission of {time}, given survival to {age}", time=time, age=age)
            if age
            else tr("Mission of {time}", time=time)
        )
        items.append(Figures(figures_at(result, 0, unit) + extra))
    else:
        title = tr("Missions, given survival to {age}", age=age) if age else tr("Missions")
        rates = [f"{symbol} (/{unit})" for symbol in "fh"]
        later = (*rates, "H", f"Q/t (/{unit})") if result.coherent else ()
        headings = (f"t ({unit})", *("QR" if result.of_tree else "RQ"), *later)
        rows = tuple(
            (quantity(time, digits=8), *(f.value.removesuffix(f" /{unit}") for f in figures))
            for point, time in enumerate(result.times)
            for figures in [figures_at(result, point, unit)]
        )
        items.append(Table(headings, rows, numeric_columns=len(headings)))
    if not result.coherent:
        items.append(Note(tr("With NOT or XOR, there is no density, hazard or failure rate.")))
    return Section(title, tuple(items))
