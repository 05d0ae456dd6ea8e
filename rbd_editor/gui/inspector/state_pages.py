"""The inspector's pages for the states and transitions of a Markov diagram."""

import functools
from collections.abc import Sequence

from rbd_editor.common.i18n import tr, tr_n
from rbd_editor.gui.inspector.block_page import add_detail_rows
from rbd_editor.gui.inspector.form import Form
from rbd_editor.model.blocks import Block
from rbd_editor.model.lenses import MIXED, Lens, block_field, block_name
from rbd_editor.model.markov import State, Transition
from rbd_editor.model.markov_edits import chain_named, starting_in, transition_field
from rbd_editor.model.project import Project
from rbd_editor.present.quantities import quantity

_MOST_LISTED = 12


def add_state_page(form: Form, states: Sequence[Block]) -> None:
    name, ids = form.document.diagram.name, {state.id for state in states}
    field, first = functools.partial(block_field, name, ids), states[0]

    def start_here(project: Project) -> Project:
        return project.with_diagram(starting_in(chain_named(project, name), first.id))

    if len(states) == 1:
        form.heading(f"{tr(first.title)} {first.id}")
        form.line(tr("Name"), block_name(name, first.id), empty=first.id)
    else:
        form.heading(tr_n("{n} state", "{n} states", len(states)))
    form.choice(tr("The system is"), field("up"), [(tr("Up"), True), (tr("Down"), False)])
    form.number(State.described_fields()["initial"], field("initial"))
    if len(states) == 1:
        form.buttons((tr("Start here"), lambda: form.attempt(tr("Start here"), start_here)))
        _add_ways_out(form, first.id)
    form.heading(tr("Details"))
    add_detail_rows(form, states, field)


def add_transition_page(form: Form) -> None:
    name, chosen = form.document.diagram.name, form.document.selection.links

    def places(project: Project) -> list[int]:
        return [i for i, link in enumerate(chain_named(project, name).links) if link.ends in chosen]

    form.assume(places)
    found = places(form.document.project)
    form.heading(tr_n("{n} transition", "{n} transitions", len(found)))
    if len(chosen) == 1:
        source, target = (form.document.diagram.pick([end])[0].label for end in next(iter(chosen)))
        form.remark(tr("From {source} to {target}", source=source, target=target))
    for group in [[place] for place in found[:_MOST_LISTED]] if len(chosen) == 1 else [found]:
        rate = transition_field(name, group, "rate")
        form.number(Transition.described_fields()["rate"], rate)
        form.remark(functools.partial(_mean_time, form, rate))
        form.line(tr("Name"), transition_field(name, group, "name"), empty=tr("such as 2λ"))
    form.remark(tr("A rate can be typed as 1/500 or 20 FIT."))


def _add_ways_out(form: Form, state: str) -> None:
    name = form.document.diagram.name

    def ways(project: Project) -> list[tuple[int, str]]:
        chain = chain_named(project, name)
        found = [(i, link.target) for i, link in enumerate(chain.links) if link.source == state]
        return [(i, chain.pick([target])[0].label) for i, target in found[:_MOST_LISTED]]

    form.assume(ways)
    form.heading(tr("Rates of leaving"))
    about = Transition.described_fields()["rate"]
    for place, target in ways(form.document.project):
        label = tr("To {name}", name=target if len(target) <= 14 else f"{target[:13]}…")
        form.number(about, transition_field(name, [place], "rate"), label=label)
    form.remark(tr("Drag from the rim of the state to another to add a transition."))


def _mean_time(form: Form, rate: Lens) -> str:
    project = form.document.project
    if (value := rate.get(project)) is MIXED or not value:
        return ""
    return tr("Mean time: {time}", time=quantity(1 / value, project.time_unit))
