"""Mends the table that tells a PDF reader which character each glyph stands for.

Where several characters share a glyph, Qt names the lowest: a space is copied out as a tab, and
many Chinese characters as the radicals that look like them. Entries keep their length, so that the
file's offsets stay right.
"""

import re
import unicodedata

_TABLE = re.compile(rb"beginbfrange\n[<>\[\] \n0-9A-F]*endbfrange")
_LIST = re.compile(rb"\[[^\]]*\]")
_CODE = re.compile(rb"<([0-9A-F]{4})>")
_KANGXI_RADICALS = range(0x2F00, 0x2FD6)
# Unicode gives no decomposition for the supplementary radicals.
_LOOKALIKES = dict(
    zip(
        "\t\n\r\xa0⺠⻁⻄⻅⻆⻉⻋⻓⻔⻘⻙⻚⻛⻜⻝⻢⻣⻤⻥⻦⻧⻨⻩⻬⻮⻰⻳",
        "    民虎西见角贝车长门青韦页风飞食马骨鬼鱼鸟卤麦黄齐齿龙龟",
        strict=True,
    )
)


def with_true_text(pdf: bytes) -> bytes:
    def mend_list(found: re.Match[bytes]) -> bytes:
        return _CODE.sub(_mend_code, found[0])

    return _TABLE.sub(lambda table: _LIST.sub(mend_list, table[0]), pdf)


def _mend_code(found: re.Match[bytes]) -> bytes:
    character = chr(int(found[1], 16))
    if ord(character) in _KANGXI_RADICALS:
        character = unicodedata.normalize("NFKC", character)
    return b"<%04X>" % ord(_LOOKALIKES.get(character, character))
