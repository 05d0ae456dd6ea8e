"""Warns that the figures are not those of the design as it is."""

from rbd_editor.analysis.system import System
from rbd_editor.common.i18n import tr_n
from rbd_editor.present.sections import Note, Tone


def what_if_notes(system: System) -> list[Note]:
    if not (forced := sum(problem.what_if for problem in system.problems)):
        return []
    if system.is_tree:
        text = tr_n(
            "What-if: {n} event is forced to occur or not to.",
            "What-if: {n} events are forced to occur or not to.",
            forced,
        )
    else:
        text = tr_n(
            "What-if: {n} block is forced failed or working.",
            "What-if: {n} blocks are forced failed or working.",
            forced,
        )
    return [Note(text, Tone.WARNING)]
