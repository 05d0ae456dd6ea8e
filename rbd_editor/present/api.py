"""The working, as scripts ask for it."""

from dataclasses import dataclass

from rbd_editor.analysis.addresses import address_of
from rbd_editor.analysis.arguments import checked_time
from rbd_editor.analysis.system import System
from rbd_editor.analysis.tree_working import work_out_tree
from rbd_editor.analysis.working import work_out
from rbd_editor.common.i18n import tr
from rbd_editor.model.markov import MarkovDiagram
from rbd_editor.model.petri import PetriNet
from rbd_editor.model.project import Project
from rbd_editor.present.formulas import system_formula
from rbd_editor.present.method import method_section
from rbd_editor.present.plain_text import as_lines
from rbd_editor.present.sections import Section
from rbd_editor.present.tree_working import top_formula, tree_working_sections
from rbd_editor.present.working import working_sections


@dataclass(frozen=True)
class Explanation:
    """`formula` and `latex` give R, or a fault tree's Q, in terms of its parts'; or None."""

    sections: list[Section]
    formula: str | None
    latex: str | None
    # The id and label of each block that could be the pivot.
    pivots: tuple[tuple[str, str], ...] = ()

    def __str__(self) -> str:
        return "\n".join(as_lines(self.sections))


def explain(
    project: Project,
    time: float | None = None,
    *,
    pivot: str | None = None,
    diagram: str | None = None,
) -> Explanation:
    """The calculation step by step. `pivot` is the block to decompose on first."""
    return explain_system(System(project, diagram), time, pivot)


def explain_system(
    system: System, time: float | None = None, pivot: str | None = None
) -> Explanation:
    time = checked_time(system.project.mission_time if time is None else time, tr("The time"))
    if isinstance(system.diagram, PetriNet):
        from rbd_editor.present.nets.working import net_working

        closing = [] if system.faults else [method_section(system, time)]
        return Explanation([*net_working(system, time), *closing], None, None)
    if isinstance(system.diagram, MarkovDiagram):
        from rbd_editor.present.markov_working import markov_working

        return Explanation(
            [*markov_working(system, time), method_section(system, time)], None, None
        )
    pivot = (
        address_of(system.project, system.diagram, pivot).text if pivot else system.project.pivot
    )
    if system.is_tree:
        return _explain_tree(system, time, pivot)
    method, working = method_section(system, time), work_out(system, time, pivot)
    formulas = [
        f"R = {system_formula(working.result, latex)}" if working else None
        for latex in (False, True)
    ]
    pivots = tuple((block.id, block.label) for block in system.blocks) if working else ()
    sections = [*working_sections(system, time, working), method]
    return Explanation(sections, formulas[0], formulas[1], pivots)


def _explain_tree(system: System, time: float, pivot: str | None) -> Explanation:
    working = work_out_tree(system, time, pivot)
    sections = [*tree_working_sections(system, time, working), method_section(system, time)]
    if not working:
        return Explanation(sections, None, None)
    pivots = tuple((leaf.block.id, leaf.block.label) for leaf in working.leaves if leaf.block)
    return Explanation(sections, top_formula(working), top_formula(working, latex=True), pivots)
