"""Reads one <net>, with all its pages, as a diagram in the form of a project file."""

import re
from collections import defaultdict
from typing import Any

from rbd_editor.common import limits
from rbd_editor.common.errors import with_suggestion
from rbd_editor.common.i18n import tr, tr_n
from rbd_editor.formats.exchange.xml import Element
from rbd_editor.formats.pnml.arcs import Arcs
from rbd_editor.formats.pnml.labels import (
    Tokens,
    check_children,
    check_labels,
    coloured,
    count_in,
    fault,
    text_of,
)
from rbd_editor.formats.pnml.own import NET_KEYS, NODE_KEYS, PROJECT_KEYS, TOOL, read_own
from rbd_editor.formats.pnml.positions import position_of, spread
from rbd_editor.formats.pnml.timing import TIMING_LABELS, check_priorities, timing_of
from rbd_editor.model.edits import free_ids

_REFERENCES = {"referencePlace": "place", "referenceTransition": "transition"}
_NODES = ("place", "transition", *_REFERENCES)
# These ask questions about a net, and do not change what it does.
_QUESTIONS = ("stategroup", "finalmarkings")
_CONTENTS = (*_NODES, *_QUESTIONS, "arc", "page", "token", "tokenclass", "definition", "labels")
_COLOURED_TYPE = re.compile(r"symmetric|high-?level|hlpn|hlcore|colou?r", re.IGNORECASE)
_FLUID_TYPE = re.compile(r"continuous|hybrid|fluid", re.IGNORECASE)


class NetReader:
    """`settings` are keys of the project; `notes` say what was assumed or left out."""

    def __init__(self, net: Element) -> None:
        _check_type(net)
        self.notes: list[str] = []
        own = read_own(net, (*NET_KEYS, *PROJECT_KEYS))
        self.settings = {key: own[key] for key in PROJECT_KEYS if key in own}
        self._is_ours = bool(own)
        self._tokens = Tokens()
        self._pages, self._found = _contents(net)
        self._nodes = self._by_id()
        self._entries: dict[Element, dict[str, Any]] = {}
        self._capacities: dict[str, tuple[int, Element]] = {}
        name = text_of(net, "name") or net.get("id").strip() or net.source.title
        self.diagram: dict[str, Any] = {
            "name": name[: limits.NAME_LENGTH],
            "type": "petri",
            "places": [self._place(place) for place in self._found["place"]],
            "transitions": self._transitions(),
            "arcs": self._arcs(),
            "notes": self._annotations(),
        }
        if not self._is_ours:
            self._arrange()
        self.diagram |= {key: own[key] for key in NET_KEYS if key in own}
        self._note_what_is_left_out()

    def _by_id(self) -> dict[str, Element]:
        """A reference gives the node that it stands for."""
        nodes: dict[str, Element] = {}
        for node in (node for tag in _NODES for node in self._found[tag]):
            if nodes.setdefault(name := node.required("id"), node) is not node:
                raise node.fault(tr('two places or transitions have the id "{id}".', id=name[:60]))
        for tag, wanted in _REFERENCES.items():
            for reference in self._found[tag]:
                check_labels(reference, (), ("id", "ref"))
                node, chain = reference, set[Element]()
                while node.tag == tag and node not in chain:
                    chain.add(node)
                    node = _named(nodes, node, "ref")
                if node.tag != wanted:
                    raise fault(reference, tr("it does not lead to a <{tag}>.", tag=wanted))
                nodes |= dict.fromkeys((link.required("id") for link in chain), node)
        return nodes

    def _entry(self, node: Element, values: dict[str, Any]) -> dict[str, Any]:
        own = read_own(node, NODE_KEYS)
        entry = {"id": own.get("id", node.required("id")), **position_of(node), **values}
        if (name := text_of(node, "name") or text_of(node, "label")) != entry["id"]:
            entry["name"] = name[: limits.NAME_LENGTH]
        return self._entries.setdefault(node, entry | own)

    def _place(self, place: Element) -> dict[str, Any]:
        check_labels(place, ("initialMarking", "capacity", "label"), ("id",))
        entry = self._entry(place, {"tokens": self._tokens.count(place, "initialMarking", 0)})
        # In PIPE, 0 stands for no limit.
        if capacity := count_in(place, "capacity", text_of(place, "capacity") or "0"):
            if entry["tokens"] > capacity:
                raise fault(place, tr("it starts with more tokens than its <capacity>."))
            self._capacities[entry["id"]] = capacity, place
        return entry

    def _transitions(self) -> list[dict[str, Any]]:
        definitions = {
            name: definition.get("expression").strip()
            for definition in self._found["definition"]
            for name in filter(None, (definition.get("name"), definition.get("id")))
        }
        transitions, untimed = self._found["transition"], 0
        for transition in transitions:
            check_labels(transition, (*TIMING_LABELS, "orientation", "label"), ("id",))
            timing = timing_of(transition, definitions)
            untimed += timing is None
            self._entry(transition, timing or {})
        check_priorities([each for each in transitions if "delay" not in self._entries[each]])
        if untimed and not self._is_ours:
            self.notes.append(
                tr_n(
                    "{n} transition states no delay, and is taken as immediate.",
                    "{n} transitions state no delay, and are taken as immediate.",
                    untimed,
                )
            )
        return [self._entries[each] for each in transitions]

    def _arcs(self) -> list[dict[str, Any]]:
        arcs = Arcs({self._entries[place]["id"] for place in self._found["place"]}, self._tokens)
        for arc in self._found["arc"]:
            ends = (_named(self._nodes, arc, end) for end in ("source", "target"))
            arcs.read(arc, *(self._entries[node]["id"] for node in ends))
        arcs.close_tests()
        arcs.keep_within(self._capacities)
        for applies, note in (
            (arcs.tests, tr("Each test arc became a pair of arcs, there and back.")),
            (self._capacities, tr("The capacities of places are kept by inhibitor arcs.")),
            (arcs.weightless, tr("Arcs of weight 0 do nothing, and were left out.")),
        ):
            self.notes += [note] * bool(applies)
        return arcs.entries

    def _annotations(self) -> list[dict[str, Any]]:
        ids = free_ids({entry["id"] for entry in self._entries.values()}, "N")
        return [
            {
                "id": next(ids),
                "text": text[: limits.TEXT_LENGTH],
                "x": 0,
                "y": 0,
                **position_of(box),
            }
            for box in self._found["labels"]
            if (text := "".join(part.text for part in box.all("text")) or box.text)
        ]

    def _arrange(self) -> None:
        nodes = list(self._entries.values())
        # Each page has coordinates of its own.
        drawn_on = sum(page.first("place", "transition") is not None for page in self._pages)
        if drawn_on > 1:
            self.notes.append(tr("Its {n} pages were joined into one net.", n=drawn_on))
        if drawn_on > 1 or not spread(nodes, self.diagram["notes"]):
            if any("x" in node for node in nodes):
                self.notes.append(tr("The positions could not be kept: the net is laid out anew."))
            for node in nodes:
                node.update(x=None, y=None)

    def _note_what_is_left_out(self) -> None:
        holders = (*self._pages, *self._entries, *self._found["arc"])
        tools = {each.get("tool")[:60] for holder in holders for each in holder.all("toolspecific")}
        if others := ", ".join(sorted(tools - {TOOL, "PIPE"})[:10]):
            self.notes.append(
                tr(
                    "What other programs keep in <toolspecific> was not read: {tools}.",
                    tools=others,
                )
            )
        for tag in filter(self._found.get, _QUESTIONS):
            self.notes.append(tr("<{tag}> does not change the net, and was left out.", tag=tag))


def _check_type(net: Element) -> None:
    kind = net.get("type").rstrip("/").rpartition("/")[2][:60]
    if _COLOURED_TYPE.search(kind):
        raise coloured(net, tr('the type "{type}"', type=kind))
    if _FLUID_TYPE.search(kind):
        raise net.fault(tr('nets of the type "{type}" are not supported.', type=kind))


def _contents(net: Element) -> tuple[list[Element], dict[str, list[Element]]]:
    """The net and its pages; and what they hold, by tag."""
    pages, found = [net], defaultdict[str, list[Element]](list)
    for page in pages:
        check_children(page, _CONTENTS)
        for child in page.children:
            (pages if child.tag == "page" else found[child.tag]).append(child)
    if len(found["place"]) + len(found["transition"]) > limits.BLOCKS:
        cause = tr("it has more than the limit of {n} places and transitions.", n=limits.BLOCKS)
        raise fault(net, cause)
    return pages, found


def _named(nodes: dict[str, Element], element: Element, attribute: str) -> Element:
    if (name := element.required(attribute)) not in nodes:
        cause = tr('"{id}" is no place and no transition.', id=name[:60])
        raise fault(element, with_suggestion(cause, name, nodes))
    return nodes[name]
