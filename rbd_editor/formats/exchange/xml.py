"""XML as people save it, read without expanding entities, with the line of every element."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.etree import ElementTree
from xml.parsers.expat import ErrorString

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser

from rbd_editor.common import limits
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.formats.exchange.contract import Source

_DECLARED = re.compile(rb"\s*<\?xml[^>]{0,80}encoding\s*=\s*[\"']([\w.-]+)")
# Windows programs write its wider code page under each of these names.
_WIDER = {"gb2312": "gb18030", "gbk": "gb18030", "big5": "cp950", "iso-8859-1": "cp1252"}
_ENTITY = re.compile(
    r"<!--.*?-->|<!\[CDATA\[.*?\]\]>|<\?.*?\?>|(?P<entity>&(?!(?:lt|gt|amp|quot|apos);)[\w.:-]+;)",
    re.DOTALL,
)
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


@dataclass(slots=True, eq=False)
class Element:
    """Tags and attributes come without their namespaces, and `text` without outer space."""

    tag: str
    attributes: dict[str, str]
    source: Source
    line: int
    text: str = ""
    children: list["Element"] = field(default_factory=list)

    def get(self, name: str, default: str = "") -> str:
        return self.attributes.get(name, default)

    def required(self, name: str) -> str:
        if not (value := self.get(name).strip()):
            raise self.fault(tr('<{tag}> needs the attribute "{name}".', tag=self.tag, name=name))
        return value

    def all(self, *tags: str) -> Iterator["Element"]:
        return (child for child in self.children if child.tag in tags)

    def first(self, *tags: str) -> "Element | None":
        return next(self.all(*tags), None)

    def fault(self, cause: str) -> InputError:
        return self.source.fault(cause, self.line)


def read_xml(source: Source) -> Element:
    text = _text_of(source)
    if text.count("<") - text.count("</") > limits.XML_ELEMENTS:
        raise source.fault(tr("it has more than the limit of {n} elements.", n=limits.XML_ELEMENTS))
    start = len(text) - len(text.lstrip())
    builder = _Builder(source, text.count("\n", 0, start))
    try:
        builder.parser.feed(text[start:])
        builder.parser.close()
    except DefusedXmlException:
        raise _entity(source, builder.line) from None
    except ElementTree.ParseError as error:
        cause = tr("this is not well-formed XML: {cause}.", cause=ErrorString(error.code))
        raise source.fault(cause, error.position[0] + builder.blank_lines) from None
    # Where a DTD is named, the parser drops an unknown entity from an attribute without a word.
    for found in _ENTITY.finditer(text) if "<!DOCTYPE" in text else ():
        if found["entity"]:
            raise _entity(source, text.count("\n", 0, found.start()) + 1)
    return builder.open[0].children[0]


def _entity(source: Source, line: int) -> InputError:
    cause = tr("it has an XML entity, which is not expanded. Write its value in place.")
    return source.fault(cause, line)


def xml_bytes(root: ElementTree.Element) -> bytes:
    """Indented UTF-8. A character that XML cannot hold becomes a space."""
    ElementTree.indent(root)
    text = _NOT_IN_XML.sub(" ", ElementTree.tostring(root, encoding="unicode"))
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{text}\n'.encode()


def _text_of(source: Source) -> str:
    """An editor that saves in another encoding leaves the declaration as it was."""
    declared = _DECLARED.match(source.content)
    name = declared[1].decode().lower() if declared else "utf-8"
    for encoding in ("utf-8", _WIDER.get(name, name)) if not name.startswith("utf") else ():
        try:
            return source.content.decode(encoding).rstrip("\x00\x1a")
        except (UnicodeError, LookupError):
            continue
    return source.text


class _Builder:
    def __init__(self, source: Source, blank_lines: int) -> None:
        self.source, self.blank_lines = source, blank_lines
        self.open = [Element("", {}, source, 0)]
        self._texts: list[list[str]] = [[]]
        self.parser = DefusedXMLParser(target=self, encoding="utf-8")
        self._expat = self.parser.parser

    @property
    def line(self) -> int:
        return self._expat.CurrentLineNumber + self.blank_lines

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if len(self.open) > limits.XML_NESTING:
            cause = tr("elements are nested more than {n} deep.", n=limits.XML_NESTING)
            raise self.source.fault(cause, self.line)
        plain = {name.rpartition("}")[2]: value for name, value in attributes.items()}
        element = Element(tag.rpartition("}")[2], plain, self.source, self.line)
        self.open[-1].children.append(element)
        self.open.append(element)
        self._texts.append([])

    def data(self, text: str) -> None:
        self._texts[-1].append(text)

    def end(self, tag: str) -> None:
        self.open.pop().text = "".join(self._texts.pop()).strip()

    def close(self) -> None:
        pass
