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
    "survived|survivor|alive|running|working|ok|pass|passed|runout|unfailed|not failed|removed|"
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


def word_of(cell: Cell) -> str:
    """A number keeps its sign and point, which `folded` would drop."""
    text = text_of(cell)
    try:
        return f"{float(text.replace(',', '.')):.15g}"
    except ValueError:
        return folded(text)


def recognise(
    headings: Sequence[str], keys: list[str | None], columns: list[list[Cell]]
) -> list[str | None]:
    """A column of statuses is never just left out: suspensions would then count as failures."""
    keys, words = list(keys), [[word_of(cell) for cell in cells] for cells in columns]
    places = range(len(keys))
    has_words = [bool(w) and 2 * sum(x in STATUS_WORDS for x in w) > len(w) for w in words]
    has_codes = [bool(w) and all(x in ANSWERS for x in w) for w in words]
    has_numbers = [2 * sum(map(looks_like_number, cells)) > len(cells) for cells in columns]
    for i in places:
        is_serial = len(words[i]) > 2 and words[i] == [str(n + 1) for n in range(len(words[i]))]
        if keys[i] == "count" and folded(headings[i]) in _MAYBE_SERIAL:
            keys[i] = "count" if has_numbers[i] and not is_serial else None
    rivals = [i for i in places if keys[i] == "status"]
    if len(rivals) > 1 and any(has_words[i] or has_codes[i] for i in rivals):
        for i in rivals:
            keys[i] = "status" if has_words[i] or has_codes[i] else None
    if not any(key in _TIME_KEYS for key in keys):
        open_ = [i for i in places if keys[i] in (None, "failed") and has_numbers[i]]
        likely = [i for i in open_ if not has_codes[i]] or open_
        if len(likely) == 1:
            keys[likely[0]] = "time"
    if not any(key in STATUS_KEYS for key in keys):
        unknown = [i for i in places if keys[i] is None]
        coded = [i for i in unknown if has_codes[i] or folded(headings[i]).startswith("cens")]
        for i in [i for i in unknown if has_words[i]] or coded:
            keys[i] = "status"
    return keys
