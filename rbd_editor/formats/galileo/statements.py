"""Splits the text into statements. Each ends with a semicolon, wherever the lines break."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from rbd_editor.common import limits
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.formats.exchange.contract import Source

# Word processors and Chinese keyboards give curly quotes and wide punctuation.
_TOKEN = re.compile(
    r"""(?P<skipped>\s+|//[^\n]*|/\*.*?\*/)
    |(?P<unclosed>/\*)
    |"(?P<quoted>[^"\n]*)"|[“”](?P<curly>[^“”"\n]*)[“”]
    |(?P<end>[;；])
    |(?P<equals>[=＝])
    |(?P<word>(?:[^\s;；=＝"“”/]|/(?![/*]))++)
    |(?P<stray>.)""",
    re.VERBOSE | re.DOTALL,
)


@dataclass(frozen=True, slots=True)
class Word:
    text: str
    line: int
    quoted: bool = False

    @property
    def keyword(self) -> str:
        """Empty for what is in quotes, which is always a name."""
        return "" if self.quoted else self.text.casefold()


@dataclass(frozen=True, slots=True)
class Statement:
    words: list[Word]
    source: Source

    @property
    def name(self) -> str:
        return self.words[0].text

    def fault(self, cause: str, word: Word | None = None) -> InputError:
        return self.source.fault(cause, (word or self.words[0]).line)


def statements_in(source: Source) -> Iterator[Statement]:
    text, most = source.text, limits.GALILEO_WORDS
    # Counted roughly beforehand, so that a huge file is refused at once.
    if max(len(text.split(None, most)), sum(map(text.count, ';；=＝"“”/')) // 2) > most:
        raise source.fault(tr("it has more than the limit of {n} words.", n=most))
    words: list[Word] = []
    line = 1
    for token in _TOKEN.finditer(text):
        kind = token.lastgroup or ""
        if kind == "skipped":
            line += token[0].count("\n")
        elif kind == "unclosed":
            raise source.fault(tr("the comment that starts here is never closed."), line)
        elif kind == "stray":
            raise source.fault(tr("a quotation mark is not closed on its line."), line)
        elif kind == "end":
            if words:
                yield Statement(words, source)
            words = []
        elif not 0 < len(token[kind].strip()) <= limits.NAME_LENGTH:
            raise source.fault(tr("a name has 1 to {n} characters.", n=limits.NAME_LENGTH), line)
        else:
            word = "=" if kind == "equals" else token[kind].strip()
            words.append(Word(word, line, kind in ("quoted", "curly")))
    if words:
        # A file that was cut short may end in the middle of a number or a list.
        raise source.fault(tr("a semicolon is missing at the end."), words[-1].line)
