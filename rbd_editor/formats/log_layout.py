"""The headings and words of a log of repairable units."""

from rbd_editor.common.i18n import mark
from rbd_editor.common.records import Dimension
from rbd_editor.formats.tables.layout import Field, Layout

UP_DOWN_LOG = Layout(
    (
        Field(
            "unit",
            mark("Unit"),
            "unit id|id|name|machine|asset|equipment|tag|serial|serial number|system|item|anlage|"
            "设备|設備|设备编号|設備編號|设备名称|設備名稱|机台|機台|单元|單元",
            repeats=True,
        ),
        Field(
            "up",
            mark("Up"),
            "up time|run time|running time|operating time|operating hours|time to failure|ttf|tbf|"
            "time between failures|laufzeit|运行时间|運行時間|運轉時間|工作时间|工作時間|"
            "故障间隔|故障間隔",
            Dimension.TIME,
        ),
        Field(
            "down",
            mark("Down"),
            "down time|repair time|time to repair|ttr|outage|outage duration|stillstand|"
            "reparaturzeit|停机时长|停機時長|停机时间|停機時間|维修时间|維修時間|修理时间|修理時間",
            Dimension.TIME,
        ),
        Field(
            "failed",
            mark("Failed"),
            "failed at|failure|failure date|failure time|date of failure|down at|down from|stopped|"
            "outage start|start|start time|from|ausfall|故障时间|故障時間|故障日期|发生时间|"
            "發生時間|开始时间|開始時間",
        ),
        Field(
            "restored",
            mark("Restored"),
            "restored at|repaired|repaired at|repair date|date of repair|up at|back in service|"
            "restarted|outage end|end|end time|to|恢复时间|恢復時間|修复时间|修復時間|修复日期|"
            "修復日期|结束时间|結束時間",
        ),
        Field("state", mark("State"), "status|event|zustand|状态|狀態|事件"),
        Field("date", mark("Date"), "time|timestamp|date time|date/time|datum|日期|时间|時間"),
        Field(
            "duration",
            mark("Duration"),
            "length|hours|dauer|时长|時長|持续时间|持續時間",
            Dimension.TIME,
        ),
    )
)
_WORDS = {
    True: "up|u|on|run|running|working|ok|restored|repaired|start|started|运行|運行|運轉|"
    "正常|恢复|恢復",
    False: "down|d|off|failed|failure|fault|stop|stopped|repair|outage|故障|停机|停機|维修|維修",
}
IS_UP = {word: is_up for is_up, words in _WORDS.items() for word in words.split("|")}
