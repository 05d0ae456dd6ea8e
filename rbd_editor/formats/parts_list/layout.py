"""The columns of a parts list."""

import re
from collections.abc import Sequence

from rbd_editor.common.i18n import mark
from rbd_editor.common.records import Dimension
from rbd_editor.formats.tables.grids import Cell
from rbd_editor.formats.tables.layout import Field, Layout, folded, name_and_unit
from rbd_editor.formats.tables.numbers import looks_like_number
from rbd_editor.formats.tables.survey import text_of
from rbd_editor.model.studies.prediction import CONDITIONS

RATE_UNITS = ("FIT", "FPMH", "1/h", "%/1000 h", "1/year")
_UNKNOWN = (
    "tbd",
    "tbc",
    "?",
    "n.a.",
    "k.a.",
    "none",
    "unknown",
    "unbekannt",
    "无",
    "無",
    "待定",
    "/",
)
_BASE = (
    "base rate|base failure rate|generic failure rate|λb|λg|λref|λ0|basisausfallrate|"
    "基本失效率|通用失效率"
)
_PREDICTED = "predicted rate|predicted failure rate|λp|工作失效率|预计失效率|預估失效率"
_TOTAL = re.compile(
    r"total|\bsum|ext(ended|\b)|gesamt|[总總]|[合小][计計]|^n ?[·×*x]? ?λ|qty ?[×*x]", re.I
)
_RATE_WORD = re.compile(
    r"(?<![a-z])(fits?|fpmh|failure[ _]?rate|ausfallrate|lambda)(?![a-z])|λ|失效率|故障率|"
    r"^(%|failures?|rate)[ _]?(/|per)",
    re.I,
)
_LEVEL = re.compile(r"[.\s]*\d+(?:[.,]\d+)*\.?")

# Of two columns of text for one field, that whose heading comes first here is taken.
_FIELDS = (
    Field(
        "name",
        mark("Name"),
        "name|part name|component name|item name|part|component|device|equipment|element|block|"
        "benennung|bezeichnung|bauteil|bauelement|komponente|teil|名稱|名称|零件名稱|零件名称|"
        "元件名稱|元件名称|元器件名称|元器件名稱|器件名称|物料名称|物料名稱|部件名称|品名|零件|元件|元器件|"
        "器件|零組件|部件|part type|component type|type|item|artikel|項目|项目",
    ),
    Field(
        "reference",
        mark("Reference designator"),
        "ref des|reference designators|designator|designators|references|ref|refs|part reference|"
        "tag|referenz|bmk|kennzeichen|位号|位號|插件位置",
    ),
    Field(
        "part_number",
        mark("Part number"),
        "part no|part #|p/n|pn|mpn|manufacturer part number|mfr part number|teilenummer|teile-nr|"
        "sachnummer|artikelnummer|artikel-nr|materialnummer|料号|料號|物料编码|物料編號|零件号|零件號|"
        "零件编号|零件編號|型号|型號|规格型号|規格型號|型号规格",
    ),
    Field(
        "description",
        mark("Description"),
        "description|part description|desc|beschreibung|描述|说明|說明|规格|規格",
    ),
    Field(
        "assembly",
        mark("Assembly"),
        "assembly|assembly name|assembly path|assy|parent assembly|parent|subsystem|module|board|"
        "pcb|path|baugruppe|modul|teilsystem|所属组件|所屬組件|组件|組件|装配|裝配|总成|總成|模块|模組|"
        "子系统|子系統|分系统|单板",
    ),
    Field(
        "subassembly", mark("Subassembly"), "sub assy|unterbaugruppe|子组件|子組件|子模块|子模組"
    ),
    Field("level", mark("Level"), "bom level|lvl|indenture|ebene|stufe|层级|層級|阶层|階層|层次"),
    Field(
        "quantity",
        mark("Quantity"),
        "qty|qnty|quant|count|n|pcs|pieces|units|amount|number of parts|no of parts|qty per|"
        "qty used|quantity per|quantity per assembly|qty per assy|anzahl|anz|menge|stück|"
        "stückzahl|stk|數量|数量|用量|个数|個數|件数|件數|单机用量|單位用量",
        Dimension.PLAIN,
    ),
    Field(
        "rate",
        mark("Failure rate"),
        "λ|lambda|fit|fits|fpmh|fr|fail rate|unit failure rate|part failure rate|hazard rate|"
        f"ausfallrate|fehlerrate|失效率|故障率|{_BASE}|{_PREDICTED}",
        Dimension.RATE,
        blanks=_UNKNOWN,
        units=RATE_UNITS,
    ),
    Field(
        "total_rate",
        mark("Rate of the whole row"),
        "",
        Dimension.RATE,
        False,
        False,
        _UNKNOWN,
        RATE_UNITS,
    ),
    Field(
        "mtbf",
        mark("MTBF"),
        "mttf|mean life|mean time between failures|mean time to failure|mittlere lebensdauer|"
        "平均壽命|平均寿命|平均故障间隔时间|平均故障間隔時間|平均无故障时间|平均無故障時間|平均失效間隔時間",
        Dimension.TIME,
        blanks=_UNKNOWN,
        units=("h", "days", "years"),
    ),
    Field(
        "mttr",
        mark("MTTR"),
        "repair time|mean time to repair|mean repair time|reparaturzeit|reparaturdauer|"
        "平均修复时间|平均修復時間|平均维修时间|平均維修時間|修复时间|修復時間",
        Dimension.TIME,
        blanks=_UNKNOWN,
    ),
    Field(
        "quality",
        mark("Quality factor"),
        "πq|pi q|qualitätsfaktor|qualität|质量系数|质量因子|品質因子|品質係數",
        Dimension.PLAIN,
    ),
    Field(
        "environment",
        mark("Environment factor"),
        "πe|pi e|environmental factor|env factor|umgebungsfaktor|umweltfaktor|环境系数|环境因子|"
        "環境因子|環境係數",
        Dimension.PLAIN,
    ),
    Field(
        "temperature",
        mark("Temperature"),
        "temp|tj|operating temperature|junction temperature|temperatur|betriebstemperatur|"
        "温度|溫度|工作温度|工作溫度|结温|接面溫度",
        Dimension.PLAIN,
    ),
    Field(
        "reference_temperature",
        mark("Reference temperature"),
        "ref temp|tref|referenztemperatur|参考温度|參考溫度|基准温度",
        Dimension.PLAIN,
    ),
    Field(
        "activation_energy",
        mark("Activation energy"),
        "ea|aktivierungsenergie|激活能|活化能",
        Dimension.PLAIN,
    ),
)
_RANKS = {
    field.key: {folded(word): rank for rank, word in enumerate(field.headings.split("|"))}
    for field in _FIELDS
    if field.dimension is None and field.key != "level"
}


def _recognise(
    headings: Sequence[str], found: list[str | None], cells: list[list[Cell]]
) -> list[str | None]:
    keys = [_by_content(*column) for column in zip(headings, found, cells, strict=True)]
    words = [folded(name_and_unit(heading)[0]) for heading in headings]
    for key, ranks in _RANKS.items():
        rivals = [place for place, own in enumerate(keys) if own == key]
        for place in sorted(rivals, key=lambda place: ranks.get(words[place], -1))[1:]:
            keys[place] = None
    rates = {words[place] for place, key in enumerate(keys) if key == "rate"}
    predicted = rates & set(map(folded, _PREDICTED.split("|")))
    dropped = {"total_rate"} if rates or "mtbf" in keys else set()
    if predicted and predicted == rates:
        # The factors are in those rates already.
        dropped.update(CONDITIONS)
    elif predicted:
        keys = [None if word in predicted else key for word, key in zip(words, keys, strict=True)]
    return [None if key in dropped else key for key in keys]


def _by_content(heading: str, key: str | None, cells: list[Cell]) -> str | None:
    if key == "level":
        return key if cells and all(_LEVEL.fullmatch(text_of(cell)) for cell in cells) else None
    is_numeric = bool(cells) and 2 * sum(map(looks_like_number, cells[:30])) > len(cells[:30])
    if key in (None, "rate") and is_numeric and _RATE_WORD.search(heading):
        return "total_rate" if _TOTAL.search(heading) else "rate"
    # A grade such as "commercial", a "Fit" of yes or no, an "Item" that numbers the rows.
    word = folded(heading)
    if key in CONDITIONS or word in ("units", "n"):
        return key if is_numeric or not cells else None
    if word == "fit" and cells and not any(re.search(r"\d", text_of(cell)) for cell in cells):
        return None
    return None if is_numeric and word in ("item", "項目", "项目") else key


PARTS_LIST = Layout(_FIELDS, recognise=_recognise)
