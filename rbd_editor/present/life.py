"""Presents the life figures."""

from rbd_editor.analysis.life import Life
from rbd_editor.common.i18n import mark, tr
from rbd_editor.common.numbers import format_exactly
from rbd_editor.present.quantities import interval, quantity
from rbd_editor.present.sections import Figure, Figures, Item, Note, Section

_LABELS = {
    "mttf": mark("MTTF"),
    "sd": mark("Standard deviation"),
    "median": mark("Median life"),
    "b10": mark("B10 life"),
    "characteristic_life": mark("Characteristic life"),
}


def life_figure(life: Life, name: str, unit: str) -> Figure:
    value, note = getattr(life, name), life.reasons.get(name, "")
    if name in life.bounds and value is not None:
        low, high = (quantity(bound, digits=4) for bound in life.bounds[name])
        note = interval(low, high)
    about = "" if life.exact or value is None else "≈ "
    return Figure(tr(_LABELS[name]), about + quantity(value, unit, 4 if about else 6), note)


def life_section(life: Life, unit: str) -> Section:
    if life.mean_mission_duration is None:
        advice = tr("For the time until the top event first occurs, see Markov chain or simulate.")
        return Section(tr("Life"), (Note(f"{life.reasons['mttf']} {advice}"),))
    figures = [life_figure(life, name, unit) for name in _LABELS]
    items: list[Item] = []
    timeless = tr("R does not change with time.")
    if life.reasons.get("mttf") == timeless:
        figures = []
        items.append(Note(tr("R does not change with time, so there is no MTTF or B10 life.")))
    for entry in life.lives:
        label = tr("Life at R = {r}", r=format_exactly(entry.reliability))
        figures.append(Figure(label, quantity(entry.time, unit), entry.reason))
    figures.append(
        Figure(
            tr("Mean mission duration"),
            quantity(life.mean_mission_duration, unit),
            tr("of {time}", time=quantity(life.until, unit, 8)),
        )
    )
    return Section(
        tr("Life") if life.exact else tr("Life (estimated)"), (*items, Figures(tuple(figures)))
    )
