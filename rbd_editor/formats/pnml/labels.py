"""The labels of a PNML element: which are understood, and the values that they hold."""

import math
import re
from collections import Counter
from collections.abc import Collection

from rbd_editor.common import limits
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.formats.exchange.xml import Element

_OF_COLOURED_NETS = ("hlinitialMarking", "hlinscription", "condition", "declaration")
_ANYWHERE = ("name", "graphics", "toolspecific")
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")


def called(element: Element) -> str:
    name = element.get("id")[:60]
    if element.tag == "place":
        return tr('place "{id}"', id=name)
    if element.tag == "transition":
        return tr('transition "{id}"', id=name)
    if element.tag == "arc":
        a, b = element.get("source")[:60], element.get("target")[:60]
        return tr('the arc from "{a}" to "{b}"', a=a, b=b)
    return f'<{element.tag} id="{name}">' if name else f"<{element.tag}>"


def fault(element: Element, cause: str) -> InputError:
    return element.fault(f"{called(element)}: {cause}")


def coloured(element: Element, sign: str) -> InputError:
    return element.fault(
        tr(
            "this is a coloured (high-level) net, which is not supported: it has {sign}. "
            "Unfold it to a place/transition net first.",
            sign=sign,
        )
    )


def check_children(element: Element, known: Collection[str]) -> None:
    """A label that is not known might change what the net does."""
    for child in element.children:
        if child.tag in _OF_COLOURED_NETS or (element.tag, child.tag) == ("place", "type"):
            raise coloured(child, f"<{child.tag}>")
        if child.tag not in known and child.tag not in _ANYWHERE:
            cause = tr("<{tag}> is not supported.", tag=child.tag[:60])
            raise child.fault(f"{called(element)}: {cause}")


def check_labels(element: Element, known: Collection[str], attributes: Collection[str]) -> None:
    check_children(element, known)
    for name in element.attributes:
        if name not in attributes:
            raise fault(element, tr('the attribute "{name}" is not supported.', name=name[:60]))
    for tag, count in Counter(child.tag for child in element.children).items():
        if count > 1 and tag not in ("arcpath", "graphics", "toolspecific"):
            raise fault(element, tr("<{tag}> is given twice.", tag=tag))


def text_of(element: Element, *tags: str) -> str:
    """The standard puts a label's value in <text>, PIPE in <value>, and TINA in an attribute."""
    if (label := element.first(*tags)) is None:
        return ""
    if (inner := label.first("text", "value")) is not None:
        check_children(inner, ())
        return inner.text
    check_children(label, ())
    return label.get("value").strip() or label.text


def number_in(text: str) -> float | None:
    """A decimal number, or a fraction of two."""
    parts = [part.strip() for part in text.split("/")]
    if len(parts) > 2 or not all(len(part) < 400 and _NUMBER.fullmatch(part) for part in parts):
        return None
    divisor = float(parts[1]) if parts[1:] else 1
    value = float(parts[0]) / divisor if divisor else math.inf
    return value if math.isfinite(value) else None


def count_in(element: Element, tag: str, text: str) -> int:
    value = number_in(text)
    if value is None or not value.is_integer() or not 0 <= value <= limits.TOKENS:
        cause = tr(
            '<{tag}> must be a whole number from 0 to {most}, not "{text}". '
            "Expressions are not supported.",
            tag=tag,
            most=limits.TOKENS,
            text=text[:60],
        )
        raise fault(element, cause)
    return int(value)


def flag_of(element: Element, tag: str) -> bool | None:
    text = text_of(element, tag)
    if text.lower() not in ("", "true", "false", "1", "0"):
        cause = tr('<{tag}> must be true or false, not "{text}".', tag=tag, text=text[:60])
        raise fault(element, cause)
    return text.lower() in ("true", "1") if text else None


class Tokens:
    """Reads counts of tokens. PIPE lists them by colour, as in "Default,1,Red,0"."""

    def __init__(self) -> None:
        self._colours: dict[str, None] = {}

    def count(self, element: Element, tag: str, default: int) -> int:
        text = text_of(element, tag)
        parts = [part.strip() for part in text.split(",")]
        if len(parts) % 2 or number_in(parts[0]) is not None:
            return count_in(element, tag, text) if text else default
        total = 0
        for colour, amount in zip(parts[::2], parts[1::2], strict=True):
            if count := count_in(element, tag, amount):
                self._colours[colour[:60]] = None
                total += count
        if len(self._colours) > 1:
            a, b, *_ = self._colours
            raise coloured(element, tr('the tokens "{a}" and "{b}"', a=a, b=b))
        return total
