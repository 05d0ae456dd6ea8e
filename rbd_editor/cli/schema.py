"""`rbd schema`."""

from rbd_editor.cli.output import print_json
from rbd_editor.common.i18n import tr

HELP = tr("Print the JSON Schema of the project file.")


def run() -> None:
    from rbd_editor.formats.rbd import json_schema

    print_json(json_schema())
