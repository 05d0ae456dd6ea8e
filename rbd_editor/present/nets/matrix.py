"""Presents a net's incidence matrix, and the minimal sets that are read from it."""

from rbd_editor.analysis.nets.as_tree import no_blocks_because
from rbd_editor.analysis.nets.flow import Flow, Step, flow_of
from rbd_editor.analysis.nets.matrix_sets import MOST_SETS, Sets, matrix_sets
from rbd_editor.common.budget import Budget
from rbd_editor.common.i18n import tr, tr_n
from rbd_editor.model.firing import FiringRule
from rbd_editor.model.petri import PetriNet
from rbd_editor.present.nets.words import Words, listed
from rbd_editor.present.sections import Item, Note, Section, Table

# A matrix is written out up to this size; a larger one is listed column by column.
_MOST_COLUMNS, _MOST_ROWS = 12, 40
_MOST_IN_A_CELL = 12


def matrix_section(net: PetriNet) -> Section:
    rule, words = FiringRule(net), Words(net)
    if not rule.takes or not rule.initial:
        return Section(tr("Incidence matrix"), (Note(tr("It needs a place and a transition.")),))
    texts = [
        tr(
            "Row p, column t of C holds the tokens that t gives to p, less those that it takes. To "
            "fire t adds its column to the marking, which starts as M₀."
        )
    ]
    if any(rule.takes[name].keys() & rule.gives[name].keys() for name in rule.takes):
        texts.append(tr("Where a transition takes and gives back, both numbers are shown."))
    if any(rule.inhibitors.values()):
        texts.append(tr('"<n" is an inhibitor arc: the place must hold fewer than n tokens.'))
    small = len(rule.takes) <= _MOST_COLUMNS and len(rule.initial) <= _MOST_ROWS
    items = _whole(rule, words) if small else _by_columns(rule, words)
    return Section(tr("Incidence matrix"), (Note(" ".join(texts)), *items))


def _entries(rule: FiringRule, transition: str) -> dict[str, str]:
    entries: dict[str, str] = {}
    for sign, arcs in (("−", rule.takes), ("+", rule.gives), ("<", rule.inhibitors)):
        for place, n in arcs[transition].items():
            entries[place] = f"{entries.get(place, '')} {sign}{n}".lstrip()
    return entries


def _whole(rule: FiringRule, words: Words) -> list[Item]:
    columns = [_entries(rule, name) for name in rule.takes]
    short = [f"t{number}" for number in range(1, len(columns) + 1)]
    rows = tuple(
        (words.name(place), str(tokens), *(column.get(place, "·") for column in columns))
        for place, tokens in rule.initial.items()
    )
    key = "; ".join(f"{t}: {words.name(name)}" for t, name in zip(short, rule.takes, strict=True))
    return [Table((tr("Place"), "M₀", *short), rows, len(short) + 1), Note(key)]


def _by_columns(rule: FiringRule, words: Words) -> list[Item]:
    columns = {name: _entries(rule, name) for name in rule.takes}
    text = tr(
        "C has {rows} rows and {columns} columns, and {n} entries that are not 0. Those are listed "
        "column by column.",
        rows=len(rule.initial),
        columns=len(columns),
        n=sum(map(len, columns.values())),
    )
    rows = tuple(
        (words.name(name), listed([f"{words.name(p)}: {n}" for p, n in column.items()], "; "))
        for name, column in list(columns.items())[:_MOST_ROWS]
    )
    items: list[Item] = [Note(text), Table((tr("Transition"), tr("Entries")), rows)]
    if more := len(columns) - len(rows):
        items.append(Note(tr_n("{n} more column follows.", "{n} more columns follow.", more)))
    return items


def matrix_sets_section(net: PetriNet, budget: Budget) -> Section:
    title = tr("Cut and path sets from the matrix")
    if isinstance(flow := flow_of(net), str):
        return Section(title, (Note(no_blocks_because(flow)),))
    cuts, paths = (matrix_sets(flow, kind, budget) for kind in (True, False))
    if cuts is None and paths is None:
        return Section(title, (Note(_too_many()),))
    words = Words(net)
    rule = tr(
        "A row names the transitions that feed a place: any one will do, so their cut sets are "
        "listed together. A column names the places that a transition needs: all of them, so one "
        "cut set of each is joined. For path sets the two rules change places. A set that holds "
        "another is dropped."
    )
    if flow.repaired:
        rule += " " + tr("Repairs, and the transitions that undo a gate, are set aside.")
    items: list[Item] = [Note(rule), *_steps(flow, words, cuts, paths)]
    for label, found in ((tr("Minimal cut sets"), cuts), (tr("Minimal path sets"), paths)):
        if found is None:
            items.append(Note(f"{label}: {_too_many()}"))
        else:
            sets = found[flow.steps[-1].id]
            items.append(Note(f"{label} ({len(sets)}): {_sets_text(words, sets, 60)}"))
    return Section(title, tuple(items))


def _too_many() -> str:
    return tr("There are more than {n} on the way. Cut sets counts any number.", n=MOST_SETS)


def _steps(
    flow: Flow, words: Words, cuts: dict[str, Sets] | None, paths: dict[str, Sets] | None
) -> list[Item]:
    # What merely hands on the sets of one input gets no row, and goes by that input's name.
    names = {failure.transition: words.name(failure.place) for failure in flow.failures}
    rows = []
    for step in flow.steps:
        if step.k == len(step.inputs) == 1 and step is not flow.steps[-1]:
            names[step.id] = names[step.inputs[0]]
            continue
        names[step.id] = words.name(step.id)
        cells = (_sets_text(words, found[step.id]) if found else "…" for found in (cuts, paths))
        rows.append((names[step.id], _need(step, [names[one] for one in step.inputs]), *cells))
    headings = tr("Place or transition"), tr("Needs"), tr("Cut sets"), tr("Path sets")
    table = Table(headings, tuple(rows[-_MOST_ROWS:]))
    if more := len(rows) - len(table.rows):
        text = tr_n("{n} earlier step is not shown.", "{n} earlier steps are not shown.", more)
        return [Note(text), table]
    return [table]


def _need(step: Step, inputs: list[str]) -> str:
    names = listed(inputs, most=_MOST_IN_A_CELL)
    if not step.k or not inputs:
        return tr("a token that never comes") if step.k else tr("nothing")
    if step.k == 1:
        return tr("any of: {names}", names=names)
    if step.k == len(inputs):
        return tr("all of: {names}", names=names)
    return tr("{k} of: {names}", k=step.k, names=names)


def _sets_text(words: Words, sets: Sets, most: int = _MOST_IN_A_CELL) -> str:
    return listed([f"{{{words.names(ids)}}}" for ids in sets], " ", most) or tr("none")
