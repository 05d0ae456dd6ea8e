"""Presents the study of an accelerated test."""

from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.lifedata.accelerated.study import acceleration_of
from rbd_editor.lifedata.fitting.modes import mode_name
from rbd_editor.model.edits import usual_life
from rbd_editor.model.project import Project
from rbd_editor.model.studies.accelerated import AcceleratedStudy, KnownLife
from rbd_editor.model.studies.life_data import LifeRow
from rbd_editor.present.accelerated import accelerated_sections
from rbd_editor.present.findings import Findings
from rbd_editor.present.sections import Note, Section
from rbd_editor.present.tied_law import as_sample, no_law_section, offering_tie, tie_notes

SAMPLE_USE = 40
# Times of failure at each temperature, in usual lives. Five units each were tested until _END.
_SAMPLE = {
    80: (0.052, 0.081, 0.104),
    100: (0.021, 0.034, 0.047, 0.058, 0.079),
    120: (0.0088, 0.014, 0.018, 0.025, 0.032),
}
_END, _UNITS = 0.11, 5
_SAMPLE_LIVES = {80: 0.125, 100: 0.054, 120: 0.022}


def accelerated_findings(project: Project, study: AcceleratedStudy, budget: Budget) -> Findings:
    if (study.lives if study.is_from_lives else study.data) or study.tied_law:
        return _findings(project, study, budget)
    return as_sample(_findings(project, _sample(project, study), budget).sections)


def _sample(project: Project, study: AcceleratedStudy) -> AcceleratedStudy:
    def time(share: float) -> float:
        return float(f"{share * usual_life(project.mission_time):.3g}")

    rows = []
    for stress, shares in _SAMPLE.items():
        rows += [LifeRow(time=time(share), stress=stress) for share in shares]
        rows.append(LifeRow(time=time(_END), status="S", count=_UNITS - len(shares), stress=stress))
    return study.replaced(
        data=tuple(rows),
        lives=tuple(KnownLife(stress=s, life=time(share)) for s, share in _SAMPLE_LIVES.items()),
        source="lives" if study.is_from_lives else "data",
        use=SAMPLE_USE if study.stress_unit else study.use,
        stress_unit="",
        mode=None,
        block=None,
    )


def _findings(project: Project, study: AcceleratedStudy, budget: Budget) -> Findings:
    try:
        result = acceleration_of(study, budget)
    except InputError as error:
        return Findings((no_law_section(error, project, study),))
    first, *rest = accelerated_sections(
        result, [project.mission_time], project.time_unit, plots=True
    )
    notes = tie_notes(project, study) if result.law is None else []
    if study.mode is not None and not study.is_from_lives:
        name = mode_name(study.mode)
        notes.append(Note(tr("Mode {name} alone: other failures count as suspensions.", name=name)))
    sections = Section(first.title, (*first.items, *notes)), *rest
    return Findings(sections) if result.law is None else offering_tie(sections, project, study)
