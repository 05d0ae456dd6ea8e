"""What every element of the format is asked."""

import math
from collections.abc import Collection, Sequence

from rbd_editor.common.errors import InputError, with_suggestion
from rbd_editor.common.i18n import tr
from rbd_editor.formats.exchange.xml import Element

_TRUTH = {"true": True, "1": True, "false": False, "0": False}


def body_of(element: Element) -> list[Element]:
    return [child for child in element.children if child.tag not in ("label", "attributes")]


def label_of(element: Element) -> str:
    label = element.first("label")
    return " ".join(label.text.split()) if label else ""


def attributes_of(element: Element) -> dict[str, str]:
    return {
        attribute.get("name"): attribute.get("value")
        for attributes in element.all("attributes")
        for attribute in attributes.children
    }


def unsupported(element: Element) -> InputError:
    if name := element.get("name")[:100]:
        return element.fault(tr('<{tag}> "{name}" is not supported.', tag=element.tag, name=name))
    return element.fault(tr("<{tag}> is not supported.", tag=element.tag))


def arguments_of(element: Element, counts: Collection[int] | None) -> Sequence[Element]:
    """`counts` are the numbers that it may have; None allows any but 0."""
    body = body_of(element)
    if element.text:
        cause = tr(
            '<{tag}> holds the text "{text}", where only elements may stand.',
            tag=element.tag,
            text=element.text[:40],
        )
        raise element.fault(cause)
    if counts is None and not body:
        raise element.fault(tr("<{tag}> is empty.", tag=element.tag))
    if counts is not None and len(body) not in counts:
        cause = tr(
            "the number of elements in <{tag}> must be {counts}, not {n}.",
            tag=element.tag,
            counts=tr(" or ").join(map(str, counts)),
            n=len(body),
        )
        raise element.fault(cause)
    return body


def word_of(element: Element, name: str, known: Collection[str]) -> str:
    word = element.required(name)
    for choice in known:
        if choice.casefold() == word.casefold():
            return choice
    cause = tr('the {attribute} "{word}" is not supported.', attribute=name, word=word[:60])
    raise element.fault(with_suggestion(cause, "", known))


def truth_of(element: Element) -> bool:
    return _TRUTH[word_of(element, "value", _TRUTH)]


def number_of(element: Element, name: str) -> float:
    text = element.required(name)
    try:
        number = math.nan if "_" in text else float(text)
    except ValueError:
        number = math.nan
    if not math.isfinite(number):
        cause = tr(
            '<{tag}>: {name} must be a number such as 1.5e-6, not "{text}".',
            tag=element.tag,
            name=name,
            text=text[:40],
        )
        raise element.fault(cause)
    return number


def whole_of(element: Element, name: str) -> int:
    number = number_of(element, name)
    if number < 0 or not number.is_integer():
        cause = tr("<{tag}>: {name} must be a whole number, 0 or more.", tag=element.tag, name=name)
        raise element.fault(cause)
    return int(number)
