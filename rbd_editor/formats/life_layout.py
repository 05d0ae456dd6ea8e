"""The headings of life data, as Minitab, Weibull++, R and spreadsheets have them."""

from rbd_editor.common.i18n import mark
from rbd_editor.common.records import Dimension
from rbd_editor.formats.life_columns import recognise
from rbd_editor.formats.tables.layout import Field, Layout

LIFE_DATA = Layout(
    (
        Field(
            "time",
            mark("Time"),
            "times|t|life|lifetime|lifetimes|age|failure time|failure times|time to failure|ttf|"
            "time failed|time to f or s|state end time|survival time|futime|duration|run time|"
            "operating time|operating hours|hours|minutes|days|weeks|months|years|cycles|km|miles|"
            "mileage|distance|cycles to failure|hours to failure|repair time|ttr|zeit|lebensdauer|"
            "ausfallzeit|时间|時間|失效时间|失效時間|故障时间|故障時間|寿命|壽命|试验时间|試驗時間|"
            "测试时间|測試時間|工作时间|工作時間|运行时间|運行時間|運轉時間|小时|小時|循环次数|"
            "循環次數|里程",
            Dimension.TIME,
        ),
        Field(
            "time_upper",
            mark("Until"),
            "upper|upper time|end|end time|interval end|right|to|time2|stop|结束时间|結束時間|"
            "终止时间|終止時間|上限|区间上限|區間上限|时间上限|時間上限",
            Dimension.TIME,
            blanks=("inf", "+inf", "infinity", "∞"),
        ),
        Field(
            "status",
            mark("Status"),
            "state|state f or s|f or s|f/s|f/c|censor|censoring|cens|censoring indicator|"
            "censor code|censoring type|code|type|category|result|outcome|condition|zustand|状态|"
            "狀態|失效状态|失效狀態|截尾|删失|刪失|設限|类型|類型|结果|結果",
        ),
        Field(
            "count",
            mark("Count"),
            "counts|n|number|quantity|qty|freq|frequency|number in state|number in group|units|"
            "number of units|weights|anzahl|数量|數量|个数|個數|频数|頻數|台数|台數|件数|"
            "件數",
            Dimension.COUNT,
        ),
        Field(
            "stress",
            mark("Stress"),
            "stress level|temperature|temp|celsius|degrees c|voltage|volts|kv|load|pressure|"
            "kelvin|fahrenheit|degrees f|°c|°f|test temperature|temperatur|应力|應力|温度|溫度|"
            "试验温度|試驗溫度|电压|電壓|载荷|負載",
            Dimension.PLAIN,
        ),
        Field(
            "mode",
            mark("Mode"),
            "failure mode|mode of failure|cause|failure cause|subset id|subset id 1|ausfallart|"
            "失效模式|故障模式|模式|失效原因|故障原因|原因",
        ),
        Field(
            "start",
            mark("Last seen working"),
            "start time|time lower|lower|lower time|interval start|left|from|time1|last inspected|"
            "last inspection|开始时间|開始時間|起始时间|起始時間|下限|区间下限|區間下限|时间下限|"
            "時間下限|上次检查时间|上次檢查時間",
            Dimension.TIME,
            blanks=("-inf",),
        ),
        Field(
            "failed",
            mark("Failed (1 = yes)"),
            "event|failure|failures|number failed|fustat|delta|dead|death|observed|是否失效|"
            "是否故障|失效数|失效數|故障数|故障數",
        ),
        Field(
            "suspended",
            mark("Suspended (1 = yes)"),
            "censored|is censored|right censored|suspensions|number suspended|number censored|"
            "是否截尾|是否删失|是否刪失|是否設限|截尾数|截尾數|删失数|刪失數",
        ),
    ),
    recognise=recognise,
)
