"""Makes Petri nets, and edits their places, transitions and arcs from the keyboard."""

import functools

from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.gui.document import Selection
from rbd_editor.gui.workspace import Workspace
from rbd_editor.layout.geometry import ROW_GAP
from rbd_editor.layout.nets import COLUMN_PITCH, ROW_PITCH
from rbd_editor.layout.placing import free_place
from rbd_editor.model import edits, net_edits, subdiagrams
from rbd_editor.model.blocks import Block
from rbd_editor.model.diagram import Point
from rbd_editor.model.petri import Arc, NetPlace, NetTransition, PetriNet

# What a node and its name take up, as `free_place` measures it.
_ROOM = (COLUMN_PITCH, 2 * (ROW_PITCH - ROW_GAP - 20))


class Nets:
    def __init__(self, space: Workspace) -> None:
        self.space, self.document = space, space.document
        here = functools.partial(space.commands.add, on_canvas=True)
        document = space.document
        space.commands.add("new_net", tr("New P&etri Net"), self.new)
        here("next_node", tr("Next Place or Tran&sition"), self.add_next, ["S"], "ray-start-arrow")
        here(
            "undoing_transition",
            tr("Transition That U&ndoes It"),
            self.add_undoing,
            ["P"],
            "autorenew",
            lambda: self._only(NetTransition),
        )
        space.commands["next_node"].setIconText(tr("Next"))
        space.commands["undoing_transition"].setIconText(tr("Way back"))
        for name, text, keys, step in (
            ("more", tr("Add a T&oken, or Weight"), ["+", "=", "Shift++", "Num++"], 1),
            ("fewer", tr("Remove a To&ken, or Weight"), ["-", "Num+-"], -1),
        ):
            run = functools.partial(self.add_tokens, step)
            here(name, text, run, keys, when=lambda: self._all(NetPlace) or self._arcs())
        here(
            "down_place",
            tr("Mark or Unmark as the &Down Place"),
            self.toggle_down,
            ["F"],
            when=lambda: self._only(NetPlace),
        )
        here(
            "toggle_kind",
            tr("Switch Timed/&Immediate or Plain/Inhibitor"),
            self.toggle_kind,
            ["I"],
            when=lambda: self._all(NetTransition) or self._arcs(),
        )
        here(
            "join",
            tr("&Join with Arcs"),
            self.join,
            ["L"],
            when=lambda: len(document.selection.nodes) > 1,
        )
        here("turn_arc", tr("Re&verse Arc"), self.turn, ["R"], "swap-horizontal", self._arcs)
        here("arc_back", tr("Add the Arc &Back"), self.add_arc_back, ["Shift+R"], when=self._arcs)

    @property
    def net(self) -> PetriNet:
        return net_edits.net_named(self.document.project, self.document.diagram.name)

    def new(self) -> None:
        project = self.document.project
        net = net_edits.first_net(subdiagrams.free_diagram_name(project), project.mission_time)
        self.space.add_diagram(tr("New Petri net"), net)

    def add_next(self) -> None:
        """A transition after the selected places, or else a place after the transitions."""
        net, places, transitions = self.net, self._all(NetPlace), self._all(NetTransition)
        if places and transitions:
            raise InputError(tr("Select only places, or only transitions."))
        delay = net_edits.usual_delay(self.document.project.mission_time)
        node = net_edits.new_transition(net, delay) if places else net_edits.new_place(net)
        if sources := places or transitions:
            near = max(s.x or 0 for s in sources) + COLUMN_PITCH, sources[0].y or 0
        else:
            centre = self.space.canvas.visible_area().center()
            near = centre.x(), centre.y()
        arcs = [Arc.between(source.id, node.id) for source in sources]
        text = tr("Add transition") if places else tr("Add place")
        self._put(text, net_edits.with_arcs(edits.add(net, [node]), arcs), node.id, near)

    def add_undoing(self) -> None:
        (old,) = self._all(NetTransition)
        delay = net_edits.usual_delay(self.document.project.mission_time, repair=True)
        net, new = net_edits.with_way_back(self.net, old.id, delay)
        self._put(tr("Add transition"), net, new, (old.x or 0, (old.y or 0) + ROW_PITCH))

    def add_tokens(self, count: int) -> None:
        chosen = self.document.selection
        text = tr("Change weight") if chosen.links else tr("Change tokens")
        self.document.edit(text, net_edits.with_more(self.net, chosen.nodes, chosen.links, count))

    def toggle_down(self) -> None:
        (place,) = self._all(NetPlace)
        project, role = self.document.project, net_edits.down_role(self.net.name, place.id)
        self.document.apply(tr("Change the down place"), role.put(project, not role.get(project)))

    def toggle_kind(self) -> None:
        net = self.net
        if transitions := [t for t in self._all(NetTransition) if isinstance(t, NetTransition)]:
            usual = net_edits.usual_delay(self.document.project.mission_time)
            delay = None if any(each.delay for each in transitions) else usual
            changed = [each.replaced(delay=delay) for each in transitions]
            self.document.edit(tr("Change delay"), edits.replace_blocks(net, changed))
        else:
            arcs = net_edits.arcs_with(net, self._arcs())
            inhibitor = not all(arc.inhibitor for arc in arcs)
            after = net_edits.with_arcs_changed(net, arcs, inhibitor=inhibitor)
            self.document.edit(tr("Change arc"), after)

    def join(self) -> None:
        """Every selected place with every selected transition, from left to right."""
        pairs = [
            sorted((place, transition), key=lambda node: (node.x, node.y))
            for place in self._all(NetPlace)
            for transition in self._all(NetTransition)
        ]
        if not pairs:
            raise InputError(tr("An arc joins a place and a transition."))
        self._add_arcs([Arc.between(source.id, target.id) for source, target in pairs])

    def turn(self) -> None:
        """Where there is an arc each way, the two change places."""
        turned = {(target, source) for source, target in self._arcs()}
        moves = {(source, target): (target, source) for source, target in turned | self._arcs()}
        after = net_edits.relink(self.net, moves)
        self.document.edit(tr("Reverse arc"), after, Selection.of(links=turned))

    def add_arc_back(self) -> None:
        arcs = net_edits.arcs_with(self.net, self._arcs())
        self._add_arcs(
            [Arc.between(arc.target, arc.source).replaced(weight=arc.weight) for arc in arcs]
        )

    def _add_arcs(self, arcs: list[Arc]) -> None:
        net, wanted = self.net, {arc.ends: arc for arc in reversed(arcs)}
        for arc in net_edits.arcs_with(net, wanted):
            if not arc.inhibitor:
                wanted.pop(arc.ends, None)
        if not wanted:
            raise InputError(tr("There is such an arc already. Change its weight."))
        after = net_edits.with_arcs(net, wanted.values())
        self.document.edit(tr("Add arc"), after, Selection.of(links=wanted))

    def _put(self, text: str, net: PetriNet, node: str, near: Point) -> None:
        placed = edits.move(net, {node: free_place(net, near, _ROOM)})
        self.space.edit(text, placed, Selection.of([node]))

    def _arcs(self) -> frozenset[edits.Ends]:
        return self.document.selection.links

    def _all(self, kind: type[Block]) -> list[Block]:
        return [block for block in self.document.selected_blocks() if isinstance(block, kind)]

    def _only(self, kind: type[Block]) -> bool:
        return len(self.document.selection.nodes) == 1 and bool(self._all(kind))
