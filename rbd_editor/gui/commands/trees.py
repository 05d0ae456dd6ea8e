"""Makes fault trees, and edits their gates and events from the keyboard."""

import functools
from collections.abc import Callable, Iterable

from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import mark, tr
from rbd_editor.drawing.text import one_line
from rbd_editor.gui.canvas.tree_editor import TreeEditor, site_of
from rbd_editor.gui.dialogs.picker import Entry, Picker
from rbd_editor.gui.workspace import Workspace
from rbd_editor.model import subdiagrams, tree_edits
from rbd_editor.model.blocks import Block
from rbd_editor.model.gates import GateKind
from rbd_editor.model.tree_edits import Site

# The key adds such a gate; with Shift, it turns the selected gates into one.
_KINDS: dict[GateKind, tuple[str, str]] = {
    "and": ("A", mark("Turn into an &AND Gate")),
    "or": ("O", mark("Turn into an &OR Gate")),
    "atleast": ("K", mark("Turn into a &Voting Gate")),
    "not": ("N", mark("Turn into a &NOT Gate")),
    "xor": ("X", mark("Turn into an &XOR Gate")),
}


class Trees:
    def __init__(self, space: Workspace) -> None:
        self.space, self.document = space, space.document
        self.editor = editor = TreeEditor(space.canvas)
        commands, only, partial = space.commands, editor.only, functools.partial
        here = partial(commands.add, on_canvas=True)
        commands.add("new_fault_tree", tr("New &Fault Tree"), self.new)
        for kind, (key, text) in _KINDS.items():
            commands.bind(f"{kind}_gate", [key])
            turn = partial(self.turn_into, kind)
            here(f"make_{kind}", tr(text), turn, [f"Shift+{key}"], when=editor.gates)
        commands.bind("event", ["E"])
        commands.bind("house", ["H"])
        for name, text in (("event", tr("Event")), ("and_gate", tr("AND")), ("or_gate", tr("OR"))):
            commands[name].setIconText(text)
        here("or_event", tr("Event in &Series (OR)"), partial(self.join, "or"), ["S"])
        here("and_event", tr("Event in &Parallel (AND)"), partial(self.join, "and"), ["P"])
        here("gate_above", tr("Put a Gate A&bove"), self.put_above, ["G"], when=editor.chosen)
        here(
            "dissolve",
            tr("&Dissolve the Gate"),
            self.dissolve,
            ["Shift+G"],
            when=lambda: only() and editor.gates(),
        )
        here("link_input", tr("Add an E&xisting Input…"), self.link_input, ["L"], when=only)
        here("link_to_gate", tr("&Feed Another Gate…"), self.link_to_gate, ["Shift+L"], when=only)
        here(
            "make_top",
            tr("Make It the &Top Event"),
            self.make_top,
            ["Shift+T"],
            when=lambda: (item := only()) and not item.marks.is_top,
        )
        for name, text, key, step in (
            ("input_left", tr("Move Input &Left"), "Alt+Left", -1),
            ("input_right", tr("Move Input &Right"), "Alt+Right", 1),
        ):
            shift = partial(self.shift, step)
            here(name, text, shift, [key], when=lambda: (item := only()) and item.spot.parent)

    def new(self) -> None:
        project = self.document.project
        tree = tree_edits.first_tree(subdiagrams.free_diagram_name(project), project.mission_time)
        self.space.add_diagram(tr("New fault tree"), tree)

    def turn_into(self, kind: GateKind) -> None:
        tree = tree_edits.with_kind(self.editor.tree, self.document.selection.nodes, kind)
        self.document.edit(tr("Change the kind of gate"), tree)

    def join(self, kind: GateKind) -> None:
        """As S and P do in a block diagram. With nothing selected, at the top."""
        tree, sites = self.editor.tree, self._sites()
        event = tree_edits.new_event(tree, self.document.project.mission_time)
        if len(sites) > 1:
            raise InputError(tr("Select one gate or event. G puts several under one gate."))
        if site := sites[0] if sites else tree.top and Site(tree.top):
            tree = tree_edits.joined(tree, event, site, kind)
        else:
            tree = tree_edits.added(tree, event)
        self.editor.apply(tr("Add event"), tree, [Site(event.id)])

    def put_above(self) -> None:
        tree, sites = self.editor.tree, self._sites()
        if len({site.gate for site in sites}) > 1:
            raise InputError(tr("Select inputs of one gate."))
        under = sites[0].gate
        # A gate of the same kind leaves the result as it is.
        is_and = any(gate.kind == "and" for gate in tree.pick([under or ""]))
        gate = tree_edits.new_gate(tree, "and" if is_and else "or")
        tree = tree_edits.put_above(tree, gate, [site.id for site in sites], under)
        self.editor.apply(tr("Add gate"), tree, [Site(gate.id)])

    def dissolve(self) -> None:
        tree, (site,) = self.editor.tree, self._sites()
        inputs = [Site(name, site.gate) for name in tree.inputs()[site.id]]
        self.editor.apply(tr("Dissolve the gate"), tree_edits.dissolved(tree, site.id), inputs)

    def link_input(self) -> None:
        tree, (gate, after) = self.editor.tree, self.editor.slot_at()
        if gate is None:
            raise InputError(tr("Select the gate that is to have the input."))
        barred = {*tree.inputs()[gate], *tree_edits.above(tree, gate)}
        self._ask(
            tr('Which event or gate should feed "{name}"?', name=tree.pick([gate])[0].label),
            (block for block in (*tree.events, *tree.gates) if block.id not in barred),
            lambda name: self._link(name, gate, after),
        )

    def link_to_gate(self) -> None:
        tree, (block,) = self.editor.tree, self.document.selected_blocks()
        barred = {*tree_edits.gates_fed_by(tree, block.id), *tree.branch(block.id)}
        self._ask(
            tr('Which gate should "{name}" feed?', name=block.label),
            (gate for gate in tree.gates if gate.id not in barred),
            lambda name: self._link(block.id, name, None),
        )

    def make_top(self) -> None:
        (site,) = self._sites()
        self.editor.apply(tr("Set the top"), self.editor.tree.replaced(top=site.id), [site])

    def shift(self, step: int) -> None:
        tree, (site,) = self.editor.tree, self._sites()
        assert site.gate
        others = ["", *tree.inputs()[site.gate]]
        place = others.index(site.id)
        del others[place]
        if 0 < place + step <= len(others):
            tree = tree_edits.moved(tree, site.id, site.gate, site.gate, others[place + step - 1])
            self.editor.apply(tr("Move"), tree, [site])

    def _sites(self) -> list[Site]:
        return [site_of(item.spot) for item in self.editor.chosen()]

    def _link(self, source: str, gate: str, after: str | None) -> None:
        tree = tree_edits.connect(self.editor.tree, source, gate, after)
        self.editor.apply(tr("Add input"), tree, [Site(source, gate)])

    def _ask(self, prompt: str, blocks: Iterable[Block], use: Callable[[str], None]) -> None:
        def entry(block: Block) -> Entry:
            run = functools.partial(self.space.commands.attempt, lambda: use(block.id))
            return Entry(one_line(block.label), one_line(f"{block.id}  {block.description}"), run)

        if not (entries := list(map(entry, blocks))):
            raise InputError(tr("There is nothing that it could be linked to."))
        Picker(self.space.window, one_line(prompt), entries).pop_up()
