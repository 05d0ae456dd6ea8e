"""The inspector's page for each kind of selection."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from rbd_editor.common.i18n import mark, tr, tr_n
from rbd_editor.common.units import USUAL_UNITS, conversion
from rbd_editor.gui.inspector.block_page import add_block_page
from rbd_editor.gui.inspector.form import Form
from rbd_editor.gui.inspector.net_pages import add_arc_page, add_node_page
from rbd_editor.gui.inspector.state_pages import add_state_page, add_transition_page
from rbd_editor.gui.inspector.tree_pages import add_input_page, add_tree_page
from rbd_editor.model import edits
from rbd_editor.model.blocks import Block
from rbd_editor.model.diagram import Diagram
from rbd_editor.model.fault_tree import FaultTree
from rbd_editor.model.lenses import MIXED, Lens, note_text, setting
from rbd_editor.model.markov import MarkovDiagram
from rbd_editor.model.petri import PetriNet
from rbd_editor.model.project import Project
from rbd_editor.model.time_unit import with_time_unit


def build_page(form: Form) -> None:
    document = form.document
    blocks = document.selected_blocks()
    notes = [note for note in document.diagram.notes if note.id in document.selection.nodes]
    form.assume(lambda project: [type(block) for block in document.selected_blocks()])
    form.assume(lambda project: type(document.diagram))
    pages = _PAGES[type(document.diagram)]
    if blocks:
        pages.blocks(form, blocks)
    elif len(notes) == 1:
        form.heading(tr("Note"))
        form.text(tr("Text"), note_text(document.diagram.name, notes[0].id), lines=8)
    elif document.selection.links:
        pages.links(form)
    else:
        _project_page(form)
        form.remark(tr(pages.hint))


def _block_page(form: Form, blocks: Sequence[Block]) -> None:
    add_block_page(form, form.document.selected_fallible() or blocks)


def _link_page(form: Form) -> None:
    document = form.document
    name, links = document.diagram.name, document.selection.links

    def is_two_way(project: Project) -> object:
        ways = {link.two_way for link in project.diagram(name).links if link.ends in links}
        return ways.pop() if len(ways) == 1 else MIXED

    def set_two_way(project: Project, two_way: bool) -> Project:
        return project.with_diagram(edits.set_two_way(project.diagram(name), links, two_way))

    form.heading(tr_n("{n} link", "{n} links", len(links)))
    if len(links) == 1:
        labels = {block.id: block.label for block in document.diagram.blocks}
        source, target = (labels.get(end, end) for end in next(iter(links)))
        form.remark(tr("From {source} to {target}", source=source, target=target))
    form.choice(
        tr("Direction"),
        Lens(is_two_way, set_two_way),
        [(tr("One-way"), False), (tr("Two-way"), True)],
    )
    form.remark(tr("Links never fail. Drag a square handle to move that end to another block."))


class _Pages(NamedTuple):
    blocks: Callable[[Form, Sequence[Block]], None]
    links: Callable[[Form], None]
    # Shown while nothing is selected.
    hint: str


_PAGES: dict[type[Diagram], _Pages] = {
    Diagram: _Pages(_block_page, _link_page, mark("Select a block to edit its life law.")),
    MarkovDiagram: _Pages(
        add_state_page, add_transition_page, mark("Select a state or a transition to edit it.")
    ),
    FaultTree: _Pages(add_tree_page, add_input_page, mark("Select a gate or an event to edit it.")),
    PetriNet: _Pages(
        add_node_page, add_arc_page, mark("Select a place, a transition or an arc to edit it.")
    ),
}


def _project_page(form: Form) -> None:
    numbers = Project.described_fields()
    form.heading(tr("Project"))
    form.line(tr("Title"), setting("title"))
    form.line(tr("Author"), setting("author"))
    form.line(tr("Version"), setting("revision"))
    form.text(tr("Description"), setting("description"), lines=5)
    form.heading(tr("Mission"))
    form.number(numbers["mission_time"], setting("mission_time"))
    _add_unit_choice(form)
    for name in ("required_reliability", "age", "life_reliability"):
        form.number(numbers[name], setting(name), empty=tr("none"))
    methods = [
        (tr("Automatic"), "auto"),
        (tr("Decomposition"), "decomposition"),
        (tr("Truth table"), "truth-table"),
    ]
    form.choice(tr("Method"), setting("method"), methods)
    form.heading(tr("Repair"))
    form.number(numbers["crews"], setting("crews"), empty=tr("no limit"))
    form.number(numbers["downtime_cost"], setting("downtime_cost"))


def _add_unit_choice(form: Form) -> None:
    unit = form.document.project.time_unit
    form.assume(lambda project: project.time_unit)
    options = [
        (other if conversion(unit, other) else tr("{unit} (numbers are kept)", unit=other), other)
        for other in dict.fromkeys([*USUAL_UNITS, unit])
    ]
    chooser = form.choice(
        tr("Time unit"), Lens(lambda project: project.time_unit, with_time_unit), options
    )
    chooser.setToolTip(tr("Every time and rate is converted, so that no result changes."))
