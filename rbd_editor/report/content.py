"""What a report says. Working it out needs no window, so it can run off the UI thread."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from rbd_editor.analysis.evaluation import evaluate_system
from rbd_editor.analysis.nets.as_tree import with_blocks
from rbd_editor.analysis.nets.flow import flow_of
from rbd_editor.analysis.system import System
from rbd_editor.analysis.tree_working import work_out_tree
from rbd_editor.analysis.working import work_out
from rbd_editor.common.errors import TooComplexError
from rbd_editor.common.i18n import mark, tr
from rbd_editor.model.diagram import Diagram
from rbd_editor.model.fault_tree import FaultTree
from rbd_editor.model.markov import MarkovDiagram
from rbd_editor.model.petri import PetriNet
from rbd_editor.model.settings import ReportSettings
from rbd_editor.model.studies.fmeca import FmecaStudy
from rbd_editor.present.band import band_or_reason, band_section
from rbd_editor.present.blocks import blocks_sections
from rbd_editor.present.curves import curves_section
from rbd_editor.present.importance import importance_section
from rbd_editor.present.markov import markov_working
from rbd_editor.present.method import method_section
from rbd_editor.present.minimal_sets import report_section
from rbd_editor.present.mission import mission_section
from rbd_editor.present.nets.working import net_working
from rbd_editor.present.repair import availability_report, maintainability_report, markov_report
from rbd_editor.present.results import life_sections, summary_section, warnings_section
from rbd_editor.present.sections import Note, Section, Tone
from rbd_editor.present.sweep import sweep_section
from rbd_editor.present.tree_working import tree_working_sections
from rbd_editor.present.working import checks_of, working_sections

_Maker = Callable[[System], Sequence[Section | None]]


def _results(system: System) -> list[Section | None]:
    return [
        mission_section(evaluate_system(system), system.project.time_unit),
        band_section(band_or_reason(system), system.project.time_unit),
        *life_sections(system),
    ]


def _importance(system: System) -> Section | None:
    try:
        return importance_section(system)
    except TooComplexError as error:
        return Section(tr("Importance"), (Note(str(error)),))


def _working(system: System) -> list[Section | None]:
    time = system.project.mission_time
    return [*working_sections(system, time, work_out(system, time, system.project.pivot))]


def _tree_working(system: System) -> list[Section]:
    time = system.project.mission_time
    # The gates of a larger tree are listed with its events already.
    working = work_out_tree(system, time, system.project.pivot)
    return (
        tree_working_sections(system, time, working) if working else checks_of(system, time, False)
    )


def _studies(system: System) -> list[Section | None]:
    from rbd_editor.present.studies import study_sections

    project = system.project
    return [s for study in project.studies for s in study_sections(project, study, system.budget)]


def _nothing(system: System) -> list[Section]:
    return []


def _of_flow(make: _Maker) -> _Maker:
    """Only a net in which the tokens of failures flow to the top has blocks. Working says so."""

    def made(system: System) -> Sequence[Section | None]:
        assert isinstance(system.diagram, PetriNet)
        return [] if isinstance(flow_of(system.diagram), str) else make(with_blocks(system))

    return made


# The parts that the user may choose, in the order they are printed. The summary and the warnings
# are not among them: a report without its caveats would mislead.
PARTS: dict[str, tuple[str, _Maker]] = {
    "diagram": (mark("Diagram"), lambda system: []),
    "blocks": (mark("Blocks"), lambda system: [*blocks_sections(system)]),
    "results": (mark("Results"), _results),
    "curves": (mark("Curves"), lambda system: [curves_section(system)]),
    "availability": (mark("Availability"), availability_report),
    "maintainability": (mark("Maintainability"), maintainability_report),
    "markov": (mark("Markov chain"), markov_report),
    "importance": (mark("Importance"), lambda system: [_importance(system)]),
    "cuts": (mark("Cut sets"), lambda system: [report_section(system, cuts=True)]),
    "paths": (mark("Path sets"), lambda system: [report_section(system, cuts=False)]),
    "sweep": (mark("Sweep"), lambda system: [sweep_section(system)]),
    "studies": (mark("Studies"), _studies),
    "working": (mark("Working"), _working),
    "method": (
        mark("Method"),
        lambda system: [method_section(system, system.project.mission_time)],
    ),
}
_ONLY_OF_BLOCKS: dict[str, _Maker] = dict.fromkeys(("importance", "cuts", "paths"), _nothing)
# The parts that a type of diagram makes in its own way.
_OWN_PARTS: dict[type[Diagram], dict[str, _Maker]] = {
    FaultTree: {"working": _tree_working},
    MarkovDiagram: _ONLY_OF_BLOCKS | {"working": markov_working},
    PetriNet: {name: _of_flow(PARTS[name][1]) for name in _ONLY_OF_BLOCKS}
    | {"working": net_working},
}


@dataclass(frozen=True)
class Content:
    system: System
    settings: ReportSettings
    file_name: str
    summary: Section
    sections: list[Section]

    @property
    def title(self) -> str:
        return self.system.project.title or Path(self.file_name).stem or self.system.diagram.name


def gather(system: System, settings: ReportSettings, file_name: str) -> Content:
    own = _OWN_PARTS.get(type(system.diagram), {})
    if isinstance(net := system.diagram, PetriNet) and net.places and net.down is None:
        # Such a net has no reliability, but what it can reach is still worth a report.
        summary = Section(tr("Summary"), (Note(system.faults[0].text, Tone.WARNING),))
        own = dict.fromkeys(PARTS.keys() - {"blocks", "studies"}, _nothing) | {
            "working": net_working
        }
    elif not system.diagram.blocks and any(
        isinstance(s, FmecaStudy) for s in system.project.studies
    ):
        # A worksheet can stand by itself.
        summary = Section(tr("Summary"), (Note(tr("No diagram is drawn.")),))
        sections = [section for section in _studies(system) if section]
        return Content(system, settings.replaced(omit=("diagram",)), file_name, summary, sections)
    else:
        summary = summary_section(system)
    makers = [own.get(name, make) for name, (_, make) in PARTS.items() if name not in settings.omit]
    sections = [section for make in makers for section in make(system) if section]
    if system.problems:
        sections.append(warnings_section(system.problems))
    return Content(system, settings, file_name, summary, sections)
