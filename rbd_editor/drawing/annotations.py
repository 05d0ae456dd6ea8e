"""What an analysis adds to the drawing: figures on the blocks, live paths, and colours."""

import contextlib
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF, QSizeF
from PySide6.QtGui import QColor, QLinearGradient, QPainter

from rbd_editor.analysis.importance import MEASURES, importance_of
from rbd_editor.analysis.system import System
from rbd_editor.analysis.what_if import live_nodes
from rbd_editor.common.errors import TooComplexError
from rbd_editor.common.i18n import tr
from rbd_editor.common.numbers import format_number
from rbd_editor.drawing.nodes import CauseMark, Status
from rbd_editor.drawing.text import elided, font, width_of
from rbd_editor.drawing.theme import Theme
from rbd_editor.model.blocks import is_repaired
from rbd_editor.model.diagram import Diagram
from rbd_editor.model.fault_tree import FaultTree
from rbd_editor.model.markov import MarkovDiagram
from rbd_editor.model.petri import PetriNet
from rbd_editor.model.project import Project
from rbd_editor.present.allocation_marks import Marks, allocation_marks, study_on_canvas
from rbd_editor.present.blocks import block_chances, own_chances
from rbd_editor.present.derating_marks import derating_marks

# One hue that only darkens, so that it reads the same in grey and to every eye.
_RAMP = np.array([(255, 245, 235), (253, 174, 107), (217, 72, 1), (127, 39, 4)])
# Of a block that misses its allocation, and of one that meets it.
_STANDINGS = {True: "#fdae6b", False: "#d6eaf8"}
LEGEND_SIZE = QSizeF(176, 54)


class Scale(NamedTuple):
    """What the blocks are coloured by, and the powers of ten at the two ends."""

    title: str
    low: int
    high: int


@dataclass(frozen=True)
class Annotations:
    statuses: Mapping[str, Status] = field(default_factory=dict)
    # In a what-if, the nodes that still carry the signal.
    live: set[str] | None = None
    # What the legend explains.
    scale: Scale | Marks | None = None
    forced: int = 0


def annotate(
    system: System, time: float, what_if: bool = False, latest: Project | None = None
) -> Annotations:
    """`latest` may have newer studies than the system's project."""
    return _ANNOTATORS[type(system.diagram)](system, time, what_if, latest)


def _of_blocks(system: System, time: float, what_if: bool, latest: Project | None) -> Annotations:
    chances = block_chances(system, time)
    connected = system.structure.connected
    # While nothing reaches the end, every block is unused; marking them all would say nothing.
    unused = set(system.structure.unused if connected else ())
    forced, causes = sum(1 for _ in system.nest.forcings()), _causes(system)
    has_paths = connected and system.diagram.terminals
    live = live_nodes(system) if has_paths and (what_if or forced) else None
    title, values = _colouring(system, time, chances)
    free = {b: v for b, v in values.items() if b not in system.forced and not math.isnan(v)}
    scale = _scale(title, list(free.values())) if free else None
    fills = {block: _shade(value, scale) for block, value in free.items()} if scale else {}
    study = study_on_canvas(latest or system.project, system.diagram.name)
    is_shown = study and time == system.project.mission_time
    marks = allocation_marks(system, study) if study and is_shown else None
    marks = marks or derating_marks(latest or system.project, system.diagram)
    marked = marks.blocks if marks else {}
    if not scale:
        fills = {
            b: _STANDINGS[mark.misses] for b, mark in marked.items() if mark.misses is not None
        }
    statuses = {
        block.id: Status(
            chances.get(block.id),
            system.forced.get(block.id),
            unused=block.id in unused,
            dead=live is not None and block.id not in live,
            fill=fills.get(block.id, ""),
            allocation=marked[block.id].text if block.id in marked else "",
            causes=causes.get(block.id, ()),
            repaired=is_repaired(system.project.seen(block)),
        )
        for block in system.diagram.blocks
    }
    return Annotations(statuses, live, scale or marks, forced)


def _of_states(system: System, time: float, what_if: bool, latest: Project | None) -> Annotations:
    chain, chances = system.diagram, block_chances(system, time)
    assert isinstance(chain, MarkovDiagram)
    starts = zip(chain.blocks, chain.initial_chances(), strict=True)
    return Annotations({s.id: Status(chances.get(s.id), initial=chance) for s, chance in starts})


def _of_tree(system: System, time: float, what_if: bool, latest: Project | None) -> Annotations:
    return _with_occurrences(_of_blocks(system, time, what_if, latest), system, what_if)


def annotate_events(system: System, time: float, what_if: bool) -> Annotations:
    """What can be shown of a fault tree long before it is solved."""
    chances, causes = own_chances(system, time), _causes(system)
    statuses = {
        b.id: Status(chances.get(b.id), system.forced.get(b.id), causes=causes.get(b.id, ()))
        for b in system.diagram.blocks
    }
    forced = sum(1 for _ in system.nest.forcings())
    return _with_occurrences(Annotations(statuses, forced=forced), system, what_if)


def _with_occurrences(marked: Annotations, system: System, what_if: bool) -> Annotations:
    if not (what_if or marked.forced):
        return marked
    spared = live_nodes(system)
    statuses = {
        name: status if name in spared else replace(status, occurs=True)
        for name, status in marked.statuses.items()
    }
    return replace(marked, statuses=statuses)


def _of_net(system: System, time: float, what_if: bool, latest: Project | None) -> Annotations:
    return Annotations({place: Status(pair) for place, pair in block_chances(system, time).items()})


_ANNOTATORS: dict[type[Diagram], Callable[[System, float, bool, Project | None], Annotations]] = {
    Diagram: _of_blocks,
    MarkovDiagram: _of_states,
    FaultTree: _of_tree,
    PetriNet: _of_net,
}


def _causes(system: System) -> dict[str, tuple[CauseMark, ...]]:
    nest, numbers = system.nest, dict[str, int]()
    return {
        block.id: tuple(
            CauseMark(cause.name, cause.beta, numbers.setdefault(cause.name, len(numbers)))
            for _, cause in nest.ties_of(nest.top, block)
        )
        for block in (() if nest.top.is_plain else system.drawn)
    }


def _colouring(
    system: System, time: float, chances: Mapping[str, tuple[float, float]]
) -> tuple[str, dict[str, float]]:
    measure = system.project.colouring
    if measure == "unreliability":
        return tr("Unreliability Q"), {block: q for block, (_, q) in chances.items()}
    if measure in MEASURES and not system.faults:
        # Results says why there is no figure; the blocks keep their own.
        with contextlib.suppress(TooComplexError):
            result = importance_of(system, time)
            # A block that stands for several things takes the colour of the most important.
            values = {
                drawn: float(getattr(result, measure)[row])
                for row in reversed(result.ranking(measure))
                for drawn in system.expansion.drawn_as([result.blocks[row]])
            }
            return tr(MEASURES[measure][0]), values
    return "", {}


def _scale(title: str, values: list[float]) -> Scale:
    powers = [round(math.log10(value), 9) for value in values if 0 < value < math.inf] or [0]
    high = math.ceil(max(powers))
    return Scale(title, max(min(math.floor(min(powers)), high - 1), high - 12), high)


def _shade(q: float, scale: Scale) -> str:
    stops = np.linspace(scale.low, scale.high, len(_RAMP))
    red, green, blue = (round(np.interp(math.log10(q or 1e-300), stops, c)) for c in _RAMP.T)
    return f"#{red:02x}{green:02x}{blue:02x}"


def paint_legend(painter: QPainter, corner: QPointF, scale: Scale | Marks, theme: Theme) -> None:
    frame = QRectF(corner, LEGEND_SIZE)
    painter.setPen(QColor(theme.grid))
    painter.setBrush(QColor(theme.paper))
    painter.drawRoundedRect(frame, 4, 4)
    if isinstance(scale, Marks):
        _paint_standings(painter, frame, scale, theme)
        return
    bar = frame.adjusted(10, 22, -10, -22)
    gradient = QLinearGradient(bar.topLeft(), bar.topRight())
    for number, colour in enumerate(_RAMP.tolist()):
        gradient.setColorAt(number / (len(_RAMP) - 1), QColor(*colour))
    painter.setBrush(gradient)
    painter.drawRect(bar)
    painter.setFont(font(11))
    painter.setPen(QColor(theme.ink))
    painter.drawText(bar.topLeft() + QPointF(0, -6), tr("{title} (log scale)", title=scale.title))
    low, high = (format_number(10.0**power) for power in (scale.low, scale.high))
    painter.drawText(bar.bottomLeft() + QPointF(0, 14), low)
    painter.drawText(bar.bottomRight() + QPointF(-width_of(high, font(11)), 14), high)


def _paint_standings(painter: QPainter, frame: QRectF, marks: Marks, theme: Theme) -> None:
    painter.setFont(face := font(11))
    painter.setPen(QColor(theme.ink))
    corner = frame.topLeft() + QPointF(10, 16)
    painter.drawText(corner, elided(marks.title, face, frame.width() - 20))
    meanings = marks.meanings or (tr("misses its allocation"), tr("meets its allocation"))
    labels = dict(zip((True, False), meanings, strict=False))
    for line, (misses, label) in enumerate(labels.items() if marks.blocks else (), 1):
        painter.setBrush(QColor(_STANDINGS[misses]))
        painter.drawRect(QRectF(corner + QPointF(0, 15 * line - 9), QSizeF(14, 10)))
        painter.drawText(corner + QPointF(20, 15 * line), label)
