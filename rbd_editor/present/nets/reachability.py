"""Presents what a net can reach."""

from rbd_editor.analysis.nets.reachability import Reachability, past_the_limit
from rbd_editor.common.i18n import tr, tr_n
from rbd_editor.model.petri import PetriNet
from rbd_editor.present.nets.words import Words
from rbd_editor.present.quantities import ABSENT
from rbd_editor.present.sections import Figure, Figures, Item, Note, Section, Table, Tone


def reachability_sections(net: PetriNet, result: Reachability) -> list[Section]:
    words = Words(net)
    sections = [Section(tr("Reachability"), _overview(net, result, words))]
    if result.ways_to_deadlock:
        sections.append(Section(tr("Deadlocks"), _deadlocks(result, words)))
    if result.growth:
        sections.append(Section(tr("Places that grow without bound"), _growth(result, words)))
    return sections


def _overview(net: PetriNet, result: Reachability, words: Words) -> tuple[Item, ...]:
    items: list[Item] = [
        Figures(_figures(result)),
        Note(tr("Timing is left out: any enabled transition may fire, immediate or not.")),
    ]
    if result.bounded is None:
        items.append(Note(past_the_limit(result), Tone.WARNING))
    if result.dead_transitions:
        text = tr(
            "These transitions never fire: {names}.", names=words.names(result.dead_transitions)
        )
        items.append(Note(text, Tone.WARNING))
    if net.down and result.way_down and result.way_down.sequence:
        text = tr(
            'A shortest way to a token in "{place}": {sequence}',
            place=words.name(net.down),
            sequence=words.sequence(result.way_down.sequence),
        )
        items.append(Note(text))
    return tuple(items)


def _figures(result: Reachability) -> tuple[Figure, ...]:
    if result.bounds is not None:
        most = max(result.bounds.values(), default=0)
        bound = tr_n("at most {n} token in a place", "at most {n} tokens in a place", most)
        return (
            Figure(tr("Bounded"), tr("yes"), bound),
            Figure(tr("Markings"), str(result.markings)),
            Figure(tr("Firings"), str(result.firings), tr("from one marking to the next")),
            Figure(
                tr("Deadlocks"), str(result.deadlocks), tr("markings in which nothing can fire")
            ),
        )
    at_least = f"≥ {len(result.ways_to_deadlock)}" if result.ways_to_deadlock else ABSENT
    among = tr("among the first {n} markings", n=result.searched)
    none = tr("none among the first {n} markings", n=result.searched)
    return (
        Figure(tr("Bounded"), tr("no") if result.growth else ABSENT),
        Figure(tr("Markings"), "∞" if result.growth else f"≥ {result.searched}"),
        Figure(tr("Deadlocks"), at_least, among if result.ways_to_deadlock else none),
    )


def _deadlocks(result: Reachability, words: Words) -> tuple[Item, ...]:
    ways = result.ways_to_deadlock
    rows = tuple((words.marking(way.marking), words.sequence(way.sequence)) for way in ways)
    table = Table((tr("Tokens left"), tr("A shortest firing sequence")), rows)
    if more := (result.deadlocks or len(ways)) - len(ways):
        text = tr_n("{n} more deadlock is not listed.", "{n} more deadlocks are not listed.", more)
        return table, Note(text)
    return (table,)


def _growth(result: Reachability, words: Words) -> tuple[Item, ...]:
    rows = tuple(
        (words.names(each.places), words.sequence(each.sequence), words.sequence(each.loop))
        for each in result.growth
    )
    return (Table((tr("Places"), tr("First fire"), tr("Then again and again")), rows),)
