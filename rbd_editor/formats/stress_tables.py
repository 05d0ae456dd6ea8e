"""What an accelerated test needs of a table, beyond its life data."""

import re

from rbd_editor.common.entry import read_number
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import mark, tr
from rbd_editor.common.records import Dimension
from rbd_editor.formats.life_layout import LIFE_DATA
from rbd_editor.formats.tables.layout import Field, Layout, folded
from rbd_editor.formats.tables.reading import Rows
from rbd_editor.lifedata.accelerated.relations import Relation, temperature_scale

_STRESS = LIFE_DATA.by_key["stress"]
KNOWN_LIVES = Layout(
    (
        Field("stress", _STRESS.label, _STRESS.headings, Dimension.PLAIN, required=True),
        Field(
            "life",
            mark("Life"),
            "time|scale|eta|η|characteristic life|mean life|median life|median|mttf|mtbf|hours|"
            "cycles|寿命|壽命|特征寿命|特徵壽命|平均寿命|平均壽命",
            Dimension.TIME,
            required=True,
        ),
    )
)
_UNITS_AS_HEADINGS = {"kv": "kV", "volts": "V"}


def stress_unit_of(rows: Rows) -> str:
    """As the heading has it, or empty."""
    heading = rows.headings.get("stress", "")
    if unit := rows.units.get("stress", "").lstrip("/ "):
        return temperature_scale(unit) or unit
    # A column that was chosen by hand may have any heading, such as "Oven kelvin".
    for words in (heading, *re.findall(r"°\s*\w+|[^\W\d_]{4,}|(?<=[ _])[KF]$", heading)):
        if folded(words) and (scale := temperature_scale(words)):
            return scale
    return _UNITS_AS_HEADINGS.get(folded(heading), "")


def read_stress(text: str, relation: Relation) -> float:
    """In the relation's unit. A temperature may name another scale, as in "293 K"."""
    number = re.sub(r"\D*$", "", text[:100])
    unit = text.removeprefix(number).strip(" .")
    try:
        value = read_number(number, Dimension.PLAIN, "h").value
    except InputError:
        raise InputError(tr('the use stress, "{text}", is not a number.', text=text[:40])) from None
    if not unit or unit == relation.unit:
        return value
    if relation.is_thermal and (scale := temperature_scale(unit)):
        return relation.from_scale(value, scale)
    raise InputError(tr('write "{text}" as a bare number, in the data\'s unit.', text=text[:40]))
