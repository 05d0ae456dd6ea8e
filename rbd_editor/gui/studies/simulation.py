"""The inputs of a simulation."""

from rbd_editor.common.budget import Budget
from rbd_editor.common.i18n import mark, tr
from rbd_editor.gui.inspector.form import Form
from rbd_editor.gui.studies.kind import Kind
from rbd_editor.gui.studies.rows import add_diagram_row, add_number
from rbd_editor.model.lenses import Lens, setting
from rbd_editor.model.project import Project
from rbd_editor.model.studies.simulation import SimulationStudy


def _build(form: Form, study: Lens) -> None:
    add_diagram_row(form, study)
    add_number(form, study, "time", tr("mission time"))
    add_number(form, study, "runs")
    add_number(form, study, "seed")
    add_number(form, study, "jobs", tr("automatic"))
    form.heading(tr("For the whole project"))
    numbers = Project.described_fields()
    form.number(numbers["crews"], setting("crews"), empty=tr("no limit"))
    form.number(numbers["downtime_cost"], setting("downtime_cost"))
    form.remark(tr("Repair laws, delays, spares and planned replacement are set on each block."))


def _is_long(project: Project, study: SimulationStudy, budget: Budget) -> bool:
    from rbd_editor.present.simulation_study import is_long

    return is_long(project, study, budget)


SIMULATION = Kind(
    "dice-multiple-outline",
    mark("Plays the mission many times, with repairs, crews, spares and costs."),
    _build,
    is_long=_is_long,
)
