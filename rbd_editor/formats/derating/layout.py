"""The columns of a table of stresses: a row for each stress, or a pair of columns for each."""

from rbd_editor.common.i18n import mark
from rbd_editor.common.records import Dimension
from rbd_editor.design.derating.rules import CURRENT, POWER, SPELLINGS, TEMPERATURE, VOLTAGE
from rbd_editor.formats.tables.layout import Field, Layout

_APPLIED = (
    "applied {}|{} applied|operating {}|{} operating|actual {}|{} actual|{} stress|{} op|"
    "betriebs{}|工作{}|实际{}|實際{}|使用{}|施加{}"
)
_RATED = (
    "rated {}|{} rated|{} rating|max {}|{} max|maximum {}|max rated {}|nenn{}|bemessungs{}|"
    "额定{}|額定{}|最大{}|最高{}"
)
_LIMIT = "{} limit|{} derating|{} derating limit|{}降额|{}降額|{}降额因子|{}降額因子"
_MORE = {
    "applied_voltage": "v applied|vop|v op",
    "rated_voltage": "v rated|vmax|耐压|耐壓",
    "applied_current": "i applied|iop",
    "rated_current": "i rated|imax",
    "applied_power": "p applied|pop|power dissipation|dissipation|verlustleistung|功耗",
    "rated_power": "p rated|pmax",
    "applied_temperature": "tj|junction temperature|top|结温|結溫",
    "rated_temperature": "tj max|tmax|max junction temperature|最高结温|最高結溫",
}
_LABELS = {
    VOLTAGE: (mark("Applied voltage"), mark("Rated voltage"), mark("Voltage limit")),
    CURRENT: (mark("Applied current"), mark("Rated current"), mark("Current limit")),
    POWER: (mark("Applied power"), mark("Rated power"), mark("Power limit")),
    TEMPERATURE: (
        mark("Applied temperature"),
        mark("Rated temperature"),
        mark("Temperature limit"),
    ),
}
ROLES = "applied", "rated", "limit"


def _measure(key: str, label: str, headings: str) -> Field:
    return Field(key, label, headings, Dimension.PLAIN, any_unit=True)


def _of_stress(stress: str) -> list[Field]:
    fields = []
    for role, label, forms in zip(ROLES, _LABELS[stress], (_APPLIED, _RATED, _LIMIT), strict=True):
        key = f"{role}_{stress.casefold()}"
        spellings = [forms.replace("{}", word) for word in SPELLINGS[stress]]
        fields.append(_measure(key, label, "|".join([*spellings, _MORE.get(key, "")])))
    return fields


_TYPE = Field(
    "part_type",
    mark("Type"),
    "part type|component type|category|family|class|typ|bauteiltyp|kategorie|类型|類型|类别|類別",
)
_STRESS = Field(
    "stress",
    mark("Stress"),
    "parameter|stress type|stress parameter|beanspruchung|belastung|应力|應力|应力类型|應力類型|"
    "参数|參數|降额参数|降額參數",
)
_LIMIT_FIELD = _measure(
    "limit",
    mark("Limit"),
    "derating|derating limit|derating factor|max ratio|allowed|grenze|grenzwert|限值|降额因子|"
    "降額因子|降额系数|降額係數|降额|降額",
)
_MARGIN = _measure(
    "margin",
    mark("Margin"),
    "temperature margin|abstand|reserve|裕量|裕度|余量|餘裕|温度裕量|溫度裕度",
)
_DESIGNATORS = (
    "reference|references|ref|refdes|ref des|designator|reference designator|referenz|位号|位號"
)
_NAMES = "name|part name|component|item|block|bauteil|benennung|名称|名稱|元件|零件|器件|元器件"

STRESSES = Layout(
    (
        Field("reference", mark("Reference"), _DESIGNATORS),
        Field("part", mark("Part"), _NAMES),
        Field(
            "part_number", mark("Part number"), "mpn|pn|p/n|part no|teilenummer|料号|料號|型号|型號"
        ),
        _TYPE,
        _STRESS,
        _measure(
            "applied",
            mark("Applied"),
            "applied stress|operating|operating stress|actual|actual stress|betriebswert|istwert|"
            "工作值|实际值|實際值|使用值|工作应力|工作應力",
        ),
        _measure(
            "rated",
            mark("Rated"),
            "rating|rated stress|rated value|max|maximum|nennwert|额定值|額定值|额定|額定",
        ),
        Field("unit", mark("Unit"), "units|einheit|单位|單位"),
        _LIMIT_FIELD,
        _MARGIN,
        *(field for stress in SPELLINGS for field in _of_stress(stress)),
    )
)
RULES = Layout((_TYPE, _STRESS, _LIMIT_FIELD, _MARGIN))
