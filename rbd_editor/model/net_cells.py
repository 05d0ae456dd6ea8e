"""A place or transition as a row of cells, for the table of blocks."""

from pydantic import ValidationError

from rbd_editor.common.entry import read_number
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import mark, tr
from rbd_editor.common.records import Dimension
from rbd_editor.common.validation import why_refused
from rbd_editor.laws.fixed import Constant
from rbd_editor.laws.weibull_family import Exponential
from rbd_editor.model.block_cells import Column
from rbd_editor.model.blocks import Block
from rbd_editor.model.petri import NetPlace, NetTransition
from rbd_editor.model.project import Project

NET_COLUMNS = {
    "node": Column(mark("Type")),
    "tokens": Column(mark("Tokens"), Dimension.COUNT),
    "firing_rate": Column(mark("Rate"), Dimension.RATE),
    "mean_delay": Column(mark("Mean delay"), Dimension.TIME),
    "weight": Column(mark("Weight"), Dimension.PLAIN),
}


def net_cell(project: Project, block: Block, column: str) -> str | float | None:
    """None where it has no such value."""
    if not isinstance(block, NetTransition):
        return tr("Place") if column == "node" else getattr(block, column, None)
    if column in ("tokens", "weight"):
        return getattr(block, column, None)
    if block.delay is None:
        return tr("Immediate") if column == "node" else None
    law = project.resolve(block.delay)
    if column == "node":
        return block.delay if isinstance(block.delay, str) else tr(law.title)
    if isinstance(law, Exponential) and not law.location:
        return law.value_of("rate" if column == "firing_rate" else "mean")
    return law.value if isinstance(law, Constant) and column == "mean_delay" else None


def takes_entry(project: Project, block: Block, column: str) -> bool:
    """A rate or a mean delay makes an immediate transition a timed one."""
    if column == "node" or (column == "tokens") != isinstance(block, NetPlace):
        return False
    is_immediate = isinstance(block, NetTransition) and block.delay is None
    return is_immediate or net_cell(project, block, column) is not None


def with_net_cell(project: Project, block: Block, column: str, text: str) -> Block:
    """An empty entry changes nothing. A new delay parts the transition from a named law."""
    label, dimension = tr(NET_COLUMNS[column].label), NET_COLUMNS[column].dimension
    if not (dimension and text.strip()):
        return block
    try:
        value = read_number(text, dimension, project.time_unit).value
        if column in ("tokens", "weight"):
            return block.changed(**{column: value})
        if column == "firing_rate":
            return block.changed(delay=Exponential(rate=value))
        delay = block.delay if isinstance(block, NetTransition) else None
        is_fixed = delay and isinstance(project.resolve(delay), Constant)
        return block.changed(delay=Constant(value=value) if is_fixed else Exponential(mean=value))
    except ValidationError as error:
        raise InputError(f"{label}: {why_refused(error)}") from None
    except InputError as error:
        raise InputError(f"{label}: {error}") from None
