"""Works out a worksheet."""

from rbd_editor.common.budget import Budget
from rbd_editor.design.fmeca.criticality import Fmeca, worked_out
from rbd_editor.design.fmeca.items import bases_of
from rbd_editor.design.fmeca.listing import Listing
from rbd_editor.model.project import Project
from rbd_editor.model.studies.fmeca import FmecaStudy


def fmeca_for(project: Project, study: FmecaStudy, budget: Budget) -> Fmeca:
    listing = Listing(project, study.diagram)
    time = float(study.time or project.mission_time)
    return worked_out(study, listing, bases_of(listing, time, budget))
