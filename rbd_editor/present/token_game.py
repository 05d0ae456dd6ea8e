"""Says where the token game stands, and why a transition cannot fire."""

from rbd_editor.common.i18n import tr, tr_n
from rbd_editor.model.token_game import TokenGame
from rbd_editor.present.nets.words import Words
from rbd_editor.present.sections import Tone

_MOST_STEPS_NAMED = 12


def standing_of(game: TokenGame) -> tuple[str, Tone]:
    count = len(game.enabled())
    if not count:
        text = tr("Deadlock: nothing can fire.")
    elif game.fired:
        text = tr_n("{n} transition can fire.", "{n} transitions can fire.", count)
    else:
        text = tr("Click a lit transition to fire it.")
    if game.is_down:
        return f"{tr('The system is down.')} {text}", Tone.BAD
    return text, Tone.PLAIN if count else Tone.WARNING


def history_of(game: TokenGame, words: Words) -> str:
    if not (fired := game.fired):
        return tr("Nothing has fired yet. The game does not change the saved tokens.")
    sequence = "… → " * (len(fired) > _MOST_STEPS_NAMED) + words.sequence(
        fired[-_MOST_STEPS_NAMED:]
    )
    return tr_n("{n} firing: {sequence}", "{n} firings: {sequence}", len(fired), sequence=sequence)


def why_not(game: TokenGame, transition: str, words: Words) -> str:
    name = words.name(transition)
    for place, needed in game.rule.takes[transition].items():
        if (held := game.marking[place]) < needed:
            return tr_n(
                '"{name}" needs {n} token in "{place}", which holds {held}.',
                '"{name}" needs {n} tokens in "{place}", which holds {held}.',
                needed,
                name=name,
                place=words.name(place),
                held=held,
            )
    for place, limit in game.rule.inhibitors[transition].items():
        if game.marking[place] >= limit:
            return tr('"{name}" is inhibited by "{place}".', name=name, place=words.name(place))
    return tr('"{name}" is timed, and waits until no immediate transition can fire.', name=name)
