"""Makes sense of the headings of real worksheets: long, in two rows, repeated or ambiguous."""

import itertools
import re
import unicodedata
from collections.abc import Sequence

from rbd_editor.formats.fmeca.classes import class_in
from rbd_editor.formats.tables.grids import Cell, Row
from rbd_editor.formats.tables.layout import Layout, folded
from rbd_editor.formats.tables.numbers import looks_like_number
from rbd_editor.formats.tables.survey import text_of

# What a heading holds, once folded. The first that fits decides; None is a column of no use.
_SIGNS: tuple[tuple[str | None, str], ...] = (
    (None, "revised|resulting|^new|datasource|数据源|数据来源|模式故障率|moderate|modefailurerate"),
    ("item_criticality", "itemcrit|^cr=|[产產]品危害度"),
    ("criticality", "crit(icality|#|no)|^cm=|kritikalität|危害度|關鍵性"),
    ("alpha", "α|alpha|moderatio|modepercent|modedistribution|anteil|频数比|頻數比|模式比"),
    ("beta", "β|beta|effectprob|lossprob|影响概率|影響機率|效應機率"),
    ("rpn", "rpn|rpz|riskpriority|risikoprio"),
    ("rate", "^(item|part)?failurerate|^ausfallrate|^故障率|^失效率"),
    ("time", "^operatingtime|^工作[时時][间間]"),
    ("action_taken", "actions?taken|getroffene|[采採]取的措施"),
    ("responsible", "responsib|verantwort|[责責]任|負責"),
    ("provisions", "prevent|compensat|mitigat|safeguard|vermeidung|[预預]防|[补補][偿償]"),
    ("action", "recommend|corrective|empfohlen|abstellma|建[议議]|改[进進善]|[对對]策"),
    ("severity", "severity|^bedeutung|^schwere|[严嚴][重酷]"),
    ("occurrence", "occurrence|^occur|^auftret|[频頻]度|[发發]生[度率]"),
    ("detected_by", "detect|control|entdeckung|erkennung|prüfma|[探检檢偵][测測]|控制|管制"),
    ("phase", "phase|[阶階]段"),
    ("local_effect", "local|lokal|局部"),
    ("next_effect", "nexthigher|nextlevel|nächsthöher|[高上]一[层層级級]"),
    ("system_effect", "effect|folge|auswirkung|[后後]果|影[响響]|效[应應]"),
    ("mode", "^(potential)?failuremode|^故障模式|^失效模式"),
    ("cause", "cause|ursache|原因|起因"),
    ("mode", "failuremode|ausfallart|fehlerart|(mögliche|potenzielle|potentielle)r?fehler$|模式"),
    ("item", "^item|^focuselement$|^process(step|function)|^[项項]目"),
)
_SCORES = ("severity", "occurrence", "detection")
# A symbol would be taken for a unit.
_SYMBOL = re.compile(r"(?<=\S)\s*\(\s*(λ ?p?|t)\s*\)|(?<=[^\x00-\x7f])\s*(λ ?p?|t)\b|\s(λ ?p?|t)\b")
_SUB_HEADING_LENGTH = 60
_TITLE_ROWS = 30


def stacked_headings(rows: list[Row], top: int, layout: Layout) -> tuple[list[str], int]:
    """Joins a row of headings to the row that divides some of them, as "Effects" into three.

    Also returns the place of the last row that it has taken.
    """
    # Long headings are known only by their signs, so a title block may have seemed likelier.
    places = [p for p, row in enumerate(rows[:_TITLE_ROWS]) if not any(map(looks_like_number, row))]
    top = max([top, *places], key=lambda place: _count(_texts(rows[place]), layout))
    best, last = _texts(rows[top]), top
    for upper in (top - 1, top):
        if upper >= 0 and upper + 1 < len(rows) and _divides(rows[upper], rows[upper + 1], layout):
            pairs = itertools.zip_longest(*map(_texts, rows[upper : upper + 2]), fillvalue="")
            joined = [low if _key(low, layout) or not high else high for high, low in pairs]
            if _count(joined, layout) > _count(best, layout):
                best, last = joined, upper + 1
    numbers = [text.strip("()") for text in _texts(rows[last + 1])] if rows[last + 1 :] else []
    return best, last + (len(numbers) > 3 and numbers == [str(n + 1) for n in range(len(numbers))])


def _divides(upper: Row, lower: Row, layout: Layout) -> bool:
    """Merged cells leave gaps in both rows, and the lower holds nothing but headings."""
    parts = [text for text in _texts(lower) if text]
    return (
        not any(looks_like_number(text) or len(text) > _SUB_HEADING_LENGTH for text in parts)
        and 2 * sum(bool(_key(text, layout)) for text in parts) > len(parts) > 1
        and lower[0] == ""
        and _count(_texts(upper), layout) > 1
    )


def _texts(row: Row) -> list[str]:
    texts = (" ".join(unicodedata.normalize("NFC", text_of(cell)).split()) for cell in row)
    return [_SYMBOL.sub("", text.replace("（", "(").replace("）", ")")) or text for text in texts]


def _key(heading: str, layout: Layout) -> str | None:
    return layout.key_of(heading) or _by_sign(heading)


def _count(headings: Sequence[str], layout: Layout) -> int:
    return len({_key(heading, layout) for heading in headings} - {None})


def _by_sign(heading: str) -> str | None:
    text = folded(heading)
    return next((key for key, sign in _SIGNS if re.search(sign, text)), None)


def recognised(
    headings: Sequence[str], keys: list[str | None], cells: list[list[Cell]]
) -> list[str | None]:
    """The cells tell a score from a class or a text. Of two alike the first counts, since the
    second is the score after the actions."""
    found = [key or _by_sign(heading) for heading, key in zip(headings, keys, strict=True)]
    # Without these, a severity of 2 is a class.
    is_scored = bool({"occurrence", "rpn"} & set(found)) or not {"alpha", "beta"} & set(found)
    for place, (key, column) in enumerate(zip(found, cells, strict=True)):
        texts = [text for cell in column if (text := text_of(cell)).strip("-–—")]
        numeric = 2 * sum(map(looks_like_number, texts)) > len(texts)
        classes = 2 * sum(class_in(text) is not None for text in texts) > len(texts)
        if key == "severity" and classes and not (numeric and is_scored):
            key = "severity" if numeric and "severity_class" in found else "severity_class"
        elif key == "severity_class" and texts and not classes:
            # AIAG's "Class" marks special characteristics.
            key = None if folded(headings[place]) in ("class", "category") else key
        elif key in ("detection", "detected_by") and texts:
            key = (
                "detection"
                if numeric and (key == "detection" or not keys[place])
                else "detected_by"
            )
        elif key in _SCORES and texts and not numeric:
            key = None
        found[place] = key
    # A heading that is known as it stands goes before one that was guessed.
    order = sorted(range(len(found)), key=lambda p: found[p] != keys[p] and found[p] not in _SCORES)
    first = {found[place]: place for place in reversed(order)}
    return [key if first[key] == place else None for place, key in enumerate(found)]
