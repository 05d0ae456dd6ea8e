"""`rbd maintainability`."""

from rbd_editor.cli.options import DiagramName, File, Json, Times, opened_system
from rbd_editor.cli.output import print_json, print_sections
from rbd_editor.common.i18n import tr

HELP = tr("The chance that a repair is done by a time, MTTR and the 95% repair time.")


def run(file: File, time: Times = None, diagram: DiagramName = None, json: Json = False) -> None:
    from rbd_editor.analysis.maintainability import maintainability_of
    from rbd_editor.present.maintainability import maintainability_sections

    with opened_system(file, diagram) as system:
        result = maintainability_of(system, time or None)
        sections = [] if json else maintainability_sections(system, result.times.tolist())
    if not json:
        print_sections(sections)
        return
    points = zip(result.times, result.maintainability, result.repair_rate, strict=True)
    print_json(
        {
            "diagram": system.diagram.name,
            "time_unit": system.project.time_unit,
            "mttr": result.mttr,
            "median": result.median,
            "max_95": result.max_95,
            "points": [{"time": t, "maintainability": m, "repair_rate": r} for t, m, r in points],
            "blocks": {
                block: {"share": share, "mttr": mttr}
                for block, (share, mttr) in result.blocks.items()
            },
        }
    )
