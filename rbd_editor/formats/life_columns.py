"""Status words, and the columns of life data that are known by what they hold."""

from collections.abc import Sequence

from rbd_editor.formats.tables.grids import Cell
from rbd_editor.formats.tables.layout import folded
from rbd_editor.formats.tables.numbers import looks_like_number
from rbd_editor.formats.tables.survey import text_of
from rbd_editor.lifedata.data import FAILED, INTERVAL, LEFT_CENSORED, SUSPENDED

_WORDS = {
    FAILED: "f|fail|failed|failure|fails|exact|exact failure|event|dead|died|death|broken|"
    "uncensored|complete|ausfall|ausgefallen|失效|故障|已失效|损坏|損壞|完全",
    SUSPENDED: "s|c|r|rc|susp|suspended|suspension|suspend|censor|censored|right|right censored|"
    "survived|survivor|alive|running|"
    "still running|in service|working|ok|pass|passed|runout|unfailed|not failed|removed|"
    "zensiert|intakt|截尾|右截尾|删失|刪失|右删失|右刪失|設限|右設限|未失效|未故障|正常|中止|"
    "暂停|暫停|悬置|懸置|存活|完好",
    INTERVAL: "i|ic|interval|interval censored|区间|區間|区间截尾|區間截尾|"
    "区间删失|區間刪失|區間設限",
    LEFT_CENSORED: "l|lc|left|left censored|左截尾|左删失|左刪失|左設限",
}
STATUS_WORDS = {folded(word): key for key, words in _WORDS.items() for word in words.split("|")}
ANSWERS = {
    **dict.fromkeys(("1", "yes", "y", "true", "t", "ja", "wahr", "是"), True),
    **dict.fromkeys(("0", "no", "n", "false", "nein", "falsch", "否"), False),
}
STATUS_KEYS = ("status", "failed", "suspended")
_TIME_KEYS = ("time", "start", "time_upper")
_MAYBE_SERIAL = ("n", "number", "units")
_NUMBERS_FAILED = ("failures", "numberfailed", "失效数", "失效數", "故障数", "故障數")
# Without a heading that says so, these are where a part sits.
_SIDES = {"l", "r", "left", "right"}


def word_of(cell: Cell) -> str:
    """A number keeps its sign and point, which `folded` would drop."""
    text = text_of(cell)
    try:
        return f"{float(text.replace(',', '.')):.15g}"
    except ValueError:
        return folded(text)


class _Column:
    def __init__(self, heading: str, key: str | None, cells: list[Cell]) -> None:
        words = [word_of(cell) for cell in cells]
        self.name, self.key, self.words = folded(heading), key, set(words)
        known = 2 * sum(word in STATUS_WORDS for word in words) >= max(len(words), 1)
        self.has_words = known and not self.words <= _SIDES
        self.has_codes = bool(words) and (self.words <= ANSWERS.keys() or self.words <= {"1", "2"})
        self.has_numbers = 2 * sum(map(looks_like_number, cells)) > len(cells)
        self.is_serial = len(words) > 2 and words == [str(n + 1) for n in range(len(words))]


def recognise(
    headings: Sequence[str], keys: list[str | None], cells: list[list[Cell]]
) -> list[str | None]:
    """A column of statuses is never just left out: suspensions would then count as failures."""
    columns = [_Column(*parts) for parts in zip(headings, keys, cells, strict=True)]

    def having(*wanted: str | None) -> list[_Column]:
        return [column for column in columns if column.key in wanted]

    for column in having("count"):
        if column.name in _MAYBE_SERIAL and (column.is_serial or not column.has_numbers):
            column.key = None
    if len(rivals := having(*STATUS_KEYS)) > 1 and any(c.has_words or c.has_codes for c in rivals):
        for column in rivals:
            if not (column.has_words or column.has_codes or column.has_numbers):
                column.key = None
    if not having(*_TIME_KEYS):
        open_ = [column for column in having(None, "failed") if column.has_numbers]
        if len(likely := [c for c in open_ if not (c.has_codes or c.is_serial)] or open_) == 1:
            likely[0].key = "time"
    for column in having("failed") * (not having("count", "suspended")):
        is_flag = column.words <= ANSWERS.keys() and not having("start", "status")
        if column.name in _NUMBERS_FAILED and column.has_numbers and not is_flag:
            column.key = "count"
    if not having(*STATUS_KEYS):
        worded = [column for column in having(None) if column.has_words]
        coded = [c for c in having(None) if c.has_codes or c.name.startswith("cens")]
        for column in worded or coded:
            column.key = "status"
    return [column.key for column in columns]
