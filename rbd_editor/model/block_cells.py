"""A block as a row of cells, for the table of blocks and for rows pasted from a spreadsheet."""

import math
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from pydantic import ValidationError

from rbd_editor.common.entry import read_number
from rbd_editor.common.errors import InputError, with_suggestion
from rbd_editor.common.i18n import mark, tr
from rbd_editor.common.records import Dimension
from rbd_editor.common.validation import why_refused
from rbd_editor.laws.base import Law
from rbd_editor.laws.catalogue import LAWS
from rbd_editor.laws.fixed import Constant
from rbd_editor.laws.weibull_family import Exponential
from rbd_editor.model.blocks import Block, Component, Equipment, Junction, LoadSharing, Standby
from rbd_editor.model.diagram import Diagram
from rbd_editor.model.edits import usual_life
from rbd_editor.model.gates import GATE_TITLES, Gate, House
from rbd_editor.model.project import Project


@dataclass(frozen=True)
class Column:
    label: str
    # None for text.
    dimension: Dimension | None = None


PARAMETERS = {
    "rate": Column(mark("Failure rate"), Dimension.RATE),
    "mean": Column(mark("Mean"), Dimension.TIME),
    "reliability": Column(mark("Reliability"), Dimension.PROBABILITY),
    "unreliability": Column(mark("Unreliability"), Dimension.PROBABILITY),
    "shape": Column(mark("Shape"), Dimension.PLAIN),
    "scale": Column(mark("Scale"), Dimension.TIME),
}
for _law in LAWS.values():
    for _name, _about in _law.described_fields().items():
        PARAMETERS.setdefault(_name, Column(_about.label, _about.dimension))

COLUMNS = {
    "name": Column(mark("Name")),
    "law": Column(mark("Life law")),
    **PARAMETERS,
    "k": Column(mark("Needed"), Dimension.COUNT),
    "n": Column(mark("Units"), Dimension.COUNT),
    "mttr": Column(mark("MTTR"), Dimension.TIME),
    "duty": Column(mark("Duty"), Dimension.PROBABILITY),
    "part_number": Column(mark("Part number")),
    "description": Column(mark("Description")),
    "id": Column(mark("Id")),
}
# For a block whose own law lacks the parameters that were entered, in order of preference.
_IMPLIED_KINDS = ("exponential", "fixed", "weibull", "normal", "lognormal", "constant")


def cell_value(project: Project, block: Block, column: str, derived: bool = False) -> Any:
    """None where the block has no such value; or, unless `derived`, only its alternative."""
    block = project.seen(block)
    if column == "name":
        return block.label
    if column == "mttr":
        repair = block.__dict__.get("repair")
        return repair and _repair_cell(project.resolve(repair))
    if column == "n" and isinstance(block, Standby):
        return len(block.units)
    if column == "law" and isinstance(block, Gate):
        return tr(GATE_TITLES[block.kind])
    if column == "law" and not isinstance(block, Junction | Equipment):
        return tr(block.title)
    if column == "law" and isinstance(block, Junction):
        return tr("Vote") if block.k > 1 else tr("Junction")
    if not isinstance(block, Equipment) or column not in ("law", *PARAMETERS):
        return getattr(block, column, None)
    if column == "law":
        return block.life if isinstance(block.life, str) else tr(block.life.title)
    law = project.resolve(block.life)
    if derived and column in law.alternatives:
        return law.value_of(column)
    field = type(law).model_fields.get(column)
    return getattr(law, column) if field and getattr(law, column) != field.default else None


def _repair_cell(law: Law) -> float | str:
    """The mean, where one number says all; otherwise the law's kind."""
    if isinstance(law, Exponential) and not law.location and law.rate != 0:
        return law.value_of("mean")
    return law.value if isinstance(law, Constant) else tr(law.title)


def _repair(project: Project, block: Equipment, mean: float) -> Law | str | None:
    law = block.repair and project.resolve(block.repair)
    if law and _repair_cell(law) == mean:
        return block.repair
    if law and isinstance(_repair_cell(law), str):
        raise InputError(tr("{field}: edit this block in the Inspector.", field=tr("MTTR")))
    return Constant(value=mean) if isinstance(law, Constant) else Exponential(mean=mean)


def sharing_remarks(diagram: Diagram, changed: Iterable[Block]) -> list[str]:
    """Tells of blocks that an entry has parted from their named law."""
    new = {block.id: block for block in changed if isinstance(block, Equipment)}
    parted = {
        old.life: None
        for old in diagram.pick(new)
        if isinstance(old, Equipment)
        and isinstance(old.life, str)
        and isinstance(new[old.id].life, Law)
    }
    return [
        tr('The named law "{name}" is unchanged; what was edited no longer shares it.', name=name)
        for name in parted
    ]


def with_cells(project: Project, block: Block, cells: Mapping[str, str]) -> Block:
    """The block with these cells typed in. Empty numbers are left as they are.

    A parameter that differs from a named law's ends the sharing. A shared block comes back as
    the component that it stands for.
    """
    block = project.seen(block)
    values: dict[str, Any] = {}
    for column, text in cells.items():
        dimension = COLUMNS[column].dimension
        if column == "mttr" and text.strip() == cell_value(project, block, column):
            continue
        try:
            if dimension is None:
                values[column] = text.strip()
            elif text.strip():
                values[column] = read_number(text, dimension, project.time_unit).value
        except InputError as error:
            raise InputError(f"{tr(COLUMNS[column].label)}: {error}") from None
    values.pop("id", None)
    law = values.pop("law", "")
    drawn_only = [tr("Vote"), tr("Junction"), tr("Standby"), tr("Subdiagram"), tr("State")]
    drawn_only += map(tr, (*GATE_TITLES.values(), House.title))
    if isinstance(block, Gate) and law not in ("", tr(GATE_TITLES[block.kind])):
        raise InputError(tr("{field}: edit this block in the Inspector.", field=tr("Kind")))
    if law in drawn_only and law not in project.laws and isinstance(block, Equipment):
        raise InputError(tr("{kind}: such a block can only be drawn on the canvas.", kind=law))
    if isinstance(block, Standby) and values.get("n") == len(block.units):
        del values["n"]
    parameters = {name: values.pop(name) for name in PARAMETERS if name in values}
    if values.get("name") == block.label:
        del values["name"]
    try:
        if not isinstance(block, Equipment):
            extra = [*parameters, *(values.keys() - type(block).model_fields.keys())]
            extra += ["law"] * (law not in ("", *drawn_only))
            if extra:
                field = tr(COLUMNS[extra[0]].label)
                if isinstance(block, Junction):
                    raise InputError(tr("A junction has no {field}.", field=field))
                raise InputError(tr("{field}: edit this block in the Inspector.", field=field))
            return block.changed(**values)
        if "mttr" in values:
            values["repair"] = _repair(project, block, values.pop("mttr"))
        values["life"] = _life(project, block.life, law, parameters)
        return _regrouped(block, values)
    except ValidationError as error:
        culprit = COLUMNS.get(str((error.errors()[0]["loc"] or [""])[-1]))
        place = f"{tr(culprit.label)}: " if culprit else ""
        raise InputError(place + why_refused(error)) from None


def _regrouped(block: Equipment, values: dict[str, Any]) -> Block:
    """A number of units without a number needed is a quantity in series, unless k < n already."""
    if isinstance(block, LoadSharing):
        return block.changed(**values)
    k, n = block.k_and_n()
    units = values.pop("n", n)
    is_quantity = k == n and getattr(block, "rule", "k_of_n") == "k_of_n"
    needed = values.pop("k", units if is_quantity else k)
    if isinstance(block, Component) and (units, needed) == (1, 1):
        return block.changed(**values)
    return block.as_group(**values, n=units, k=needed)


def _life(project: Project, life: Law | str, choice: str, given: dict[str, float]) -> Law | str:
    kind = None
    if choice in project.laws:
        life = choice
    elif choice:
        kind = _kind_called(choice, project)
    old = project.resolve(life)
    candidates = [kind] if kind else [type(old), *map(LAWS.__getitem__, _IMPLIED_KINDS)]
    fitting = next((law for law in candidates if given.keys() <= law.model_fields.keys()), None)
    if not fitting:
        names = ", ".join(tr(COLUMNS[name].label) for name in given)
        raise InputError(tr("The law does not have these parameters: {names}.", names=names))
    start = old if type(old) is fitting else fitting.typical(usual_life(project.mission_time))
    law = _with_parameters(start, given)
    return life if law == old and not kind else law


def _kind_called(name: str, project: Project) -> type[Law]:
    for key, law in LAWS.items():
        if name.casefold() in map(str.casefold, (key, law.title, tr(law.title))):
            return law
    message = tr('There is no law "{name}".', name=name)
    raise InputError(with_suggestion(message, name, [*LAWS, *project.laws]))


def _with_parameters(law: Law, given: dict[str, float]) -> Law:
    """Of two alternatives, the first is kept, and the second must agree to a rounded figure."""
    alternatives = [name for name in law.alternatives if name in given]
    cleared = dict.fromkeys(law.alternatives) if alternatives else {}
    kept = {name: value for name, value in given.items() if name not in alternatives[1:]}
    law = law.changed(**(cleared | kept))
    for name in alternatives[1:]:
        if not math.isclose(law.value_of(name), given[name], rel_tol=1e-2):
            first, second = (tr(COLUMNS[key].label) for key in alternatives)
            raise InputError(tr("{a} and {b} disagree. Give only one.", a=first, b=second))
    return law


def lacking_parameters(law: Law, columns: Collection[str]) -> list[str]:
    """The labels of the parameters that `law` needs and the columns do not give."""
    needed = [[name] for name, field in type(law).model_fields.items() if field.is_required()]
    return [
        tr(COLUMNS[names[0]].label) if names[0] in COLUMNS else names[0]
        for names in [*needed, law.alternatives]
        if names and not any(name in columns for name in names)
    ]
