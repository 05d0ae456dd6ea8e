"""Presents the working of a Petri net: what it can reach, its matrix, and its Markov chain."""

import contextlib

from rbd_editor.analysis.nets.flow import flow_of
from rbd_editor.analysis.nets.reachability import MOST_UNASKED, reachability_of
from rbd_editor.analysis.system import System
from rbd_editor.common.errors import TooComplexError
from rbd_editor.common.i18n import tr
from rbd_editor.model.petri import PetriNet
from rbd_editor.present.markov_working import markov_working
from rbd_editor.present.nets.matrix import matrix_section, matrix_sets_section
from rbd_editor.present.nets.reachability import reachability_sections
from rbd_editor.present.sections import Note, Section, Tone


def net_working(system: System, time: float | None = None) -> list[Section]:
    """Most of it needs no down place and no delays."""
    net = system.diagram
    assert isinstance(net, PetriNet)
    try:
        sections = reachability_sections(net, reachability_of(net, system.budget, MOST_UNASKED))
    except TooComplexError as error:
        sections = [Section(tr("Reachability"), (Note(str(error), Tone.WARNING),))]
    matrix, flow = [matrix_section(net), matrix_sets_section(net, system.budget)], flow_of(net)
    # A net that is made from blocks is there for the sake of its matrix.
    sections = sections + matrix if isinstance(flow, str) else matrix + sections
    if not system.faults and (isinstance(flow, str) or flow.repaired):
        with contextlib.suppress(TooComplexError):
            sections += markov_working(system, time)
    return sections
