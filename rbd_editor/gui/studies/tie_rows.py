"""The row that chooses the block for a study's law."""

from typing import Any

from rbd_editor.common.i18n import tr
from rbd_editor.gui.document import Document
from rbd_editor.gui.inspector.form import Form
from rbd_editor.gui.studies.kind import block_in_hand
from rbd_editor.gui.studies.rows import add_block_row
from rbd_editor.model.lenses import Lens


def chosen_block(document: Document) -> dict[str, Any]:
    block = block_in_hand(document)
    return {"diagram": document.diagram.name, "block": block.id} if block else {}


def add_tie_rows(form: Form, study: Lens) -> None:
    add_block_row(form, study, lambda *_: {}, tr("None: only a named law"))
