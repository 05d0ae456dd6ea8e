"""What there is to show of a repaired system: for the docks to offer and the report to print."""

import contextlib
import dataclasses

from rbd_editor.analysis.chains import chain_of
from rbd_editor.analysis.repairables import has_repair, repairables_of
from rbd_editor.analysis.system import System
from rbd_editor.common.errors import InputError, RbdError
from rbd_editor.common.i18n import mark, tr
from rbd_editor.model.blocks import Equipment, Standby
from rbd_editor.model.markov import MarkovDiagram
from rbd_editor.model.petri import PetriNet
from rbd_editor.model.state_model import StateModel
from rbd_editor.present.availability import (
    AVAILABILITY_PLOTS,
    availability_plot,
    availability_sections,
)
from rbd_editor.present.maintainability import (
    MAINTAINABILITY_PLOTS,
    maintainability_plot,
    maintainability_sections,
)
from rbd_editor.present.markov import PLOTS, markov_plots, markov_sections
from rbd_editor.present.sections import Note, Plot, Section

REPAIR_PLOTS = {
    **AVAILABILITY_PLOTS,
    **MAINTAINABILITY_PLOTS,
    "first_failure": mark("R with repair"),
    "states": PLOTS["states"],
}
# The report adds the chain of a block diagram unasked, so only where that is quick.
_MOST_UNITS_IN_A_REPORTED_CHAIN = 6


def view_sections(system: System, view: str) -> list[Section]:
    """`view` is "availability", "maintainability" or "markov"."""
    if view == "markov":
        return markov_sections(system)
    if isinstance(system.diagram, PetriNet) and system.diagram.stays_down:
        raise InputError(tr("No arc leaves the down place, so the availability is the same as R."))
    if not has_repair(system):
        raise InputError(
            tr("No block is repaired yet. Select blocks, and choose a repair law in the Inspector.")
        )
    if view == "maintainability":
        return maintainability_sections(system)
    project = system.project
    if project.availability_since > project.mission_time:
        raise InputError(tr('"Mean from" is later than the mission time.'))
    return availability_sections(system, project.availability_since)


def plots_offered(system: System) -> list[str]:
    if isinstance(system.diagram, StateModel):
        return [*AVAILABILITY_PLOTS, "states"]
    return list(REPAIR_PLOTS) if has_repair(system) else []


def repair_plot(
    system: System, kind: str, end: float | None = None, log_x: bool = False, log_y: bool = False
) -> Plot:
    """`kind` is one of REPAIR_PLOTS."""
    if kind in MAINTAINABILITY_PLOTS:
        return maintainability_plot(system, kind, end, log_x, log_y)
    if kind in AVAILABILITY_PLOTS and not isinstance(system.diagram, MarkovDiagram):
        return availability_plot(system, kind, end, log_x, log_y)
    key = "reliability" if kind == "first_failure" else kind
    plot = markov_plots(system, end, log_x, log_y, [key])[key]
    return dataclasses.replace(plot, y_label=tr(REPAIR_PLOTS[kind]))


def availability_report(system: System) -> list[Section]:
    if not has_repair(system):
        return []
    try:
        sections = view_sections(system, "availability")
    except InputError as error:
        return [Section(tr("Availability"), (Note(str(error)),))]
    return [*sections, *_curves(system, tr("Availability over time"), list(AVAILABILITY_PLOTS))]


def maintainability_report(system: System) -> list[Section]:
    # There are no curves where no block has a repair law of its own.
    curves = _curves(system, tr("Repair times"), list(MAINTAINABILITY_PLOTS))
    return [*maintainability_sections(system), *curves] if curves else []


def markov_report(system: System) -> list[Section]:
    if isinstance(system.diagram, MarkovDiagram):
        return [*markov_sections(system)[-1:], *_curves(system, tr("States over time"), ["states"])]
    with contextlib.suppress(RbdError):
        if isinstance(system.diagram, PetriNet):
            return [
                *markov_sections(system)[2:],
                *_curves(system, tr("States over time"), ["states"]),
            ]
        if has_repair(system) and _has_few_units(system):
            # Apart, since at half a page's width the states' legend hides their curves.
            return [
                *markov_sections(system),
                *_curves(system, tr("The chain over time"), ["first_failure"]),
                *_curves(system, tr("States over time"), ["states"]),
            ]
    return []


def _curves(system: System, title: str, kinds: list[str]) -> list[Section]:
    plots = []
    for kind in kinds:
        # Small chances that settle early show only on logarithmic axes.
        is_small = kind in ("unavailability", "states")
        try:
            plots.append(repair_plot(system, kind, log_x=is_small, log_y=is_small))
        except RbdError:
            return []
    return [Section(title, tuple(plots))]


def _has_few_units(system: System) -> bool:
    if system.nest.top.size > _MOST_UNITS_IN_A_REPORTED_CHAIN:
        return False
    units = 0
    for part in repairables_of(system).parts:
        if isinstance(part.block, Equipment):
            units += part.block.k_and_n()[1]
        elif isinstance(part.block, Standby):
            units += len(part.block.units)
        elif part.chain:
            units += (len(chain_of(part.chain, system.budget)) - 1).bit_length()
    return units <= _MOST_UNITS_IN_A_REPORTED_CHAIN
