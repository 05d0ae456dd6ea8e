"""`rbd petri`."""

import dataclasses

from rbd_editor.cli.options import DiagramName, File, Json, opened_project
from rbd_editor.cli.output import print_json, print_sections
from rbd_editor.common.errors import RbdError
from rbd_editor.common.i18n import tr

HELP = tr("The markings, bounds and deadlocks of a Petri net.")


def run(file: File, diagram: DiagramName = None, json: Json = False) -> None:
    from rbd_editor.analysis.nets.reachability import past_the_limit, reachability_of
    from rbd_editor.model.petri import PetriNet
    from rbd_editor.present.nets.reachability import reachability_sections

    project = opened_project(file)
    try:
        net = project.diagram(diagram)
        if not isinstance(net, PetriNet):
            raise RbdError(tr('"{name}" is no Petri net.', name=net.name))
        result = reachability_of(net)
        if result.bounded is None:
            raise RbdError(past_the_limit(result))
    except RbdError as error:
        raise RbdError(f"{file}: {error}") from None
    if json:
        print_json({"diagram": net.name} | dataclasses.asdict(result))
    else:
        print_sections(reachability_sections(net, result))
