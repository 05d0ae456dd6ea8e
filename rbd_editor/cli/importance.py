"""`rbd importance`."""

from rbd_editor.cli.options import (
    DiagramName,
    Failed,
    File,
    Json,
    Time,
    Working,
    opened_system,
    warn_of_negation,
)
from rbd_editor.cli.output import print_json, print_sections
from rbd_editor.common.i18n import tr
from rbd_editor.present.listing import is_in_full

HELP = tr("How much each block matters, by six measures.")


def run(
    file: File,
    time: Time = None,
    failed: Failed = None,
    working: Working = None,
    diagram: DiagramName = None,
    json: Json = False,
) -> None:
    from rbd_editor.analysis.importance import MEASURES, importance_of
    from rbd_editor.analysis.nets.as_tree import with_blocks
    from rbd_editor.present.importance import importance_section

    with opened_system(file, diagram, None, failed, working, time=time) as opened:
        system = with_blocks(opened)
        result = importance_of(system, time)
    warn_of_negation(file, system)
    if json:
        blocks = {
            block: {name: getattr(result, name)[row] for name in MEASURES}
            for row, block in enumerate(result.blocks)
        }
        print_json(
            {
                "time": result.time,
                "exact": result.exact,
                "coherent": system.coherent,
                "blocks": blocks,
            }
        )
    elif section := importance_section(system, result, most=None, with_plot=is_in_full()):
        print_sections([section])
