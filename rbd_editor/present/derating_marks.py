"""What the canvas shows of the derating studies: the blocks with a stress over its limit."""

from rbd_editor.common.i18n import tr
from rbd_editor.common.identity import cached_by_identity
from rbd_editor.design.derating.blocks import PartBlocks
from rbd_editor.design.derating.checks import StressCheck, check_study
from rbd_editor.model.blocks import Subdiagram
from rbd_editor.model.diagram import Diagram
from rbd_editor.model.project import Project
from rbd_editor.model.references import diagrams_inside
from rbd_editor.model.studies.derating import DeratingStudy
from rbd_editor.present.allocation_marks import Mark, Marks
from rbd_editor.present.derating import against_limit


@cached_by_identity
def _offenders(study: DeratingStudy) -> list[StressCheck]:
    return check_study(study).offenders


def deratings_on_canvas(project: Project) -> list[DeratingStudy]:
    return [
        s for s in project.studies if isinstance(s, DeratingStudy) and s.on_canvas and s.diagram
    ]


def derating_marks(project: Project, diagram: Diagram) -> Marks | None:
    """Each block shows its worst stress. A subdiagram is marked for those inside it."""
    marks: dict[str, Mark] = {}
    holders: set[str] = set()
    for study in deratings_on_canvas(project):
        if not (offenders := _offenders(study)):
            continue
        blocks_of = PartBlocks(project, study.diagram or "")
        for check in offenders:
            for holder, block in blocks_of(check.row.part):
                holders.add(holder)
                if holder == diagram.name and block not in marks:
                    own, limit = against_limit(check)
                    sign = "<" if check.ratio is None else ">"
                    marks[block] = Mark(f"{own} {sign} {limit}", True)
    inner = {block.diagram for block in diagram.blocks if isinstance(block, Subdiagram)}
    affected = {
        name
        for name in (inner if holders else ())
        if name in holders
        or any(d.name in holders for d in diagrams_inside(project.diagrams, name))
    }
    for copy in diagram.blocks:
        if isinstance(copy, Subdiagram) and copy.diagram in affected:
            marks.setdefault(copy.id, Mark(tr("overstress inside"), True))
    return Marks(tr("Derating"), marks, (tr("a stress is over its limit"),)) if marks else None
