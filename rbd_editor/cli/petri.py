"""`rbd petri`."""

import dataclasses
from typing import TYPE_CHECKING, Annotated, Any

import typer

from rbd_editor.cli.options import DiagramName, File, Json, opened_project
from rbd_editor.cli.output import print_json, print_sections
from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import RbdError
from rbd_editor.common.i18n import tr

if TYPE_CHECKING:
    from rbd_editor.model.petri import PetriNet

HELP = tr("The markings, bounds and deadlocks of a Petri net, or of a diagram's net.")


def run(
    file: File,
    explain: Annotated[
        bool,
        typer.Option("--explain", help=tr("Show the incidence matrix, and the sets read from it.")),
    ] = False,
    diagram: DiagramName = None,
    json: Json = False,
) -> None:
    from rbd_editor.analysis.nets.api import net_in, whole_reachability
    from rbd_editor.analysis.nets.reachability import reachability_of
    from rbd_editor.present.nets.matrix import matrix_section, matrix_sets_section
    from rbd_editor.present.nets.reachability import reachability_sections

    project = opened_project(file)
    try:
        net = net_in(project, diagram)
        # The matrix is worth showing even where the search meets its limit.
        result = reachability_of(net) if explain else whole_reachability(net)
    except RbdError as error:
        raise RbdError(f"{file}: {error}") from None
    if json:
        extra = _matrix(net) if explain else {}
        print_json({"diagram": net.name} | dataclasses.asdict(result) | extra)
    else:
        steps = [matrix_section(net), matrix_sets_section(net, Budget())] if explain else []
        print_sections(reachability_sections(net, result) + steps)


def _matrix(net: "PetriNet") -> dict[str, Any]:
    from rbd_editor.analysis.nets.flow import flow_of
    from rbd_editor.analysis.nets.matrix_sets import matrix_sets
    from rbd_editor.model.firing import FiringRule

    rule, flow = FiringRule(net), flow_of(net)
    data: dict[str, Any] = {"incidence": {name: rule.change(name) for name in rule.takes}}
    for key, cuts in (("cut_sets", True), ("path_sets", False)):
        found = None if isinstance(flow, str) else matrix_sets(flow, cuts, Budget())
        data[key] = found[net.down] if found and net.down else None
    return data
