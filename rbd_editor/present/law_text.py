"""A law in words and numbers."""

from rbd_editor.common.i18n import tr
from rbd_editor.common.records import Dimension
from rbd_editor.laws.base import Law
from rbd_editor.laws.catalogue import StressStrength
from rbd_editor.model.project import Project
from rbd_editor.present.quantities import quantity, unit_text

_NO_BREAK = "\u00a0"


def law_text(law: Law | str, project: Project, time_unit: str | None = None) -> str:
    """The law with every parameter, so that a reader can repeat the calculation."""
    if isinstance(law, str):
        return f"{law}: {law_text(project.laws[law], project, time_unit)}"
    if law.inner():
        unit = "" if isinstance(law, StressStrength) else time_unit
        return f"{tr(law.title)} [{'; '.join(law_text(p, project, unit) for p in law.inner())}]"
    parts = [tr(law.title)]
    for name, about in law.described_fields().items():
        value = getattr(law, name)
        if value != type(law).model_fields[name].default:
            unit = "" if time_unit == "" else unit_text(about.dimension, project.time_unit)
            digits = 15 if about.dimension is Dimension.PROBABILITY else 10
            text = f"{about.symbol} = {quantity(value, unit, digits)}"
            parts.append(text.rstrip().replace(" ", _NO_BREAK))
    return ", ".join(parts)
