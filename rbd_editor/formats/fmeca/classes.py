"""Reads a severity class as people write it: II, 2, "Cat. II", "Critical", "Ⅱ类"."""

import re
import unicodedata

from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.model.studies.fmeca import SEVERITY_CLASSES, SeverityClass

_NUMERALS: dict[SeverityClass, str] = {
    "I": "i|1|一",
    "II": "ii|2|二",
    "III": "iii|3|三",
    "IV": "iv|4|四",
}
_WORDS: dict[SeverityClass, str] = {
    "I": "catastrophic|katastrophal|[灾災][难難]",
    "II": "critical|kritisch|致命",
    "III": "marginal|begrenzt|中等|[临臨]界",
    "IV": "minor|negligible|gering|unbedeutend|[轻輕][度微]",
}
_LEAD = r"(?:(?:cat(?:egory)?|class|klasse|kat(?:egorie)?|第)\.?\s*)?"


def class_in(text: str) -> SeverityClass | None:
    """A numeral and a word that disagree are no class: some scales run the other way."""
    text = unicodedata.normalize("NFKC", text[:100]).casefold().strip()
    found = {
        name
        for name, title in SEVERITY_CLASSES.items()
        if re.match(rf"{_LEAD}({_NUMERALS[name]})(?![a-z0-9]|[.,]\d)", text)
        or re.search(rf"(?<![a-z-])(?<!not )(?<!non )({_WORDS[name]})", text)
        or text == tr(title).casefold()
    }
    return found.pop() if len(found) == 1 else None


def read_class(text: str) -> SeverityClass | None:
    if text.strip("-–— ").casefold() in ("", "n/a"):
        return None
    if found := class_in(text):
        return found
    known = ", ".join(f"{name} ({tr(title)})" for name, title in SEVERITY_CLASSES.items())
    raise InputError(tr('"{text}" is none of the classes {known}.', text=text[:40], known=known))
