"""Presents the life figures."""

from rbd_editor.analysis.life import Life
from rbd_editor.common.i18n import mark, tr
from rbd_editor.common.numbers import format_exactly
from rbd_editor.present.quantities import quantity
from rbd_editor.present.sections import Figure, Figures, Item, Note, Section

_LABELS = {
    "mttf": mark("MTTF"),
    "sd": mark("Standard deviation"),
    "median": mark("Median life"),
    "b10": mark("B10 life"),
    "characteristic_life": mark("Characteristic life"),
}


def life_section(life: Life, unit: str) -> Section:
    figures = [
        Figure(tr(label), quantity(getattr(life, name), unit), life.reasons.get(name, ""))
        for name, label in _LABELS.items()
    ]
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
    return Section(tr("Life"), (*items, Figures(tuple(figures))))
