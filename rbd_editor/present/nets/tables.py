"""Presents the places and transitions of a net: as they were entered, and how full they get."""

from rbd_editor.analysis.nets.places import place_figures
from rbd_editor.analysis.system import System
from rbd_editor.common.arrays import Array
from rbd_editor.common.i18n import tr
from rbd_editor.model.firing import FiringRule
from rbd_editor.model.petri import PetriNet
from rbd_editor.model.project import Project
from rbd_editor.present.law_text import law_text
from rbd_editor.present.nets.words import Words, times
from rbd_editor.present.quantities import quantity
from rbd_editor.present.sections import Note, Section, Table
from rbd_editor.present.states import chance_text


def net_tables(project: Project, net: PetriNet) -> tuple[Table, Table]:
    rule, words = FiringRule(net), Words(net)

    def arcs(weights: dict[str, int]) -> str:
        return ", ".join(times(words.name(place), n) for place, n in weights.items())

    places = tuple(
        (
            place.id,
            f"{place.label}\n{place.description}".rstrip(),
            tr("Down while it holds a token") if place.id == net.down else "",
            str(place.tokens),
        )
        for place in net.places
    )
    transitions = tuple(
        (
            f"{each.label}\n{each.description}".rstrip(),
            law_text(each.delay, project) if each.delay else tr("Immediate"),
            *(arcs(own[each.id]) for own in (rule.takes, rule.gives, rule.inhibitors)),
            quantity(each.weight, digits=10),
        )
        for each in net.transitions
    )
    headings = tr("Delay"), tr("Takes"), tr("Gives"), tr("Inhibited by"), tr("Weight")
    return (
        Table((tr("Id"), tr("Place"), tr("System"), tr("Tokens")), places, 1),
        Table((tr("Transition"), *headings), transitions, 1),
    )


def places_sections(system: System, net: PetriNet, at: Array) -> list[Section]:
    if not (found := place_figures(system, net, at)):
        text = tr(
            "The net has too many markings, so its chain leaves out the tokens that only count, "
            "and what happens once it is down for good."
        )
        return [Section(tr("Places"), (Note(text),))]
    words, unit = Words(net), system.project.time_unit
    rows = tuple(
        (words.name(place.id), *map(chance_text, marked, empty), quantity(mean[-1]))
        for place, marked, empty, mean in zip(
            net.places, found.marked, found.empty, found.mean, strict=True
        )
    )
    moments = (tr("At {time}", time=quantity(time, unit, 8)) for time in at)
    headings = (tr("Place"), *moments, tr("Steady"), tr("Steady mean"))
    note = Note(tr("The chance that each holds a token, and its mean number of tokens."))
    return [Section(tr("Places"), (note, Table(headings, rows, len(headings) - 1)))]
