"""The columns of the tables of allocation and of improvement."""

from dataclasses import replace

from rbd_editor.common.i18n import mark
from rbd_editor.common.records import Dimension
from rbd_editor.formats.tables.layout import Field, Layout
from rbd_editor.model.studies.allocation import Method

_NAME = Field(
    "name",
    mark("Name"),
    "item|item name|unit|unit name|block|subsystem|component|component name|part|part name|"
    "equipment|assembly|名称|名稱|单元|單元|子系统|子系統|分系统|次系統|组件|組件|元件|部件|项目|項目",
    required=True,
)
_LOCKED = Field("locked", mark("Locked"), "lock|锁定|鎖定")
_RATER = Field(
    "rater", mark("Rater"), "expert|judge|assessor|reviewer|engineer|专家|專家|评分人|評分者|評點者"
)
_QUANTITY = Field("quantity", mark("Quantity"), "qty|数量|數量", Dimension.COUNT)
_RATE = Field(
    "rate",
    mark("Rate"),
    "failure rate|predicted rate|predicted failure rate|present rate|lambda|λ|fit|fits|fpmh|"
    "失效率|故障率",
    Dimension.RATE,
)
_MTBF = Field(
    "mtbf", mark("MTBF"), "mttf|mean life|平均故障间隔时间|平均失效間隔時間", Dimension.TIME
)
_AGREE = (
    Field(
        "parts",
        mark("Parts"),
        "part count|parts count|number of parts|no. of parts|modules|number of modules|components|"
        "number of components|count|n|零件数|零件數|元件数|元件數|组件数|組件數",
        Dimension.PLAIN,
    ),
    Field(
        "importance",
        mark("Importance"),
        "importance factor|importance index|重要度|重要性|重要因子",
        Dimension.PROBABILITY,
    ),
    Field(
        "time",
        mark("Runs for"),
        "operating time|running time|run time|hours|t|时间|時間|工作时间|工作時間|操作時間",
        Dimension.TIME,
    ),
)
_COMMON = (_LOCKED, _RATER, _QUANTITY, _RATE, _MTBF)
# A factor may well be called "importance" or "time", so AGREE's columns are not looked for.
RATINGS = Layout((replace(_NAME, repeats=True), *_COMMON), mark("Factor"))
ANY_METHOD = Layout((replace(_NAME, repeats=True), *_COMMON, *_AGREE), mark("Factor"))
IMPROVEMENTS = Layout(
    (
        _NAME,
        _LOCKED,
        Field(
            "reliability",
            mark("Present R"),
            "r|present reliability|可靠度|可靠性",
            Dimension.PROBABILITY,
        ),
        Field("unreliability", mark("Unreliability"), "q|不可靠度", Dimension.PROBABILITY),
        Field(
            "cost",
            mark("Cost to halve Q"),
            "cost of improvement|improvement cost|成本|费用|費用",
            Dimension.PLAIN,
        ),
        Field(
            "ceiling",
            mark("Ceiling R"),
            "max|max r|maximum|max reliability|maximum reliability|上限",
            Dimension.PROBABILITY,
        ),
    )
)


def layout_for(method: Method) -> Layout:
    """Just what the method reads, so that no other column can be in its way."""
    if method.startswith("rating"):
        return RATINGS
    parts, *rest = _AGREE
    own = (replace(parts, required=True), *rest) if method == "agree" else ()
    return Layout((replace(_NAME, repeats=method == "equal"), *_COMMON, *own))
