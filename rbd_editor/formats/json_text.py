"""JSON as people save it, read strictly; and JSON laid out for people and for git."""

import itertools
import json
import re
from collections import Counter
from typing import Any

import numpy as np

from rbd_editor.common import limits
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr

_SHORT_ENTRIES_A_LINE = 8
_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"?', re.DOTALL)


def read_json(content: bytes) -> Any:
    text = _decode(content)
    if not text.strip():
        raise InputError(tr("the file is empty."))
    if _depth(text) > limits.JSON_NESTING:
        raise InputError(tr("brackets are nested more than {n} deep.", n=limits.JSON_NESTING))
    try:
        return json.loads(text, object_pairs_hook=_object, parse_int=_integer, strict=False)
    except json.JSONDecodeError as error:
        message = tr(
            "line {line}, column {column}: this is not valid JSON. {cause}",
            line=error.lineno,
            column=error.colno,
            cause=_syntax_hint(text, error),
        )
        raise InputError(message) from None


def _decode(content: bytes) -> str:
    encoding = json.detect_encoding(content)
    try:
        return content.decode(encoding).lstrip("\ufeff").rstrip("\x00\x1a")
    except UnicodeDecodeError as error:
        message = tr(
            "line {line}: the text is not {encoding}, and the file does not say which code page "
            "it is in (GBK, Big5, Windows-1252…). Save it again as UTF-8.",
            line=content.count(b"\n", 0, error.start) + 1,
            encoding=encoding.upper().removesuffix("-SIG"),
        )
        raise InputError(message) from None


def _depth(text: str) -> int:
    codes = np.frombuffer(_STRING.sub("", text).encode(), dtype=np.uint8) | 0x20
    brackets = codes[(codes == ord("{")) | (codes == ord("}"))]
    return int(np.where(brackets == ord("{"), np.int8(1), np.int8(-1)).cumsum().max(initial=0))


def _integer(digits: str) -> int | float:
    return int(digits) if len(digits) < 30 else float(digits)


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = dict(pairs)
    if len(found) < len(pairs):
        ((key, _),) = Counter(key for key, _ in pairs).most_common(1)
        start = json.dumps(found, ensure_ascii=False)[:60]
        message = tr('the key "{key}" is given twice in {start}…', key=key, start=start)
        raise InputError(message)
    return found


def _syntax_hint(text: str, error: json.JSONDecodeError) -> str:
    rest = text[error.pos :].strip()
    if not rest or error.msg.startswith("Unterminated"):
        return tr("The file ends too soon: it may have been cut short.")
    if "trailing comma" in error.msg or (
        rest[0] in "]}" and text[: error.pos].rstrip().endswith(",")
    ):
        return tr("Remove the comma before the closing bracket.")
    if rest[0] in "“”‘’'，：｛｝":
        return tr('Write {mark} as a plain ASCII mark: " , : or a bracket.', mark=rest[0])
    if rest[0].isdigit() and re.search(r"\d,$", text[max(0, error.pos - 2) : error.pos]):
        return tr("Write decimals with a point, not a comma.")
    return tr(
        "Check the quotes, commas and brackets before: {text}", text=rest[:30].splitlines()[0]
    )


def write_json(data: Any, spread: frozenset[str], indent: str = "") -> str:
    """The top object, and what stands under the keys in `spread`, get a line for each entry."""
    inner = indent + "  "

    def line(key: str, value: Any) -> str:
        if key not in spread and isinstance(value, dict) and spread & value.keys():
            return write_json(value, spread, inner)
        if key not in spread or not value:
            return _one_line(value)
        if isinstance(value, dict):
            entries = [f"{_one_line(name)}: {_one_line(entry)}" for name, entry in value.items()]
            return _bracketed("{}", entries, inner)
        entries = []
        for are_objects, run in itertools.groupby(value, lambda entry: isinstance(entry, dict)):
            if are_objects:
                entries += [
                    write_json(e, spread, inner + "  ")
                    if spread & e.keys() and "id" not in e
                    else _one_line(e)
                    for e in run
                ]
            else:
                while few := list(itertools.islice(run, _SHORT_ENTRIES_A_LINE)):
                    entries.append(_one_line(few)[1:-1])
        return _bracketed("[]", entries, inner)

    return _bracketed("{}", [f"{_one_line(k)}: {line(k, v)}" for k, v in data.items()], indent)


def _bracketed(brackets: str, entries: list[str], indent: str) -> str:
    body = ",\n".join(f"{indent}  {entry}" for entry in entries)
    return f"{brackets[0]}\n{body}\n{indent}{brackets[1]}"


_one_line = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode
