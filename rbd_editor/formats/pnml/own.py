"""What PNML has no label for is kept in <toolspecific>, as JSON with the keys of a project file."""

import json
from collections.abc import Collection
from typing import Any
from xml.etree import ElementTree

from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.formats.exchange.xml import Element
from rbd_editor.formats.json_text import read_json
from rbd_editor.formats.pnml.labels import fault

TOOL = "RBD Editor"
_VERSION = "1"
NODE_KEYS = ("id", "name", "part_number", "description", "colour", "delay", "weight")
NET_KEYS = ("name", "down", "notes")
PROJECT_KEYS = ("title", "time_unit", "mission_time", "laws")


def write_own(parent: ElementTree.Element, data: dict[str, Any]) -> None:
    if data:
        holder = ElementTree.SubElement(parent, "toolspecific", tool=TOOL, version=_VERSION)
        ElementTree.SubElement(holder, "json").text = json.dumps(data, ensure_ascii=False)


def read_own(element: Element, keys: Collection[str]) -> dict[str, Any]:
    holder = next((t for t in element.all("toolspecific") if t.get("tool") == TOOL), None)
    if holder is None:
        return {}
    if holder.get("version") != _VERSION:
        raise fault(element, tr("it was written by a newer RBD Editor."))
    try:
        data = read_json("".join(part.text for part in holder.all("json")).encode())
    except InputError:
        data = None
    if not isinstance(data, dict) or data.keys() - keys or not isinstance(data.get("id", ""), str):
        raise fault(element, tr("what RBD Editor keeps in <toolspecific> is damaged."))
    return data
