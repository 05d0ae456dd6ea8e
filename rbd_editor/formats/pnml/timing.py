"""When a transition fires, as PIPE (rates and priorities) and TINA (intervals) state it."""

from collections.abc import Mapping, Sequence
from typing import Any

from rbd_editor.common.i18n import tr
from rbd_editor.formats.exchange.xml import Element
from rbd_editor.formats.pnml.labels import check_children, fault, flag_of, number_in, text_of

TIMING_LABELS = ("timed", "rate", "infiniteServer", "priority", "delay")


def timing_of(transition: Element, definitions: Mapping[str, str]) -> dict[str, Any] | None:
    """Its keys in a project file. None if nothing is said of when it fires."""
    timed, rate = flag_of(transition, "timed"), _rate_of(transition, definitions)
    if (delay := transition.first("delay")) is not None:
        if timed or rate is not None:
            raise fault(transition, tr("it has both a rate and a <delay>."))
        return _fixed_delay(transition, delay)
    if timed is False:
        # For an immediate transition, PIPE's rate is its weight.
        return {} if rate is None else {"weight": rate}
    if rate is None:
        if timed:
            raise fault(transition, tr("it is timed, but has no <rate>."))
        return None
    if flag_of(transition, "infiniteServer"):
        cause = tr(
            "infinite-server firing (<infiniteServer>) is not supported. "
            "Give each server a transition of its own."
        )
        raise fault(transition, cause)
    return {"delay": {"kind": "exponential", "rate": rate}}


def check_priorities(immediate: Sequence[Element]) -> None:
    """Priorities that are all the same decide nothing."""
    levels = {_priority_of(transition): transition for transition in reversed(immediate)}
    if len(levels) > 1:
        cause = tr(
            "priorities among immediate transitions are not supported, and its <priority> is above "
            'that of "{other}". Use weights or inhibitor arcs.',
            other=levels[min(levels)].get("id")[:60],
        )
        raise fault(levels[max(levels)], cause)


def _priority_of(transition: Element) -> float:
    text = text_of(transition, "priority") or "1"
    if (level := number_in(text)) is None:
        raise fault(transition, tr('<priority> must be a number, not "{text}".', text=text[:60]))
    return level


def _rate_of(transition: Element, definitions: Mapping[str, str]) -> float | None:
    text = text_of(transition, "rate")
    for private in transition.all("toolspecific"):
        text = definitions.get(private.get("rateDefinition"), text)
    if not text:
        return None
    if (rate := number_in(definitions.get(text, text))) is None or rate < 0:
        cause = tr(
            '<rate> must be a number that is not negative, not "{text}". '
            "Expressions and rates that depend on the marking are not supported.",
            text=text[:60],
        )
        raise fault(transition, cause)
    return rate


def _fixed_delay(transition: Element, delay: Element) -> dict[str, Any] | None:
    interval = delay.first("interval")
    if interval is None or len(interval.children) != 2:
        raise fault(transition, tr("a <delay> is supported only as an <interval> with two ends."))
    for end in interval.children:
        check_children(end, ())
    first, last = (end.text or end.tag for end in interval.children)
    closure = interval.get("closure", "closed")
    earliest = number_in(first)
    if earliest == 0 and last in ("infty", "infinity") and closure.startswith("closed"):
        return None
    if earliest is None or earliest != number_in(last) or closure != "closed":
        cause = tr(
            "the firing interval from {first} to {last} is not supported, since it gives no law "
            "for the delay. Only a fixed delay, such as [5, 5], can be read.",
            first=first[:30],
            last=last[:30],
        )
        raise fault(transition, cause)
    return {"delay": {"kind": "constant", "value": earliest}} if earliest else {}
