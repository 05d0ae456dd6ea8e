"""The whole worksheet, as the two wide tables that go on landscape pages."""

from collections.abc import Sequence
from dataclasses import replace

from rbd_editor.common.i18n import tr
from rbd_editor.common.numbers import format_number
from rbd_editor.design.fmeca.criticality import Fmeca, Mode
from rbd_editor.formats.fmeca.writing import heading_of, value_of
from rbd_editor.present.sections import Section, Table

DIGITS = 4
_EFFECTS = (
    "reference item function mode cause phase local_effect next_effect system_effect "
    "severity_class single_point detected_by provisions action responsible action_taken remarks"
)
_CRITICALITY = "severity_class quantity rate alpha beta criticality item_criticality"
_RISK = "severity occurrence detection rpn"


def text_of(mode: Mode, key: str) -> str:
    value = value_of(mode, key)
    if value is None or isinstance(value, str):
        return value or ""
    return format_number(value, DIGITS if key == "rate" or "criticality" in key else 9)


def table_of(result: Fmeca, modes: Sequence[Mode], keys: Sequence[str], numeric: int = 0) -> Table:
    headings = tr("Row"), *(heading_of(key, result.time_unit) for key in keys)
    rows = tuple((str(mode.number), *(text_of(mode, key) for key in keys)) for mode in modes)
    return Table(headings, rows, numeric_columns=numeric)


def worksheet_sections(result: Fmeca) -> list[Section]:
    """A column that is empty all the way down is left out."""
    if not (modes := result.modes):
        return []

    def filled(keys: str) -> list[str]:
        return [key for key in keys.split() if any(text_of(mode, key) for mode in modes)]

    def section(title: str, table: Table) -> Section:
        return Section(title, (replace(table, dense=True),), landscape=True)

    sections = [section(tr("Modes and effects"), table_of(result, modes, filled(_EFFECTS)))]
    uses_alpha = any(mode.row.alpha is not None for mode in result.ranking())
    if numbers := filled(_CRITICALITY) * uses_alpha + filled(_RISK):
        table = table_of(result, modes, ["item", "mode", *numbers], len(numbers))
        sections.append(section(tr("Criticality and risk"), table))
    return sections
