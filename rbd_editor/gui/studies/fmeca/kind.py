"""An FMECA among the kinds of study."""

from typing import Any

from rbd_editor.common.i18n import mark, tr
from rbd_editor.design.fmeca.listing import Listing
from rbd_editor.gui.document import Document
from rbd_editor.gui.inspector.form import Form
from rbd_editor.gui.studies.kind import Kind
from rbd_editor.gui.studies.rows import add_diagram_row, add_number
from rbd_editor.model.lenses import Lens
from rbd_editor.model.studies.fmeca import FmecaStudy

_MOST_AT_THE_START = 500


def _start(document: Document) -> dict[str, Any]:
    study = FmecaStudy(name="-", diagram=document.diagram.name)
    listing = Listing(document.project, study.diagram)
    modes = listing.completed(study).modes if len(listing.parts) <= _MOST_AT_THE_START else ()
    return {"diagram": study.diagram, "modes": modes}


def _build(form: Form, study: Lens) -> None:
    def put(project: Any, changed: FmecaStudy) -> Any:
        return study.put(project, study.get(project).about(changed.diagram))

    add_diagram_row(form, Lens(study.get, put), optional=True)
    add_number(form, study, "time", tr("mission time"))


FMECA = Kind(
    "table-alert",
    mark("How each block can fail, what follows from that, and which modes matter most."),
    _build,
    _start,
    width=14,
)
