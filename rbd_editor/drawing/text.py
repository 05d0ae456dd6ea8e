"""Fonts and plain-text layout that come out the same on screen and on paper."""

import functools
import re

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QGuiApplication, QTextLayout, QTextOption

_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")


@functools.cache
def font(pixels: int, bold: bool = False) -> QFont:
    chosen = QFont(QGuiApplication.font())
    chosen.setPixelSize(pixels)
    chosen.setBold(bold)
    # Hinted widths do not scale, and ligatures would spoil the text copied out of a PDF.
    chosen.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    chosen.setFeature(QFont.Tag("liga"), 0)
    return chosen


def width_of(text: str, face: QFont) -> float:
    return QFontMetricsF(face).horizontalAdvance(text)


def one_line(text: str) -> str:
    return " ".join(_CONTROL.sub(" ", text).split("\n"))


def elided(text: str, face: QFont, width: float) -> str:
    return QFontMetricsF(face).elidedText(one_line(text), Qt.TextElideMode.ElideRight, width)


def wrapped(text: str, face: QFont, width: float, most_lines: int | None = None) -> list[str]:
    """The lines of `text`. The last is cut short if more than `most_lines` are needed."""
    lines = []
    for paragraph in _CONTROL.sub(" ", text).split("\n"):
        lines += (
            [paragraph] if width_of(paragraph, face) <= width else _break(paragraph, face, width)
        )
    if most_lines and len(lines) > most_lines:
        lines[most_lines - 1 :] = [elided(" ".join(lines[most_lines - 1 :]), face, width)]
    return lines


def _break(paragraph: str, face: QFont, width: float) -> list[str]:
    """At spaces if that is enough, since Qt would also break 1/λ and 2e-6."""
    words = paragraph.split(" ")
    if any(width_of(word, face) > width for word in words):
        return _break_anywhere(paragraph, face, width)
    lines = words[:1]
    for word in words[1:]:
        if width_of(longer := f"{lines[-1]} {word}", face) <= width:
            lines[-1] = longer
        else:
            lines.append(word)
    return lines


def _break_anywhere(paragraph: str, face: QFont, width: float) -> list[str]:
    layout = QTextLayout(paragraph, face)
    option = QTextOption()
    option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
    layout.setTextOption(option)
    # Qt counts in UTF-16 units, Python in characters.
    units = paragraph.encode("utf-16-le")
    lines = []
    layout.beginLayout()
    while (line := layout.createLine()).isValid():
        line.setLineWidth(width)
        first, length = 2 * line.textStart(), 2 * line.textLength()
        lines.append(units[first : first + length].decode("utf-16-le", "ignore").rstrip())
    layout.endLayout()
    return lines


def centred(text: str, face: QFont, x: float, y: float) -> QPointF:
    """Where to draw `text` so that it is centred on a point."""
    return QPointF(x - width_of(text, face) / 2, y + 0.36 * face.pixelSize())
