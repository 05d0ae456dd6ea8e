"""Builds a Markov diagram in code."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from rbd_editor.common.errors import InputError, with_suggestion
from rbd_editor.common.i18n import tr
from rbd_editor.model.markov import MarkovDiagram
from rbd_editor.model.parsing import parse
from rbd_editor.model.project import Project


def markov_diagram(
    transitions: Iterable[tuple[str, str, float]],
    down: str | Iterable[str],
    *,
    initial: str | Mapping[str, float] | None = None,
    name: str = "Chain",
    **settings: Any,
) -> Project:
    """A project of one Markov diagram, which can be a part for `series`, `parallel` and `k_of_n`.

    A transition is (from, to, rate). `initial` is a state, or chances by state; by default the
    first state named. `settings` are a project's, such as `mission_time`.

    >>> from rbd_editor import markov
    >>> unit = markov_diagram([("Up", "Down", 0.001), ("Down", "Up", 0.099)], down="Down")
    >>> round(markov(unit).steady, 9)
    0.99
    """
    links = [_link(transition) for transition in transitions]
    ids = list(dict.fromkeys(str(link[end]) for link in links for end in ("from", "to")))
    if not ids:
        raise InputError(tr("Give at least one transition."))
    failed = {str(state) for state in (down if _is_list(down) else [down])}
    given = {initial: 1} if initial is not None and not isinstance(initial, Mapping) else initial
    chances = {str(state): chance for state, chance in (given or {}).items()}
    for state in sorted({*failed, *chances}.difference(ids)):
        message = tr('No transition names the state "{name}".', name=state)
        raise InputError(with_suggestion(message, state, ids))
    states = [{"id": id_, "up": id_ not in failed, "initial": chances.get(id_, 0)} for id_ in ids]
    diagram = parse(MarkovDiagram, {"name": name, "states": states, "transitions": links})
    return parse(Project, {**settings, "diagrams": [diagram]})


def _is_list(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str)


def _link(transition: Sequence[object]) -> dict[str, object]:
    if not _is_list(transition) or len(values := list(transition)) != 3:
        raise InputError(tr("A transition is (from, to, rate), not {value}.", value=transition))
    return dict(zip(("from", "to", "rate"), values, strict=True))
