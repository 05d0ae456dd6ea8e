"""The rows of a named law that follows a study: there is nothing to type until it is untied."""

from rbd_editor.analysis.tied_laws import stale_text
from rbd_editor.common.i18n import tr
from rbd_editor.gui.inspector.form import Form
from rbd_editor.model.named_laws import untie_law
from rbd_editor.model.project import Project
from rbd_editor.model.studies.tied import LawSource, tied_studies
from rbd_editor.present.law_text import law_text


def add_source_rows(form: Form, name: str) -> bool:
    """Adds none, and returns False, for a law that is not tied."""
    document = form.document

    def source(project: Project) -> LawSource | None:
        return dict(tied_studies(project.studies)).get(name)

    form.assume(lambda project: (study := source(project)) and study.name)
    if not (study := source(document.project)):
        return False
    title = study.name
    form.remark(lambda: law_text(document.project.laws[name], document.project, digits=6))
    say = form.remark_row()

    def show() -> None:
        warning = stale_text(document.project, source(document.project) or study)
        say(warning or tr('It follows the data of the study "{name}".', name=title), bool(warning))

    form.follow(show)
    form.buttons(
        (tr("Open study"), lambda: document.show_study(title)),
        (tr("Untie"), lambda: form.attempt(tr("Untie law"), lambda p: untie_law(p, name))),
    )
    return True
