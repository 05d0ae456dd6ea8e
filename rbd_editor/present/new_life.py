"""Offers a study's law to its block."""

from rbd_editor.common.i18n import tr
from rbd_editor.design.subjects import diagram_of, life_of, maintained_block
from rbd_editor.laws.base import Law
from rbd_editor.lifedata.applying import with_life
from rbd_editor.model.project import Project
from rbd_editor.model.studies.base import BlockStudy
from rbd_editor.present.findings import Findings, Proposal
from rbd_editor.present.law_text import law_text
from rbd_editor.present.sections import Note, Section


def offering(
    sections: tuple[Section, ...], project: Project, study: BlockStudy, law: Law | str, what: str
) -> Findings:
    """`what` ends the sentence 'Give "Pump" …'. Without a block there is nothing to apply."""
    if study.block is None:
        return Findings(sections)
    diagram = diagram_of(project, study)
    block = maintained_block(project, diagram, study.block)
    present = law_text(life_of(block), project)
    note = Note(tr('The law of "{name}" at present: {law}', name=block.label, law=present))
    first, *rest = sections
    proposal = Proposal(
        tr('Give "{name}" {what}', name=block.label, what=what),
        lambda project: with_life(project, diagram.name, block.id, law),
    )
    return Findings((Section(first.title, (*first.items, note)), *rest), proposal)
