"""The columns of a worksheet, under the headings of MIL-STD-1629A, AIAG, VDA and GJB/Z 1391."""

from rbd_editor.common.i18n import mark
from rbd_editor.common.records import Dimension
from rbd_editor.formats.fmeca.headings import recognised, stacked_headings
from rbd_editor.formats.parts_list.layout import RATE_UNITS
from rbd_editor.formats.tables.layout import Field, Layout

# These are worked out anew, whatever a file says.
COMPUTED = ("single_point", "criticality", "item_criticality", "rpn")

_FIELDS = (
    Field(
        "reference",
        mark("ID"),
        "no|nr|#|ref|ident no|identification number|id no|item no|mode id|failure mode id|lfd nr|"
        "代码|代碼|编号|編號|序号|序號|項次",
    ),
    Field(
        "item",
        mark("Item"),
        "block|component|part|part name|name|equipment|unit|item/function|item name|process step|"
        "item/functional identification|nomenclature|process step/function|Bauteil|Komponente|"
        "Systemelement|Einheit|Baugruppe|Benennung|Prozessschritt|System/Merkmal|产品或功能标志|"
        "产品名称|產品名稱|项目|項目|项目/功能|項目/功能|名称|名稱|零件|零件名称|零件名稱|部件|组件|組件|元件",
    ),
    Field("function", mark("Function"), "functions|requirement|requirements|Funktion|功能"),
    Field(
        "mode",
        mark("Failure mode"),
        "failure modes|Fehler|Fehlerart|Ausfallart|故障模式|失效模式",
    ),
    Field("cause", mark("Cause"), "causes|failure cause|Ursache|Fehlerursache|故障原因|失效原因"),
    Field("phase", mark("Phase"), "mission phase|operational mode|Betriebsphase|任务阶段|任務階段"),
    Field(
        "local_effect", mark("Local effect"), "local|local effects|lokal|局部影响|局部影響|局部效應"
    ),
    Field(
        "next_effect",
        mark("Next higher effect"),
        "next higher level|next higher|next|高一层次影响|高一層次影響",
    ),
    Field(
        "system_effect",
        mark("System effect"),
        "end|end effect|end effects|Fehlerfolge|最终影响|最終影響|最終效應",
    ),
    Field(
        "severity_class",
        mark("Class"),
        "severity classification|severity category|category|Schwereklasse|严酷度|嚴酷度|严酷度类别|"
        "严酷度等级|嚴重等級|严重等级",
    ),
    Field("quantity", mark("Qty"), "Anzahl|Menge|数量|數量", Dimension.COUNT),
    Field(
        "rate",
        mark("Failure rate"),
        "λ|λp|lambda|Ausfallrate|故障率|失效率",
        Dimension.RATE,
        units=RATE_UNITS,
    ),
    Field("alpha", "α", "failure mode ratio|mode ratio|频数比|頻數比", Dimension.PROBABILITY),
    Field("beta", "β", "failure effect probability|故障影响概率", Dimension.PROBABILITY),
    Field(
        "time",
        mark("Time"),
        "t|operating time|mission time|Betriebszeit|Betriebsdauer|工作时间|工作時間|操作時間",
        Dimension.TIME,
    ),
    Field("criticality", mark("Criticality"), "Cm|Cmj|Kritikalität|危害度|關鍵性"),
    Field("item_criticality", mark("Item criticality"), "Cr|产品危害度|產品危害度"),
    Field(
        "single_point", mark("Single point"), "SPF|SPOF|single point of failure|单点故障|單點失效"
    ),
    Field("severity", "S", "sev|B|Bedeutung|ESR|严重度|嚴重度|严重性|嚴重性", Dimension.COUNT),
    Field(
        "occurrence",
        "O",
        "occ|occur|A|Auftreten|OPR|频度|頻度|发生度|發生度|發生率|发生率|频度数",
        Dimension.COUNT,
    ),
    Field(
        "detection",
        "D",
        "det|detec|detect|E|Entdeckung|DDR|探测度|探測度|难检度|難檢度|偵測度|检测度|不易探测度",
        Dimension.COUNT,
    ),
    Field("rpn", mark("RPN"), "RPZ|risk priority number|风险顺序数|风险优先数|風險優先數"),
    Field("detected_by", mark("Detected by"), "failure detection method|故障检测方法|偵測方法"),
    Field("provisions", mark("Provisions"), "compensating provisions|prevention|补偿措施|補償措施"),
    Field(
        "action",
        mark("Action"),
        "actions|recommended action|Maßnahme|Maßnahmen|措施|建议措施|建議措施",
    ),
    Field("responsible", mark("Responsible"), "responsibility|owner|Verantwortlich|责任人|負責人"),
    Field("action_taken", mark("Action taken"), "actions taken|采取的措施|採取的措施"),
    Field(
        "remarks", mark("Remarks"), "remark|notes|comment|comments|Bemerkung|Bemerkungen|备注|備註"
    ),
)
WORKSHEET = Layout(_FIELDS, recognise=recognised, headings=stacked_headings)
