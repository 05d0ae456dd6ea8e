"""Offers a study's law, tied to its data."""

from rbd_editor.analysis.tied_laws import stale_text
from rbd_editor.common.i18n import tr, tr_n
from rbd_editor.design.subjects import diagram_of, maintained_block
from rbd_editor.lifedata.ties import law_name, tie
from rbd_editor.model.named_laws import uses
from rbd_editor.model.project import Project
from rbd_editor.model.studies.tied import LawSource
from rbd_editor.present.findings import Findings, Proposal
from rbd_editor.present.sections import Note, Section, Tone


def offering_tie(sections: tuple[Section, ...], project: Project, study: LawSource) -> Findings:
    name = law_name(project, study)
    if study.block is None:
        text = tr('Keep the named law "{law}" tied to these data', law=name)
    else:
        block = maintained_block(project, diagram_of(project, study), study.block).label
        text = tr('Give "{name}" the law "{law}", tied to these data', name=block, law=name)
    first, *rest = sections
    first = Section(first.title, (*first.items, *tie_notes(project, study)))
    return Findings((first, *rest), Proposal(text, lambda now: tie(now, study.name)))


def tie_notes(project: Project, study: LawSource) -> list[Note]:
    if not study.tied_law:
        return []
    if warning := stale_text(project, study):
        return [Note(warning, Tone.WARNING)]
    text = tr_n(
        'The named law "{law}" follows these data. {n} block uses it.',
        'The named law "{law}" follows these data. {n} blocks use it.',
        uses(project)[study.tied_law],
        law=study.tied_law,
    )
    return [Note(text)]


def no_law_section(reason: Exception, project: Project, study: LawSource) -> Section:
    text = str(reason)
    note = Note(text[:1].upper() + text[1:], Tone.WARNING)
    return Section(tr("No fitted law"), (note, *tie_notes(project, study)))


def as_sample(sections: tuple[Section, ...]) -> Findings:
    """It is never in the sheet, where it could mix with real data, and cannot be applied."""
    first, *rest = sections
    text = tr("The sheet is empty, so this is a made-up sample. Type, paste or import your data.")
    return Findings((Section(first.title, (Note(text, Tone.WARNING), *first.items)), *rest))
