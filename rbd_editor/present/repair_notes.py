"""What must be known before the figures of availability are trusted."""

from rbd_editor.analysis.availability import Availability
from rbd_editor.analysis.repair_model import RepairModel
from rbd_editor.analysis.system import System
from rbd_editor.common.i18n import tr, tr_n
from rbd_editor.present.quantities import quantity
from rbd_editor.present.sections import Note, Tone
from rbd_editor.present.what_if import what_if_notes


def repair_notes(system: System, model: RepairModel, result: Availability) -> list[Note]:
    layout, notes = model.layout, []
    if not result.exact:
        text = tr("ESTIMATE: the diagram is too closely interlinked for an exact result.")
        if result.inherent and (bounds := result.inherent.unavailability_bounds):
            least, most = map(quantity, bounds)
            text += " " + tr("1 − A is between {least} and {most}.", least=least, most=most)
        notes.append(Note(text, Tone.WARNING))
    notes += what_if_notes(system)
    if rows := layout.wearing_out():
        text = tr_n(
            '"{name}" has no repair law, so it ends up failed.',
            '"{name}" and others ({n} in all) have no repair law, so they end up failed.',
            len(rows),
            name=layout.parts[rows[0]].block.label,
        )
        notes.append(Note(text, Tone.WARNING))
    if system.is_tree:
        notes.append(Note(tr("The system is down while the top event is present.")))
    if layout.wholes:
        text = tr(
            '"{name}" is in a common cause, so it is repaired as a whole, once it has failed.',
            name=layout.parts[layout.wholes[0]].block.label,
        )
        notes.append(Note(text))
    if result.crews:
        text = tr_n(
            "Repairs queue for {n} crew, first come, first served.",
            "Repairs queue for {n} crews, first come, first served.",
            result.crews,
        )
        notes.append(Note(text))
    return notes
