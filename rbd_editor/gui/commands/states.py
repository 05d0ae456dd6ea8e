"""Makes Markov diagrams, and edits their states and transitions from the keyboard."""

import functools

from rbd_editor.analysis.system import System
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.gui.dialogs.waiting import wait_for
from rbd_editor.gui.document import Selection
from rbd_editor.gui.workspace import Workspace
from rbd_editor.layout.geometry import BLOCK_SIZE
from rbd_editor.layout.placing import free_place, is_tidy, tidied
from rbd_editor.layout.states import COLUMN_PITCH
from rbd_editor.model import edits, markov_edits, subdiagrams
from rbd_editor.model.copying import free_labels
from rbd_editor.model.lenses import block_field
from rbd_editor.model.markov import MarkovDiagram


class States:
    def __init__(self, space: Workspace) -> None:
        self.space, self.document = space, space.document
        add, document = space.commands.add, space.document
        here = functools.partial(add, on_canvas=True)
        states, links = document.selected_blocks, lambda: document.selection.links
        add("new_markov", tr("New Mar&kov Diagram"), self.new)
        add("open_chain", tr("Open as a Markov &Chain"), self.open_chain)
        following, repaired = (functools.partial(self.add_state, back) for back in (False, True))
        here("next_state", tr("Next &State"), following, ["S"], "ray-start-arrow")
        here("repaired_state", tr("Next State, with &Repair"), repaired, ["P"], "autorenew")
        space.commands["next_state"].setIconText(tr("Next state"))
        space.commands["repaired_state"].setIconText(tr("With repair"))
        here("toggle_down", tr("Make State &Down or Up"), self.toggle_down, ["F"], when=states)
        here(
            "start_here", tr("Start &Here"), self.start_here, ["H"], when=lambda: len(states()) == 1
        )
        here("turn", tr("Re&verse Transition"), self.turn, ["R"], "swap-horizontal", links)
        here("way_back", tr("Add the Way &Back"), self.add_way_back, ["Shift+R"], when=links)

    @property
    def chain(self) -> MarkovDiagram:
        chain = self.document.diagram
        assert isinstance(chain, MarkovDiagram)
        return chain

    def new(self) -> None:
        project = self.document.project
        chain = markov_edits.first_chain(
            subdiagrams.free_diagram_name(project), project.mission_time
        )
        self.space.add_diagram(tr("New Markov diagram"), chain)

    def open_chain(self) -> None:
        from rbd_editor.analysis.markov import chain_diagram

        project, name = self.document.project, self.document.diagram.name
        chain = wait_for(
            self.space.window,
            tr("Finding the states…"),
            lambda budget: chain_diagram(System(project, name, budget=budget)),
        )
        if chain:
            title = free_labels([diagram.name for diagram in project.diagrams]).claim(chain.name)
            self.space.add_diagram(tr("Open as a Markov chain"), chain.replaced(name=title))
            self.space.say(tr("The chain is a diagram of its own, and does not follow the blocks."))

    def add_state(self, way_back: bool) -> None:
        """After the selected states, or else the last."""
        before, time = self.chain, self.document.project.mission_time
        sources = self.document.selected_blocks() or before.blocks[-1:]
        state = markov_edits.new_state(before)
        near = (
            (max(s.x or 0 for s in sources) + COLUMN_PITCH, sources[0].y or 0)
            if sources
            else (0, 0)
        )
        x, y = free_place(before, near, (BLOCK_SIZE[0], 2 * BLOCK_SIZE[1]))
        chain = before.replaced(blocks=(*before.blocks, state.replaced(x=x, y=y)))
        for source in sources:
            chain = markov_edits.connect(chain, source.id, state.id, time)
            chain = markov_edits.connect(chain, state.id, source.id, time) if way_back else chain
        after = tidied(chain) if is_tidy(before) else chain
        self.space.edit(tr("Add state"), after, Selection.of([state.id]))

    def toggle_down(self) -> None:
        project = self.document.project
        lens = block_field(self.chain.name, self.document.selection.nodes, "up")
        self.document.apply(tr("Change state"), lens.put(project, lens.get(project) is False))

    def start_here(self) -> None:
        (state,) = self.document.selected_blocks()
        self.document.edit(tr("Start here"), markov_edits.starting_in(self.chain, state.id))

    def turn(self) -> None:
        links = self.document.selection.links
        turned = Selection.of(links=[(target, source) for source, target in links])
        self.document.edit(
            tr("Reverse transition"), markov_edits.reverse(self.chain, links), turned
        )

    def add_way_back(self) -> None:
        chain, time = self.chain, self.document.project.mission_time
        back = [(target, source) for source, target in self.document.selection.links]
        if len({link.ends for link in edits.links_with(chain, back)}) == len(back):
            raise InputError(tr("There is a way back already."))
        for ends in sorted(back):
            chain = markov_edits.connect(chain, *ends, time)
        self.document.edit(tr("Add transition"), chain, Selection.of(links=back))
