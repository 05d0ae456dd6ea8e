"""Finds the encoding of a text file that does not say which it has."""

import codecs
import re
from collections.abc import Callable
from typing import NamedTuple

from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr

ENCODINGS = {
    "utf-8": "UTF-8",
    "utf-16": "UTF-16",
    "gb18030": "GBK",
    "cp950": "Big5",
    "cp932": "Shift JIS",
    "cp949": "Windows-949",
    **{f"cp{page}": f"Windows-{page}" for page in (1252, 1250, 1251, 1253, 1254, 1255, 1256, 1257)},
}
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE = 100_000
_CHINESE = ("gb18030", "cp950")
_UNLIKE_A_WORD = re.compile(r"[^\0-\x7f]{4}|[a-z][²³][a-z]")
_SIGNS = "°µ€£×±–—‘’“”„«»…·\u00a0"
_USUAL = {
    "cp1252": _SIGNS + "²³‰äöüßàáâãåæçèéêëìíîïñòóôõøùúûœ",
    "cp1250": _SIGNS + "äöüáéíóúýôâîąćčďęěĺľłńňőŕřśşšţťůűźżžă",
}


class Decoded(NamedTuple):
    text: str
    # The code page, where it had to be guessed.
    guessed: str | None = None


def decode(
    content: bytes, encoding: str | None = None, knows: Callable[[str], int] = lambda text: 0
) -> Decoded:
    """`knows` counts the expected words in a text, which tell code pages apart best of all."""
    if encoding := encoding or _marked(content):
        try:
            return Decoded(_tidied(content.decode(encoding)))
        except LookupError:
            raise InputError(tr('There is no encoding "{name}".', name=encoding)) from None
        except UnicodeError:
            raise InputError(tr("the text is not in {name}.", name=encoding)) from None
    if (text := _as(content, "utf-8")) is not None:
        return Decoded(text)
    _refuse_damaged_utf8(content)
    tried = {page: _as(content, page) for page in (*_USUAL, *_CHINESE, "cp1251")}
    texts = {page: text for page, text in tried.items() if text is not None}
    known = {page: knows(text[:_SAMPLE]) for page, text in texts.items()}
    best = {page: texts[page][:_SAMPLE] for page in texts if known[page] == max(known.values())}
    page = _likeliest(best) if len(best) != 1 else next(iter(best))
    page = page or _by_statistics(content)
    if (text := _as(content, page)) is None:
        raise InputError(tr("this is not text in any known encoding. Save it as CSV UTF-8."))
    return Decoded(text, page)


def _refuse_damaged_utf8(content: bytes) -> None:
    """One stray byte must not turn every name into that of a code page."""
    text = content.decode("utf-8", "replace")
    bad = text.count("\ufffd")
    if len(text) - len(text.encode("ascii", "ignore")) - bad >= 5 * bad:
        line = text.count("\n", 0, text.index("\ufffd")) + 1
        raise InputError(tr("line {n}: a character is damaged; the rest is UTF-8.", n=line))


def _marked(content: bytes) -> str | None:
    if marked := next((name for mark, name in _MARKS if content.startswith(mark)), None):
        return marked
    start = content.rstrip(b"\0")[:4000]
    even, odd = start[::2].count(0), start[1::2].count(0)
    return ("utf-16-le" if odd > even else "utf-16-be") if even + odd > len(start) / 8 else None


def _as(content: bytes, encoding: str) -> str | None:
    try:
        return _tidied(content.decode(encoding))
    except UnicodeError:
        return None


def _tidied(text: str) -> str:
    return text.lstrip("\ufeff").rstrip("\x00\x1a")


def _likeliest(texts: dict[str, str]) -> str | None:
    """A few names are too little for the statistics of a general detector."""
    chinese = {page: _commonness(texts[page], page) for page in _CHINESE if page in texts}
    page = max(chinese, key=chinese.__getitem__, default=None)
    surely_chinese = page and chinese[page] > 0.95 and re.search(r"[^\0-\x7f]{2}", texts[page])
    for latin, usual in _USUAL.items():
        if not surely_chinese and latin in texts and _is_latin(texts[latin], usual):
            return latin
    return page if page and chinese[page] > 0.7 else None


def _is_latin(text: str, usual: str) -> bool:
    odd = set(re.findall(r"[^\0-\x7f]", text.lower())).difference(usual)
    return not odd and not _UNLIKE_A_WORD.search(text)


def _commonness(text: str, page: str) -> float:
    codes = [character.encode(page, "replace") for character in re.findall(r"[^\0-\x7f]", text)]
    return sum(1.0 if _is_common(code, page) else 0.3 for code in codes) / max(len(codes), 1)


def _is_common(code: bytes, page: str) -> bool:
    """Each standard lists its signs and its few thousand everyday characters first."""
    if page == "cp950":
        return b"\xa1\x40" <= code <= b"\xc6\x7e"
    return code[-1] > 0xA0 and (0xB0 <= code[0] <= 0xD7 or code[0] in b"\xa1\xa3\xa6")


def _by_statistics(content: bytes) -> str:
    from charset_normalizer import from_bytes

    lines = b"\n".join(line for line in content[:_SAMPLE].split(b"\n")[:-1] if not line.isascii())
    pages = [name for name in ENCODINGS if not name.startswith("utf")]
    found = from_bytes(lines or content, cp_isolation=pages).best()
    return found.encoding if found else "cp1252"
