"""A law in words and numbers."""

from rbd_editor.common.i18n import tr
from rbd_editor.common.records import Dimension
from rbd_editor.laws.base import Law
from rbd_editor.laws.catalogue import StressStrength
from rbd_editor.model.project import Project
from rbd_editor.model.studies.tied import Standing, tied_studies
from rbd_editor.present.quantities import quantity, unit_text

_NO_BREAK = "\u00a0"


def source_text(name: str, project: Project) -> str:
    """Empty for a named law that is tied to no study."""
    if not (study := dict(tied_studies(project.studies)).get(name)):
        return ""
    if study.standing(project.laws[name], project.time_unit) is Standing.CURRENT:
        return tr('from the study "{name}"', name=study.name)
    return tr('OUT OF DATE with the study "{name}"', name=study.name)


def law_text(
    law: Law | str, project: Project, time_unit: str | None = None, digits: int = 10
) -> str:
    """The law with every parameter, so that a reader can repeat the calculation."""
    if isinstance(law, str):
        source = source_text(law, project)
        name = f"{law} ({source})" if source else law
        return f"{name}: {law_text(project.laws[law], project, time_unit, digits)}"
    if law.inner():
        unit = "" if isinstance(law, StressStrength) else time_unit
        inner = "; ".join(law_text(part, project, unit, digits) for part in law.inner())
        return f"{tr(law.title)} [{inner}]"
    parts = [tr(law.title)]
    for name, about in law.described_fields().items():
        value = getattr(law, name)
        if value != type(law).model_fields[name].default:
            unit = "" if time_unit == "" else unit_text(about.dimension, project.time_unit)
            shown = 15 if about.dimension is Dimension.PROBABILITY else digits
            text = f"{about.symbol} = {quantity(value, unit, shown)}"
            parts.append(text.rstrip().replace(" ", _NO_BREAK))
    return ", ".join(parts)
