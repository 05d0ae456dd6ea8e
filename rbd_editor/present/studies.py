"""Works out any study, for its tab and for the report."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from rbd_editor.analysis.tied_laws import stale_texts
from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import RbdError
from rbd_editor.common.i18n import tr
from rbd_editor.model.project import Project
from rbd_editor.model.studies.accelerated import AcceleratedStudy
from rbd_editor.model.studies.allocation import AllocationStudy, ImprovementStudy
from rbd_editor.model.studies.base import Study
from rbd_editor.model.studies.bayes import BayesStudy
from rbd_editor.model.studies.choosing import ArrangementStudy, ComparisonStudy, VotingStudy
from rbd_editor.model.studies.demonstrating import AcceptanceStudy, DemonstrationStudy
from rbd_editor.model.studies.derating import DeratingStudy
from rbd_editor.model.studies.fmeca import FmecaStudy
from rbd_editor.model.studies.interference import StressStrengthStudy
from rbd_editor.model.studies.life_data import LifeDataStudy
from rbd_editor.model.studies.life_tests import LifeTestStudy
from rbd_editor.model.studies.optimisation import OptimisationStudy
from rbd_editor.model.studies.planning import ReplacementStudy, SparesStudy, TradeOffStudy
from rbd_editor.model.studies.prediction import PredictionStudy
from rbd_editor.model.studies.simulation import SimulationStudy
from rbd_editor.model.studies.tied import LawSource
from rbd_editor.model.studies.up_down import UpDownStudy
from rbd_editor.present.accelerated_study import accelerated_findings
from rbd_editor.present.acceptance import acceptance_findings
from rbd_editor.present.allocation import allocation_findings
from rbd_editor.present.arrangement import arrangement_findings
from rbd_editor.present.bayes import bayes_findings
from rbd_editor.present.comparison import comparison_findings
from rbd_editor.present.demonstration import demonstration_findings
from rbd_editor.present.derating import derating_findings
from rbd_editor.present.findings import Findings
from rbd_editor.present.fmeca import fmeca_findings
from rbd_editor.present.improvement import improvement_findings
from rbd_editor.present.life_data import life_data_findings
from rbd_editor.present.life_test import life_test_findings
from rbd_editor.present.optimisation import optimisation_findings
from rbd_editor.present.prediction import prediction_findings
from rbd_editor.present.replacement import replacement_findings
from rbd_editor.present.sections import Item, Note, Section, Tone
from rbd_editor.present.simulation_study import simulation_findings
from rbd_editor.present.spares import spares_findings
from rbd_editor.present.stress_strength import stress_strength_findings
from rbd_editor.present.trade_off import trade_off_findings
from rbd_editor.present.up_down import up_down_findings
from rbd_editor.present.voting import voting_findings

PRESENTERS: dict[type[Study], Callable[[Project, Any, Budget], Findings]] = {
    SimulationStudy: simulation_findings,
    SparesStudy: spares_findings,
    ReplacementStudy: replacement_findings,
    TradeOffStudy: trade_off_findings,
    AllocationStudy: allocation_findings,
    ImprovementStudy: improvement_findings,
    ArrangementStudy: arrangement_findings,
    OptimisationStudy: optimisation_findings,
    FmecaStudy: fmeca_findings,
    VotingStudy: voting_findings,
    DeratingStudy: derating_findings,
    ComparisonStudy: comparison_findings,
    LifeDataStudy: life_data_findings,
    AcceleratedStudy: accelerated_findings,
    PredictionStudy: prediction_findings,
    UpDownStudy: up_down_findings,
    LifeTestStudy: life_test_findings,
    DemonstrationStudy: demonstration_findings,
    AcceptanceStudy: acceptance_findings,
    BayesStudy: bayes_findings,
    StressStrengthStudy: stress_strength_findings,
}


def findings_of(project: Project, study: Study, budget: Budget | None = None) -> Findings:
    """Raises RbdError where the study cannot be worked out."""
    findings = PRESENTERS[type(study)](project, study, budget or Budget())
    # A study's tab has no list of problems. One that gives a law speaks for that law itself.
    if isinstance(study, LawSource) or not (texts := stale_texts(project)):
        return findings
    first, *rest = findings.sections
    first = replace(first, items=(*(Note(text, Tone.WARNING) for text in texts), *first.items))
    return replace(findings, sections=(first, *rest))


def study_sections(project: Project, study: Study, budget: Budget | None = None) -> list[Section]:
    """Under the study's name. One that cannot be worked out says why."""
    title = tr("Study: {name}", name=study.name)
    try:
        findings = findings_of(project, study, budget)
        first, *rest = *findings.sections, *findings.appendix()
    except RbdError as error:
        reason = tr("It cannot be worked out. {reason}", reason=str(error))
        return [Section(title, (Note(reason, Tone.WARNING),))]
    about = [first.title] if first.title != study.name else []
    if study.diagram and len(project.diagrams) > 1:
        about.append(tr('Diagram "{name}"', name=study.diagram))
    lead: list[Item] = [Note(" — ".join(about))] if about else []
    return [
        Section(title, (*lead, *first.items)),
        *(replace(section, title=f"{study.name}: {section.title}") for section in rest),
    ]
