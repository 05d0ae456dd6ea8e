"""The few words that the canvas says of a place or a transition."""

from rbd_editor.common.i18n import tr, tr_n
from rbd_editor.common.numbers import format_number
from rbd_editor.laws.fixed import Constant
from rbd_editor.laws.weibull_family import Exponential
from rbd_editor.model.petri import NetPlace, NetTransition
from rbd_editor.model.project import Project
from rbd_editor.present.law_text import law_text


def timing_label(transition: NetTransition) -> str:
    delay = transition.delay
    if delay is None:
        weight = format_number(transition.weight, 4)
        return "" if transition.weight == 1 else tr("weight {weight}", weight=weight)
    if isinstance(delay, str):
        return delay
    if isinstance(delay, Constant):
        return tr("after {time}", time=format_number(delay.value, 4))
    if isinstance(delay, Exponential) and not delay.location:
        if delay.rate is None:
            return tr("mean {time}", time=format_number(delay.value_of("mean"), 4))
        return tr("rate {rate}", rate=format_number(delay.rate, 4))
    return tr(delay.title)


def node_text(node: NetPlace | NetTransition, project: Project) -> str:
    if isinstance(node, NetPlace):
        return tr_n("{n} token at the start", "{n} tokens at the start", node.tokens)
    if node.delay is None:
        return tr("Immediate, weight {weight}", weight=format_number(node.weight))
    return tr("Delay: {law}", law=law_text(node.delay, project))
