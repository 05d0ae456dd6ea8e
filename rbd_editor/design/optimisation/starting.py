"""Inputs to start a study from."""

from collections.abc import Collection
from typing import Any

from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.design.optimisation.blocks import why_fixed
from rbd_editor.model.blocks import Equipment
from rbd_editor.model.diagram import Diagram
from rbd_editor.model.studies.optimisation import OptimisationStudy, Option, Resource

_MOST_LISTED = 200


def sample_inputs() -> dict[str, Any]:
    plain, rugged, cost, weight = tr("Standard"), tr("Rugged"), tr("Cost"), tr("Weight")
    rows = (
        (tr("Sensor"), plain, 0.9, 2, 1),
        (tr("Sensor"), rugged, 0.96, 4, 2),
        (tr("Controller"), plain, 0.95, 6, 2),
        (tr("Controller"), rugged, 0.99, 11, 3),
        (tr("Actuator"), plain, 0.85, 5, 6),
        (tr("Actuator"), rugged, 0.93, 9, 5),
    )
    return {
        "resources": [Resource(name=cost, limit=40), Resource(name=weight, limit=25)],
        "options": [
            Option(subsystem=subsystem, option=option, reliability=r, uses={cost: c, weight: w})
            for subsystem, option, r, c, w in rows
        ],
    }


def inputs_from(diagram: Diagram, chosen: Collection[str]) -> dict[str, Any]:
    """Each unit costs 1, and there is money for half as many again. Empty if no block suits."""
    blocks = _open_to_change(diagram)
    blocks = ([block for block in blocks if block.id in chosen] or blocks)[:_MOST_LISTED]
    if not blocks:
        return {}
    units, cost = sum(block.k_and_n()[1] for block in blocks), tr("Cost")
    return {
        "diagram": diagram.name,
        "resources": [Resource(name=cost, limit=units + (units + 1) // 2)],
        "options": [_as_it_is(block, cost) for block in blocks],
    }


def with_blocks_listed(diagram: Diagram, study: OptimisationStudy) -> OptimisationStudy:
    """Rows of blocks that are not in the diagram go, and each block without a row gets one."""
    kept = [option for option in study.options if diagram.pick([option.subsystem])]
    listed = {option.subsystem for option in kept}
    resources = study.resources or (Resource(name=tr("Cost")),)
    cost = resources[study.cost_place()].name
    more = [_as_it_is(block, cost) for block in _open_to_change(diagram) if block.id not in listed]
    if not (kept or more):
        raise InputError(tr("The diagram has no component or group that could take more units."))
    return study.changed(resources=resources, options=kept + more)


def _open_to_change(diagram: Diagram) -> list[Equipment]:
    return [block for block in diagram.equipment() if not why_fixed(diagram, block)]


def _as_it_is(block: Equipment, cost: str) -> Option:
    return Option(subsystem=block.id, option=tr("As drawn"), uses={cost: 1})
