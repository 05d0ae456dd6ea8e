import math

import pytest

import rbd_editor as rbd
from rbd_editor.formats.life_layout import LIFE_DATA
from rbd_editor.formats.life_tables import life_table
from rbd_editor.formats.tables.layout import AmbiguousTableError, Choices
from rbd_editor.formats.tables.reading import read_content

INF = math.inf


def table(text, unit=None, **columns):
    choices = Choices({heading: key for key, heading in columns.items()})
    return life_table(read_content(text.replace("|", "\n"), LIFE_DATA, unit, choices))


def rows(text, unit=None, **columns):
    data = table(text, unit, **columns).data
    return list(zip(data.lower, data.upper, data.count, strict=True))


@pytest.mark.parametrize(
    "text",
    [
        "time,status|10,F|25,S",
        "Time,Censor|10,F|25,C",
        "State F or S\tState End Time|F\t10|S\t25",
        "Number in State,State F or S,State End Time,Subset ID|1,F,10,|1,S,25,",
        '"","time","status"|"1",10,1|"2",25,0',
        "time,status|10,2|25,1",
        "futime,fustat|10,1|25,0",
        "time,event|10,TRUE|25,FALSE",
        "time,event|10,T|25,F",
        "time,censored|10,0|25,1",
        "Hours,Failed?|10,yes|25,no",
        "Failure,Censor|10,Failed|25,Censored",
        "Temp80,Cens80|10,F|25,C",
        "Type,Time,Status|pump,10,F|valve,25,S",
        "Time,Remark|10,failed|25,still running",
        "失效時間,狀態|10,失效|25,設限",
        "寿命,是否失效|10,是|25,否",
        "时间,是否删失|10,0|25,1",
        "10,F|25,S",
        "F 10|S 25",
        "Start,End|10,10|25,*",
        "left,right|10,10|25,Inf",
        "Time,Failed,Suspended|10,1,0|25,0,1",
    ],
)
def test_a_failure_and_a_suspension(text):
    assert rows(text) == [(10, 10, 1), (25, INF, 1)]


@pytest.mark.parametrize(
    "text",
    [
        "time,time_upper,status,count|0,5,I,2|5,9,I,3|9,,S,4",
        "time,time_upper,status,count|5,,L,2|5,9,I,3|9,,S,4",
        "Start,End,Frequency|*,5,2|5,9,3|9,*,4",
        "From,To,Failures|0,5,2|5,9,3|9,,4",
        "From,To,Failed,Suspended|0,5,2,0|5,9,3,4",
        "Start Time,End Time,Qty|0,5,2|5,9,3|9,,4",
        "Number in State,Last Inspected,State F or S,State End Time|2,0,F,5|3,5,F,9|4,9,S,9",
        "time,time2,status,n|5,NA,2,2|5,9,3,3|9,NA,0,4",
        "開始時間,結束時間,數量|0,5,2|5,9,3|9,,4",
    ],
)
def test_intervals(text):
    assert rows(text) == [(0, 5, 2), (5, 9, 3), (9, INF, 4)]


@pytest.mark.parametrize(
    "text",
    [
        "3|5|8",
        "Failure Time|3|5|8",
        "Pump life (landings)|3|5|8",
        "Side,Time|L,3|R,5|L,8",
        "Number,Time|1,3|2,5|3,8",
        "Unit,Endurance|1,3|2,5|3,8",
    ],
)
def test_bare_times_are_failures(text):
    assert rows(text) == [(3, 3, 1), (5, 5, 1), (8, 8, 1)]


def test_a_heading_that_is_a_unit():
    assert rows("Days|2", "h") == [(48, 48, 1)]
    with pytest.raises(rbd.InputError, match="cannot be converted"):
        rows("Cycles to failure|2", "h")


@pytest.mark.parametrize("heading", ["Censor", "cens", "code", "狀態", "flag"])
def test_codes_that_could_mean_either_are_never_guessed(heading):
    text = f"time,{heading}|10,1|25,0"
    with pytest.raises(AmbiguousTableError, match=heading):
        rows(text)
    assert rows(text, failed=heading) == [(10, 10, 1), (25, INF, 1)]
    assert rows(text, suspended=heading) == [(10, INF, 1), (25, 25, 1)]


def test_how_codes_were_read_is_reported():
    assert table("time,status|10,2|25,1").remarks == [
        'Column "status" was read as: 1 = suspended, 2 = failed.'
    ]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("time,status|1,F|-30,F", "row 3: .*-30"),
        ("time,status|1,F|2,X", 'row 3: "X"'),
        ("time,status|1,F|2,", "row 3: it has no status"),
        ("time,status|1,F|,S", "row 3: it has no time"),
        ("time,status|1,0|2,1|3,2", "row 4"),
        ("time,status,count|1,F,-1", "row 2: the count"),
        ("time,Censor|1,1|2,1", "could mean"),
        ("10,1|25,0", "could mean"),
        ("time,flag|10,1|25,2|30,1", "could mean"),
        ("start,stop,event|0,5,1|2,9,0", "late entry"),
        ("time,time_upper|1,2|3,", "no end and no status"),
        ("a,b|3,5|4,8", 'one column "time"'),
        ("time,failed|10,1|20,2", "row 3"),
    ],
)
def test_faults_are_named(text, words):
    with pytest.raises(rbd.InputError, match=words):
        rows(text)


def test_a_file_with_stress_and_modes(tmp_path):
    path = tmp_path / "test.csv"
    path.write_bytes("失效時間,狀態,溫度,失效模式\n10,失效,40,磨損\n25,截尾,60,\n".encode("big5"))
    data = rbd.read_life_data(path)
    assert (list(data.stress), data.modes) == ([40, 60], ("磨損",))
